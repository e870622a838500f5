"""Morison's equation on members at any angle, integrated over what the moving surface wets.

    f = rho Cm A a + rho Cd D |u - v| (u - v) / 2

with the components of a, u and v normal to the member (the cross-flow principle). Valid while the member is
slender, D/L < 0.2. The added-mass reaction is part of the mass matrix, not of this.

Each strip has two fixed points, at its Gauss positions. In a strip that the surface cuts, the load is
integrated over the wet part alone and moved to the fixed points with its force and moment unchanged.
A section that is not level is wet by the share of its height that lies under the surface.
So the load is continuous in time, wherever the nodes are, even on a member that lies along the crest.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mudline.arrays import Booleans, Floats, Integers
from mudline.compiled import inlined, kernel
from mudline.loads.waves import RegularWave

POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
# The surface over a strip is a parabola, which is followed by this many chords to find the wet part.
_CHORDS = 4


@dataclass(frozen=True)
class Sea:
    """`heading` is the waves' unit vector, `current` the current's velocity; both have x and y."""

    depth: float
    density: float
    current: Floats
    wave: RegularWave | None
    heading: Floats
    crest_time: float = 0.0
    ramp: float = 0.0

    def growth(self, time: Floats) -> Floats:
        """The share of their full size that the waves have, rising with no jump in slope or curvature."""
        share = np.minimum(time / self.ramp, 1) if self.ramp else np.ones_like(time)
        return share - np.sin(2 * np.pi * (share % 1)) / (2 * np.pi)

    def elevation(self, time: Floats) -> Floats:
        """On the z axis."""
        return self.growth(time) * (self.wave.elevation(time - self.crest_time) if self.wave else 0)


def section_height(axes: Floats, diameter: Floats) -> Floats:
    """From the lowest to the highest point of a round section in the plane of each pair of `axes`."""
    return diameter * np.hypot(axes[:, 0, 2], axes[:, 1, 2])


@dataclass(frozen=True)
class Morison:
    """One row a strip. `ends` holds two points, with z from still water, and `diameter` a value at each.

    `axes` holds two unit vectors normal to the strip, along which its loads are given.
    """

    sea: Sea
    ends: Floats
    axes: Floats
    diameter: Floats
    drag: Floats
    inertia: Floats

    @property
    def driven(self) -> Booleans:
        """For each axis of each point, whether the water ever flows along it."""
        along, up, current = self._shares.T
        return np.repeat(((current != 0) | ((along != 0) | (up != 0)) & bool(self.sea.wave)).T, 2, axis=0)

    def fill(self, time: Floats, out: Floats) -> None:
        """Write, for each time and point: drag factor, two components of flow and two of prescribed force."""
        sea, wave, (places, place_of) = self.sea, self.sea.wave, self._places
        growth, since = sea.growth(time), time - sea.crest_time
        if wave:
            full_top = wave.wetted_top(since - places[:, None] / wave.celerity)
            k, turned = wave.wavenumber, wave.angular_frequency * since
        else:
            full_top, k, turned = np.zeros((len(places), len(time))), 0.0, np.zeros_like(time)
        geometry = self._geometry, k, sea.depth
        wet, cos, sin, z = _wet_points(*geometry, growth, turned, np.ascontiguousarray(full_top.T), place_of)
        flow = wave.flow(cos, sin, z) if wave else np.zeros((4, len(z)))
        _strip_loads(self._shares, self._factors, wet, growth, flow, out)

    @cached_property
    def _geometry(self) -> Floats:
        """Columns of x along the waves and its change over the strip, the same for z, and the section's height."""
        x, z = self.ends[:, :, :2] @ self.sea.heading, self.ends[:, :, 2]
        height = section_height(self.axes, self.diameter.mean(axis=1))
        return np.column_stack([x[:, 0], np.diff(x), z[:, 0], np.diff(z), height])

    @cached_property
    def _places(self) -> tuple[Floats, Integers]:
        """Each distinct x at which the surface is needed, and which are a strip's start, middle and end."""
        x = self._geometry[:, :1] + self._geometry[:, 1:2] * [0, 0.5, 1]
        places, place_of = np.unique(x.round(9), return_inverse=True)
        return places, place_of.reshape(x.shape)

    @cached_property
    def _shares(self) -> Floats:
        """What each axis sees of a unit flow along the waves, of one upward, and of the current."""
        level = self.axes[:, :, :2]
        return np.stack([level @ self.sea.heading, self.axes[:, :, 2], level @ self.sea.current], axis=2)

    @cached_property
    def _factors(self) -> Floats:
        """Columns of the diameter and its change, and a point's drag factor over D and inertia over D^2."""
        half = self.sea.density * np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1) / 2
        diameter = self.diameter[:, 0], np.diff(self.diameter)
        return np.column_stack([*diameter, half * self.drag / 2, half * self.inertia * np.pi / 4])


@inlined
def _moments(start: float, end: float, first: float, last: float) -> tuple[float, float, float]:
    """The integrals of w, w s and w s^2 over s from `start` to `end`, where w runs from `first` to `last`."""
    middle, span = (start + end) / 2, end - start
    area, skew = span * (first + last) / 2, span * span * (last - first) / 12
    return area, area * middle + skew, area * (middle * middle + span * span / 12) + 2 * skew * middle


@inlined
def _wet_part(cover: float, slope: float, bend: float, height: float) -> tuple[float, float, float]:
    """The wet share of a strip under cover + slope s + bend s^2 of water, and two points to stand for it.

    They lie a standard deviation either side of its centre. On one stretch that is Gauss's rule, and it
    stays continuous when a trough splits the stretch in two.
    """
    share = first = second = 0.0
    for chord in range(_CHORDS):
        a, b = chord / _CHORDS, (chord + 1) / _CHORDS
        low, high = cover + a * (slope + a * bend), cover + b * (slope + b * bend)
        if low > high:
            a, b, low, high = b, a, high, low
        if high <= -height / 2:
            continue
        # From a to b the chord is dry, then awash, then under water.
        awash = a + (b - a) * (-height / 2 - low) / (high - low) if low < -height / 2 else a
        under = a if low >= height / 2 else b
        if low < height / 2 < high:
            under = a + (b - a) * (height / 2 - low) / (high - low)
        least, most = (max(0.5 + low / height, 0.0), min(0.5 + high / height, 1.0)) if height else (0.0, 1.0)
        partly, wholly = _moments(awash, under, least, most), _moments(under, b, 1.0, 1.0)
        sign = 1.0 if b > a else -1.0
        share += sign * (partly[0] + wholly[0])
        first += sign * (partly[1] + wholly[1])
        second += sign * (partly[2] + wholly[2])
    if share < 1e-12:
        return 0.0, POINTS[0], POINTS[1]
    centre = first / share
    deviation = np.sqrt(max(second / share - centre * centre, 0.0))
    return share, centre - deviation, centre + deviation


@kernel
def _wet_points(
    geometry: Floats,
    wavenumber: float,
    depth: float,
    growth: Floats,
    turned: Floats,
    full_top: Floats,
    place_of: Integers,
) -> tuple[Floats, Floats, Floats, Floats]:
    """Each strip's wet share and its points' positions; and, for the wet points alone, the cosine and sine
    of the phase and the height in the full-grown wave that stands for theirs."""
    wet = np.empty((len(growth), len(geometry), 3))
    most = 2 * len(growth) * len(geometry)
    cos, sin, heights = np.empty(most), np.empty(most), np.empty(most)
    fixed = np.exp(1j * wavenumber * (geometry[:, :1] + geometry[:, 1:2] * POINTS))
    count = 0
    for step in range(len(growth)):
        grown, clock = growth[step], np.exp(-1j * turned[step])
        for strip in range(len(geometry)):
            z, rise, height = geometry[strip, 2], geometry[strip, 3], geometry[strip, 4]
            start, end = full_top[step, place_of[strip, 0]], full_top[step, place_of[strip, 2]]
            bend = 2 * (start + end) - 4 * full_top[step, place_of[strip, 1]]
            slope = end - start - bend
            cover, last, margin = grown * start - z, grown * end - z - rise, height / 2 + abs(bend) / 4
            if max(cover, last) <= -margin:
                wet[step, strip, 0] = 0.0
                continue
            share, first, second = 1.0, POINTS[0], POINTS[1]
            cut = min(cover, last) < margin
            if cut:
                share, first, second = _wet_part(cover, grown * slope - rise, grown * bend, height)
            wet[step, strip, 0], wet[step, strip, 1], wet[step, strip, 2] = share, first, second
            if share == 0:
                continue
            for point in range(2):
                s, phase = second if point else first, fixed[strip, point] * clock
                if cut and geometry[strip, 1]:
                    phase *= np.exp(1j * wavenumber * geometry[strip, 1] * (s - POINTS[point]))
                top = start + s * (slope + s * bend)
                here = max(min(z + s * rise, grown * top), -depth)
                if grown < 1:
                    here = (here + depth) * (top + depth) / (grown * top + depth) - depth
                cos[count], sin[count], heights[count] = phase.real, phase.imag, here
                count += 1
    return wet, cos[:count], sin[:count], heights[:count]


@kernel
def _strip_loads(
    shares: Floats, factors: Floats, wet: Floats, growth: Floats, flow: Floats, out: Floats
) -> None:
    count = 0
    for step in range(len(growth)):
        grown = growth[step]
        for strip in range(len(shares)):
            share = wet[step, strip, 0]
            if share == 0:
                for column in range(5):
                    out[step, 2 * strip, column] = out[step, 2 * strip + 1, column] = 0.0
                continue
            along_x, up_x, current_x = shares[strip, 0, 0], shares[strip, 0, 1], shares[strip, 0, 2]
            along_y, up_y, current_y = shares[strip, 1, 0], shares[strip, 1, 1], shares[strip, 1, 2]
            moved_x = moved_y = 0.0
            for point in range(2):
                index, position = 2 * strip + point, wet[step, strip, 1 + point]
                diameter = factors[strip, 0] + position * factors[strip, 1]
                factor = share * factors[strip, 2] * diameter
                mass = grown * share * factors[strip, 3] * diameter**2
                u, w = grown * flow[0, count], grown * flow[1, count]
                forward, upward = mass * flow[2, count], mass * flow[3, count]
                count += 1
                flow_x, flow_y = current_x + u * along_x + w * up_x, current_y + u * along_y + w * up_y
                push_x, push_y = forward * along_x + upward * up_x, forward * along_y + upward * up_y
                out[step, index, 0], out[step, index, 1], out[step, index, 2] = factor, flow_x, flow_y
                out[step, index, 3], out[step, index, 4] = push_x, push_y
                if share < 1:
                    lever = (position - POINTS[point]) / (POINTS[1] - POINTS[0])
                    pull = factor * np.sqrt(flow_x**2 + flow_y**2)
                    moved_x += lever * (push_x + pull * flow_x)
                    moved_y += lever * (push_y + pull * flow_y)
            if share < 1:
                out[step, 2 * strip, 3] -= moved_x
                out[step, 2 * strip, 4] -= moved_y
                out[step, 2 * strip + 1, 3] += moved_x
                out[step, 2 * strip + 1, 4] += moved_y
