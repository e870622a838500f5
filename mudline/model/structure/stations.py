"""The stations: where motions and section forces are read."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from mudline.case.blocks.solver import MemberStation
from mudline.case.schema import Case
from mudline.fem.frame import Frame, sparse_rows
from mudline.fem.rigid_body import link
from mudline.fem.section_forces import column_cuts, end_cuts, level_cut
from mudline.model.structure.geometry import Layout


class Station(NamedTuple):
    """Six rows each: `motion` over the nodes' motions, and `cut` over the slots."""

    motion: csr_array
    cut: csr_array


def station_places(case: Case, layout: Layout) -> dict[str, float | MemberStation | None]:
    """A height on the column, a place on a member, or None for the mudline."""
    structure = case.structure
    found: dict[str, float | MemberStation | None] = (
        {"top": structure.top} if layout.frame.mesh.column else {}
    )
    if structure.tower_base is not None:
        found["tower_base"] = structure.tower_base
    return {**found, "mudline": None, **case.output.stations}


def stations(case: Case, layout: Layout) -> dict[str, Station]:
    frame, cuts = layout.frame, column_cuts(layout.frame)

    def at(place: float | MemberStation | None) -> Station:
        if place is None:
            return _mudline(layout)
        if isinstance(place, MemberStation):
            return _on_member(layout, place)
        node = frame.mesh.node_at(place)
        return Station(_motion_of(frame, node), cuts[6 * node : 6 * node + 6])

    return {name: at(place) for name, place in station_places(case, layout).items()}


def _motion_of(frame: Frame, node: int) -> csr_array:
    return sparse_rows(np.ones(1), 6 * node + np.arange(6)[:, None], frame.held.size)


def _on_member(layout: Layout, place: MemberStation) -> Station:
    frame, member = layout.frame, layout.members[place.member]
    index = int(abs(member.positions - place.position).argmin())
    end = int(index == len(member.elements))
    element = member.elements[index - end]
    cut = end_cuts(frame, np.array([element]), np.array([end]), local=False)
    return Station(_motion_of(frame, frame.mesh.elements[element, end]), cut)


def _mudline(layout: Layout) -> Station:
    """The sum over the pile heads, about the centre; and the rigid motion that best fits their displacements.

    Their own rotations count for little: they settle only what the displacements leave open.
    """
    frame, heads = layout.frame, layout.heads
    centre = frame.mesh.nodes[heads[0]] * [0, 0, 1]
    weights = np.tile([1, 1, 1, 1e-3, 1e-3, 1e-3], len(heads))
    rigid = np.vstack([link(offset) for offset in frame.mesh.nodes[heads] - centre])
    fit = np.round(np.linalg.pinv(weights[:, None] * rigid) * weights, 13)
    motion = sparse_rows(fit, (6 * heads[:, None] + np.arange(6)).ravel(), frame.held.size)
    return Station(motion, level_cut(frame, layout.on_mudline, np.flatnonzero(~layout.buried), centre))
