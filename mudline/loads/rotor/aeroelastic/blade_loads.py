"""The aerodynamic loads on one blade that turns, pitches and flaps on a moving hub.

Each element is where the prebend and the flap put it, and leans with their slope, to second order in that slope.
Flow along the leaning blade does nothing. The hub's rotations are small, so they move the blade but do not turn it.
"""

from typing import NamedTuple

import numpy as np

from mudline.kernels.compiled import inlined
from mudline.kernels.lanes import LANES, lanes_of, load, root, store, total
from mudline.loads.rotor.aeroelastic import dynamic_inflow as inflow
from mudline.loads.rotor.aeroelastic import dynamic_stall as stall
from mudline.loads.rotor.aeroelastic.controller import PITCH, PITCH_RATE
from mudline.loads.rotor.aeroelastic.turbine import AIM, AZIMUTH, FLAP, STEP, Turbine
from mudline.loads.rotor.elements import shade
from mudline.loads.rotor.functions import Lanes, angle_of
from mudline.loads.rotor.vectors import Vector, blend, cross, dot, plus
from mudline.loads.wind.sampling import add_gust, fetch_ahead, read_field


class Axes(NamedTuple):
    """A blade's unit vectors. `radial` and `travel` lie in the rotor's plane, and the last three pitch with the
    blade."""

    pitch: float
    pitch_rate: float
    cos_pitch: float
    sin_pitch: float
    radial: Vector
    travel: Vector
    span: Vector
    flapwise: Vector
    chordwise: Vector


class BladeLoads(NamedTuple):
    """The force and the moment about the hub, and the generalised force on the flap mode."""

    force: Vector
    moment: Vector
    flap: float


@inlined
def _pitch_of(turbine: Turbine, each: int) -> tuple[float, float]:
    """And its rate."""
    if each == 0 and not np.isnan(turbine.drivetrain.locked_pitch):
        return turbine.drivetrain.locked_pitch, 0.0
    return turbine.controller.state[PITCH], turbine.controller.state[PITCH_RATE]


@inlined
def axes_of(turbine: Turbine, each: int) -> Axes:
    """As they were when the blade's elements were placed."""
    placing, cone, own, (pitch, rate) = (
        turbine.placing,
        turbine.blade.cone,
        turbine.blades[each],
        _pitch_of(turbine, each),
    )
    radial = blend(own[AIM], placing.up, own[AIM + 1], placing.right)
    travel, cos, sin = cross(placing.shaft, radial), own[AIM + 2], own[AIM + 3]
    normal = blend(np.cos(cone), placing.shaft, np.sin(cone), radial)
    span = cross(travel, normal)
    return Axes(
        pitch,
        rate,
        cos,
        sin,
        radial,
        travel,
        span,
        blend(cos, normal, sin, travel),
        blend(cos, travel, -sin, normal),
    )


@inlined
def _shortened(turbine: Turbine, first: int, flap: float) -> tuple[Lanes, Lanes]:
    """The radius of four elements, and how fast it falls with the flap. The blade keeps its length as it bends, so a
    prebent one reaches further as it straightens."""
    elements = len(turbine.blade.radius)
    bent = load(turbine.prebend, 2 * elements + first)
    own = flap * load(turbine.mode.along_blade, 4 * elements + first)
    return load(turbine.blade.radius, first) - flap * (bent + 0.5 * own), bent + own


@inlined
def _bent(turbine: Turbine, first: int, flap: float) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """The flapwise and the chordwise offset of four elements, and then their slopes."""
    shape, elements = turbine.mode.along_blade, len(turbine.blade.radius)
    return (
        load(turbine.prebend, first) + flap * load(shape, first),
        flap * load(shape, elements + first),
        load(turbine.prebend, elements + first) + flap * load(shape, 2 * elements + first),
        flap * load(shape, 3 * elements + first),
    )


@inlined
def place_elements(turbine: Turbine, each: int) -> None:
    azimuth, own = turbine.rotor[AZIMUTH] + 2 * np.pi * each / turbine.blade.blades, turbine.blades[each]
    for at, angle in ((AIM, azimuth), (AIM + 2, _pitch_of(turbine, each)[0])):
        own[at], own[at + 1] = np.cos(angle), np.sin(angle)
    axes = axes_of(turbine, each)
    blade, flap = turbine.blade, own[FLAP]
    elements, places, hub = len(blade.radius), turbine.air.places, turbine.placing.hub
    for first in range(0, elements, LANES):
        radius, (out, side, _, _) = _shortened(turbine, first, flap)[0], _bent(turbine, first, flap)
        for axis in range(3):
            place = radius * axes.span[axis] + out * axes.flapwise[axis] + side * axes.chordwise[axis]
            store(places, (axis * blade.blades + each) * elements + first, place + hub[axis])


@inlined
def meet_wind(turbine: Turbine, time: float, gust: tuple[float, float]) -> Vector:
    """Find the wind at the elements' places, and return its mean.

    `gust` has what is added to the speed, and the angle by which the wind is then turned, which needs v to be 0.
    """
    air, points, (rise, turn) = turbine.air, turbine.air.wind.shape[1], gust
    place, stride = (time + air.lead) / air.field.spacing[0], turbine.rotor[STEP] / air.field.spacing[0]
    fetch_ahead(air.field, place, place + stride)
    read_field(
        air.field,
        (lanes_of(np.floor(place)), lanes_of(place - np.floor(place))),
        air.places,
        air.room,
        air.wind,
    )
    if rise or turn:
        add_gust(air.wind, rise, np.cos(turn), np.sin(turn))
    u = v = w = lanes_of(0.0)
    for at in range(0, points, LANES):
        u, v, w = u + load(air.wind, at), v + load(air.wind, points + at), w + load(air.wind, 2 * points + at)
    if len(air.tower.radius):
        shade(air.tower.radius, air.tower.spacing, air.places, air.wind)
    return total(u) / points, total(v) / points, total(w) / points


@inlined
def blade_loads(
    turbine: Turbine,
    each: int,
    axes: Axes,
    velocity: Vector,
    turning: Vector,
    flap_rate: float,
    skew: Vector,
    step: float,
) -> BladeLoads:
    """Advance the blade's airfoils by a step. `velocity` is the hub's, and `turning` the rotor's angular velocity."""
    blade, shape, flap, wind = (
        turbine.blade,
        turbine.mode.along_blade,
        turbine.blades[each, FLAP],
        turbine.air.wind,
    )
    elements, points, (induced, flows) = len(blade.radius), wind.shape[1], turbine.wake
    cos, sin, n, t, s = axes.cos_pitch, axes.sin_pitch, axes.flapwise, axes.chordwise, axes.span
    about_n, about_t, about_s = dot(turning, n), dot(turning, t), dot(turning, s) - axes.pitch_rate
    skewed = dot(skew, axes.radial) / blade.tip
    # The first rows of the room are those of `stall.coefficients`.
    room, own = turbine.air.room, stall.FLOW_ROWS * elements
    throughs, alongs, speeds = own, own + elements, own + 2 * elements
    for first in range(0, elements, LANES):
        at, shape_n, shape_t = each * elements + first, load(shape, first), load(shape, elements + first)
        (radius, inwards), (out, side, lean_n, lean_t) = (
            _shortened(turbine, first, flap),
            _bent(turbine, first, flap),
        )
        cos_n, cos_t = 1.0 - 0.5 * lean_n * lean_n, 1.0 - 0.5 * lean_t * lean_t
        u, v = load(wind, at) - velocity[0], load(wind, points + at) - velocity[1]
        w = load(wind, 2 * points + at) - velocity[2]
        wind_n = u * n[0] + v * n[1] + w * n[2] - (about_s * side - about_t * radius + flap_rate * shape_n)
        wind_t = u * t[0] + v * t[1] + w * t[2] - (about_n * radius - about_s * out + flap_rate * shape_t)
        wind_s = u * s[0] + v * s[1] + w * s[2] - (about_t * out - about_n * side - flap_rate * inwards)
        wind_n, wind_t = wind_n * cos_n - wind_s * lean_n, wind_t * cos_t - wind_s * lean_t
        free, travel = wind_n * cos - wind_t * sin, 0.0 - wind_n * sin - wind_t * cos
        store(flows, at, free)
        store(flows, points + at, travel)
        through = free - load(induced, inflow.AXIAL * points + at) * (1.0 + skewed * radius)
        along = travel + load(induced, inflow.SWIRL * points + at)
        store(room, throughs + first, through)
        store(room, alongs + first, along)
        store(room, speeds + first, root(through * through + along * along) + 1e-12)

    for first in range(0, elements, LANES):
        through, along, flow = (
            load(room, throughs + first),
            load(room, alongs + first),
            load(room, speeds + first),
        )
        attack = angle_of(through, along, flow) - load(blade.twist, first) - axes.pitch
        stall.record_attack(turbine.met, first, attack)
        store(room, stall.ATTACK * elements + first, attack)
        store(room, stall.TRAVEL * elements + first, 2 * step * flow / (load(blade.chord, first) + 1e-9))
    stall.coefficients(turbine.airfoils, each * elements, elements, room)

    force_n = force_t = force_s = moment_n = moment_t = moment_s = modal = lanes_of(0.0)
    for first in range(0, elements, LANES):
        chord, shape_n, shape_t = load(blade.chord, first), load(shape, first), load(shape, elements + first)
        (radius, inwards), (out, side, lean_n, lean_t) = (
            _shortened(turbine, first, flap),
            _bent(turbine, first, flap),
        )
        cos_n, cos_t = 1.0 - 0.5 * lean_n * lean_n, 1.0 - 0.5 * lean_t * lean_t
        through, along, flow = (
            load(room, throughs + first),
            load(room, alongs + first),
            load(room, speeds + first),
        )
        lift, drag = load(room, stall.LIFT * elements + first), load(room, stall.DRAG * elements + first)
        moment = load(room, stall.MOMENT * elements + first)
        size = 0.5 * turbine.air.density * chord * load(blade.width, first) * flow
        push, pull = size * (lift * along + drag * through), size * (lift * through - drag * along)
        on_n, on_t = push * cos + pull * sin, pull * cos - push * sin
        on_n, on_t, on_s = on_n * cos_n, on_t * cos_t, 0.0 - on_n * lean_n - on_t * lean_t
        force_n, force_t, force_s = force_n + on_n, force_t + on_t, force_s + on_s
        moment_n += radius * on_t - side * on_s
        moment_t += out * on_s - radius * on_n
        moment_s += side * on_n - out * on_t + size * flow * chord * moment
        modal += on_n * shape_n + on_t * shape_t - on_s * inwards
    return BladeLoads(
        plus(blend(total(force_n), n, total(force_t), t), total(force_s), s),
        plus(blend(total(moment_n), n, total(moment_t), t), total(moment_s), s),
        total(modal),
    )
