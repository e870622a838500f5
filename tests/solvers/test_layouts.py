import numpy as np
import pytest
from scipy.sparse import csr_array, diags_array, random_array, tril

from mudline.solvers import stepping
from mudline.solvers.layouts import chunked, diagonals, interleaved
from mudline.solvers.springs import Spring, respond, tabulate


@pytest.mark.parametrize("seed", range(6))
def test_kernels_take_any_sparse_matrix(seed):
    random = np.random.default_rng(seed)
    matrix, x = (
        csr_array(random_array((40, 40), density=0.03 + 0.1 * seed, rng=random)),
        random.normal(size=40),
    )
    matrix = csr_array(matrix + diags_array(random.normal(size=38), offsets=2))
    for multiply, layout in ((stepping._add_product, chunked), (stepping._add_diagonals, diagonals)):
        out = np.zeros(40)
        multiply.py_func(layout(matrix), x, out)
        assert out == pytest.approx(matrix @ x)
    lower = csr_array(tril(matrix, -1))
    for part, backwards in ((lower, False), (csr_array(lower.T), True)):
        solved = x.copy()
        stepping._substitute.py_func(interleaved(chunked(part, backwards), in_place=True), solved)
        assert solved - part @ solved == pytest.approx(x)


def test_spring_tangent_against_finite_differences():
    tables = tabulate([Spring(np.array([0, 0.1, 0.5]), np.array([0, 4.0, 3.0]))] * 3)
    motion = np.array([0.02, 0.03, 0.2, -0.15, -1, 0.4])
    _, change = respond(tables, motion)
    for axis in range(2):
        nudge = np.tile(1e-7 * np.eye(2)[axis], 3)
        slope = (respond(tables, motion + nudge)[0] - respond(tables, motion - nudge)[0]) / 2e-7
        assert -slope.reshape(3, 2) == pytest.approx(change[:, :, axis], abs=1e-6)
