"""A rotor of blades or of tables, its imbalance and its nacelle, as parts of the loading."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats
from mudline.case.schema import Case
from mudline.errors import warn
from mudline.fem.frame import sparse_rows
from mudline.fem.rigid_body import arm, link
from mudline.loads.rotor.operation import Instant, Operation
from mudline.model.loading import Damping, Part, Reading, heading
from mudline.model.structure.assembly import Model
from mudline.model.turbine.aerodynamics import Blades, Table
from mudline.model.turbine.operating_schedule import RPM, Control
from mudline.model.wind.inflow import Inflow
from mudline.paging import release

_AZIMUTHS = 120
"""Positions over which a turning rotor's steady load is averaged."""

_NO_INERTIA = (
    "stalled blades excite the tower in torsion, and with no rotary inertia at the tower top, the torsion "
    "can be many times too large or grow without limit; give structure.rna.inertia, or set rotor.galloping "
    "to false"
)


class RigidRotor:
    """Its loads are in the global axes, on the top node."""

    def __init__(self, case: Case) -> None:
        assert case.rotor and case.wind
        self.rotor = rotor = case.rotor.filled
        self.aerodynamics = Blades(case, rotor) if rotor.has_blades else Table(case, rotor)
        self._case, self.pose = case, self.aerodynamics.pose
        x, y = heading(case.wind.direction)
        self.axes = np.array([[x, y, 0], [-y, x, 0], [0, 0, 1]])
        """Rows of the wind's own."""
        self.to_hub = link(self.pose.lever) @ np.kron(np.eye(2), self.axes)
        """The hub's six motions in the wind's axes, for each of the top node's."""
        self._twist = np.concatenate([np.zeros(3), self.pose.shaft])
        self.scale = np.repeat([1, rotor.diameter / 2], 3)
        """The solver weighs its forces together, so a moment goes to it as the force that makes it at the tip."""
        self.to_top = self.to_hub / self.scale
        passed = (np.eye(6) - np.outer(self._twist, self._twist)) @ self.to_top
        both = np.array([np.kron(each, each) for each in (self.to_top, passed)])
        self._on_both_sides = {8: tuple(both), 4: tuple(both.astype(np.float32))}
        """By the bytes in a number."""

    @cached_property
    def control(self) -> Control:
        return Control(self._case, self.rotor, self.aerodynamics)

    def loads(self, air: Inflow, time: Floats, now: Instant) -> tuple[Floats, Floats]:
        """For each time, the six loads and the matrix that takes the top's velocity off them, over the `scale`.

        A turning rotor is free about its shaft. Its inertia takes up the air's torque, of which the tower
        feels only the generator's, and the nacelle's roll does not turn it.
        """
        loads, damping = self.aerodynamics.loads(air, time, now)
        turning = now.speed > 0
        unbalanced = turning * (now.torque - loads @ self._twist)
        loads.T[3:] += self.pose.shaft[:, None] * unbalanced
        flat = damping.transpose(1, 2, 0).reshape(36, -1).T
        (held, free), count = self._on_both_sides[flat.dtype.itemsize], np.count_nonzero(turning)
        damping = flat @ (free if count == len(time) else held)
        if 0 < count < len(time):
            damping[turning] = flat[turning] @ free
        return loads @ self.to_top, damping.reshape(-1, 6, 6).astype(float, copy=False)

    def mean_loads(self, air: Inflow, operation: Operation) -> tuple[Floats, Floats]:
        """Over a turn, in the wind and the state of time 0."""
        time = np.zeros(1 if self.rotor.state != "operating" else _AZIMUTHS)
        now = operation.at(time)
        turned = now._replace(azimuth=now.azimuth + 2 * np.pi * np.arange(len(time)) / len(time))
        loads, damping = self.loads(air, time, turned)
        return loads.mean(axis=0) * self.scale, damping.mean(axis=0) * np.outer(self.scale, self.scale)

    def readings(self) -> dict[str, tuple[str, Floats]]:
        """Units, and weights on the six loads."""
        at_hub, shaft = np.linalg.inv(self.to_hub.T), self.pose.shaft
        rows = {"rotor_thrust": ("N", shaft @ at_hub[:3]), "rotor_torque": ("N m", shaft @ at_hub[3:])}
        for name, unit, own in (("force", "N", at_hub[:3]), ("moment", "N m", at_hub[3:])):
            rows |= {
                f"rotor_{name}_{axis}": (unit, row)
                for axis, row in zip("xyz", self.axes.T @ own, strict=True)
            }
        return rows


def rigid_parts(model: Model, turbine: RigidRotor, air: Inflow, duration: float | None) -> Iterator[Part]:
    """Without a `duration`, the mean over a turn."""
    operation = turbine.control.operation(air, duration)
    scale, (mean, mean_damping) = turbine.scale, turbine.mean_loads(air, operation)
    steady = mean / scale, mean_damping / np.outer(scale, scale)
    rna = model.case.structure.rna
    bare = bool(duration) and not (rna and rna.inertia[2])
    latest: Floats = np.empty(0)

    def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        nonlocal latest
        count, now = len(time), operation.at(time)
        release(operation.induced)
        loads, damping = (
            turbine.loads(air, time, now) if duration else (np.array([each] * count) for each in steady)
        )
        if bare and damping[:, 5, 5].min() < 0:
            warn("rna-yaw-inertia", _NO_INERTIA)
        drag[:, :, 3:] = loads.reshape(count, 3, 2)
        factors[:, 0], factors[:, 1], latest = now.speed / RPM, now.pitch, damping

    readings = {
        name: Reading(unit, (row * scale).reshape(3, 2)) for name, (unit, row) in turbine.readings().items()
    }
    readings["rotor_speed"] = Reading("rpm", factors=np.array([1.0, 0.0]))
    readings["rotor_pitch"] = Reading("rad", factors=np.array([0.0, 1.0]))
    yield Part(
        fill,
        patterns=csr_array((2, model.frame.slots)),
        drag_motion=on_top(model, np.diag(scale)),
        readings=readings,
        source="air",
        damping=Damping(steady[1], lambda: latest),
    )
    if turbine.rotor.imbalance and (duration or turbine.control.parked):
        yield _imbalance(model, turbine, operation)


def nacelle_drag(case: Case, turbine: RigidRotor) -> tuple[Floats, Floats, Floats]:
    """Along the nacelle and across it: each unit vector in the wind's axes, its motion, and its drag factor."""
    along = turbine.pose.heading
    ways = np.array([along, [-along[1], along[0], 0]])
    motion = ways @ turbine.axes @ arm([0, 0, turbine.pose.lever[2]])
    return ways, motion, 0.5 * case.site.air_density * np.array(turbine.rotor.nacelle_drag_area)


def nacelle_part(model: Model, turbine: RigidRotor, air: Inflow) -> Part:
    """Two drag points of one axis each, on the tower's axis at the hub's height."""
    ways, motion, factor = nacelle_drag(model.case, turbine)

    sideways = ways[:, :2].T[:, None] * [[1], [0]]
    fill = air.drag_on_axis(np.full(2, turbine.pose.hub_height), np.full(2, air.hub_speed), sideways, factor)
    rows = on_top(model, np.stack([motion, 0 * motion], axis=1).reshape(4, 6))
    readings = {"rotor_nacelle_drag": Reading("N", np.column_stack([ways[:, 0], np.zeros(2)]))}
    return Part(fill, drag_motion=rows, readings=readings, source="air")


def _imbalance(model: Model, turbine: RigidRotor, operation: Operation) -> Part:
    """The pull of a mass off the shaft on the first blade, and, while parked, the moment of its weight."""
    case, moment = model.case, turbine.rotor.imbalance
    weight = np.array([0, 0, -case.site.gravity * case.structure.self_weight * turbine.control.parked])
    plane = moment * turbine.pose.radial(np.radians([0, 90]))
    both = np.block([[plane, 0 * plane], [0 * plane, np.cross(plane, weight)]])

    def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        speed, _, azimuth, _, _ = operation.at(time, wake=False)
        radial = np.array([np.cos(azimuth), np.sin(azimuth)])
        np.matmul(np.concatenate([speed**2 * radial, radial]).T, both, out=factors)

    return Part(fill, patterns=on_top(model, turbine.to_hub))


def on_top(model: Model, rows: Floats) -> csr_array:
    frame = model.frame
    return sparse_rows(rows, frame.node_slots(frame.mesh.column - 1), frame.slots)
