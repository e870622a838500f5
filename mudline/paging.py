"""Long records that live in a nameless temporary file, so that only the part in use takes memory."""

import mmap
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from math import prod
from typing import IO, Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

LARGEST_IN_MEMORY = 32_000_000
"""In bytes. The wind of a ten-minute run stays below this."""

_PIECE = 4_000_000


def paged_zeros(shape: tuple[int, ...], kind: DTypeLike, fraction: float = 1.0) -> NDArray[Any]:
    """They stay in memory if they are few, or if the system cannot reserve room on disk for them.

    A record that lies beside a larger one may take only a `fraction` of `LARGEST_IN_MEMORY`.
    """
    with _room(prod(shape) * np.dtype(kind).itemsize, fraction) as file:
        return np.zeros(shape, kind) if file is None else np.ndarray(shape, kind, mmap.mmap(file.fileno(), 0))


def paged_columns(
    columns: Iterable[NDArray[Any]], shape: tuple[int, int], kind: DTypeLike, fraction: float = 1.0
) -> NDArray[Any]:
    """A table that is made column by column and read row by row. It is on disk when `paged_zeros` would be.

    One column touches every page of the table. So each piece of rows is written transposed, and is turned at the end.
    """
    item = np.dtype(kind).itemsize
    with _room(prod(shape) * item, fraction) as file:
        if file is None:
            table = np.empty(shape, kind)
            for number, column in enumerate(columns):
                table[:, number] = column
            return table
        table = np.ndarray(shape, kind, mmap.mmap(file.fileno(), 0))
        stretches = list(pieces(table))
        for number, column in enumerate(columns):
            for piece in stretches:
                part = np.ascontiguousarray(column[piece], kind)
                file.seek(item * (piece.start * shape[1] + number * len(part)))
                file.write(part.data)
        file.flush()
        for piece in stretches:  # Writing through the file is quicker than through its map.
            file.seek(item * piece.start * shape[1])
            file.write(table[piece].reshape(shape[1], -1).T.copy().data)
            release(table)
    return table


@contextmanager
def _room(size: int, fraction: float = 1.0) -> Iterator[IO[bytes] | None]:
    """A file with this many bytes reserved, or None if they should stay in memory."""
    with ExitStack() as stack:
        reserved = None
        if size > fraction * LARGEST_IN_MEMORY and hasattr(os, "posix_fallocate"):
            with suppress(OSError):
                file = stack.enter_context(tempfile.TemporaryFile())
                os.posix_fallocate(file.fileno(), 0, size)
                mmap.mmap(file.fileno(), 0).close()  # Some file systems cannot map a file.
                reserved = file
        yield reserved


def release(array: Any) -> None:
    """Give back the memory of a paged array, or of a view of one. Its values stay, and return when they are read."""
    while isinstance(array, np.ndarray):
        array = array.base
    if isinstance(array, mmap.mmap) and hasattr(mmap, "MADV_DONTNEED"):
        array.madvise(mmap.MADV_DONTNEED)


def pieces(array: NDArray[Any]) -> Iterator[slice]:
    """Stretches of its first axis. The memory of each is released before the next."""
    count = max(_PIECE // abs(array.strides[0]), 1)
    for first in range(0, len(array), count):
        yield slice(first, first + count)
        release(array)
