"""Mass and weight: of the steel, of what it carries, and of the water in and round it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats
from mudline.case.environment import Hydrodynamics
from mudline.case.schema import Case
from mudline.fem.frame import Frame
from mudline.fem.rigid_body import arm, body_geometric_stiffness, body_mass
from mudline.fem.timoshenko import POINTS, WEIGHTS


class _Body(NamedTuple):
    node: int
    mass: float
    offset: tuple[float, float, float] = (0, 0, 0)
    inertia: tuple[float, float, float] = (0, 0, 0)


def hydrodynamics(case: Case) -> Hydrodynamics:
    return case.hydrodynamics or Hydrodynamics.model_construct()


def mass_matrix(case: Case, frame: Frame) -> csr_array:
    """In slots. Added mass and the water inside act across the pile, from the mudline to still water."""
    tubes = frame.mesh.tubes
    water = hydrodynamics(case).added_mass_coefficient * tubes.outer(POINTS) ** 2
    if case.structure.flooded:
        water += tubes.inner(POINTS) ** 2
    water *= np.pi / 4 * case.site.water_density * _between(frame, -case.site.depth, case.site.water_level)
    nodal = np.zeros((len(frame.mesh.nodes), 6, 6))
    for body in _bodies(case, frame):
        nodal[body.node] += body_mass(body.mass, body.offset, body.inertia)
    return frame.slot_matrix(frame.beams.mass(water), nodal)


def dry_mass(case: Case, frame: Frame) -> float:
    tubes = frame.mesh.tubes
    steel = (tubes.density * frame.beams.length) @ (tubes.area(POINTS) @ WEIGHTS)
    return float(steel + sum(body.mass for body in _bodies(case, frame)))


def weight(case: Case, frame: Frame) -> Floats:
    """Weight less buoyancy, in slots.

    Buoyancy is spread along the pile, which makes the axial force the effective one that governs buckling.
    A flooded pile, and any pile below the mudline, displaces only its wall.
    """
    if not case.structure.self_weight:
        return np.zeros(frame.slots)
    site, tubes = case.site, frame.mesh.tubes
    displaced = tubes.area(POINTS) * _between(frame, -np.inf, site.water_level) * site.wet
    if not case.structure.flooded:
        displaced += np.pi / 4 * tubes.inner(POINTS) ** 2 * _between(frame, -site.depth, site.water_level)
    lift = site.water_density * displaced - tubes.density[:, None] * tubes.area(POINTS)
    load = frame.vertical_load(site.gravity * lift)
    for body in _bodies(case, frame):
        load[frame.node_slots(body.node)] -= site.gravity * body.mass * arm(body.offset)[2]
    return load


def geometric_matrix(case: Case, frame: Frame, tension: Floats) -> csr_array:
    nodal = np.zeros((len(frame.mesh.nodes), 6, 6))
    for body in _bodies(case, frame):
        nodal[body.node] += body_geometric_stiffness(case.site.gravity * body.mass, body.offset)
    return frame.slot_matrix(frame.beams.geometric_stiffness(tension), nodal)


def _between(frame: Frame, low: float, high: float) -> Floats:
    """A column of ones for the elements between two heights, both of which have a node."""
    middle = frame.mesh.heights.mean(axis=1, keepdims=True)
    return ((low < middle) & (middle < high)).astype(float)


def _bodies(case: Case, frame: Frame) -> Iterator[_Body]:
    for point in case.structure.masses:
        yield _Body(frame.mesh.node_at(point.z), point.mass)
    if rna := case.structure.rna:
        yield _Body(frame.mesh.node_at(case.structure.top), rna.mass, rna.offset, rna.inertia)
