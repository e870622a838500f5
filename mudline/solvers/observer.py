"""Reads quantities off the solver's states: linear combinations of them, and resultants of pairs of those."""

import numpy as np
from numpy import uint64 as index
from scipy.sparse import csr_array

from mudline.arrays import Floats, Integers
from mudline.compiled import inlined, kernel
from mudline.solvers.layouts import Chunks, chunked

_LANES = 32


class Observer:
    """The outputs are the rows of `matrix`, followed by the resultant of each of the `pairs` of rows.

    The series of the `kept` outputs are returned; of all outputs, `extremes` gives the least and greatest.
    """

    def __init__(self, matrix: csr_array, pairs: Integers, kept: Integers) -> None:
        # Only columns that are read and rows that can differ from zero are worked on; the rest share row 0.
        self._columns, filled = np.unique(matrix.indices), np.flatnonzero(np.diff(matrix.indptr))
        chunks = chunked(matrix[filled][:, self._columns])
        self._matrix = chunks._replace(rows=chunks.rows + np.uint32(1))
        rows = np.zeros(matrix.shape[0], np.int64)
        rows[filled] = 1 + np.arange(len(filled))
        self._pairs = rows[pairs]
        self._rows = np.concatenate([rows, 1 + len(filled) + np.arange(len(pairs))])
        self._kept = self._rows[kept]
        # The kernel leaves the resultants squared, since few of them are ever looked at.
        self._squared = np.arange(len(self._rows)) >= len(rows)
        self._kept_squared = np.flatnonzero(self._squared[kept])
        count = 1 + len(filled) + len(pairs)
        self._bounds = np.full(count, np.inf), np.full(count, -np.inf)
        self._work = np.zeros((len(self._columns), _LANES)), np.zeros((count, _LANES))

    def read(self, states: Floats, skipped: int) -> Floats:
        """A row for each kept output and a column for each state. The extremes skip the first few states."""
        series = np.empty((len(self._kept), len(states)))
        outputs = self._columns.astype(np.uint32), self._matrix, self._pairs, self._kept
        _read(*outputs, states, skipped, *self._work, series, *self._bounds)
        series[self._kept_squared] = np.sqrt(series[self._kept_squared])
        return series

    def extremes(self) -> tuple[Floats, Floats]:
        low, high = (bound[self._rows] for bound in self._bounds)
        for bound in (low, high):
            np.sqrt(bound, out=bound, where=self._squared & (bound >= 0))
        return low, high


@inlined
def _turn(states: Floats, columns: Integers, tile: Floats) -> None:
    """Copy states into the lanes of the tile, four at a time. Spare lanes repeat the last state."""
    last = len(states) - 1
    for lane in range(0, _LANES, 4):
        a, b = states[min(lane, last)], states[min(lane + 1, last)]
        c, d = states[min(lane + 2, last)], states[min(lane + 3, last)]
        for place in range(len(columns)):
            column = columns[place]
            tile[place, index(lane)], tile[place, index(lane + 1)] = a[column], b[column]
            tile[place, index(lane + 2)], tile[place, index(lane + 3)] = c[column], d[column]


@inlined
def _combine(matrix: Chunks, pairs: Integers, tile: Floats, outputs: Floats) -> None:
    rows, columns, values = matrix
    for chunk in range(len(rows)):
        row, at = rows[chunk], 4 * chunk
        a, b, c, d = columns[at], columns[at + 1], columns[at + 2], columns[at + 3]
        wa, wb, wc, wd = values[at], values[at + 1], values[at + 2], values[at + 3]
        kept = 1.0 if chunk and rows[chunk - 1] == row else 0.0
        for lane in range(tile.shape[1]):
            terms = wa * tile[a, lane] + wb * tile[b, lane] + wc * tile[c, lane] + wd * tile[d, lane]
            outputs[row, lane] = kept * outputs[row, lane] + terms
    for pair in range(len(pairs)):
        x, y, resultant = (
            index(pairs[pair, 0]),
            index(pairs[pair, 1]),
            index(len(outputs) - len(pairs) + pair),
        )
        for lane in range(outputs.shape[1]):
            outputs[resultant, lane] = outputs[x, lane] ** 2 + outputs[y, lane] ** 2


@inlined
def _widen(outputs: Floats, first: int, low: Floats, high: Floats) -> None:
    """New extremes are rare, and counting them vectorises where finding them does not."""
    for row in range(len(outputs)):
        lowest, highest, outside = low[row], high[row], 0
        for lane in range(outputs.shape[1]):
            outside += (outputs[row, lane] < lowest) | (outputs[row, lane] > highest)
        if outside:
            for lane in range(index(first), index(_LANES)):
                lowest, highest = min(lowest, outputs[row, lane]), max(highest, outputs[row, lane])
            low[row], high[row] = lowest, highest


@kernel
def _read(
    columns: Integers,
    matrix: Chunks,
    pairs: Integers,
    kept: Integers,
    states: Floats,
    skipped: int,
    tile: Floats,
    outputs: Floats,
    series: Floats,
    low: Floats,
    high: Floats,
) -> None:
    """States are turned on their side a tile at a time, so that the vector lanes run along time."""
    for first in range(0, len(states), _LANES):
        count = min(_LANES, len(states) - first)
        _turn(states[first : first + count], columns, tile)
        _combine(matrix, pairs, tile, outputs)
        for row in range(len(kept)):
            for lane in range(count):
                series[row, index(first + lane)] = outputs[index(kept[row]), lane]
        if skipped < first + count:
            _widen(outputs, max(skipped - first, 0), low, high)
