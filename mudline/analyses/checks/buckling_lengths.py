"""The length over which each checked section can buckle."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from mudline.arrays import Booleans, Floats
from mudline.case.blocks.fields import SAME_HEIGHT
from mudline.case.blocks.foundation import Soil
from mudline.case.blocks.member_checks import CM, Buckling
from mudline.case.schema import refusal
from mudline.model.structure import inertia
from mudline.model.structure.assembly import Model, recorded_weight
from mudline.model.structure.checked_sections import Walls
from mudline.solvers.cholesky import factor
from mudline.solvers.modal import buckling

CANTILEVER = 2.1
"""K for a member with a free end and a foot that is not quite rigid, as AISC recommends (from memory)."""

_TRIAL = 1e6
"""A force, in N, whose multiple buckles the model."""


class Lengths(NamedTuple):
    """One value a section. `effective` is K L, and `span` the length between the ends that keep the tube round.

    `first_order` is the fraction of a run's moment that is left without the second-order effect of the steady loads.
    The codes amplify that part.
    """

    effective: Floats
    cm: Floats
    span: Floats
    first_order: Floats


def buckling_lengths(
    model: Model, walls: Walls, given: Sequence[Buckling], default_cm: float = CM
) -> Lengths:
    k, span = (values[walls.element] for values in _defaults(model, walls))
    length, cm = span.copy(), np.full(len(k), default_cm)
    names, on_column = np.array(walls.member), walls.element < model.frame.mesh.column - 1
    by_model = on_column & (span > 0)
    for index, entry in enumerate(given):
        chosen = np.ones(len(k), bool)
        if entry.members:
            chosen = np.isin(names, entry.members) | (on_column & ("column" in entry.members))
        if entry.z:
            chosen &= (entry.z[0] - SAME_HEIGHT <= walls.z) & (walls.z <= entry.z[1] + SAME_HEIGHT)
        if entry.length is None:
            chosen &= length > 0
        if not chosen.any():
            remedy = "check its members and z, and give a length for a pile in the soil"
            path = "design", "members", "buckling", index
            raise refusal(model.case, f"this selects no section that can buckle; {remedy}", *path)
        for values, value in ((k, entry.k), (length, entry.length), (cm, entry.cm)):
            if value is not None:
                values[chosen] = value
        if entry.k is not None or entry.length is not None:
            by_model &= ~chosen
    effective, first_order = k * length, np.ones(len(k))
    if (on_column & (effective > 0)).any():
        critical, fraction = _critical_forces(model, walls)
        moduli = np.array([model.case.structure.materials[name].youngs_modulus for name in walls.material])
        own = np.pi * np.sqrt(moduli * walls.section_modulus * walls.diameter / 2 / critical)
        effective[by_model], first_order[on_column] = own[by_model], 1 - fraction
    return Lengths(effective, cm, span, first_order)


def _critical_forces(model: Model, walls: Walls) -> tuple[Floats, float]:
    """The compression in each wall of the column when the model buckles, and the steady loads over those that do it.

    This is the linear buckling of the whole model, on the soil's initial stiffness, under a multiple of its steady
    loads. A section that they hardly compress takes half the force that buckles the model from its top. A model
    without `self_weight` has no geometric stiffness, and every section takes the whole of that force.
    """
    case, frame = model.case, model.frame
    slots = model.stiffness_without_weight()
    elastic = frame.assemble(slots)
    factors = factor(elastic)
    assert factors is not None, "the model was built on this matrix"

    def end_loads(load: Floats) -> Floats:
        return np.asarray(load - slots @ (frame.gather @ factors.solve(frame.scatter @ load)))

    push = np.zeros(frame.slots)
    push[frame.node_slots(frame.mesh.column - 1)[2]] = -_TRIAL
    bodies = inertia.tipping_matrix(case, model.layout, 0 * push)
    pushed = inertia.geometric_matrix(case, model.layout, end_loads(push)) - bodies
    from_top = _TRIAL / buckling(elastic, frame.assemble(pushed))[0]
    tension = frame.tension(end_loads(model.steady_load + recorded_weight(case, model.layout)))
    compressed = case.structure.self_weight and tension[: frame.mesh.column - 1].min() < 0
    fraction = buckling(elastic, model.assembled.stiffness - elastic)[0] if compressed else 0.0
    if fraction < 1e-9:
        return np.full(len(walls.z), from_top), 0.0
    steady = -tension[walls.element, walls.end] - walls.end_pressure
    return np.maximum(steady / fraction, from_top / 2), fraction


def _defaults(model: Model, walls: Walls) -> tuple[Floats, Floats]:
    """K and L by element. Members that meet end to end, with nothing else at the joint, buckle as one."""
    mesh, case = model.frame.mesh, model.case
    surface = -case.site.depth - case.foundation.surface if isinstance(case.foundation, Soil) else -np.inf
    in_soil = mesh.heights.mean(axis=1) < surface
    numbers = np.arange(len(mesh.elements))
    is_tube = np.isin(numbers, walls.element) | np.isnan(mesh.tubes.thickness[:, 0])  # Not a caisson.
    column, exposed = numbers < mesh.column - 1, is_tube & ~in_soil
    lengths = np.linalg.norm(np.diff(mesh.nodes[mesh.elements], axis=1)[:, 0], axis=1) * exposed
    meeting = np.bincount(mesh.elements.ravel(), minlength=len(mesh.nodes))
    loose = ~_anchored(model, in_soil)
    through = np.flatnonzero((loose & (meeting == 2))[mesh.elements].ravel())
    touches = csr_array(
        (np.ones(len(through)), (through // 2, mesh.elements.ravel()[through])),
        shape=(len(numbers), len(mesh.nodes)),
    )
    _, chain = connected_components(touches @ touches.T)
    chain[column] = chain[0]
    free = column | np.isin(chain, chain[(loose & (meeting == 1))[mesh.elements].any(axis=1)])
    return np.where(free & exposed, CANTILEVER, 1.0), np.bincount(chain, lengths)[chain] * exposed


def _anchored(model: Model, in_soil: Booleans) -> Booleans:
    """The nodes that the ground, the column or the transition piece holds."""
    frame = model.frame
    anchored = np.array(frame.held.any(axis=1))
    anchored[: frame.mesh.column] = True
    anchored[[*frame.links, *frame.mesh.elements[in_soil].ravel()]] = True
    if not in_soil.any() and model.case.foundation.model != "clamped":
        anchored[model.layout.heads] = True
    return anchored
