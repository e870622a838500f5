"""Morison's loads in an irregular sea, interpolated in time wherever that is accurate.

A solver's steps are much shorter than the sea's shortest waves. So the loads are computed at nodes in time, which
are the multiples of a spacing, and interpolated by the polynomial through six of them. Lagrange's remainder is
then 5/1024 of the sixth difference. A strip takes the interpolated values only while it is wholly under water
and that error is within `TOLERANCE`. At other times it is computed at every step.
"""

import numpy as np
from numpy.lib.stride_tricks import as_strided

from mudline.arrays import Booleans, Floats
from mudline.kernels.compiled import kernel
from mudline.kernels.lanes import LANES, greater, lanes_of, load, size_of, store
from mudline.loads.morison import Morison

NODES_PER_PERIOD = 7
"""Of the sea's shortest wave."""

TOLERANCE = 1e-4
"""A fraction of a point's maximum flow velocity, or of its maximum inertia force, at the eight nearest nodes."""

_BLOCKS, _TABLE_BYTES = 3, 2_000_000
# The six of Lagrange's polynomials on the nodes -2 to 3, as rows of coefficients from the constant term up.
_BASIS = np.linalg.inv(np.vander(np.arange(-2.0, 4), increasing=True)).T.copy()


class Resampled:
    """For two strips or more."""

    def __init__(self, morison: Morison, spacing: float) -> None:
        self._morison, self._spacing, self._first = morison, spacing, 0
        self._table = np.zeros((0, 5, 2 * len(morison.ends)))
        self._smooth = np.zeros((0, len(morison.ends)), bool)

    def fill(self, time: Floats, out: Floats) -> None:
        """As `Morison.fill`, for rising times. It interpolates only if the points lie side by side in `out`."""
        if out.strides[1] != out.itemsize:
            self._morison.fill(time, out)
            return
        place = time / self._spacing
        self._tabulate(int(place[0]) - 3, int(place[-1]) + 5)
        place -= self._first
        strides = out.strides[0] // 8, out.strides[2] // 8
        flat = as_strided(out, ((len(out) - 1) * strides[0] + 4 * strides[1] + out.shape[1],), (8,))
        _interpolate(self._table, place, flat, strides)
        self._morison.fill(time, out, self._smooth.take(place.astype(np.int64), axis=0))

    def _tabulate(self, first: int, end: int) -> None:
        """These nodes, and those of the next few blocks of steps if they fit."""
        if self._first <= first and end <= self._first + len(self._table):
            return
        width = self._table.shape[2]
        count = (end - first) * min(max(_TABLE_BYTES // (40 * width * (end - first)), 1), _BLOCKS)
        self._first, self._table = first, np.zeros((count, 5, width))
        time = self._spacing * np.arange(first, first + count)
        self._smooth = _smooth(self._table, self._morison.fill(time, self._table.transpose(0, 2, 1)))


@kernel
def _smooth(table: Floats, shares: Floats) -> Booleans:
    """For the interval after each node, the strips that can be interpolated."""
    nodes, width, row = len(table), table.shape[2], table[0].size
    smooth, excess, wet = np.zeros(shares.shape, np.bool_), np.empty(width), np.zeros(shares.shape[1])
    for node in range(nodes):
        for strip in range(len(wet)):
            wet[strip] = wet[strip] + 1 if shares[node, strip] == 1 else 0
        if node < 7:
            continue
        for group in range(0, width, LANES):
            point, worst = min(group, width - LANES), lanes_of(-1.0)
            for pair in (1, 3):
                size = error = lanes_of(0.0)
                for at in range(point + pair * width, point + (pair + 2) * width, width):
                    for start in range(at + (node - 7) * row, at + (node - 5) * row, row):
                        a, d, g = (
                            load(table, start),
                            load(table, start + 3 * row),
                            load(table, start + 6 * row),
                        )
                        near = load(table, start + 2 * row) + load(table, start + 4 * row)
                        far = load(table, start + row) + load(table, start + 5 * row)
                        error = greater(error, size_of(a + g - 6 * far + 15 * near - 20 * d))
                        size = greater(greater(size, size_of(d)), greater(size_of(a), size_of(g)))
                worst = greater(worst, 5 / 1024 * error - TOLERANCE * size)
            store(excess, point, worst)
        for strip in range(len(wet)):
            smooth[node - 4, strip] = (wet[strip] >= 8) & (max(excess[2 * strip], excess[2 * strip + 1]) <= 0)
    return smooth


@kernel
def _interpolate(table: Floats, place: Floats, out: Floats, strides: tuple[int, int]) -> None:
    """`place` counts nodes from the first. `out` is flat, with these `strides` between times and columns."""
    row, points, w, start = table[0].size, table.shape[2], np.empty((len(place), 6)), 0
    for step in range(len(place)):
        s = place[step] - int(place[step])
        for tap in range(6):
            c = _BASIS[tap]
            w[step, tap] = c[0] + s * (c[1] + s * (c[2] + s * (c[3] + s * (c[4] + s * c[5]))))
    while start < len(place):
        node, end = int(place[start]), start + 1
        while end < len(place) and int(place[end]) == node:
            end += 1
        for column in range(5):
            for group in range(0, points, LANES):
                point = min(group, points - LANES)
                at, to = node * row + column * points + point, column * strides[1] + point
                a, b, c0 = load(table, at - 2 * row), load(table, at - row), load(table, at)
                d, e, f = load(table, at + row), load(table, at + 2 * row), load(table, at + 3 * row)
                for i in range(np.uint64(start), np.uint64(end)):
                    value = w[i, 0] * a + w[i, 1] * b + w[i, 2] * c0 + w[i, 3] * d + w[i, 4] * e + w[i, 5] * f
                    store(out, to + np.int64(i) * strides[0], value)
        start = end
