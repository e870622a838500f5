"""The form that every soil law is reduced to."""

from typing import NamedTuple

from mudline.arrays import Floats


class Curve(NamedTuple):
    """Starts at the origin, is linear between its points, and holds its last value beyond them."""

    displacement: Floats
    resistance: Floats


class Ground(NamedTuple):
    """Where a curve is asked for: depth below the mudline, pile diameter and vertical effective stress."""

    depth: float
    diameter: float
    stress: float
