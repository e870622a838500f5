"""The one structural model that the static, modal and transient analyses share."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats
from mudline.case.run import PointLoad
from mudline.case.schema import Case
from mudline.fem.frame import Frame
from mudline.model import diagnosis, inertia
from mudline.model.foundation import Springs, build_springs
from mudline.model.geometry import build_frame
from mudline.solvers.cholesky import factor
from mudline.solvers.springs import spring_stiffness
from mudline.solvers.system import System


@dataclass(frozen=True)
class Matrices:
    """`stiffness` is the beams, the soil's initial slopes and the geometric part.

    `elastic` is the part of it that Rayleigh damping acts on.
    """

    mass: csr_array
    elastic: csr_array
    stiffness: csr_array

    def damping(self, rayleigh: tuple[float, float]) -> csr_array:
        return csr_array(rayleigh[0] * self.mass + rayleigh[1] * self.elastic)


@dataclass(frozen=True)
class Model:
    """`steady_load` is weight, buoyancy and the point loads that have no history, in slots."""

    case: Case
    frame: Frame
    springs: Springs
    slots: Matrices
    steady_load: Floats

    @cached_property
    def assembled(self) -> Matrices:
        slots = self.slots
        return Matrices(*map(self.frame.assemble, (slots.mass, slots.elastic, slots.stiffness)))

    def system(self, rayleigh: tuple[float, float] = (0, 0)) -> System:
        return System(
            mass=self.assembled.mass,
            damping=self.assembled.damping(rayleigh),
            stiffness=self.assembled.stiffness,
            springs=self.springs.tables,
            spring_motion=csr_array(self.springs.motion @ self.frame.gather),
            limits=diagnosis.limits(self.case, self.frame),
        )


def build_model(case: Case) -> Model:
    """Raises `AnalysisError` for a mechanism, and for a column that buckles under its steady axial load."""
    frame = build_frame(case)
    springs = build_springs(case, frame)
    soil = spring_stiffness(springs.motion, springs.tables.initial[:, None, None] * np.eye(2))
    if (motion := frame.unheld_motion(soil)) is not None:
        raise diagnosis.mechanism(frame, motion)
    beams = frame.slot_matrix(frame.beams.stiffness())
    elastic = stiffness = csr_array(beams + soil)
    load = inertia.weight(case, frame)
    for point_load in case.loads:
        if point_load.history is None:
            load += load_pattern(frame, point_load)

    first_order = factor(frame.assemble(elastic))
    if first_order is None:
        raise diagnosis.ill_conditioned()
    if case.structure.self_weight:
        displacement = frame.gather @ first_order.solve(frame.gather.T @ load)
        geometric = inertia.geometric_matrix(case, frame, frame.tension(load - elastic @ displacement))
        stiffness = csr_array(elastic + geometric)
        if factor(frame.assemble(stiffness)) is None:
            raise diagnosis.buckled(frame, frame.assemble(elastic), frame.assemble(geometric))
    damped = beams if case.structure.damping and not case.structure.damping.include_soil else elastic
    return Model(case, frame, springs, Matrices(inertia.mass_matrix(case, frame), damped, stiffness), load)


def load_pattern(frame: Frame, load: PointLoad) -> Floats:
    pattern = np.zeros(frame.slots)
    pattern[frame.node_slots(frame.mesh.node_at(load.z))] = (
        *(load.force or (0, 0, 0)),
        *(load.moment or (0, 0, 0)),
    )
    return pattern
