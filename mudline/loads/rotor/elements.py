"""Quasi-steady loads of blade elements, and how they change with the motion of the tower's top.

Each element takes lift, drag and moment from its polar, in the flow across the blade: the wind where it is, less
the induced velocity and its own travel. Flow along the blade does nothing. The tower's motion is slow against that
flow, so it enters to first order, as a damping matrix at the same instant, with the wake, speed and pitch frozen.

The kernels work on several times at once, so time is the last axis in memory: their arrays are in Fortran's order.
"""

from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.kernels.compiled import inlined, kernel
from mudline.kernels.lanes import (
    LANES,
    aligned,
    by_lanes,
    floor,
    gather_four,
    gather_two,
    greater,
    lane_count,
    lesser,
    load,
    root,
    store,
    total,
    where,
    width,
    zeros_for,
)
from mudline.loads.rotor.blade import Blade
from mudline.loads.rotor.functions import Lanes, angle_of, cosine
from mudline.loads.wind.sampling import by_groups

TOWER_WAKE_DRAG = 1.0


class Tower(NamedTuple):
    """Its radius at heights from still water, `spacing` apart. Radii of 0 cast no shadow."""

    radius: Floats
    spacing: float


class Sums(NamedTuple):
    """What the blades add to, with time as the last axis. `met` is in turns, and has lanes as its last axis.

    `flows` is room for one blade's elements, between the passes over them.
    """

    loads: Floats
    damping: Floats
    met: Floats
    flows: Floats

    def angles(self) -> Floats:
        """The minimum and the maximum angle of attack that each element has met."""
        return 2 * np.pi * np.array([self.met[:, 0].min(axis=1), self.met[:, 1].max(axis=1)], float).T

    def cleared(self, times: int) -> "Sums":
        """With new loads and damping, of zero, for so many times or as many more as fill the lanes."""
        both = np.zeros((7, 6, times + -times % self.met.shape[2]), self.met.dtype)
        return Sums(both[0], both[1:], self.met, self.flows)


def empty_sums(blade: Blade) -> Sums:
    """For no times, in the precision of the blade's arrays."""
    kind, elements = blade.radius.dtype, len(blade.radius)
    met, flows = (aligned(elements, rows, lane_count(kind), kind=kind) for rows in (2, 4))
    met[:, 0], met[:, 1] = np.inf, -np.inf
    return Sums(np.empty(0), np.empty(0), met, flows)


def element_places(blade: Blade, hub: Floats, shaft: Floats, radial: Floats) -> Floats:
    """For `radial` of (times, blades, 3): each element, blade by blade."""
    span = np.cos(blade.cone) * radial - np.sin(blade.cone) * shaft
    return np.asarray(hub + blade.radius[:, None] * span[:, :, None]).reshape(len(radial), -1, 3)


def cast_shadow(tower: Tower, places: Floats, wind: Floats) -> Floats:
    """Turn the wind round the tower as potential flow does, and behind it take off Powles's (1983) wake.

    `wind` may be overwritten with the result.
    """
    flow = by_lanes(wind)
    _cast_shadow(tower.radius, float(tower.spacing), by_lanes(places), flow)
    return flow.T[: len(wind)]


@kernel
def _cast_shadow(radii: Floats, spacing: float, places: Floats, wind: Floats) -> None:
    shade(radii, spacing, places, wind)


@inlined
def shade(radii: Floats, spacing: float, places: Floats, wind: Floats) -> None:
    """`cast_shadow` for other kernels. The first axis of `places` and of `wind` is that of x, y and z."""
    plane, top = places.size // 3, len(radii) - 1.0
    for at in range(0, plane, width(wind)):
        place = greater(load(places, 2 * plane + at) * (1 / spacing), 0.0)
        if not total(place < top):
            continue
        row = lesser(floor(place), top - 1)
        low, high = gather_two(radii, row)
        radius = where(place < top, low + (place - row) * (high - low), 0.0)
        x, y, u = load(places, at), load(places, plane + at), load(wind, at)
        square = x * x + y * y
        strength = u * radius * radius / greater(square * square, 1e-30)
        slowed = u - strength * (x * x - y * y)
        behind = (x > 0.0) * (y * y * y * y < square * radius * radius)
        if total(behind):
            breadth = root(root(square) / radius)
            shape = cosine(np.pi / 2 * y / (breadth * radius))
            slowed = slowed - where(behind, u * lesser(TOWER_WAKE_DRAG / breadth * shape * shape, 0.5), 0.0)
        store(wind, at, slowed)
        store(wind, plane + at, load(wind, plane + at) - strength * 2.0 * x * y)


def element_loads(
    blade: Blade,
    shaft: Floats,
    radial: Floats,
    speed: Floats,
    pitch: Floats,
    induced: Floats,
    wind: Floats,
    galloping: bool = True,
) -> tuple[Floats, Floats, Floats]:
    """Force and moment about the hub, (times, 6), and their fall with its six velocities, over the air's density.

    Last come the least and the greatest angle of attack that each element meets. `pitch` is (times, blades).
    Without `galloping`, no element does work on the motion that it feels.
    """
    count, sums = len(speed), empty_sums(blade).cleared(len(speed))
    wind = wind.reshape(count, blade.blades, -1, 3).transpose(0, 2, 3, 1)
    given = by_groups(radial.transpose(0, 2, 1)), by_lanes(speed), by_groups(pitch), by_groups(induced)
    _element_loads(blade, shaft, *given, by_groups(wind), galloping, sums)
    return sums.loads.T[:count], sums.damping.T[:count], sums.angles()


@kernel
def _element_loads(
    blade: Blade,
    shaft: Floats,
    radial: Floats,
    speed: Floats,
    pitch: Floats,
    induced: Floats,
    wind: Floats,
    galloping: bool,
    sums: Sums,
) -> None:
    for group in range(len(wind)):
        for each in range(blade.blades):
            own, step = radial[group, each], LANES * group
            spoke = load(own, 0), load(own, LANES), load(own, 2 * LANES)
            motion = spoke, load(speed, step), load(pitch[group, each], 0)
            add_blade(blade, shaft, motion, induced[group], wind[group, each], galloping, sums, step)


@inlined
def _passive(nn: Lanes, nt: Lanes, tn: Lanes, tt: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """The nearest 2 by 2 damping matrix that feeds no motion: its symmetric part loses any negative eigenvalue."""
    mean, half, across = (nn + tt) * 0.5, (nn - tt) * 0.5, (nt + tn) * 0.5
    spread = root(half * half + across * across) + 1e-30
    high, low = greater(0.0 - mean - spread, 0.0), greater(spread - mean, 0.0)
    even, odd = (high + low) * 0.5, (high - low) / (2.0 * spread)
    return nn + even + odd * half, nt + odd * across, tn + odd * across, tt + even - odd * half


@inlined
def _add(array: Floats, at: int, more: Lanes) -> None:
    store(array, at, load(array, at) + more)


@inlined
def _levered(sums: Lanes, value: Lanes, radius: float) -> tuple[Lanes, Lanes, Lanes]:
    """Add to a sum over the elements, and to its first and second moments about the hub."""
    return sums[0] + value, sums[1] + radius * value, sums[2] + radius * radius * value


@inlined
def add_blade(
    blade: Blade,
    shaft: Floats,
    motion: Lanes,
    induced: Floats,
    wind: Floats,
    galloping: bool,
    sums: Sums,
    step: int,
) -> None:
    """For one blade, at the times that fill the lanes from this `step` on.

    `motion` has its radial direction, its speed and its pitch. `induced` and `wind` are (2 or 3, elements, lanes).
    """
    ((x, y, z), speed, pitched), (loads, damping, met, flows) = motion, sums
    times, elements, rows, lanes = loads.shape[1], len(blade.radius), blade.polars.shape[1] - 1, width(wind)
    cos, sin, per_radian, plane = np.cos(blade.cone), np.sin(blade.cone), rows / (2 * np.pi), wind.size // 3
    zero, spin = zeros_for(wind), speed * cos
    normal = cos * shaft[0] + sin * x, cos * shaft[1] + sin * y, cos * shaft[2] + sin * z
    span = cos * x - sin * shaft[0], cos * y - sin * shaft[1], cos * z - sin * shaft[2]
    travel = shaft[1] * z - shaft[2] * y, shaft[2] * x - shaft[0] * z, shaft[0] * y - shaft[1] * x

    for element in range(elements):
        point = element * lanes
        u, v, w = load(wind, point), load(wind, plane + point), load(wind, 2 * plane + point)
        through = u * normal[0] + v * normal[1] + w * normal[2] - load(induced, point)
        along = spin * blade.radius[element] + load(induced, plane + point)
        along = along - u * travel[0] - v * travel[1] - w * travel[2]
        flow = root(through * through + along * along) + 1e-12
        store(flows, 4 * element * lanes, through)
        store(flows, (4 * element + 1) * lanes, along)
        store(flows, (4 * element + 2) * lanes, flow)

    for element in range(elements):
        at = 4 * element * lanes
        angle = angle_of(load(flows, at), load(flows, at + lanes), load(flows, at + 2 * lanes))
        turns = (angle - blade.twist[element] - pitched) * (0.5 / np.pi)
        turns = turns - floor(turns + 0.5)
        store(flows, at + 3 * lanes, (turns + 0.5) * rows)
        at = 2 * element * lanes
        store(met, at, lesser(turns, load(met, at)))
        store(met, at + lanes, greater(turns, load(met, at + lanes)))

    pushes = pulls = nns = nts = tns = tts = zero, zero, zero
    twisting = zero
    for element in range(elements):
        at, radius = 4 * element * lanes, blade.radius[element]
        through, along = load(flows, at), load(flows, at + lanes)
        flow, place = load(flows, at + 2 * lanes), load(flows, at + 3 * lanes)
        row = lesser(greater(floor(place), 0.0), rows - 1)
        share, entry = place - row, 3.0 * row + 3 * (rows + 1) * element
        lift, drag, moment, next_lift = gather_four(blade.polars, entry)
        next_drag, next_moment = gather_two(blade.polars, entry + 4.0)
        lift_rise, drag_rise = next_lift - lift, next_drag - drag
        lift, drag = lift + share * lift_rise, drag + share * drag_rise
        moment += share * (next_moment - moment)

        area = 0.5 * blade.chord[element] * blade.width[element]
        size, scale = area * flow, area / flow
        push, pull = lift * along + drag * through, lift * through - drag * along
        push_turn = per_radian * (lift_rise * along + drag_rise * through)
        pull_turn = per_radian * (lift_rise * through - drag_rise * along)
        # Moving along the normal lowers `through`, and moving along the travel raises `along`.
        nn = scale * (through * push + along * push_turn) + size * drag
        nt = scale * (through * push_turn - along * push) - size * lift
        tn = scale * (through * pull + along * pull_turn) + size * lift
        tt = scale * (through * pull_turn - along * pull) + size * drag
        if not galloping:
            nn, nt, tn, tt = _passive(nn, nt, tn, tt)
        twisting += size * flow * blade.chord[element] * moment
        pushes, pulls = _levered(pushes, size * push, radius), _levered(pulls, size * pull, radius)
        nns, nts = _levered(nns, nn, radius), _levered(nts, nt, radius)
        tns, tts = _levered(tns, tn, radius), _levered(tts, tt, radius)

    # A force along the normal or the travel, and then its moment from a metre along the span.
    by_normal = (*normal, zero - travel[0], zero - travel[1], zero - travel[2])
    by_travel = travel + normal
    for i in range(6):
        first, second, a = by_normal[i], by_travel[i], i // 3
        more = first * pushes[a] + second * pulls[a]
        _add(loads, i * times + step, more + twisting * span[i - 3] if a else more)
        for b in range(2):
            one, other = (
                first * nns[a + b] + second * tns[a + b],
                first * nts[a + b] + second * tts[a + b],
            )
            for j in range(3 * b, 3 * b + 3):
                _add(damping, (6 * j + i) * times + step, one * by_normal[j] + other * by_travel[j])
