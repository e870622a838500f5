"""Which part of each strip the moving surface wets, and the two points that stand for that part.

A section that is not level is wet by the share of its height that lies under the surface. So a load is
continuous in time, wherever the nodes are, even on a member that lies along the crest.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mudline.arrays import Booleans, Floats, Integers
from mudline.kernels.compiled import inlined, kernel

POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
"""Where a strip's two fixed points lie along it."""

KNOWN = -1.0
"""In place of the wet share of a strip that needs no points."""

# The surface over a strip is a parabola, which is followed by this many chords to find the wet part.
_CHORDS = 4


class WetPoints(NamedTuple):
    """An entry for each point that is wet, time by time and strip by strip.

    `step` indexes the time. `fixed` is the fixed point that it stands for, two to a strip, and `position` is
    its share of the strip's length. `level` is 0 at the seabed and 1 at the surface, and `z` is the height of
    that level when the waves are full-grown.
    """

    step: Integers
    fixed: Integers
    position: Floats
    level: Floats
    z: Floats


@dataclass(frozen=True)
class Sites:
    """Strips in the waves' own axes: x along their travel, y to its left, and z up from still water.

    One row a strip. `ends` holds two points, `diameter` a value at each, and `inertia` is Morison's.
    """

    depth: float
    ends: Floats
    diameter: Floats
    inertia: Floats

    @property
    def places(self) -> Floats:
        """Each distinct x and y at which the surface is needed."""
        return self._places[0]

    @property
    def points(self) -> Floats:
        """The coordinates of the fixed points."""
        return (self.ends[:, :1] + np.diff(self.ends, axis=1) * POINTS[:, None]).reshape(-1, 3)

    @property
    def radius(self) -> Floats:
        """At the fixed points."""
        return (self.diameter[:, :1] + np.diff(self.diameter) * POINTS).ravel() / 2

    def wet(
        self, top: Floats, growth: Floats, section: Floats, known: Booleans | None = None
    ) -> tuple[Floats, WetPoints]:
        """Each strip's wet share at each time, and the wet points.

        `top` is the full-grown surface, (times, places), and `section` the height of each strip's section.
        A strip whose loads under water are `known`, (times, strips), has no points while it is wholly wet.
        """
        heights = np.ascontiguousarray(self.ends[:, :, 2])
        known = np.zeros((len(growth), len(heights)), bool) if known is None else known
        found = _wet_points(heights, section, self.depth, growth, top, self._places[1], known)
        return found[0], WetPoints(*found[1:])

    def under(self, top: Floats, points: WetPoints) -> WetPoints:
        """The points at the same levels under another surface."""
        start, middle, end = top[points.step, self._places[1][points.fixed // 2].T]
        bend, s = 2 * (start + end) - 4 * middle, points.position
        surface = start + s * (end - start - bend + s * bend)
        return points._replace(z=points.level * (surface + self.depth) - self.depth)

    @cached_property
    def _places(self) -> tuple[Floats, Integers]:
        """With which of them are a strip's start, middle and end."""
        level = self.ends[:, :, :2]
        three = np.stack([level[:, 0], level.mean(axis=1), level[:, 1]], axis=1).reshape(-1, 2)
        places, place_of = np.unique(three.round(9) + 0.0, axis=0, return_inverse=True)
        return places, place_of.reshape(-1, 3)


def section_height(axes: Floats, diameter: Floats) -> Floats:
    """From the lowest to the highest point of a round section in the plane of each pair of `axes`."""
    return diameter * np.hypot(axes[:, 0, 2], axes[:, 1, 2])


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
    heights: Floats,
    section: Floats,
    depth: float,
    growth: Floats,
    full_top: Floats,
    place_of: Integers,
    known: Booleans,
) -> tuple[Floats, Integers, Integers, Floats, Floats, Floats]:
    shares, most = np.zeros((len(growth), len(heights))), 2 * len(growth) * len(heights)
    steps, indices = np.empty(most, np.int64), np.empty(most, np.int64)
    positions, levels, full_z = np.empty(most), np.empty(most), np.empty(most)
    count, summits = 0, np.empty(len(heights))
    for strip in range(len(heights)):
        summits[strip] = max(heights[strip, 0], heights[strip, 1]) + section[strip] / 2
    for step in range(len(growth)):
        grown, lowest, highest = growth[step], np.inf, -np.inf
        for place in range(full_top.shape[1]):
            lowest, highest = min(lowest, full_top[step, place]), max(highest, full_top[step, place])
        under = grown * lowest - (highest - lowest)
        for strip in range(len(heights)):
            if known[step, strip] and summits[strip] <= under:  # The test below, in short.
                shares[step, strip] = KNOWN
                continue
            z, rise, height = heights[strip, 0], heights[strip, 1] - heights[strip, 0], section[strip]
            start, end = full_top[step, place_of[strip, 0]], full_top[step, place_of[strip, 2]]
            bend = 2 * (start + end) - 4 * full_top[step, place_of[strip, 1]]
            slope = end - start - bend
            cover, last, margin = grown * start - z, grown * end - z - rise, height / 2 + abs(bend) / 4
            if max(cover, last) <= -margin:
                continue
            share, first, second = 1.0, POINTS[0], POINTS[1]
            if min(cover, last) < margin:
                share, first, second = _wet_part(cover, grown * slope - rise, grown * bend, height)
            elif known[step, strip]:
                shares[step, strip] = KNOWN
                continue
            shares[step, strip] = share
            for point in range(2 if share else 0):
                s = second if point else first
                top = start + s * (slope + s * bend)
                level = max(min((z + s * rise + depth) / (grown * top + depth), 1.0), 0.0)
                steps[count], indices[count], positions[count] = step, 2 * strip + point, s
                levels[count], full_z[count] = level, level * (top + depth) - depth
                count += 1
    return shares, steps[:count], indices[:count], positions[:count], levels[:count], full_z[:count]
