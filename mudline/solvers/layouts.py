"""The two ways that the kernels hold a sparse matrix.

A frame's rows are so short that a loop over each would cost more than its arithmetic.
*Chunks* make it one flat loop with no branch, which multiplies by a matrix or solves a triangular one.
*Diagonals* only multiply, but use the vector units wherever a chain of elements repeats its pattern.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from mudline.arrays import Floats, Integers

WIDTH = 4
LONGEST_GAP = 12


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


class Diagonals(NamedTuple):
    """Run k goes down a diagonal from (rows[k], columns[k]), with the values from starts[k] to the next."""

    rows: Integers
    columns: Integers
    starts: Integers
    values: Floats


def diagonals(matrix: csr_array) -> Diagonals:
    """Short gaps in a diagonal are filled with zeros, which costs less than starting another run."""
    entries = coo_array(matrix)
    order = np.lexsort((entries.row, entries.col - entries.row))
    rows, columns = entries.row[order], entries.col[order]
    opens = np.ones(len(rows), bool)
    opens[1:] = (np.diff(columns - rows) != 0) | (np.diff(rows) > LONGEST_GAP)
    places = np.cumsum(np.where(opens, 1, np.diff(rows, prepend=0))) - 1
    values = np.zeros(places[-1] + 1)
    values[places] = entries.data[order]
    starts = np.append(places[opens], len(values))
    return Diagonals(
        rows[opens].astype(np.uint32), columns[opens].astype(np.uint32), starts.astype(np.uint32), values
    )
