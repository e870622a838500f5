"""The soil's springs and dashpots: at two Gauss points of each strip of a pile, at its tip, and the discrete ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Booleans, Floats, Integers
from mudline.case.blocks.fields import SAME_HEIGHT
from mudline.case.blocks.foundation import Soil
from mudline.case.schema import Case
from mudline.fem.frame import Frame, sparse_rows
from mudline.fem.quadrature import gauss
from mudline.fem.sections import along
from mudline.fem.strips import strips_between
from mudline.model.structure.geometry import Layout, Pile
from mudline.model.structure.soil_profile import Profile, backbone
from mudline.output.soil_curves import PileCurves, Slice
from mudline.soil.curve import Curve
from mudline.soil.reactions import REACTIONS, Reaction
from mudline.solvers.springs import Spring, SpringTables, spring_stiffness, tabulate

LONGEST_STRIP = 2.0


class OpenEnd(NamedTuple):
    """A user's table that ends while still rising or falling: its key, its spring, and its last motion."""

    key: str
    spring: int
    last: float
    kind: Reaction


@dataclass(frozen=True)
class Springs:
    """`motion` has two rows for each spring, over the slots, and `dashpots` is a matrix in slots.

    `z` is each spring's height, and `lateral` marks those that resist sway.
    """

    tables: SpringTables
    motion: csr_array
    dashpots: csr_array
    z: Floats
    lateral: Booleans
    open_ends: list[OpenEnd]


class _Contact(NamedTuple):
    """A place where soil holds a pile. Its curves and dashpot are multiplied by `length`."""

    part: Slice
    length: float
    radius: float
    table_key: str | None


def build_springs(case: Case, layout: Layout) -> Springs:
    blocks: list[Floats] = [np.zeros((0, 6, 12))]
    slots: list[Integers] = [np.zeros((0, 12), int)]
    contacts: list[_Contact] = []
    for pile in layout.piles:
        for block, its_slots, found in _contacts(case, layout.frame, pile):
            contacts += found
            blocks.append(block)
            slots.append(its_slots)
    local, columns = np.concatenate(blocks).reshape(-1, 12), np.concatenate(slots).repeat(6, axis=0)
    masing = isinstance(case.foundation, Soil) and case.foundation.unloading == "masing"
    springs: list[Spring] = []
    factors: list[float] = []
    rows, heights, lateral, open_ends = [], [], [], []
    for index, (part, length, radius, table_key) in enumerate(contacts):
        z, first = -case.site.depth - part.depth, len(springs)
        for name, curve in part.curves.items():
            kind, is_arm = REACTIONS[name], name == "moment_arm"
            spring = Spring(
                *curve.times(1 if is_arm else length),
                hysteretic=masing and not kind.always_elastic,
                one_sided=kind.motion == "settlement",
                scaled_by=first + list(part.curves).index("lateral") if is_arm else None,
            )
            fields, scales = _rows(kind.motion, radius)
            springs.append(spring)
            rows += [6 * index + field for field in fields]
            factors += scales
            heights.append(z)
            lateral.append(kind.motion == "sway")
            if table_key and curve.resistance[-1] != curve.resistance[-2]:
                key = table_key if name == "lateral" else f"{table_key}.{name}"
                open_ends.append(OpenEnd(key, len(springs) - 1, float(curve.displacement[-1]), kind))
    width = layout.frame.slots
    motion = sparse_rows(np.array(factors)[:, None] * local[rows], columns[rows], width)
    dashpots = csr_array((width, width))
    if any(viscosity := [contact.length * contact.part.dashpot for contact in contacts]):
        across = np.arange(len(local)) % 6 < 2
        sway = sparse_rows(local[across], columns[across], width)
        dashpots = spring_stiffness(sway, np.multiply.outer(viscosity, np.eye(2)))
    return Springs(tabulate(springs), motion, dashpots, np.array(heights), np.array(lateral, bool), open_ends)


def _rows(motion: str, radius: float) -> tuple[tuple[int, int], tuple[float, float]]:
    """Which two local motions a spring acts along, and their factors. The wall slips by heave and by twist.

    Sway and rocking have their first motions in the same plane, which halves the time loop's work on them.
    """
    return {
        "sway": ((0, 1), (1.0, 1.0)),
        "rocking": ((4, 3), (1.0, 1.0)),
        "slip": ((2, 5), (1.0, radius)),
        "settlement": ((2, 5), (-1.0, 0.0)),
    }[motion]


def pile_curves(case: Case, frame: Frame, pile: Pile) -> PileCurves:
    """The curves that this pile's springs are made of."""
    profile = profile_of(case, frame, pile)
    shaft = [contact.part for _, _, found in _shaft(profile, frame, pile) for contact in found]
    springs = [
        (index, contact.part.depth, contact.part.curves["lateral"])
        for index, _, contact in _discrete(profile, frame, pile)
    ]
    return PileCurves(pile.name, sorted(shaft, key=lambda part: part.depth), tip_curves(profile), springs)


def profile_of(case: Case, frame: Frame, pile: Pile) -> Profile:
    assert isinstance(case.foundation, Soil)
    mesh, elements = frame.mesh, pile.elements
    depth = -case.site.depth - mesh.heights[elements]
    return Profile(
        case, case.foundation, depth, mesh.tubes.diameter[elements], mesh.tubes.thickness[elements]
    )


def tip_curves(profile: Profile) -> Slice | None:
    if not profile.soil.layers:
        return None
    tip, index = profile.tip, profile.layer_at(profile.tip)
    return Slice(tip, (tip, tip), index, profile.curves(index, tip, at_tip=True))


def _contacts(case: Case, frame: Frame, pile: Pile) -> Iterator[tuple[Floats, Integers, list[_Contact]]]:
    """Groups of contacts, after their six local motions per unit of twelve slots, and those slots."""
    profile = profile_of(case, frame, pile)
    if layers := list(_shaft(profile, frame, pile)):
        elements, positions = (np.concatenate([layer[at] for layer in layers]) for at in (0, 1))
        shaft = [contact for _, _, found in layers for contact in found]
        yield frame.motion_rows(elements, positions, range(6)), frame.element_slots(elements), shaft
    if tip := tip_curves(profile):
        contact = _Contact(tip, 1, 0, _table_key(profile.soil, tip.layer))
        yield *_node_motion(frame, pile, pile.tip), [contact]
    for _, node, contact in _discrete(profile, frame, pile):
        yield *_node_motion(frame, pile, node), [contact]


def _shaft(profile: Profile, frame: Frame, pile: Pile) -> Iterator[tuple[Integers, Floats, list[_Contact]]]:
    """Layer by layer: the contacts, after their elements and their positions on those."""
    soil, mudline, (fractions, weights) = profile.soil, -profile.case.site.depth, gauss(2)
    for index, layer in enumerate(soil.layers):
        top, bottom = max(layer.depth[0], soil.surface), min(layer.depth[1], profile.tip)
        if bottom - top <= SAME_HEIGHT:
            continue
        # A law that fails anywhere in the layer is refused, whether or not this mesh has a spring there.
        for depth in (bottom, top):
            profile.curves(index, depth)
        near = pile.elements[profile.rows_around(top, bottom)]
        strips = strips_between(frame.mesh, mudline - bottom, mudline - top, LONGEST_STRIP, near)
        points = (
            mudline - along(strips.z, fractions),
            mudline - along(strips.z, np.array([0.5, 1])),
            mudline - along(strips.z, np.array([0, 0.5])),
            along(strips.diameter, fractions) / 2,
            strips.length[:, None] * weights,
        )
        found = []
        for depth, above, below, radius, length in zip(
            *(values.ravel().tolist() for values in points), strict=True
        ):
            dashpot = layer.value(layer.dashpot, depth) if layer.dashpot else 0.0
            part = Slice(depth, (above, below), index, profile.curves(index, depth), dashpot)
            found.append(_Contact(part, length, radius, _table_key(soil, index)))
        yield *strips.points(fractions), found


def _discrete(profile: Profile, frame: Frame, pile: Pile) -> Iterator[tuple[int, int, _Contact]]:
    """The discrete springs that this pile passes, after their index and their node."""
    mesh, soil = frame.mesh, profile.soil
    nodes = (
        np.arange(mesh.column)
        if pile.tip < mesh.column
        else np.append(mesh.elements[pile.elements, 0], pile.head)
    )
    for index, spring in enumerate(soil.springs):
        distance = abs(mesh.nodes[nodes, 2] - spring.z)
        if distance.min() > 2 * SAME_HEIGHT:
            continue
        curve = Curve(np.array(spring.displacement), np.array(spring.force))
        if soil.unloading == "masing":
            curve = backbone(profile.case, curve, "the table", "reshape it", "springs", index, "force")
        depth = -profile.case.site.depth - spring.z
        part = Slice(depth, (depth, depth), -1, {"lateral": curve}, spring.dashpot or 0.0)
        yield index, int(nodes[distance.argmin()]), _Contact(part, 1, 0, f"foundation.springs.{index}")


def _node_motion(frame: Frame, pile: Pile, node: int) -> tuple[Floats, Integers]:
    """A node's six motions in the axes of the pile there, on the slots that hold it from outside."""
    beside = pile.elements[(frame.mesh.elements[pile.elements] == node).any(axis=1)]
    axes = frame.axes[beside[0]] if len(beside) else np.eye(3)
    rows = np.zeros((1, 6, 12))
    rows[0, :3, :3] = rows[0, 3:, 3:6] = axes
    return rows, np.tile(frame.support_slots(node), (1, 2))


def _table_key(soil: Soil, index: int) -> str | None:
    return f"foundation.layers.{index}" if soil.layers[index].model == "table" else None
