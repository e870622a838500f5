import numpy as np
import pytest
from numba import njit
from scipy.sparse import csr_array, random_array, tril

from mudline.kernels.lanes import padded
from mudline.solvers import stepping
from mudline.solvers.observer import Observer
from mudline.solvers.springs import Spring, respond, tabulate
from mudline.solvers.sweeps import _block_form, _times
from mudline.solvers.tiles import carried, laid_out, numbered, pooled, strips_of, tiled

sweep = njit(lambda tiles, work: stepping._sweep(tiles, work, work, 0, 0))


def any_matrix(seed, rows, columns):
    random = np.random.default_rng(seed)
    return csr_array(random_array((rows, columns), density=0.03 + 0.1 * seed, rng=random)), random


@pytest.mark.parametrize("seed", range(6))
def test_tiles_multiply_by_any_sparse_matrix(seed):
    matrix, random = any_matrix(seed, 37 + seed, 40)
    work = np.concatenate([np.zeros(4), random.normal(size=40), np.zeros(padded(37 + seed))])
    sweep(tiled(strips_of(matrix).moved(44, 4)), work)
    assert work[44 : 81 + seed] == pytest.approx(matrix @ work[4:44])


@pytest.mark.parametrize("seed", range(6))
def test_one_sweep_solves_with_any_factors(seed):
    matrix, random = any_matrix(seed, 40, 40)
    lower, pivots = np.eye(40) + 0.3 * tril(matrix, -1).toarray(), random.uniform(1, 2, 40)
    forward, back, inverse = _block_form(csr_array(lower), pivots)
    given = strips_of(csr_array(np.eye(40)))
    parts = _times(inverse, given).moved(44, 4), _times(inverse, forward).moved(44, 44), back.moved(84, 84)
    (values, used), work = pooled(*parts), np.concatenate([np.zeros(4), random.normal(size=40), np.zeros(80)])
    sweep(laid_out(*numbered(parts, used), carried(84, 44, 0, 40)).filled(values), work)
    assert (lower * pivots) @ lower.T @ work[84:] == pytest.approx(work[4:44])


@pytest.mark.parametrize(
    ("seed", "count", "skipped"),
    [(0, 1, 0), (1, 3, 1), (2, 9, 0), (3, 22, 6), (4, 8, 7), (5, 75, 0), (6, 100, 35)],
)
def test_the_observer_reads_any_outputs_of_any_block(seed, count, skipped):
    matrix, random = any_matrix(seed, 30, 11)
    pairs, kept, states = (
        random.integers(30, size=(7, 2)),
        random.permutation(37)[:20],
        random.normal(size=(count, 11)),
    )
    linear = matrix @ states.T
    expected, observer = np.vstack([linear, np.hypot(*linear[pairs.T])]), Observer(matrix, pairs, kept)
    assert observer.read(states, skipped) == pytest.approx(expected[kept])
    low, high = observer.extremes()
    assert low == pytest.approx(expected[:, skipped:].min(axis=1))
    assert high == pytest.approx(expected[:, skipped:].max(axis=1))


def test_spring_tangent_against_finite_differences():
    tables = tabulate([Spring(np.array([0, 0.1, 0.5]), np.array([0, 4.0, 3.0]))] * 3)
    motion = np.array([0.02, 0.03, 0.2, -0.15, -1, 0.4])
    _, change = respond(tables, motion)
    for axis in range(2):
        nudge = np.tile(1e-7 * np.eye(2)[axis], 3)
        slope = (respond(tables, motion + nudge)[0] - respond(tables, motion - nudge)[0]) / 2e-7
        assert -slope.reshape(3, 2) == pytest.approx(change[:, :, axis], abs=1e-6)
