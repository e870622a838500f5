"""Wind on the rotor and on every member above still water, as a part of the loading."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from mudline.arrays import Floats
from mudline.case.blocks.rotor import Rotor, ThrustTable
from mudline.case.blocks.wind import Wind
from mudline.case.schema import Case, refusal
from mudline.fem.frame import sparse_rows
from mudline.fem.rigid_body import arm
from mudline.fem.sections import along
from mudline.fem.strips import strips_between
from mudline.loads.rotor.disc import thrust_factor
from mudline.loads.tower_drag import DragPoints, tower_drag_points
from mudline.model.loading import Part, Reading, heading
from mudline.model.structure.assembly import Model
from mudline.model.wind.inflow import Inflow, build_inflow

LONGEST_STRIP = 4.0


def air_parts(model: Model, duration: float | None) -> Iterator[Part]:
    """The mean wind, and with a `duration` its turbulence and its gust. All the parts share one inflow."""
    case, wind = model.case, model.case.wind
    if wind is None:
        return
    inflow = build_inflow(model, duration)

    def hub_wind(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        factors[:, 0] = inflow.hub(time)
        inflow.release()

    nothing = csr_array((1, model.frame.slots))
    yield Part(hub_wind, nothing, readings={"wind_speed": Reading("m/s", factors=1.0)})
    if case.rotor and case.rotor.thrust_coefficient is not None:
        yield disc_part(model, case.rotor, wind, inflow)
    elif case.rotor:
        yield from _rotor_parts(model, inflow, duration)
    if wind.tower_drag:
        yield _members_part(model, wind, inflow)


def _rotor_parts(model: Model, inflow: Inflow, duration: float | None) -> Iterator[Part]:
    """The imports load numba, which a disc does without."""
    from mudline.model.turbine.rigid_rotor import RigidRotor, nacelle_part, rigid_parts

    if (rigid := RigidRotor(model.case)).rotor.has_states:
        from mudline.model.turbine.aeroelastic_rotor import aeroelastic_part

        yield aeroelastic_part(model, rigid, inflow, duration)
    else:
        yield from rigid_parts(model, rigid, inflow, duration)
    if any(rigid.rotor.nacelle_drag_area):
        yield nacelle_part(model, rigid, inflow)


def disc_part(model: Model, rotor: Rotor, wind: Wind, inflow: Inflow) -> Part:
    case, frame = model.case, model.frame
    coefficient = thrust_coefficient(case, rotor, inflow.hub_speed)
    factor = thrust_factor(rotor.diameter, coefficient, case.site.air_density)

    def thrust(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        drag[:, 0, 0], drag[:, 0, 1] = factor, inflow.disc(time)

    # The disc is a drag point whose first axis is the wind's, and which has no second.
    downwind = heading(wind.direction) @ arm([0, 0, rotor.hub_height - case.structure.top])[:2]
    top = sparse_rows(downwind[None], frame.node_slots(frame.mesh.node_at(case.structure.top)), frame.slots)
    return Part(
        thrust,
        drag_motion=csr_array(vstack([top, csr_array((1, frame.slots))])),
        readings={"rotor_thrust": Reading("N", np.array([1.0, 0.0]))},
        source="air",
    )


class Exposed(NamedTuple):
    """The drag points in the air, their heights from still water, and the wind's level axes on their own two."""

    points: DragPoints
    heights: Floats
    downwind: Floats
    left: Floats
    motion: csr_array


def exposed_members(model: Model, wind: Wind, inflow: Inflow) -> Exposed:
    frame, site = model.frame, model.case.site
    level, exposed = site.water_level, np.flatnonzero(model.wetted.exposed)
    strips = strips_between(frame.mesh, level, np.inf, LONGEST_STRIP, exposed)
    points = tower_drag_points(
        strips.z - level,
        strips.diameter,
        strips.length,
        inflow.mean.profile,
        site.air_density,
        wind.tower_drag,
    )
    position = points.position[:, None]
    heights = along(strips.z, position)[:, 0] - level
    downwind, left = (frame.axes[strips.element, :2, :2] @ heading(wind.direction + turn) for turn in (0, 90))
    return Exposed(points, heights, downwind, left, frame.lateral_motion(*strips.points(position)))


def _members_part(model: Model, wind: Wind, inflow: Inflow) -> Part:
    points, heights, downwind, left, motion = exposed_members(model, wind, inflow)
    sideways = inflow.grid is not None or bool(wind.gust and wind.gust.kind == "coherent")
    return Part(
        inflow.drag_on_axis(heights, points.speed, np.array([downwind.T, left.T]), points.factor),
        drag_motion=motion,
        driven=(downwind != 0) | ((left != 0) & sideways),
        readings={"tower_drag": Reading("N", downwind)},
        source="air",
    )


def thrust_coefficient(case: Case, rotor: Rotor, hub_speed: float) -> float:
    table = rotor.thrust_coefficient
    if not isinstance(table, ThrustTable):
        return table or 0.0
    if not table.speed[0] - 1e-9 <= hub_speed <= table.speed[-1] + 1e-9:
        raise refusal(
            case,
            f"runs from {table.speed[0]:g} to {table.speed[-1]:g} m/s, but the mean wind at the hub is "
            f"{hub_speed:.4g} m/s; extend the table",
            *("rotor", "thrust_coefficient", "speed"),
        )
    return float(np.interp(hub_speed, table.speed, table.coefficient))
