"""A warning where an irregular sea ends below a natural frequency that shorter waves would excite."""

import numpy as np

from mudline.arrays import Complexes, Floats
from mudline.case.blocks.waves import IrregularWaves
from mudline.errors import warn
from mudline.loads.fields.linear import maccamy_fuchs
from mudline.loads.waves.dispersion import linear_wavenumbers
from mudline.model.loading import heading
from mudline.model.sea.irregular_sea import uncut_sea
from mudline.model.sea.morison_coefficients import coefficient_sets
from mudline.model.sea.water_loads import LONGEST_STRIP, grown_strips
from mudline.model.sea.waves import SeaState
from mudline.model.structure.assembly import Model
from mudline.model.structure.natural_modes import unit_shapes
from mudline.output.records import Modes

NOTABLE = 0.02
"""The fraction by which shorter waves must raise a damage-equivalent load to draw the warning."""

MARGIN = 1.2
"""A sea that reaches this many times a natural frequency holds the whole resonance."""

SEARCHED = 8
"""Modes are examined up to this many times the cut-off."""

_MINIMUM_DAMPING = 0.002


def cut_off_advice(model: Model, state: SeaState | None, modes: Modes) -> None:
    block = model.case.waves
    if not (state and state.irregular and isinstance(block, IrregularWaves)):
        return
    density, cut_off, recorded = uncut_sea(model.case, block, state.period)
    natural = modes.frequencies
    missed = np.flatnonzero((MARGIN * natural > cut_off) & (natural < SEARCHED * cut_off))
    lateral = [mode for mode in missed.tolist() if not modes.labels[mode].startswith(("torsion", "axial"))]
    if not lateral:
        return
    ends = np.append(cut_off, MARGIN * natural[missed])
    frequency = _frequencies(modes, 0.3 * min(1 / state.period, cut_off), ends)
    terms, spectrum = mudline_terms(model, state, modes, frequency), density(frequency)
    loads = _equivalent_loads(frequency, abs(terms.sum(axis=0)) ** 2 * spectrum, ends)
    gains = np.divide(loads[:, -1:], loads, out=np.ones_like(loads), where=loads > 0).max(axis=0) - 1
    if gains[0] <= NOTABLE:
        return

    def added(mode: int) -> float:
        """By the mode's own inertia forces above the cut-off, as a fraction of the whole."""
        own = _equivalent_loads(frequency, abs(terms[1 + mode]) ** 2 * spectrum, ends) ** 2
        return float(((own[:, -1] - own[:, 0]) / loads[:, -1] ** 2).max())

    # The mode that adds most is named, and the remedy takes in every mode that matters.
    mode = max(lateral, key=added)
    needed = max(ends[np.argmax(gains <= NOTABLE / 2)], MARGIN * natural[mode])
    remedy = f"set waves.highest_frequency to {1.05 * needed:.2g}"
    if needed > recorded:
        remedy = f"give a record with a time step under {0.45 / needed:.2g} s, and {remedy}"
    if not _scattered(model) and not model.case.structure.members:
        remedy += (
            ", with hydrodynamics.diffraction, since Morison's equation overstates the load of short waves"
        )
    warn(
        "sea-cut-off",
        f"the sea's cut-off of {cut_off:.3g} Hz leaves out the resonance at the natural frequency of "
        f"{natural[mode]:.3g} Hz, and shorter waves would add roughly {100 * gains[0]:.0f} % to the "
        f"waves' damage-equivalent load at the mudline; {remedy}",
    )


def mudline_terms(model: Model, state: SeaState, modes: Modes, frequency: Floats) -> Complexes:
    """The shear and the moment at the mudline under waves of unit amplitude, as (1 + modes, 2, frequencies).

    They are Morison's inertia load up to still water and each mode's inertia forces (the mode-acceleration method).
    Drag, spreading, and damping by air, water and soil hysteresis are left out, so this serves only as an estimate.
    """
    case, frame, sea = model.case, model.frame, state.irregular
    assert case.waves and sea
    site, mesh, travel = case.site, frame.mesh, np.append(heading(case.waves.direction), 0)
    strips = grown_strips(model, -site.depth, site.water_level, LONGEST_STRIP)
    omega, middle, diameter = 2 * np.pi * frequency, strips.ends.mean(axis=1), strips.diameter.mean(axis=1)
    k = linear_wavenumbers(omega[:, None], sea.depth, sea.current[:1], sea.gravity)[:, 0]
    passing, k = k > 0, np.where(k > 0, k, 1.0)

    # A short wave dies out within one strip, so its profile is averaged over the strip's height exactly.
    low, high = (strips.z - site.water_level).T[:, :, None]
    decay = np.maximum(k * (high - low), 1e-9)
    profile = (np.exp(k * high) + np.exp(-k * (low + 2 * sea.depth))) * -np.expm1(-decay) / decay
    acceleration = omega * sea.intrinsic_frequency(k) * passing * profile / -np.expm1(-2 * k * sea.depth)
    inertia: Floats | Complexes = coefficient_sets(model, state, strips)[0].inertia[:, None]
    if _scattered(model):
        radii, kind = np.unique(diameter / 2, return_inverse=True)
        inertia = maccamy_fuchs(radii[:, None] * k).conj()[kind]
    displaced = site.water_density * np.pi / 4 * diameter**2 * strips.length
    force = displaced[:, None] * inertia * acceleration
    if (downwave := middle @ travel).any():
        force = force * np.exp(-1j * k * downwave[:, None])
    axis = np.diff(strips.ends, axis=1)[:, 0] / strips.length[:, None]
    normal = travel - axis * (axis @ travel)[:, None]

    def rigid(points: Floats) -> Floats:
        """The motions whose work is the shear and the moment, as (2, points, 6)."""
        motions, turn = np.zeros((2, len(points), 6)), np.cross([0, 0, 1], travel)
        motions[0, :, :3], motions[1, :, 3:] = travel, turn
        motions[1, :, :3] = np.cross(turn, points + np.array([0, 0, site.depth]))
        return motions

    slots = unit_shapes(model, modes)
    inertial = (frame.from_nodes.T @ (model.slots.mass @ slots)).reshape(len(mesh.nodes), 6, -1)
    above = mesh.nodes[:, 2] > -site.depth
    carried = np.einsum("qnc,ncm->qm", rigid(mesh.nodes[above]), inertial[above])
    scale = np.einsum("mnc,ncm->m", modes.shapes, inertial)
    if modes.strokes is not None:
        scale += np.einsum("ms,sm->m", modes.strokes, (model.slots.mass @ slots)[frame.stroke_slots])
    ends, position = modes.shapes[:, mesh.elements[strips.element], :3], strips.position.mean(axis=1)[:, None]
    shapes = ((ends[:, :, 0] * (1 - position) + ends[:, :, 1] * position) * normal).sum(axis=2) / scale[
        :, None
    ]
    ratio = frequency / modes.frequencies[:, None]
    amplified = ratio**2 / (1 - ratio**2 + 2j * _damping(modes)[:, None] * ratio)
    direct = (rigid(middle)[:, :, :3] * normal).sum(axis=2) @ force
    return np.concatenate([direct[None], carried.T[:, :, None] * (amplified * (shapes @ force))[:, None]])


def _scattered(model: Model) -> bool:
    return model.case.hydrodynamics is not None and model.case.hydrodynamics.diffraction != "none"


def _damping(modes: Modes) -> Floats:
    return np.maximum(modes.damping_ratios, _MINIMUM_DAMPING)


def _frequencies(modes: Modes, lowest: float, ends: Floats) -> Floats:
    """They hold each of `ends`, and crowd round the natural frequencies."""
    peaks = modes.frequencies[:, None] * (1 + _damping(modes)[:, None] * np.sinh(np.linspace(-3, 3, 15)))
    inside = peaks[(lowest < peaks) & (peaks < ends[-1])]
    return np.unique(np.concatenate([np.geomspace(lowest, ends[-1], 120)[:-1], inside, ends]))


def _equivalent_loads(frequency: Floats, power: Floats, ends: Floats) -> Floats:
    """For each spectrum and each cut-off, a number in proportion to the damage-equivalent load of slope 4.

    It is the single-moment estimate of Lutes and Larsen (1990). It errs low where a small peak lies far
    above the main one.
    """
    weighted = power * np.sqrt(frequency)
    moments = np.cumsum(np.diff(frequency) * (weighted[:, 1:] + weighted[:, :-1]) / 2, axis=1)
    return np.sqrt(moments[:, np.searchsorted(frequency, ends) - 1])
