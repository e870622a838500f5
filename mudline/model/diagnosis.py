"""Why an analysis could not go on, and where; and the warnings for one that came close."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats
from mudline.case.foundation import Soil
from mudline.case.schema import Case
from mudline.errors import AnalysisError
from mudline.fem.frame import Frame
from mudline.model.foundation import Springs
from mudline.model.geometry import diameter_at
from mudline.solvers.modal import buckling
from mudline.solvers.springs import respond
from mudline.solvers.system import Breakdown

LARGEST_ROTATION = 0.35
"""Radians. Past this, small-rotation theory is over 6 % out and a structure has failed by any measure."""

LARGE_ROTATION = 0.1
LARGE_SOFTENING = 4


def limits(case: Case, frame: Frame) -> Floats:
    """A run stops at a large rotation anywhere, or when the pile has moved a diameter through the soil."""
    bounds = np.full(frame.held.shape, 1e6)
    bounds[:, 3:] = LARGEST_ROTATION
    if isinstance(case.foundation, Soil):
        mudline = -case.site.depth
        bounds[: frame.mesh.node_at(mudline) + 1, :2] = diameter_at(case, mudline)
    return bounds.ravel()[frame.free]


def mechanism(frame: Frame, motion: Floats) -> AnalysisError:
    sway, z = np.hypot(motion[:, 0], motion[:, 1]), frame.mesh.nodes[:, 2]
    tilt = motion[0, 3:5] @ motion[0, 3:5]
    pivot = z[0] + (motion[0, 1] * motion[0, 3] - motion[0, 0] * motion[0, 4]) / tilt if tilt else np.inf
    how = f"turn about z = {pivot:.4g} m" if sway.min() < 0.5 * sway.max() else f"slide at z = {z[0]:g} m"
    return AnalysisError(
        f"the structure is a mechanism before any load is applied: it is free to {how}. "
        "The soil must have an initial stiffness at two heights or more; add layers or springs, or clamp it"
    )


def ill_conditioned() -> AnalysisError:
    return AnalysisError(
        "the structure is a mechanism to within rounding error: some part of it, or of the soil, is too soft "
        "beside the rest. Check the units of the moduli, the sections and the soil"
    )


def buckled(frame: Frame, elastic: csr_array, geometric: csr_array) -> AnalysisError:
    multiple, shape = buckling(elastic, geometric)
    sway = np.linalg.norm(frame.at_nodes(shape)[:, :2], axis=1)
    return AnalysisError(
        f"the column buckles under its weight and steady loads, before time 0: they are {multiple:.3g} times "
        f"the critical load, and it sways most at z = {frame.mesh.nodes[sway.argmax(), 2]:g} m. "
        "Stiffen the column or the soil, or check the masses and vertical loads"
    )


def broke_down(case: Case, frame: Frame, breakdown: Breakdown) -> AnalysisError:
    when = (
        f"at t = {breakdown.time:.6g} s"
        if breakdown.share is None
        else f"at {100 * breakdown.share:.3g} % of the static load (time 0)"
    )
    motion, z = frame.at_nodes(breakdown.displacement), frame.mesh.nodes[:, 2]
    sway, turn = np.linalg.norm(motion[:, :2], axis=1), np.linalg.norm(motion[:, 3:], axis=1)
    buried = frame.mesh.node_at(-case.site.depth) + 1
    soil = isinstance(case.foundation, Soil)
    bent_too_far = breakdown.cause == "limit" and turn[:buried].max() < 0.5 * turn.max()
    shifted_too_far = sway[:buried].max() > 0.9 * diameter_at(case, -case.site.depth)
    if soil and (shifted_too_far or not bent_too_far):
        place = sway[:buried].argmax()
        sign = "no equilibrium is left" if breakdown.cause != "limit" else "the pile is ploughing through it"
        return AnalysisError(
            f"the soil is overloaded {when}: {sign}. The pile had moved {sway[place]:.3g} m at "
            f"z = {z[place]:g} m. Lengthen or widen the pile, or check the loads and the soil's strength"
        )
    if breakdown.cause == "limit":
        return AnalysisError(
            f"the structure is overloaded {when}: it turns by more than {LARGEST_ROTATION} rad, most at "
            f"z = {z[turn.argmax()]:g} m, which is past small rotations. Check the loads and the stiffness"
        )
    return AnalysisError(
        f"the drag forces did not settle {when}, even with the step halved again and again; the structure had "
        f"moved most at z = {z[sway.argmax()]:g} m. Check its density and the drag coefficients"
    )


def near_failure(case: Case, frame: Frame, springs: Springs, sway: Floats, tilt: float) -> Iterator[str]:
    """`sway` is the largest horizontal displacement of each node, and `tilt` the largest rotation of the top."""
    z, mudline = frame.mesh.nodes[:, 2], -case.site.depth
    passed = {key: (at, end) for key, at, end in springs.open_ends if np.interp(at, z, sway) > end}
    for key, (at, end) in passed.items():
        yield (
            f"{key}: the pile moves {np.interp(at, z, sway):.3g} m at z = {at:.4g} m, past the table's last "
            f"displacement of {end:g} m, and the last resistance was held; extend the table"
        )
    moved, usual = np.interp(mudline, z, sway), 0.1 * diameter_at(case, mudline)
    if isinstance(case.foundation, Soil) and moved > usual:
        yield (
            f"the pile moves {moved:.3g} m at the mudline, over a tenth of its diameter ({usual:.3g} m), "
            "which is commonly taken as failure of the soil; lengthen or widen it"
        )
    if tilt > LARGE_ROTATION:
        yield (
            f"the top turns by {tilt:.3g} rad, and above {LARGE_ROTATION} rad small-rotation theory loses "
            "accuracy; check the loads and the stiffness"
        )


def overdamped_soil(frame: Frame, springs: Springs, sway: Floats) -> Iterator[str]:
    """Rayleigh damping on the soil's initial slope is a dashpot that does not yield when the soil does."""
    deflection = np.interp(springs.z, frame.mesh.nodes[:, 2], sway)
    shortfall, _ = respond(springs.tables, np.kron(deflection, [1, 0]))
    initial = springs.tables.initial @ deflection**2
    secant = initial - shortfall[::2] @ deflection
    if initial > LARGE_SOFTENING * secant > 0:
        yield (
            f"at its peak the soil is {initial / secant:.3g} times softer than its initial slope, on which the "
            f"Rayleigh damping rests; above {LARGE_SOFTENING} that damping lowers the loads and can hide a "
            "collapse. Compare with structure.damping.include_soil: false"
        )
