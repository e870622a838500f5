"""The aerodynamic loads on one blade that turns, pitches and flaps on a moving hub.

Each element is where the prebend and the flap put it, and leans with their slope, to second order in that slope.
Flow along the leaning blade does nothing. The hub's rotations are small, so they move the blade but do not turn it.
"""

from typing import NamedTuple

import numpy as np

from mudline.kernels.compiled import inlined
from mudline.kernels.lanes import LANE_NUMBERS, LANES, lanes_of, load, root, store, total
from mudline.loads.rotor.aeroelastic import dynamic_inflow as inflow
from mudline.loads.rotor.aeroelastic.controller import PITCH, PITCH_RATE
from mudline.loads.rotor.aeroelastic.dynamic_stall import coefficients, record_attack
from mudline.loads.rotor.aeroelastic.turbine import AZIMUTH, FLAP, Turbine
from mudline.loads.rotor.elements import shade
from mudline.loads.rotor.functions import Lanes, angle_of
from mudline.loads.rotor.vectors import Vector, blend, cross, dot, plus
from mudline.loads.wind.sampling import read_field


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
def axes_of(turbine: Turbine, each: int) -> Axes:
    placing, control, cone = turbine.placing, turbine.controller.state, turbine.blade.cone
    azimuth = turbine.rotor[AZIMUTH] + 2 * np.pi * each / turbine.blade.blades
    pitch, rate = control[PITCH], control[PITCH_RATE]
    if each == 0 and not np.isnan(turbine.drivetrain.locked_pitch):
        pitch, rate = turbine.drivetrain.locked_pitch, 0.0
    radial = blend(np.cos(azimuth), placing.up, np.sin(azimuth), placing.right)
    travel, cos, sin = cross(placing.shaft, radial), np.cos(pitch), np.sin(pitch)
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
def place_elements(turbine: Turbine, each: int, axes: Axes) -> None:
    blade, shape, flap = turbine.blade, turbine.mode.along_blade, turbine.blades[each, FLAP]
    elements, places, hub = len(blade.radius), turbine.air.places, turbine.placing.hub
    for first in range(0, elements, LANES):
        radius = _shortened(turbine, first, flap)[0]
        out, side = (
            load(turbine.prebend, first) + flap * load(shape, first),
            flap * load(shape, elements + first),
        )
        for axis in range(3):
            place = radius * axes.span[axis] + out * axes.flapwise[axis] + side * axes.chordwise[axis]
            store(places, (axis * blade.blades + each) * elements + first, place + hub[axis])


@inlined
def meet_wind(turbine: Turbine, time: float, gust: tuple[float, float]) -> Vector:
    """Find the wind at the elements' places, and return its mean.

    `gust` has what is added to the speed, and the angle by which the wind is then turned, which needs v to be 0.
    """
    air, points = turbine.air, len(turbine.air.times)
    for at in range(0, points, LANES):
        store(air.times, at, lanes_of(time + air.lead))
    read_field(air.field, air.times, air.places, air.room, air.wind)
    u = v = w = lanes_of(0.0)
    rise, turn = gust
    cos, sin = np.cos(turn), np.sin(turn)
    for at in range(0, points, LANES):
        along = load(air.wind, at) + rise
        store(air.wind, at, along * cos)
        store(air.wind, points + at, load(air.wind, points + at) + along * sin)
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
    elements, points, (induced, flows) = len(blade.radius), len(turbine.air.times), turbine.wake
    cos, sin, n, t, s = axes.cos_pitch, axes.sin_pitch, axes.flapwise, axes.chordwise, axes.span
    about_n, about_t, about_s = dot(turning, n), dot(turning, t), dot(turning, s) - axes.pitch_rate
    skewed = dot(skew, axes.radial) / blade.tip
    force_n = force_t = force_s = moment_n = moment_t = moment_s = modal = lanes_of(0.0)
    for first in range(0, elements, LANES):
        at, chord = each * elements + first, load(blade.chord, first)
        shape_n, shape_t = load(shape, first), load(shape, elements + first)
        radius, inwards = _shortened(turbine, first, flap)
        out, side = load(turbine.prebend, first) + flap * shape_n, flap * shape_t
        lean_n = load(turbine.prebend, elements + first) + flap * load(shape, 2 * elements + first)
        lean_t = flap * load(shape, 3 * elements + first)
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
        flow = root(through * through + along * along) + 1e-12
        attack = angle_of(through, along, flow) - load(blade.twist, first) - axes.pitch
        record_attack(turbine.met, first, attack)
        lift, drag, moment = coefficients(
            turbine.airfoils,
            load(LANE_NUMBERS, 0) + first,
            first,
            at,
            attack,
            2 * step * flow / (chord + 1e-9),
        )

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
