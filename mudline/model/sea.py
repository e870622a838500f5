"""Waves, current and slam, as parts of the loading."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats
from mudline.case.environment import AiryWaves, Hydrodynamics, Slam
from mudline.case.schema import Case, refusal
from mudline.errors import InputError
from mudline.fem.quadrature import gauss
from mudline.fem.sections import along
from mudline.fem.strips import strips_between
from mudline.loads.morison import POINTS, Morison, Sea
from mudline.loads.slamming import MODELS, Impact
from mudline.loads.waves import RegularWave, airy_wave, stream_function_wave
from mudline.model.geometry import diameter_at
from mudline.model.loading import Part, Reading, along_heading, heading
from mudline.model.structure import Model
from mudline.solvers.schedule import Events

LONGEST_STRIP = 2.0
STEPS_PER_SLAM = 200


def solve_wave(model: Model, warnings: list[str]) -> RegularWave | None:
    """The case's wave, riding on the share of the current that runs along it."""
    case = model.case
    waves, site = case.waves, case.site
    if waves is None or not site.wet:
        return None
    given = waves.height, waves.period, site.water_depth, float(_current(case) @ heading(waves.direction))
    try:
        if isinstance(waves, AiryWaves):
            wave = airy_wave(*given, site.gravity, waves.stretching)
        else:
            wave = stream_function_wave(*given, site.gravity)
    except InputError as error:
        raise refusal(case, str(error), "waves") from None
    warnings += wave.warnings
    if site.water_level + wave.crest > case.structure.top:
        warnings.append(
            f"the crest reaches z = {site.water_level + wave.crest:.4g} m, above the top of the column at "
            f"{case.structure.top:g} m, and loads only the column; extend it if more stands there"
        )
    if (slenderness := diameter_at(model.frame.mesh, site.water_level) / wave.length) > 0.2:
        warnings.append(
            f"the pile's diameter is {slenderness:.2f} of the wavelength, and above 0.2 Morison's equation "
            "overstates the load; lower hydrodynamics.inertia to the MacCamy-Fuchs value"
        )
    return wave


def water_parts(model: Model, wave: RegularWave | None, ramp: float) -> Iterator[Part]:
    """Morison's equation. In still water it is there for its drag on the moving pile, and has no channels."""
    case, site, coefficients = (
        model.case,
        model.case.site,
        model.case.hydrodynamics or Hydrodynamics.model_construct(),
    )
    flowing = wave is not None or case.current is not None
    if not site.wet or not (flowing or coefficients.drag):
        return
    direction = heading(case.waves.direction if case.waves else 0)
    crest_time = case.slam.time if case.slam else 0.0
    sea = Sea(site.water_depth, site.water_density, _current(case), wave, direction, crest_time, ramp)
    longest = max(min(LONGEST_STRIP, wave.length / 20), site.water_depth / 300) if wave else LONGEST_STRIP
    strips = strips_between(
        model.frame.mesh, -site.depth, site.water_level + (wave.crest if wave else 0), longest
    )
    morison = Morison(
        sea, strips.z - site.water_level, strips.diameter, coefficients.drag, coefficients.inertia
    )

    def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        factors[:, 0] = sea.elevation(time)
        morison.fill(time, drag)

    readings = {"wave_elevation": Reading("m", factors=1.0)} if wave else {}
    if flowing:
        lever = (along(strips.z, POINTS) + site.depth).reshape(-1, 1)
        x, y = np.eye(2)
        readings |= {"wave_force_x": Reading("N", x), "wave_force_y": Reading("N", y)}
        readings |= {"wave_moment_x": Reading("N m", -lever * y), "wave_moment_y": Reading("N m", lever * x)}
    motion = model.frame.lateral_motion(*strips.points(POINTS))
    yield Part(
        fill,
        csr_array((1, model.frame.slots)),
        motion,
        (direction * bool(wave) != 0) | (sea.current != 0),
        readings,
    )


def slam_parts(model: Model, wave: RegularWave | None, step: float, warnings: list[str]) -> Iterator[Part]:
    case, site, slam = model.case, model.case.site, model.case.slam
    duration = case.solver.duration or 0
    if slam is None or not site.wet:
        return
    if slam.time >= duration:
        warnings.append(
            f"the slam at {slam.time:g} s cannot act in a run of {duration:g} s; change slam.time"
        )
        return
    celerity, crest = _breaker(slam, wave)
    if wave and not 0.5 < crest / wave.crest < 1.5:
        warnings.append(
            f"slam.crest {crest:g} m is far from the wave's own crest of {wave.crest:.3g} m; check both"
        )
    low, high = site.water_level + (1 - slam.curling) * crest, site.water_level + crest
    if high > case.structure.top:
        warnings.append(
            f"the slam strikes from z = {low:.4g} to {high:.4g} m, but the column ends at "
            f"{case.structure.top:g} m and takes only what reaches it; check slam.crest"
        )
    strips = strips_between(model.frame.mesh, low, high, LONGEST_STRIP)
    if not len(strips.element):
        return
    fractions, weights = gauss(2)
    radius, length = along(strips.diameter, fractions).ravel() / 2, (strips.length[:, None] * weights).ravel()
    fine = min(MODELS[slam.model].phases[-1] * radius.max() / celerity / STEPS_PER_SLAM, step)
    # The run starts at rest in static equilibrium, so a slam at time 0 lands just after it.
    impact = Impact(
        MODELS[slam.model], max(slam.time, fine / 2), celerity, site.water_density, radius, length
    )
    end = impact.onset + impact.duration
    if end > duration:
        warnings.append(f"the run ends at {duration:g} s, before the slam does at {end:.6g} s; lengthen it")

    def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        if edges[0] < end and edges[-1] > impact.onset:
            factors[:] = impact.force(edges)

    direction = heading(case.waves.direction if case.waves else 0)
    yield Part(
        fill,
        patterns=along_heading(model.frame.lateral_motion(*strips.points(fractions)), direction),
        readings={"slam_force": Reading("N", factors=1.0)},
        events=Events(np.array([impact.onset - fine]), np.array([end]), np.array([fine])),
    )


def _breaker(slam: Slam, wave: RegularWave | None) -> tuple[float, float]:
    celerity, crest = (wave.celerity, wave.crest) if wave else (np.nan, np.nan)
    return slam.celerity or celerity, slam.crest or crest


def _current(case: Case) -> Floats:
    return case.current.speed * heading(case.current.direction) if case.current else np.zeros(2)
