"""The simple foundations: springs at the mudline that stand for the soil and whatever is in it."""

from math import sqrt
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, model_validator

from mudline.case.faults import Fault
from mudline.case.fields import Block, Number, Positive, number


class _HeadSprings(Block):
    """Heave and twist are held unless they are given a stiffness."""

    model: str
    axial: Positive | None = None
    torsion: Positive | None = None


class CoupledSprings(_HeadSprings):
    model: Literal["coupled_springs"]
    lateral: Positive
    coupling: Number = 0.0
    rocking: Positive

    @model_validator(mode="after")
    def _is_stable(self) -> Self:
        if abs(self.coupling) >= (most := sqrt(self.lateral * self.rocking)):
            raise Fault(
                f"{self.coupling:g} makes the springs a mechanism; its size must be below {most:g}, the root of "
                "lateral times rocking. Check that all three are in N and m",
                "coupling",
            )
        return self


class Fixity(_HeadSprings):
    model: Literal["fixity"]
    length: Positive
    bending_stiffness: Positive


class GravityBase(Block):
    model: Literal["gravity_base"]
    diameter: Annotated[float, BeforeValidator(number(0.01))]
    height: Annotated[float, BeforeValidator(number(0.01))]
    mass: Positive
    shear_modulus: Positive
    poisson_ratio: Annotated[float, BeforeValidator(number(0, 0.5))]
    soil_density: Positive


SimpleFoundation = CoupledSprings | Fixity | GravityBase
