"""Why an analysis could not go on, and where; and the warnings for one that came close."""

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats, Integers
from mudline.case.blocks.supports import GravityBase
from mudline.case.schema import Case
from mudline.errors import AnalysisError, warn
from mudline.model.structure.geometry import Layout, diameter_at
from mudline.model.structure.soil_springs import Springs
from mudline.solvers.modal import buckling
from mudline.solvers.springs import respond
from mudline.solvers.system import Breakdown

LARGEST_ROTATION = 0.35
"""Radians. Past this, small-rotation theory is over 6 % out and a structure has failed by any measure."""

LARGE_ROTATION = 0.1
LARGE_SOFTENING = 4


def limits(layout: Layout) -> Floats:
    """A run stops at a large rotation anywhere, or when a pile has moved a diameter through the soil."""
    frame = layout.frame
    bounds = np.full(frame.held.shape, 1e6)
    bounds[:, 3:] = LARGEST_ROTATION
    if layout.piles:
        bounds[_in_soil(layout), :3] = _pile_diameter(layout)
    return bounds.ravel()[frame.free]


def _in_soil(layout: Layout) -> Integers:
    return np.union1d(layout.frame.mesh.elements[layout.buried], layout.heads)


def _pile_diameter(layout: Layout) -> float:
    mesh = layout.frame.mesh
    return diameter_at(mesh, mesh.nodes[layout.heads[0], 2] - 0.01)


def mechanism(layout: Layout, motion: Floats) -> AnalysisError:
    """`motion` is rigid, so the first node's tells all of it."""
    z, shift, turn = layout.frame.mesh.nodes[:, 2], motion[0, :3], motion[0, 3:]
    travel, tilt = np.linalg.norm(motion[:, :3], axis=1), turn[:2] @ turn[:2]
    if np.linalg.norm(turn) * np.ptp(z) < 0.5 * travel.max():
        how = "sink" if abs(shift[2]) > 0.7 * travel.max() else "slide"
    elif tilt < turn[2] ** 2:
        how = "twist"
    else:
        how = f"turn about z = {z[0] + (shift[1] * turn[0] - shift[0] * turn[1]) / tilt:.4g} m"
    piles = ", ".join(f"'{pile.name}'" for pile in layout.piles)
    return AnalysisError(
        f"the structure is a mechanism before any load is applied: on its piles ({piles}) it is free to {how}. "
        "The soil must have an initial stiffness at two heights or more; add layers or springs, or clamp it"
    )


def ill_conditioned() -> AnalysisError:
    return AnalysisError(
        "the structure is a mechanism to within rounding error: some part of it, or of the soil, is too soft "
        "compared with the rest. Check the units of the moduli, the sections and the soil"
    )


def buckled(layout: Layout, elastic: csr_array, geometric: csr_array) -> AnalysisError:
    multiple, shape = buckling(elastic, geometric)
    sway = np.linalg.norm(layout.frame.at_nodes(shape)[:, :3], axis=1)
    return AnalysisError(
        f"the structure buckles under its weight and steady loads, before time 0: they are {multiple:.3g} "
        "times the critical load, and the buckling displacement is largest at "
        f"{layout.name(int(sway.argmax()))}. Stiffen the structure or the soil, or check the masses and "
        "vertical loads"
    )


def broke_down(layout: Layout, breakdown: Breakdown) -> AnalysisError:
    when = (
        f"at t = {breakdown.time:.6g} s"
        if breakdown.share is None
        else f"at {100 * breakdown.share:.3g} % of the static load (time 0)"
    )
    motion, buried = layout.frame.at_nodes(breakdown.displacement), _in_soil(layout)
    travel, turn = np.linalg.norm(motion[:, :3], axis=1), np.linalg.norm(motion[:, 3:], axis=1)
    bent_too_far = breakdown.cause == "limit" and turn[buried].max() < 0.5 * turn.max()
    if layout.piles and (travel[buried].max() > 0.9 * _pile_diameter(layout) or not bent_too_far):
        place = int(buried[travel[buried].argmax()])
        sign = "no equilibrium exists" if breakdown.cause != "limit" else "the pile is ploughing through it"
        way = "along its axis" if abs(motion[place, 2]) > 0.7 * travel[place] else "sideways"
        twist = abs(motion[place, 5])
        moved = (
            f"twisted {twist:.3g} rad"
            if twist * _pile_diameter(layout) > 2 * travel[place]
            else f"moved {travel[place]:.3g} m {way}"
        )
        return AnalysisError(
            f"the soil is overloaded {when}: {sign}. The pile had {moved} at "
            f"{layout.name(place)}. Lengthen or widen the pile, or check the loads and the soil's strength"
        )
    if breakdown.cause == "limit":
        return AnalysisError(
            f"the structure is overloaded {when}: it rotates by more than {LARGEST_ROTATION} rad, with the "
            f"maximum at {layout.name(int(turn.argmax()))}, which is outside small-rotation theory. Check the "
            "loads and the stiffness"
        )
    return AnalysisError(
        f"the drag forces did not converge {when}, even after the step was halved repeatedly; the maximum "
        f"displacement was at {layout.name(int(travel.argmax()))}. Check the structure's density and the drag "
        "coefficients"
    )


def _sway_by_height(layout: Layout, sway: Floats, z: Floats) -> Floats:
    """The largest sway of any pile at these heights, from the largest horizontal displacement of each node."""
    mesh = layout.frame.mesh
    found = np.zeros_like(z)
    for pile in layout.piles:
        nodes = (
            np.arange(mesh.column) if pile.tip < mesh.column else [pile.tip, *mesh.elements[pile.elements, 1]]
        )
        found = np.maximum(found, np.interp(z, mesh.nodes[nodes, 2], sway[nodes]))
    return found


def passed_tables(springs: Springs, reach: Floats) -> None:
    """`reach` is the largest motion at each open end."""
    ends = sorted(zip(springs.open_ends, reach, strict=True), key=lambda item: -item[1] / item[0].last)
    for key in dict.fromkeys(end.key for end, moved in ends if moved > end.last):
        end, moved = next(item for item in ends if item[0].key == key)
        unit = end.kind.motion_unit
        warn(
            "soil-table-exceeded",
            f"{key}: the pile moves {moved:.3g} {unit} at z = {springs.z[end.spring]:.4g} m, past the table's last "
            f"displacement of {end.last:g} {unit}, and the last resistance was held; extend the table",
        )


def near_failure(layout: Layout, sway: Floats, tilt: float) -> None:
    """`sway` is the largest horizontal displacement of each node, and `tilt` the largest rotation of the top."""
    moved, usual = sway[layout.heads].max(), 0.1 * _pile_diameter(layout)
    if layout.piles and moved > usual:
        warn(
            "pile-displacement",
            f"the pile moves {moved:.3g} m at the mudline, over a tenth of its diameter ({usual:.3g} m), "
            "which is commonly taken as failure of the soil; lengthen or widen it",
        )
    if tilt > LARGE_ROTATION:
        warn(
            "large-rotation",
            f"the top rotates by {tilt:.3g} rad, and above {LARGE_ROTATION} rad small-rotation theory loses "
            "accuracy; check the loads and the stiffness",
        )


def slipping_piles(layout: Layout, slips: Floats) -> None:
    """API's t-z curves peak at a hundredth of the diameter or less, and the tip is the last to get there."""
    piles = [pile for pile in layout.piles if len(pile.elements)]
    # The piles of a symmetric frame tie, and rounding errors must not choose which one is named.
    for pile, slip in sorted(zip(piles, slips, strict=True), key=lambda item: -round(item[1], 6)):
        if slip > (usual := 0.01 * layout.frame.mesh.tubes.diameter[pile.elements[0], 0]):
            warn(
                "pile-slip",
                f"the tip of pile '{pile.name}' slips {slip:.3g} m along its axis, over a hundredth of its "
                f"diameter ({usual:.3g} m), so the soil's friction is fully mobilised; lengthen or widen the "
                "pile",
            )


def lifting_base(case: Case, moment: float, weight: float) -> None:
    """A disc's edge lifts once the load leaves its kern, a quarter of the radius from the centre."""
    base = case.foundation
    if not isinstance(base, GravityBase) or not case.structure.self_weight:
        return
    if weight <= 0:
        warn(
            "base-floats",
            f"the gravity base would float, with {-weight:.3g} N of lift that its springs hold down; add mass",
        )
    elif moment > weight * base.diameter / 8:
        fate = "overturn" if moment > weight * base.diameter / 2 else "lift at its edge"
        warn(
            "base-uplift",
            f"the gravity base would {fate}, which its linear springs do not show: the moment of {moment:.3g} N m "
            f"exceeds the {weight * base.diameter / 8:.3g} N m that keeps it in full contact, even without the "
            "waves' pressure on its roof; widen it or add mass",
        )


def overdamped_soil(layout: Layout, springs: Springs, sway: Floats) -> None:
    """Rayleigh damping on the soil's initial slope is a dashpot that does not yield when the soil does."""
    deflection = _sway_by_height(layout, sway, springs.z) * springs.lateral
    shortfall, _ = respond(springs.tables, np.kron(deflection, [1, 0]))
    initial = springs.tables.initial @ deflection**2
    secant = initial - shortfall[::2] @ deflection
    if initial > LARGE_SOFTENING * secant > 0:
        warn(
            "soil-overdamped",
            f"at its peak the soil is {initial / secant:.3g} times softer than its initial slope, on which "
            f"the Rayleigh damping is based; above {LARGE_SOFTENING} that damping lowers the loads and can "
            "hide a collapse. Compare with structure.damping.include_soil: false",
        )
