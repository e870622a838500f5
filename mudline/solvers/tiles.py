"""How the kernels hold a sparse matrix: four rows at a time, one in each of the vector unit's lanes.

Neighbouring rows of a frame's matrices have nearly the same columns, so few of the stored values are zeros.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Booleans, Floats, Integers
from mudline.kernels.compiled import kernel
from mudline.kernels.lanes import LANES, aligned, padded

MORE = np.iinfo(np.uint32).max


class Strips(NamedTuple):
    """Strip k is the four `values` that go down from (rows[k], columns[k]). Its row is a multiple of four."""

    rows: Integers
    columns: Integers
    values: np.ndarray

    def moved(self, row: int, column: int) -> "Strips":
        return Strips(self.rows + row, self.columns + column, self.values)

    def only(self, kept: np.ndarray) -> "Strips":
        return Strips(self.rows[kept], self.columns[kept], self.values[kept])


class Tiles(NamedTuple):
    """Pairs of strips, row by row. `places` has a tile's two columns, and then `MORE` if its row goes on.

    A row's last tile has the row there instead, followed by the place of four entries that are added to it.
    """

    places: Integers
    values: Floats


def strips_of(matrix: csr_array) -> Strips:
    count = padded(matrix.shape[0])
    starts = np.concatenate([matrix.indptr, np.repeat(matrix.indptr[-1], count - matrix.shape[0])])
    whole = csr_array((matrix.data, matrix.indices, starts), shape=(count, matrix.shape[1]))
    blocks = whole.tobsr((LANES, 1))
    return Strips(
        np.repeat(np.arange(0, count, LANES), np.diff(blocks.indptr)), blocks.indices, blocks.data[:, :, 0]
    )


def strips_of_blocks(rows: Integers, columns: Integers, blocks: Floats) -> Strips:
    """From square blocks, each with the place of its first entry."""
    return Strips(
        np.repeat(rows, LANES),
        (columns[:, None] + np.arange(LANES)).ravel(),
        blocks.transpose(0, 2, 1).reshape(-1, LANES),
    )


class Layout(NamedTuple):
    """Tiles without their values. `sources` has the number of the strip that each half of a tile takes."""

    places: Integers
    sources: Integers

    def filled(self, values: Floats) -> Tiles:
        return Tiles(
            self.places, values.take(self.sources, axis=0, out=aligned(len(self.sources), LANES), mode="clip")
        )


def pooled(*parts: Strips) -> tuple[Floats, Booleans]:
    """The values of all the strips, after one of zeros, and which of them hold anything."""
    values = np.concatenate([np.zeros((1, LANES)), *(part.values for part in parts)])
    return values, (values != 0) @ np.ones(LANES, bool)


def numbered(parts: Sequence[Strips], used: Booleans) -> Iterator[Strips]:
    """The `used` strips of each part, with their numbers in the pool in place of their values."""
    first = 1
    for rows, columns, _ in parts:
        kept = np.flatnonzero(used[first : first + len(rows)])
        yield Strips(rows[kept], columns[kept], first + kept)
        first += len(rows)


def tiled(*parts: Strips) -> Tiles:
    values, used = pooled(*parts)
    return laid_out(*numbered(parts, used)).filled(values)


def carried(row: int, column: int, start: int, end: int) -> Strips:
    """In the place of `numbered` strips: this stretch of an identity matrix whose first entry is at (row, column)."""
    along = np.arange(start, end, LANES)
    return Strips(row + along, column + along, np.zeros(len(along), int))


def laid_out(*parts: Strips) -> Layout:
    """Of `numbered` strips, with at most one `carried` one in a row. The vector's first four entries must be zeros.

    The product may read its own rows. Each comes after those that it reads, and as soon after them as it can, so that
    the processor has several independent rows to work on. Rows of one length stay together, which it can foresee.
    """
    rows, columns, numbers = (np.concatenate(each, dtype=np.int64) for each in zip(*parts, strict=True))
    size = max(rows.max(initial=0), columns.max(initial=0)) + LANES
    turns, added = _turns(rows // LANES, columns // LANES, size // LANES), np.zeros(size, int)
    added[rows[numbers == 0]] = columns[numbers == 0]
    lengths = np.bincount(rows[numbers > 0], minlength=size)
    kept = np.flatnonzero((numbers > 0) | (lengths[rows] == 0))
    order = kept[
        np.lexsort((columns[kept], rows[kept], (lengths[rows[kept]] + 1) // 2, turns[rows[kept] // LANES]))
    ]
    rows, columns = rows[order], columns[order]
    ends = np.flatnonzero(np.diff(rows, append=-1)) + 1
    counts = np.diff(ends, prepend=0)
    # An odd row gains a strip of zeros at its start, which reads the same entry as the next.
    slots = np.arange(len(rows)) + np.repeat(np.cumsum(counts % 2), counts)
    count = (len(rows) + int((counts % 2).sum())) // 2
    places, sources = np.full((count, 4), MORE, np.uint32), np.zeros(2 * count, int)
    sources[slots] = numbers[order]
    places[slots // 2, slots % 2] = columns
    places[:, 0] = np.where(places[:, 0] == MORE, places[:, 1], places[:, 0])
    places[slots[ends - 1] // 2, 2:] = np.column_stack([rows[ends - 1], added[rows[ends - 1]]])
    return Layout(places, sources)


@kernel
def _turns(rows: Integers, columns: Integers, size: int) -> Integers:
    """For each four rows, the longest chain of others that they wait for. Quick if strips come in a workable order."""
    turns, changed = np.zeros(size, np.int64), True
    while changed:
        changed = False
        for strip in range(len(rows)):
            if turns[rows[strip]] <= turns[columns[strip]]:
                turns[rows[strip]], changed = turns[columns[strip]] + 1, True
    return turns
