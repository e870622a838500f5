"""Morison's equation on members at any angle, integrated over what the moving surface wets.

    f = rho Cm A a + rho Cd D |u - v| (u - v) / 2

with the components of a, u and v normal to the member (the cross-flow principle). Valid while the member is
slender, D/L < 0.2. The added-mass reaction is part of the mass matrix, not of this.

Each strip has two fixed points, at its Gauss positions. In a strip that the surface cuts, the load is
integrated over the wet part alone and moved to the fixed points with its force and moment unchanged.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mudline.arrays import Booleans, Floats
from mudline.kernels.compiled import kernel
from mudline.loads.current import Current
from mudline.loads.easing import ease
from mudline.loads.fields import Field, Waves
from mudline.loads.wetting import KNOWN, POINTS, Sites, section_height


@dataclass(frozen=True)
class Sea:
    """`heading` is the waves' unit vector, with x and y."""

    depth: float
    density: float
    current: Current
    waves: Waves | None
    heading: Floats
    ramp: float = 0.0

    @property
    def axes(self) -> Floats:
        """Rows of the waves' own x, y and z."""
        x, y = self.heading
        return np.array([[x, y, 0], [-y, x, 0], [0, 0, 1]], float)

    def growth(self, time: Floats) -> Floats:
        """The share of their full size that the waves have."""
        return ease(time / self.ramp) if time.min(initial=np.inf) < self.ramp > 0 else np.ones(time.shape)

    def elevation(self, time: Floats) -> Floats:
        """On the z axis."""
        return self.growth(time) * (self.waves.elevation(time) if self.waves else 0)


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
        along, across, up, current = (self._shares != 0).T
        flowing = current & bool(self.sea.current.speed(np.linspace(0, 1, 1001)).any())
        if waves := self.sea.waves:
            flowing |= along | up | (across & waves.sideways)
        return np.repeat(flowing.T, 2, axis=0)

    def fill(self, time: Floats, out: Floats, known: Booleans | None = None) -> Floats:
        """Write, for each time and point: drag factor, two components of flow and two of prescribed force.

        Returns the wet shares of `Sites.wet`, and leaves out the strips that are `known` as that does.
        """
        field, growth = self._field, self.sea.growth(time)
        top = field.top(time) if field else np.zeros((len(time), len(self._sites.places)))
        shares, points = self._sites.wet(top, growth, self._section, known)
        flow = field.flow(time, points) if field else np.zeros((4, len(points.z)))
        current = self.sea.current.speed(points.level)
        _strip_loads(self._shares, self._factors, shares, points.position, growth, flow, current, out)
        return shares

    @cached_property
    def _sites(self) -> Sites:
        return Sites(self.sea.depth, self.ends @ self.sea.axes.T, self.diameter, self.inertia)

    @cached_property
    def _field(self) -> Field | None:
        return self.sea.waves.field(self._sites) if self.sea.waves and len(self.ends) else None

    @cached_property
    def _section(self) -> Floats:
        return section_height(self.axes, self.diameter.mean(axis=1))

    @cached_property
    def _shares(self) -> Floats:
        """What each axis sees of a unit flow along each of the waves' axes, and of one along the current."""
        return self.axes @ np.vstack([self.sea.axes, [*self.sea.current.heading, 0]]).T

    @cached_property
    def _factors(self) -> Floats:
        """Columns of the diameter and its change, a point's drag factor over D, and its water over D^2."""
        half = self.sea.density * np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1) / 2
        diameter = self.diameter[:, 0], np.diff(self.diameter)
        return np.column_stack([*diameter, half * self.drag / 2, half * np.pi / 4])


@kernel
def _strip_loads(
    shares: Floats,
    factors: Floats,
    wet: Floats,
    positions: Floats,
    growth: Floats,
    flow: Floats,
    current: Floats,
    out: Floats,
) -> None:
    count, sideways = 0, len(flow) > 4
    for step in range(len(growth)):
        grown = growth[step]
        for strip in range(len(shares)):
            share = wet[step, strip]
            if share == KNOWN:
                continue
            if share == 0:
                for column in range(5):
                    out[step, 2 * strip, column] = out[step, 2 * strip + 1, column] = 0.0
                continue
            along_x, up_x, current_x = shares[strip, 0, 0], shares[strip, 0, 2], shares[strip, 0, 3]
            along_y, up_y, current_y = shares[strip, 1, 0], shares[strip, 1, 2], shares[strip, 1, 3]
            moved_x = moved_y = 0.0
            for point in range(2):
                index, position = 2 * strip + point, positions[count]
                diameter = factors[strip, 0] + position * factors[strip, 1]
                factor = share * factors[strip, 2] * diameter
                mass = grown * share * factors[strip, 3] * diameter**2
                u, w, speed = grown * flow[0, count], grown * flow[1, count], current[count]
                forward, upward = mass * flow[2, count], mass * flow[3, count]
                flow_x = speed * current_x + u * along_x + w * up_x
                flow_y = speed * current_y + u * along_y + w * up_y
                push_x, push_y = forward * along_x + upward * up_x, forward * along_y + upward * up_y
                if sideways:
                    v, leftward = grown * flow[4, count], mass * flow[5, count]
                    across_x, across_y = shares[strip, 0, 1], shares[strip, 1, 1]
                    flow_x, flow_y = flow_x + v * across_x, flow_y + v * across_y
                    push_x, push_y = push_x + leftward * across_x, push_y + leftward * across_y
                count += 1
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
