"""Waves, current and slam, as parts of the loading."""

from collections.abc import Iterator
from dataclasses import replace
from math import ceil

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Booleans, Floats
from mudline.case.environment import AiryWaves, Slam
from mudline.case.fields import SAME_HEIGHT
from mudline.case.schema import Case, refusal
from mudline.errors import InputError
from mudline.fem.frame import sparse_rows
from mudline.fem.quadrature import gauss
from mudline.fem.sections import along
from mudline.fem.strips import Strips, strips_between
from mudline.loads.morison import POINTS, Morison, Sea, section_height
from mudline.loads.slamming import MODELS, Impact
from mudline.loads.waves import RegularWave, airy_wave, stream_function_wave
from mudline.model.loading import Part, Reading, heading
from mudline.model.structure import Model
from mudline.model.timing import choose_ramp
from mudline.solvers.schedule import Events

LONGEST_STRIP = 2.0
LONGEST_FRAME_STRIP = 6.0
"""A frame's many members make strips dear. This keeps a jacket's summed loads within 0.1 %."""

STEPS_PER_SLAM = 200
STEPS_PER_PULSE = 25
GRAZING = 0.01
"""Below this cos(gamma) a member lies along the waves: it would take under 1e-4 of a square slam's force."""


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
            f"the crest reaches z = {site.water_level + wave.crest:.4g} m, above the top of the structure at "
            f"{case.structure.top:g} m, and loads only what is modelled; extend it if more stands there"
        )
    at_surface = _grown(model, site.water_level - SAME_HEIGHT, site.water_level + SAME_HEIGHT, LONGEST_STRIP)
    if (diameter := at_surface.diameter.max(initial=0)) > 0.2 * wave.length:
        warnings.append(
            f"a diameter of {diameter:.3g} m at still water is {diameter / wave.length:.2f} of the wavelength, and "
            "above 0.2 Morison's equation overstates the load; lower hydrodynamics.inertia to the "
            "MacCamy-Fuchs value"
        )
    return wave


def water_parts(model: Model, wave: RegularWave | None, ramp: float) -> Iterator[Part]:
    """Morison's equation. In still water it is there for its drag on moving members, and has no channels."""
    case, site, wetted = model.case, model.case.site, model.wetted
    flowing = wave is not None or case.current is not None
    if not site.wet or not (flowing or wetted.drag[wetted.exposed].any()):
        return
    direction = heading(case.waves.direction if case.waves else 0)
    crest_time = case.slam.time if case.slam else 0.0
    sea = Sea(site.water_depth, site.water_density, _current(case), wave, direction, crest_time, ramp)
    strips = _water_strips(model, wave)
    element = strips.element
    axes, ends = model.frame.axes[element, :2], strips.ends - [0, 0, site.water_level]
    morison = Morison(sea, ends, axes, strips.diameter, wetted.drag[element], wetted.inertia[element])

    def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        factors[:, 0] = sea.elevation(time)
        morison.fill(time, drag)

    readings = {"wave_elevation": Reading("m", factors=1.0)} if wave else {}
    if flowing:
        forces = np.repeat(axes, len(POINTS), axis=0)
        levers = (strips.ends[:, :1] + np.diff(strips.ends, axis=1) * POINTS[:, None]) + [0, 0, site.depth]
        moments = np.cross(levers.reshape(-1, 1, 3), forces)
        for name, unit, weights in (("force", "N", forces), ("moment", "N m", moments)):
            for index, axis in enumerate("xyz" if weights[:, :, 2].any() else "xy"):
                readings[f"wave_{name}_{axis}"] = Reading(unit, weights[:, :, index])
    motion = model.frame.lateral_motion(*strips.points(POINTS))
    yield Part(fill, csr_array((1, model.frame.slots)), motion, morison.driven, readings)


def _water_strips(model: Model, wave: RegularWave | None) -> Strips:
    """Up to the highest axis whose section the crest can touch."""
    case, site, frame = model.case, model.case.site, model.frame
    widest = frame.mesh.tubes.diameter.max(axis=1) + 2 * model.wetted.growth
    reach = section_height(frame.axes, widest)[model.wetted.exposed].max(initial=0) / 2
    longest = LONGEST_FRAME_STRIP if case.structure.members else LONGEST_STRIP
    if wave:
        longest = max(min(longest, wave.length / 20), site.water_depth / 300)
    return _grown(model, -site.depth, site.water_level + (wave.crest if wave else 0) + reach, longest)


def _grown(model: Model, low: float, high: float, longest: float, chosen: Booleans | bool = True) -> Strips:
    """Strips of the chosen elements that are not buried, with marine growth in their diameters."""
    elements = np.flatnonzero(model.wetted.exposed & chosen)
    strips = strips_between(model.frame.mesh, low, high, longest, elements)
    return replace(strips, diameter=strips.diameter + 2 * model.wetted.growth[strips.element, None])


def slam_parts(model: Model, wave: RegularWave | None, step: float, warnings: list[str]) -> Iterator[Part]:
    case, site, slam = model.case, model.case.site, model.case.slam
    duration = case.solver.duration or 0
    if slam is None or not site.wet:
        return
    celerity, crest = _breaker(slam, wave)
    if wave and not 0.5 < crest / wave.crest < 1.5:
        warnings.append(
            f"slam.crest {crest:g} m is far from the wave's own crest of {wave.crest:.3g} m; check both"
        )
    low, high = site.water_level + (1 - slam.curling) * crest, site.water_level + crest
    if high > case.structure.top:
        warnings.append(
            f"the slam strikes from z = {low:.4g} to {high:.4g} m, but the structure ends at "
            f"{case.structure.top:g} m and takes only what reaches it; check slam.crest"
        )
    direction = heading(case.waves.direction if case.waves else 0)
    across = model.frame.axes[:, :2, :2] @ direction
    strips = _grown(model, low, high, LONGEST_STRIP, np.linalg.norm(across, axis=1) > GRAZING)
    if not len(strips.element):
        if high <= case.structure.top:
            warnings.append(f"the slam meets no member from z = {low:.4g} to {high:.4g} m; check slam.crest")
        return

    # Each of a strip's two points stands for half of it, which the crest crosses at the wave's own pace.
    fractions, weights = gauss(2)
    elements, positions = strips.points(fractions)
    cosine = np.linalg.norm(across[elements], axis=1)
    reached = along(strips.ends[:, :, :2] @ direction, np.array([0, 0.5, 0.5, 1])).reshape(-1, 2)
    arrival = slam.time + np.sort(reached, axis=1) / (wave.celerity if wave else celerity)
    first = float(arrival.min())
    if first >= duration:
        warnings.append(f"the slam at {first:g} s cannot act in a run of {duration:g} s; change slam.time")
        return
    _require_late_enough(case, slam, first, choose_ramp(case, wave, duration, []))
    radius, length = along(strips.diameter, fractions).ravel() / 2, np.outer(strips.length, weights).ravel()
    impact = Impact(
        MODELS[slam.model],
        site.water_density,
        arrival[:, 0],
        arrival[:, 1],
        celerity * cosine,
        radius,
        length,
    )
    fine = np.minimum(impact.pulse / STEPS_PER_PULSE, min((impact.end.max() - first) / STEPS_PER_SLAM, step))
    # The run starts at rest in static equilibrium, so a slam at time 0 lands just after it.
    delay = max(fine.min() / 2 - first, 0)
    impact = replace(impact, onset=impact.onset + delay, swept=impact.swept + delay)
    start, end = first + delay, impact.end.max()
    if end > duration:
        warnings.append(f"the run ends at {duration:g} s, before the slam does at {end:.6g} s; lengthen it")

    def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        if edges[0] < end and edges[-1] > start:
            factors[:] = impact.force(edges)

    motion, normal = model.frame.lateral_motion(elements, positions), across[elements] / cosine[:, None]
    yield Part(
        fill,
        patterns=sparse_rows(normal, np.arange(normal.size).reshape(-1, 2), normal.size) @ motion,
        readings={"slam_force": Reading("N", factors=cosine)},
        events=Events(impact.onset - fine, impact.end, fine),
    )


def _require_late_enough(case: Case, slam: Slam, first: float, ramp: float) -> None:
    if first >= ramp - 1e-9:
        return
    lead = ceil(100 * (slam.time - first)) / 100
    when = (
        "before the run starts"
        if first < 0
        else f"within the {ramp:g} s ramp, which the statistics leave out"
    )
    remedy = f"make slam.time at least {lead:g} s"
    if case.waves:
        remedy = f"give a solver.ramp that ends at least {lead:g} s before slam.time"
    raise refusal(
        case,
        f"{slam.time:g} s is when the crest reaches the axis, so the first member up-wave is struck at "
        f"{first:.4g} s, {when}; {remedy}",
        *("slam", "time"),
    )


def _breaker(slam: Slam, wave: RegularWave | None) -> tuple[float, float]:
    celerity, crest = (wave.celerity, wave.crest) if wave else (np.nan, np.nan)
    return slam.celerity or celerity, slam.crest or crest


def _current(case: Case) -> Floats:
    return case.current.speed * heading(case.current.direction) if case.current else np.zeros(2)
