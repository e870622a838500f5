"""Long records that live in a nameless temporary file, so that only the part in use takes memory."""

import mmap
import os
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from math import prod
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

LARGEST_IN_MEMORY = 32_000_000
"""In bytes. The wind of a ten-minute run stays below this."""

_PIECE = 4_000_000


def paged_zeros(shape: tuple[int, ...], kind: DTypeLike, fraction: float = 1.0) -> NDArray[Any]:
    """They stay in memory if they are few, or if the system cannot reserve room on disk for them.

    A record that lies beside a larger one may take only a `fraction` of `LARGEST_IN_MEMORY`.
    """
    if (size := prod(shape) * np.dtype(kind).itemsize) > fraction * LARGEST_IN_MEMORY and hasattr(
        os, "posix_fallocate"
    ):
        with suppress(OSError), tempfile.TemporaryFile() as file:
            os.posix_fallocate(file.fileno(), 0, size)
            return np.ndarray(shape, kind, mmap.mmap(file.fileno(), size))
    return np.zeros(shape, kind)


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
