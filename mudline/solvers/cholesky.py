"""Sparse factors of symmetric matrices, which also tell whether a matrix is positive definite."""

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import SuperLU, splu


def factor(matrix: csr_array, reorder: bool = True) -> SuperLU | None:
    """L and U = D L^T, without pivoting. None if the matrix is not positive definite."""
    try:
        factors = _unpivoted(matrix, reorder)
    except RuntimeError:
        return None
    unpivoted = np.array_equal(factors.perm_r, factors.perm_c)
    return factors if unpivoted and (factors.U.diagonal() > 0).all() else None


def negative_pivots(matrix: csr_array) -> int:
    """How many of the matrix's eigenvalues are negative."""
    return int((_unpivoted(matrix, reorder=True).U.diagonal() < 0).sum())


def _unpivoted(matrix: csr_array, reorder: bool) -> SuperLU:
    return splu(
        csc_array(matrix),
        permc_spec="MMD_AT_PLUS_A" if reorder else "NATURAL",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True, "Equil": False},
    )
