"""The two ways that the kernels hold a sparse matrix.

A frame's rows are so short that a loop over each would cost more than its arithmetic.
*Chunks* make it one flat loop with no branch, which multiplies by a matrix or solves a triangular one.
*Diagonals* only multiply, but use the vector units wherever a chain of elements repeats its pattern.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from mudline.arrays import Floats, Integers
from mudline.compiled import kernel

WIDTH = 4
LONGEST_GAP = 12
SHORTEST_RUN = 24


class Chunks(NamedTuple):
    """Chunk k adds values[j] x[columns[j]] to row rows[k], for the `WIDTH` entries j from WIDTH k on."""

    rows: Integers
    columns: Integers
    values: Floats


def chunked(matrix: csr_array, backwards: bool = False) -> Chunks:
    """Rows and their entries rise, or fall. A row's first chunk is padded with zeros, so its last is full."""
    matrix = csr_array(matrix, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    counts, rows = np.diff(matrix.indptr), np.arange(matrix.shape[0])
    columns, values = matrix.indices, matrix.data
    if backwards:
        counts, rows, columns, values = counts[::-1], rows[::-1], columns[::-1], values[::-1]
    chunks, ends = -(-counts // WIDTH), np.cumsum(counts)
    places = np.arange(len(values)) + np.repeat(WIDTH * np.cumsum(chunks) - ends, counts)
    padded_columns, padded_values = np.zeros(WIDTH * chunks.sum(), np.uint32), np.zeros(WIDTH * chunks.sum())
    padded_columns[places], padded_values[places] = columns, values
    return Chunks(np.repeat(rows, chunks).astype(np.uint32), padded_columns, padded_values)


def interleaved(chunks: Chunks, in_place: bool = False) -> Chunks:
    """The same sums, in an order in which a chunk rarely has to wait for the one before it.

    In a substitution, which works `in_place`, a row is still complete before any other reads it.
    """
    size = max(chunks.rows.max(initial=0), chunks.columns.max(initial=0)) + 1
    order = np.argsort(_earliest_turns(chunks, in_place, np.zeros(size, np.int64)), kind="stable")
    entries = (WIDTH * order[:, None] + np.arange(WIDTH)).ravel()
    return Chunks(chunks.rows[order], chunks.columns[entries], chunks.values[entries])


@kernel
def _earliest_turns(chunks: Chunks, in_place: bool, written: Integers) -> Integers:
    turns = np.empty(len(chunks.rows), np.int64)
    for chunk in range(len(turns)):
        turn = written[chunks.rows[chunk]]
        for at in range(WIDTH * chunk, WIDTH * (chunk + 1)):
            if in_place and chunks.values[at] != 0:
                turn = max(turn, written[chunks.columns[at]])
        turns[chunk] = written[chunks.rows[chunk]] = turn + 1
    return turns


class Diagonals(NamedTuple):
    """Run k goes down a diagonal from (rows[k], columns[k]), with the values from starts[k] to the next.

    `rest` holds the entries that lie on no long run.
    """

    rows: Integers
    columns: Integers
    starts: Integers
    values: Floats
    rest: Chunks


def diagonals(matrix: csr_array) -> Diagonals:
    """Short gaps in a diagonal are filled with zeros, which costs less than starting another run."""
    entries = coo_array(matrix)
    order = np.lexsort((entries.row, entries.col - entries.row))
    rows, columns, values = entries.row[order], entries.col[order], entries.data[order]
    run = (
        np.cumsum((np.diff(columns - rows, prepend=np.inf) != 0) | (np.diff(rows, prepend=0) > LONGEST_GAP))
        - 1
    )
    firsts, counts = np.unique(run, return_index=True, return_counts=True)[1:]
    lengths = rows[firsts + counts - 1] - rows[firsts] + 1
    worthwhile = (counts >= SHORTEST_RUN) & (4 * counts >= lengths)
    starts = np.concatenate([[0], np.cumsum(lengths * worthwhile)])
    kept = worthwhile[run]
    filled = np.zeros(starts[-1])
    filled[(starts[run] + rows - rows[firsts[run]])[kept]] = values[kept]
    rest = chunked(csr_array((values[~kept], (rows[~kept], columns[~kept])), shape=matrix.shape))
    corners = (
        rows[firsts[worthwhile]],
        columns[firsts[worthwhile]],
        np.append(starts[:-1][worthwhile], starts[-1]),
    )
    first_rows, first_columns, first_values = (part.astype(np.uint32) for part in corners)
    return Diagonals(first_rows, first_columns, first_values, filled, interleaved(rest))
