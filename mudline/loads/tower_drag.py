"""Wind drag on a vertical tower: f = rho Cd D |U - v| (U - v) / 2, with one point for each strip."""

from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.loads.wind.profile import PowerLaw

# Crowded towards the bottom, where the profile rises from still water with infinite slope.
_ROOTS, _ROOT_WEIGHTS = np.polynomial.legendre.leggauss(8)
_POSITIONS, _WEIGHTS = ((_ROOTS + 1) / 2) ** 2, (_ROOTS + 1) / 2 * _ROOT_WEIGHTS


class DragPoints(NamedTuple):
    """`position` is the share of each strip's height, and the force there is factor |speed| speed."""

    position: Floats
    factor: Floats
    speed: Floats


def tower_drag_points(z: Floats, diameter: Floats, wind: PowerLaw, density: float, drag: float) -> DragPoints:
    """Each point carries its strip's steady force at the centre of pressure, so no mesh changes the sums.

    `z`, from still water, and `diameter` have a column for each end of the strips.
    """
    height = np.diff(z)
    area = (diameter[:, :1] + np.diff(diameter) * _POSITIONS) * height * _WEIGHTS
    pressure = area * wind.at(z[:, :1] + height * _POSITIONS) ** 2
    total = pressure.sum(axis=1)
    factor = 0.5 * density * drag * area.sum(axis=1)
    return DragPoints(pressure @ _POSITIONS / total, factor, np.sqrt(total / area.sum(axis=1)))
