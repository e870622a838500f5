"""Gauss-Legendre rules on the unit interval."""

from functools import cache

import numpy as np

from mudline.arrays import Floats


@cache
def gauss(count: int) -> tuple[Floats, Floats]:
    """Points in (0, 1) and weights that sum to 1; exact for polynomials of degree 2 count - 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2
