"""The pressure of linear waves, summed round an upright pile (Merz 2015, sections 3.3 and 3.4).

    p = -rho dphi/dt - rho (v_theta^2 + v_z^2) / 2

with the whole first-order potential, stretched by Wheeler's rule to the surface at each angle. The potential of
second order is left out, so this is for the low and moderate waves of fatigue.

Each strip is loaded as a slice of a uniform pile of its own radius. On a current the waves keep their
wavenumber and their intrinsic frequency, and are scattered as in still water.
"""

from math import ceil, sqrt

import numpy as np

from mudline.arrays import Floats, Integers
from mudline.kernels.compiled import inlined, kernel
from mudline.loads.scattering import Wall
from mudline.loads.wetting import POINTS

SAME_RADIUS = 0.02
"""Strips whose radii are within this share of each other share a potential, though each has its own area."""

_TABLE_BYTES = 4_000_000


class Pressure:
    """`z` is from still water, and it and `diameter` have a row for each strip and a column for each end.

    The flow is tabulated at fixed levels of the still water column, whose depth grows as the square of
    their number, and the pressure is read between them by cubics.
    """

    def __init__(self, wall: Wall, density: float, z: Floats, diameter: Floats) -> None:
        self._signals, sea = wall.carriers.signals, wall.carriers.sea
        radius, k = diameter.mean(axis=1) / 2, wall.carriers.wavenumber
        kinds = np.round(np.log(radius / radius[0]) / SAME_RADIUS)
        pile = np.unique(kinds, return_inverse=True)[1]
        radii = np.bincount(pile, radius) / np.bincount(pile)
        mixes = []
        for each in radii:
            surface, turning = wall.responses(each)
            flow = [surface * sea.intrinsic_frequency(k) / k, -1j * turning / (k * each), -1j * surface]
            mixes.append(np.ascontiguousarray(np.conj(flow)).view(float))
        # As (wavenumbers, parts of each direction, then quantities by piles by angles).
        self._mix = np.transpose(mixes, (3, 4, 1, 0, 2)).reshape(len(k), 2 * wall.carriers.direction.size, -1)
        levels = np.linspace(0, 1, 8 + ceil(4 * sqrt(sea.wavenumber.max() * sea.depth)))
        profiles = sea.profiles(k[:, 0], -sea.depth * levels**2)[:, [0, 0, 1]]
        self._profiles = profiles.transpose(1, 0, 2).copy()
        self._shape = 3, len(levels), len(radii), len(wall.angles)
        normals = np.stack([np.cos(wall.angles), np.sin(wall.angles) * sea.spread])
        # A slender pile's force goes as its radius squared, and the potential has one power of it already.
        push = -2 * np.pi * density / len(wall.angles) / radii[pile] * np.diff(z)[:, 0]
        strips = np.column_stack([z[:, 0], np.diff(z), diameter[:, 0] / 2, np.diff(diameter) / 2, push])
        self._geometry = strips, pile, normals, sea.depth, sea.gravity

    def forces(self, time: Floats, growth: Floats) -> Floats:
        """As (times, fixed points, 2): along the waves' travel and to its left."""
        out = np.zeros((len(time), 2 * len(self._geometry[0]), 2))
        first, taps = self._signals.taps(time)
        rows = np.unique(first[:, None] + np.arange(4))
        pieces = min(ceil(8 * len(rows) * np.prod(self._shape) / _TABLE_BYTES), len(time))
        for steps in np.array_split(np.arange(len(time)), pieces):
            some = slice(steps[0], steps[-1] + 1)
            rows = np.unique(first[some, None] + np.arange(4))
            places = np.searchsorted(rows, first[some])
            _sum_round(self._table(rows), places, taps[some], growth[some], *self._geometry, out[some])
        return out

    def _table(self, rows: Integers) -> Floats:
        """-dphi/dt, v_theta and v_z at these rows of the signals, as (rows, 3, levels, piles, angles)."""
        amplitudes = self._signals.take(rows)
        by_wavenumber = amplitudes.reshape(len(rows), len(self._mix), -1).transpose(1, 0, 2) @ self._mix
        flow = by_wavenumber.reshape(len(self._mix), len(rows), 3, -1).transpose(1, 2, 0, 3)
        return (self._profiles @ flow).reshape(len(rows), *self._shape)


@inlined
def _level(z: float, surface: float, depth: float, levels: int) -> float:
    """The level, with its fraction, that Wheeler's stretching brings to a height."""
    return (levels - 1) * np.sqrt(min(max((surface - z) / (surface + depth), 0.0), 1.0))


@inlined
def _stencil(level: float, levels: int) -> int:
    return min(max(int(level) - 1, 0), levels - 4)


@inlined
def _read(table: Floats, row: int, quantity: int, at: np.uint64, taps: tuple[float, ...]) -> float:
    early = taps[0] * table[row, quantity, at] + taps[1] * table[row + 1, quantity, at]
    return early + taps[2] * table[row + 2, quantity, at] + taps[3] * table[row + 3, quantity, at]


@kernel
def _sum_round(
    table: Floats,
    first: Integers,
    taps: Floats,
    growth: Floats,
    strips: Floats,
    piles: Integers,
    normals: Floats,
    depth: float,
    gravity: float,
    out: Floats,
) -> None:
    """At each angle, Gauss's rule over the wet part of a strip, moved to its fixed points with its moment."""
    levels, count, angles = table.shape[2], table.shape[3], table.shape[4]
    flat = table.reshape(len(table), 3, -1)
    surface, pressure, known = np.empty(angles), np.empty((levels, angles)), np.empty(levels, np.bool_)
    for step in range(len(first)):
        row, grown, held, lowest, highest = first[step], growth[step], -1, 0.0, 0.0
        weights = grown * taps[step, 0], grown * taps[step, 1], grown * taps[step, 2], grown * taps[step, 3]
        for strip in range(len(strips)):
            foot, rise, pile = strips[strip, 0], strips[strip, 1], piles[strip]
            if pile != held:
                held, lowest, highest = pile, np.inf, -np.inf
                known.fill(False)
                for j in range(angles):
                    surface[j] = _read(flat, row, 0, np.uint64(pile * angles + j), weights) / gravity
                    lowest, highest = min(lowest, surface[j]), max(highest, surface[j])
            if highest <= foot:
                continue
            upper = _stencil(_level(foot + rise, max(lowest, foot), depth, levels), levels)
            for level in range(upper, _stencil(_level(foot, highest, depth, levels), levels) + 4):
                if not known[level]:
                    known[level], start = True, np.uint64((level * count + pile) * angles)
                    for i in range(np.uint64(angles)):
                        around = _read(flat, row, 1, start + i, weights)
                        up = _read(flat, row, 2, start + i, weights)
                        pressure[level, i] = _read(flat, row, 0, start + i, weights) - (around**2 + up**2) / 2
            along = left = along_moment = left_moment = 0.0
            for j in range(angles):
                wet = min((surface[j] - foot) / rise, 1.0)
                if wet <= 0:
                    continue
                force = moment = 0.0
                for point in range(2):
                    position = wet * POINTS[point]
                    found = _level(foot + position * rise, surface[j], depth, levels)
                    at = _stencil(found, levels)
                    s = found - at
                    ends = s * pressure[at + 3, j] - (s - 3) * pressure[at, j]
                    middle = (s - 2) * pressure[at + 1, j] - (s - 1) * pressure[at + 2, j]
                    value = (s - 1) * (s - 2) / 6 * ends + s * (s - 3) / 2 * middle
                    value *= wet / 2 * (strips[strip, 2] + position * strips[strip, 3]) ** 2
                    force, moment = force + value, moment + value * position
                along, along_moment = along + normals[0, j] * force, along_moment + normals[0, j] * moment
                left, left_moment = left + normals[1, j] * force, left_moment + normals[1, j] * moment
            for axis, (force, moment) in enumerate(((along, along_moment), (left, left_moment))):
                second = (moment - POINTS[0] * force) / (POINTS[1] - POINTS[0])
                out[step, 2 * strip, axis] = strips[strip, 4] * (force - second)
                out[step, 2 * strip + 1, axis] = strips[strip, 4] * second
