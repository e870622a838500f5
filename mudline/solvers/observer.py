"""Reads quantities off the solver's states: linear combinations of them, and resultants of pairs of those."""

import numpy as np
from numpy import uint64 as index
from scipy.sparse import csr_array

from mudline.arrays import Floats, Integers
from mudline.compiled import kernel

_TILE = 32
_GROUP = 4


class Observer:
    """The outputs are the rows of `matrix`, followed by the resultant of each of the `pairs` of rows.

    The series of the `kept` outputs are returned; of all outputs, `low` and `high` hold the extremes.
    """

    def __init__(self, matrix: csr_array, pairs: Integers, kept: Integers) -> None:
        # Rows are padded with zeros to whole groups, so that the kernel has one inner loop.
        counts = np.diff(matrix.indptr)
        self._starts = np.concatenate([[0], np.cumsum(-(-counts // _GROUP) * _GROUP)])
        places = np.arange(matrix.nnz) + np.repeat(self._starts[:-1] - matrix.indptr[:-1], counts)
        self._columns, self._values = np.zeros(self._starts[-1], np.uint32), np.zeros(self._starts[-1])
        self._columns[places], self._values[places] = matrix.indices, matrix.data
        self._pairs, self._kept = pairs.astype(np.int64), kept.astype(np.int64)
        outputs = matrix.shape[0] + len(pairs)
        self.low, self.high = np.full(outputs, np.inf), np.full(outputs, -np.inf)
        self._tile, self._outputs = np.zeros((matrix.shape[1], _TILE)), np.zeros((outputs, _TILE))

    def read(self, states: Floats, skipped: int) -> Floats:
        """A row for each kept output and a column for each state. The extremes skip the first few states."""
        series = np.empty((len(self._kept), len(states)))
        matrix = self._starts, self._columns, self._values
        work = self._tile, self._outputs
        _read(*matrix, self._pairs, self._kept, states, skipped, *work, series, self.low, self.high)
        return series


@kernel
def _read(
    starts: Integers,
    columns: Integers,
    values: Floats,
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
    linear = len(starts) - 1
    for first in range(0, len(states), _TILE):
        count = min(_TILE, len(states) - first)
        block = states[first : first + count]
        for corner in range(0, count, 8):
            for column in range(states.shape[1]):
                for lane in range(index(corner), index(min(corner + 8, count))):
                    tile[column, lane] = block[lane, column]
        for row in range(linear):
            for lane in range(_TILE):
                outputs[row, lane] = 0.0
            for at in range(starts[row], starts[row + 1], _GROUP):
                a, b, c, d = columns[at], columns[at + 1], columns[at + 2], columns[at + 3]
                wa, wb, wc, wd = values[at], values[at + 1], values[at + 2], values[at + 3]
                for lane in range(tile.shape[1]):
                    outputs[row, lane] += (
                        wa * tile[a, lane] + wb * tile[b, lane] + wc * tile[c, lane] + wd * tile[d, lane]
                    )
        for pair in range(len(pairs)):
            x, y, resultant = outputs[pairs[pair, 0]], outputs[pairs[pair, 1]], outputs[linear + pair]
            for lane in range(len(x)):
                resultant[lane] = np.sqrt(x[lane] * x[lane] + y[lane] * y[lane])
        for row in range(len(kept)):
            for lane in range(count):
                series[row, first + lane] = outputs[kept[row], lane]
        counted = min(max(skipped - first, 0), count)
        for row in range(len(outputs)):
            lowest, highest = low[row], high[row]
            # New extremes are rare, and counting them vectorises where finding them does not.
            outside = 0
            for lane in range(index(counted), index(count)):
                outside += (outputs[row, lane] < lowest) | (outputs[row, lane] > highest)
            if outside:
                for lane in range(index(counted), index(count)):
                    lowest, highest = min(lowest, outputs[row, lane]), max(highest, outputs[row, lane])
                low[row], high[row] = lowest, highest
