"""Sparse factors of symmetric matrices, which also tell whether a matrix is positive definite."""

from typing import NamedTuple, Protocol

import numpy as np
from scipy.linalg.blas import dtbsv
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import SuperLU, splu

from mudline.arrays import Floats

WIDEST_BAND = 24
"""A column's matrices are this narrow as they are numbered, and a band is then several times quicker to factor."""


class Factors(Protocol):
    def solve(self, load: Floats, /) -> Floats: ...


class Band(NamedTuple):
    """The factor L of L L^T, as LAPACK stores it."""

    lower: Floats

    def solve(self, load: Floats) -> Floats:
        return np.asarray(dpbtrs(self.lower, load, lower=1)[0]) if load.size else np.zeros(load.shape)

    def half_solve(self, vector: Floats, transposed: bool) -> Floats:
        """With L alone, or with its transpose."""
        return np.asarray(dtbsv(len(self.lower) - 1, self.lower, vector, lower=1, trans=transposed))


def factor(matrix: csr_array) -> Factors | None:
    """None if the matrix is not positive definite."""
    if (band := lower_band(matrix)) is None:
        return triangular_factors(matrix, reorder=True)
    lower, failed = dpbtrf(band, lower=1, overwrite_ab=1)
    return None if failed or not (lower[0] > 0).all() else Band(lower)


def lower_band(matrix: csr_array) -> Floats | None:
    """As LAPACK stores it. None if the matrix is empty, or wider than `WIDEST_BAND`."""
    size = matrix.shape[0]
    below = np.repeat(np.arange(size), np.diff(matrix.indptr)) - matrix.indices
    if not size or (width := below.max(initial=0) + 1) > WIDEST_BAND:
        return None
    kept = below >= 0
    band = np.bincount(width * matrix.indices[kept] + below[kept], matrix.data[kept], size * width)
    return np.asarray(band, float).reshape(size, width).T


def triangular_factors(matrix: csr_array | csc_array, reorder: bool) -> SuperLU | None:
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


def _unpivoted(matrix: csr_array | csc_array, reorder: bool) -> SuperLU:
    return splu(
        matrix.tocsc(),
        permc_spec="MMD_AT_PLUS_A" if reorder else "NATURAL",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True, "Equil": False},
    )
