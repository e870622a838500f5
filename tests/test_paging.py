"""A long record of wind or waves lives in a temporary file, and gives the numbers that it gives in memory."""

import errno
import mmap
import os

import numpy as np
import pytest

import mudline
from mudline import paging
from mudline.loads.waves import signals
from mudline.loads.wind import veers

pytestmark = pytest.mark.skipif(not hasattr(os, "posix_fallocate"), reason="records stay in memory here")


def test_values_outlive_the_release_of_their_memory(monkeypatch):
    monkeypatch.setattr(paging, "LARGEST_IN_MEMORY", 0)
    monkeypatch.setattr(paging, "_PIECE", 8000)
    values, array = np.random.default_rng(1).random((5000, 3)), paging.paged_zeros((5000, 3), float)
    assert isinstance(array.base, mmap.mmap) and not array.any()
    for piece in paging.pieces(array):
        array[piece] = values[piece]
    assert np.array_equal(array, values)


def test_a_run_is_the_same_with_its_wind_and_waves_on_disk(monkeypatch):
    case = mudline.example("operating").with_changes({"solver.duration": 20, "waves.spreading": 4})
    in_memory = mudline.simulate(case)
    monkeypatch.setattr(paging, "LARGEST_IN_MEMORY", 0)
    monkeypatch.setattr(paging, "_PIECE", 20_000)
    monkeypatch.setattr(signals, "LONGEST_IN_MEMORY", 0)
    monkeypatch.setattr(veers, "_BLOCK_SAMPLES", 1)
    on_disk = mudline.simulate(case)
    for name in ("wind_speed", "mudline_moment"):
        assert on_disk[name] == pytest.approx(in_memory[name], rel=1e-5)


def test_a_table_written_by_columns_is_read_by_rows(monkeypatch):
    monkeypatch.setattr(paging, "LARGEST_IN_MEMORY", 0)
    monkeypatch.setattr(paging, "_PIECE", 8000)
    values = np.random.default_rng(1).random((1003, 14)).view(complex)
    table = paging.paged_columns(iter(values.T), values.shape, complex)
    assert isinstance(table.base, mmap.mmap) and np.array_equal(table, values)


def test_a_table_stays_in_memory_if_the_disk_is_full(monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(paging, "LARGEST_IN_MEMORY", 0)
    monkeypatch.setattr(os, "posix_fallocate", full)
    table = paging.paged_columns(np.eye(3), (3, 3), float)
    assert table.base is None and np.array_equal(table, np.eye(3))
