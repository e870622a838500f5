"""Morison's equation on a vertical pile, integrated up to the moving surface.

    f = rho Cm A a + rho Cd D |u - v| (u - v) / 2

Valid while the pile is slender, D/L < 0.2. The added-mass reaction is part of the mass matrix, not of this.

Each strip has two fixed points, at its Gauss positions. In the strip that the surface cuts, the load is
integrated over the wet part alone and moved to the fixed points with its force and moment unchanged.
So the load is continuous in time, wherever the nodes are.
"""

from dataclasses import dataclass

import numpy as np

from mudline.arrays import Floats
from mudline.compiled import kernel
from mudline.loads.waves import RegularWave

POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)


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
        return self.growth(time) * (self.wave.elevation(time - self.crest_time) if self.wave else 0)


@dataclass(frozen=True)
class Morison:
    """`z`, from still water, and `diameter` have a row for each strip and a column for each of its ends."""

    sea: Sea
    z: Floats
    diameter: Floats
    drag: float
    inertia: float

    def fill(self, time: Floats, out: Floats) -> None:
        """Write, for each time and point: drag factor, flow x and y, and prescribed force x and y."""
        sea = self.sea
        growth = sea.growth(time)
        full_top = sea.wave.wetted_top(time - sea.crest_time) if sea.wave else np.zeros_like(time)
        wet, z = _wet_points(self.z, sea.depth, growth, full_top)
        flow = sea.wave.kinematics(time - sea.crest_time, z) if sea.wave else (np.zeros_like(z),) * 2
        factors = 0.5 * sea.density * self.drag, np.pi / 4 * sea.density * self.inertia
        _strip_loads(self.z, self.diameter, wet, growth, *flow, sea.heading, sea.current, *factors, out)


@kernel
def _wet_points(ends: Floats, depth: float, growth: Floats, full_top: Floats) -> tuple[Floats, Floats]:
    """The wet share of each strip, and the heights in the full-grown wave that stand for its points."""
    wet = np.empty((len(growth), len(ends)))
    z = np.empty((len(growth), 2 * len(ends)))
    for step in range(len(growth)):
        top = growth[step] * full_top[step]
        stretch = (full_top[step] + depth) / (top + depth)
        for strip in range(len(ends)):
            height = ends[strip, 1] - ends[strip, 0]
            share = min(max((top - ends[strip, 0]) / height, 0.0), 1.0)
            wet[step, strip] = share
            for point in range(2):
                here = min(ends[strip, 0] + share * height * POINTS[point], top)
                z[step, 2 * strip + point] = (here + depth) * stretch - depth
    return wet, z


@kernel
def _strip_loads(
    ends: Floats,
    diameters: Floats,
    wet: Floats,
    growth: Floats,
    velocity: Floats,
    acceleration: Floats,
    heading: Floats,
    current: Floats,
    drag: float,
    inertia: float,
    out: Floats,
) -> None:
    for step in range(len(growth)):
        for strip in range(len(ends)):
            share = wet[step, strip]
            length = 0.5 * share * (ends[strip, 1] - ends[strip, 0])
            moved_x = moved_y = 0.0
            for point in range(2):
                index, position = 2 * strip + point, share * POINTS[point]
                diameter = diameters[strip, 0] + position * (diameters[strip, 1] - diameters[strip, 0])
                speed = growth[step] * velocity[step, index]
                flow_x, flow_y = current[0] + speed * heading[0], current[1] + speed * heading[1]
                factor = drag * diameter * length
                push = inertia * diameter**2 * length * growth[step] * acceleration[step, index]
                out[step, index, 0], out[step, index, 1], out[step, index, 2] = factor, flow_x, flow_y
                out[step, index, 3], out[step, index, 4] = push * heading[0], push * heading[1]
                if 0 < share < 1:
                    lever = (position - POINTS[point]) / (POINTS[1] - POINTS[0])
                    pull = factor * np.sqrt(flow_x**2 + flow_y**2)
                    moved_x += lever * (push * heading[0] + pull * flow_x)
                    moved_y += lever * (push * heading[1] + pull * flow_y)
            out[step, 2 * strip, 3] -= moved_x
            out[step, 2 * strip, 4] -= moved_y
            out[step, 2 * strip + 1, 3] += moved_x
            out[step, 2 * strip + 1, 4] += moved_y
