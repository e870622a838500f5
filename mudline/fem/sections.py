"""Circular tubes whose diameter and wall vary linearly along each element."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from mudline.arrays import Floats, Integers


@dataclass(frozen=True)
class Tubes:
    """One row an element. `diameter` and `thickness` have a column for each end.

    A `shear_coefficient` of NaN asks for Cowper's, and infinity gives an Euler-Bernoulli beam.
    The methods take positions from 0 to 1 along the elements and return a row for each element.
    """

    diameter: Floats
    thickness: Floats
    youngs_modulus: Floats
    shear_modulus: Floats
    density: Floats
    shear_coefficient: Floats

    def pieces(self, tubes: Integers, ends: Floats) -> Self:
        """The parts of these tubes that lie between two positions."""
        picked = {field.name: getattr(self, field.name)[tubes] for field in fields(self)}
        tapered = {name: along(picked[name], ends) for name in ("diameter", "thickness")}
        return type(self)(**(picked | tapered))

    def joined(self, other: Self) -> Self:
        return type(self)(
            *(
                np.concatenate([getattr(tubes, field.name) for tubes in (self, other)])
                for field in fields(self)
            )
        )

    def outer(self, positions: Floats) -> Floats:
        return along(self.diameter, positions)

    def inner(self, positions: Floats) -> Floats:
        return along(self.diameter - 2 * self.thickness, positions)

    def area(self, positions: Floats) -> Floats:
        return np.pi / 4 * (self.outer(positions) ** 2 - self.inner(positions) ** 2)

    def second_moment(self, positions: Floats) -> Floats:
        """About a diameter. The polar moment and the torsion constant are twice this."""
        return np.pi / 64 * (self.outer(positions) ** 4 - self.inner(positions) ** 4)

    def bending_stiffness(self, positions: Floats) -> Floats:
        return self.youngs_modulus[:, None] * self.second_moment(positions)

    def shear_stiffness(self, positions: Floats) -> Floats:
        poisson_ratio = (self.youngs_modulus / (2 * self.shear_modulus) - 1)[:, None]
        default = cowper(self.inner(positions) / self.outer(positions), poisson_ratio)
        given = self.shear_coefficient[:, None]
        return np.where(np.isnan(given), default, given) * self.shear_modulus[:, None] * self.area(positions)


def along(ends: Floats, positions: Floats) -> Floats:
    """Values that vary linearly between the two columns of `ends`."""
    return ends[:, :1] + (ends[:, 1:] - ends[:, :1]) * positions


def cowper(bore_ratio: Floats, poisson_ratio: Floats) -> Floats:
    """The shear coefficient of an isotropic hollow circle, from solid to thin-walled (Cowper 1966)."""
    m, nu = bore_ratio, poisson_ratio
    q = (1 + m**2) ** 2
    return 6 * (1 + nu) * q / ((7 + 6 * nu) * q + (20 + 12 * nu) * m**2)
