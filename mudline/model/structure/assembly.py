"""The one structural model that the static, modal and transient analyses share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats
from mudline.case.blocks.point_loads import PointLoad
from mudline.case.schema import Case
from mudline.fem.frame import Frame
from mudline.model.structure import diagnosis, inertia
from mudline.model.structure.dampers import DamperMatrices, damper_matrices
from mudline.model.structure.geometry import Layout, build_layout
from mudline.model.structure.meshing import Counts
from mudline.model.structure.soil_springs import Springs, build_springs
from mudline.model.structure.supports import support_matrices
from mudline.model.structure.wetted_elements import Wetted, build_wetted
from mudline.output.records import Geometry
from mudline.solvers.cholesky import Factors, factor
from mudline.solvers.springs import spring_stiffness
from mudline.solvers.system import System


@dataclass(frozen=True)
class Matrices:
    """`stiffness` is the beams, the geometric part and `soil`, which is the foundation's initial stiffness.

    `elastic` is the part of it that Rayleigh damping acts on, and `dashpots` is the foundation's own damping.
    All are in slots. The mass is worked out by `weigh` when it is first asked for, which a pushover never does.

    `stiffness`, `mass` and `damping` include the `dampers`. Rayleigh damping acts on `own_mass`, which does not.
    """

    weigh: Callable[[], csr_array]
    elastic: csr_array
    stiffness: csr_array
    soil: csr_array
    dashpots: csr_array
    dampers: DamperMatrices | None = None
    _damping: dict[tuple[float, float], csr_array] = field(default_factory=dict)

    @cached_property
    def own_mass(self) -> csr_array:
        return self.weigh()

    @cached_property
    def mass(self) -> csr_array:
        return self.own_mass + self.dampers.mass if self.dampers else self.own_mass

    def damping(self, rayleigh: tuple[float, float]) -> csr_array:
        """A run asks for the same one several times."""
        if rayleigh not in self._damping:
            own = rayleigh[0] * self.own_mass + rayleigh[1] * self.elastic + self.dashpots
            self._damping[rayleigh] = own + self.dampers.dashpots if self.dampers else own
        return self._damping[rayleigh]


@dataclass(frozen=True)
class Assembled:
    """The same on the free degrees of freedom, each assembled once. `stiffness` is positive definite."""

    frame: Frame
    slots: Matrices
    stiffness: csr_array

    @cached_property
    def factors(self) -> Factors:
        factors = factor(self.stiffness)
        assert factors is not None
        return factors

    @cached_property
    def mass(self) -> csr_array:
        return self.frame.assemble(self.slots.mass)

    def damping(self, rayleigh: tuple[float, float]) -> csr_array:
        return self.frame.assemble(self.slots.damping(rayleigh))


@dataclass(frozen=True)
class Model:
    """`steady_load` is weight, buoyancy and the point loads that have no history, in slots."""

    case: Case
    layout: Layout
    wetted: Wetted
    springs: Springs
    slots: Matrices
    assembled: Assembled
    steady_load: Floats

    @property
    def frame(self) -> Frame:
        return self.layout.frame

    @property
    def geometry(self) -> Geometry:
        mesh = self.frame.mesh
        return Geometry(mesh.nodes, mesh.elements, mesh.tubes.diameter, mesh.column)

    def stiffness_without_weight(self) -> csr_array:
        """In slots: the beams, the foundation and the dampers' springs, with no geometric part."""
        supported = self.frame.slot_matrix(self.frame.beams.stiffness()) + self.slots.soil
        return supported + self.slots.dampers.stiffness if self.slots.dampers else supported

    def system(self, rayleigh: tuple[float, float] = (0, 0)) -> System:
        return System(
            mass=self.assembled.mass,
            damping=self.assembled.damping(rayleigh),
            stiffness=self.assembled.stiffness,
            springs=self.springs.tables,
            spring_motion=self.springs.motion @ self.frame.gather,
            limits=diagnosis.limits(self.layout),
            nodes=self.frame.free // 6,
        )


def build_model(case: Case, held_counts: Counts = ()) -> Model:
    """Raises `AnalysisError` for a mechanism, and for a structure that buckles under its steady loads."""
    layout = build_layout(case, held_counts)
    frame, wetted, springs = layout.frame, build_wetted(case, layout), build_springs(case, layout)
    supports, dashpots = support_matrices(case, layout)
    soil = supports + spring_stiffness(springs.motion, springs.tables.initial[:, None, None] * np.eye(2))
    if (motion := frame.unheld_motion(soil)) is not None:
        raise diagnosis.mechanism(layout, motion)
    beams = frame.slot_matrix(frame.beams.stiffness())
    supported, dampers = beams + soil, damper_matrices(case, frame)
    elastic = stiffness = supported + dampers.stiffness if dampers else supported
    load = inertia.weight(case, layout, wetted)
    for point_load in case.loads:
        if point_load.history is None:
            load += load_pattern(layout, point_load)

    if (factors := factor(assembled := frame.assemble(elastic))) is None:
        raise diagnosis.ill_conditioned()
    if case.structure.self_weight:
        carried = load + recorded_weight(case, layout)
        displacement = frame.gather @ factors.solve(frame.scatter @ carried)
        geometric = inertia.geometric_matrix(case, layout, carried - elastic @ displacement)
        stiffness = elastic + geometric
        if factor(assembled := frame.assemble(stiffness)) is None:
            raise diagnosis.buckled(layout, frame.assemble(elastic), frame.assemble(geometric))
    damped = beams if case.structure.damping and not case.structure.damping.include_soil else supported
    weigh = partial(inertia.mass_matrix, case, layout, wetted)
    slots = Matrices(weigh, damped, stiffness, soil, dashpots + springs.dashpots, dampers)
    return Model(case, layout, wetted, springs, slots, Assembled(frame, slots, assembled), load)


def recorded_weight(case: Case, layout: Layout) -> Floats:
    """The mean vertical force of tower-top loads is the RNA's weight, and softens the column as that would."""
    pattern = np.zeros(layout.frame.slots)
    for load in case.loads:
        if (history := load.history) and history.includes_rna and history.time and history.force_z:
            mean = np.trapezoid(history.force_z, history.time) / (history.time[-1] - history.time[0])
            pattern += load_pattern(layout, load.model_copy(update={"force": (0.0, 0.0, mean)}))
    return pattern


def load_pattern(layout: Layout, load: PointLoad) -> Floats:
    pattern = np.zeros(layout.frame.slots)
    pattern[layout.frame.node_slots(layout.node(load))] = (load.force or (0, 0, 0)) + (
        load.moment or (0, 0, 0)
    )
    return pattern
