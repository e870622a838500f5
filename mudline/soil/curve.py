"""The form that every soil law is reduced to."""

from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats


class Curve(NamedTuple):
    """Starts at the origin, is linear between its points, and holds its last value beyond them."""

    displacement: Floats
    resistance: Floats

    def at(self, displacement: float) -> float:
        return float(np.interp(displacement, *self))

    def times(self, factor: float) -> "Curve":
        return Curve(self.displacement, factor * self.resistance)


NO_RESISTANCE = Curve(np.array([0.0, 1.0]), np.zeros(2))


class OutOfRange(ValueError):
    """A law's fitted parameters give no curve at this place."""


class Ground(NamedTuple):
    """Where a curve is asked for: depth below the soil's surface, pile diameter, vertical effective stress."""

    depth: float
    diameter: float
    stress: float
