"""The mean wind speed against height above still water."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mudline.arrays import Floats


@dataclass(frozen=True)
class PowerLaw:
    """U(z) = speed (z / height)^shear, as in IEC 61400-1, for the surface layer in neutral air."""

    speed: float
    height: float
    shear: float

    def at(self, z: ArrayLike) -> Floats:
        return self.speed * (np.asarray(z, float) / self.height) ** self.shear
