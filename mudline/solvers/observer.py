"""Reads quantities off the solver's states: linear combinations of them, and resultants of pairs of those."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats, Integers
from mudline.kernels.compiled import inlined, kernel
from mudline.kernels.lanes import (
    LANES,
    aligned,
    greater,
    lanes_of,
    lesser,
    load,
    root,
    spread,
    store,
    transposed,
)

STEPS = 8 * LANES
"""So many states share each pass through the matrix. A block is best a multiple of it."""

_HALF = STEPS // 2
_Four: TypeAlias = tuple[Any, Any, Any, Any]


class _Rows(NamedTuple):
    """A sparse matrix row by row, with the `pairs` of its rows, and the `kept` ones among rows and pairs together.

    `read` has the first of each four columns that hold any entry.
    """

    read: Integers
    ends: Integers
    columns: Integers
    values: Floats
    pairs: Integers
    kept: Integers


class Observer:
    """The outputs are the rows of `matrix`, followed by the resultant of each of the `pairs` of rows.

    The series of the `kept` outputs are returned; of all outputs, `extremes` gives the least and greatest.
    """

    def __init__(self, matrix: csr_array, pairs: Integers, kept: Integers) -> None:
        assert matrix.shape[1] >= LANES
        matrix = csr_array(matrix, copy=True)
        matrix.eliminate_zeros()
        matrix.sort_indices()
        # Rows that are always zero, as half are in one plane, share an empty row at the end.
        is_filled = np.diff(matrix.indptr) > 0
        rows = np.where(is_filled, np.cumsum(is_filled) - 1, is_filled.sum())
        row_ends = np.append(matrix.indptr[1:][is_filled], matrix.nnz)
        self._places = np.append(rows, len(row_ends) + np.arange(len(pairs)))
        read = np.minimum(np.unique(matrix.indices // LANES) * LANES, matrix.shape[1] - LANES)
        numbers = (
            read,
            row_ends,
            STEPS * matrix.indices,
            STEPS * rows[pairs].reshape(-1, 2),
            self._places[kept],
        )
        read, ends, columns, pairs, kept = (np.array(each, np.uint32, order="C") for each in numbers)
        self._rows = _Rows(read, ends, columns, matrix.data, pairs, kept)
        self._turned, self._outputs = aligned(matrix.shape[1], STEPS), aligned(len(ends) + len(pairs), STEPS)
        # Each lane keeps bounds of its own. Those of resultants are kept squared.
        self._bounds, self._ignored = aligned(2, len(self._outputs), 2, LANES)
        self._bounds[:, 0], self._bounds[:, 1] = np.inf, -np.inf

    def read(self, states: Floats, skipped: int) -> Floats:
        """A row for each kept output and a column for each state. The extremes skip the first few states."""
        if 0 < skipped < len(states):
            return np.hstack([self.read(states[:skipped], skipped), self.read(states[skipped:], 0)])
        if 0 < len(states) < STEPS:
            return self.read(np.resize(states, (STEPS, states.shape[1])), STEPS * skipped)[
                :, : len(states)
            ].copy()
        series, bounds = (
            np.empty((len(self._rows.kept), len(states))),
            self._ignored if skipped else self._bounds,
        )
        _read(self._rows, np.ascontiguousarray(states), self._turned, self._outputs, series, bounds)
        return series

    def extremes(self) -> tuple[Floats, Floats]:
        bounds = np.array([self._bounds[:, 0].min(axis=1), self._bounds[:, 1].max(axis=1)])
        squares = bounds[:, len(self._rows.ends) :]
        np.sqrt(squares, out=squares, where=squares >= 0)
        return bounds[0, self._places], bounds[1, self._places]


@inlined
def _four(array: Floats, at: int, stride: int) -> _Four:
    return (
        load(array, at),
        load(array, at + stride),
        load(array, at + 2 * stride),
        load(array, at + 3 * stride),
    )


@inlined
def _put(values: _Four, array: Floats, at: int, stride: int) -> None:
    for each in range(LANES):
        store(array, at + stride * each, values[each])


@inlined
def _added(sums: _Four, weights: _Four, values: _Four) -> _Four:
    (a, b, c, d), (p, q, r, s), (w, x, y, z) = sums, weights, values
    return a + p * w, b + q * x, c + r * y, d + s * z


@inlined
def _keep(values: _Four, row: int, half: int, outputs: Floats, bounds: Floats) -> None:
    (a, b, c, d), at = values, 2 * LANES * row
    store(bounds, at, lesser(lesser(lesser(a, b), lesser(c, d)), load(bounds, at)))
    store(bounds, at + LANES, greater(greater(greater(a, b), greater(c, d)), load(bounds, at + LANES)))
    _put(values, outputs, STEPS * row + half, LANES)


@kernel
def _read(
    rows: _Rows, states: Floats, turned: Floats, outputs: Floats, series: Floats, bounds: Floats
) -> None:
    """`turned` and `outputs` are room for the states and the outputs of `STEPS` times, with their lanes along time."""
    (read, ends, columns, values, pairs, kept), (count, width), zero = rows, states.shape, lanes_of(0.0)
    none = zero, zero, zero, zero
    for start in range(0, count, STEPS):
        first = min(start, count - STEPS)
        for step in range(0, STEPS, 2 * LANES):
            for group in range(len(read)):
                at = int(read[group])
                for own in (step, step + LANES):
                    four = transposed(*_four(states, (first + own) * width + at, width))
                    _put(four, turned, STEPS * at + own, STEPS)
        entry = 0
        for row in range(len(ends)):
            early = late = none
            while entry < ends[row]:
                weight, at = spread(values, entry), int(columns[np.uint64(entry)])
                early = _added(early, (weight, weight, weight, weight), _four(turned, at, LANES))
                late = _added(late, (weight, weight, weight, weight), _four(turned, at + _HALF, LANES))
                entry += 1
            _keep(early, row, 0, outputs, bounds)
            _keep(late, row, _HALF, outputs, bounds)
        for pair in range(len(pairs)):
            for half in (0, _HALF):
                x, y = (
                    _four(outputs, pairs[pair, 0] + half, LANES),
                    _four(outputs, pairs[pair, 1] + half, LANES),
                )
                _keep(_added(_added(none, x, x), y, y), len(ends) + pair, half, outputs, bounds)
        for each in range(len(kept)):
            at, to = STEPS * int(kept[each]), each * count + first
            for step in range(0, STEPS, LANES):
                found = load(outputs, at + step)
                store(series, to + step, found if kept[each] < len(ends) else root(found))
