"""The `structure` block."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, StrictBool, StrictStr, model_validator

from mudline.case.faults import Fault, suggestion
from mudline.case.fields import (
    TALLEST,
    Block,
    NonNegative,
    Number,
    Positive,
    PositivePair,
    Span,
    Vector,
    number,
    numbers,
    require_stack,
)

MOST_ELEMENTS = 20_000


class Material(Block):
    youngs_modulus: Positive
    poisson_ratio: Annotated[float, BeforeValidator(number(-1, 0.5, strict=True))] | None = None
    shear_modulus: Positive | None = None
    density: Positive
    yield_strength: Positive | None = None

    @model_validator(mode="after")
    def _one_shear_property(self) -> Self:
        if self.poisson_ratio is None and self.shear_modulus is None:
            raise Fault("give poisson_ratio (0.3 for steel) or shear_modulus")
        if self.poisson_ratio is not None and self.shear_modulus is not None:
            raise Fault(
                f"{self.shear_modulus:g} and poisson_ratio {self.poisson_ratio:g} each fix the other; "
                "remove one of them",
                "shear_modulus",
            )
        return self

    @property
    def rigidity(self) -> float:
        """The shear modulus, given or derived."""
        return self.shear_modulus or self.youngs_modulus / (2 + 2 * (self.poisson_ratio or 0))


class Tube(Block):
    z: Span
    diameter: PositivePair
    thickness: PositivePair
    material: StrictStr

    @model_validator(mode="after")
    def _wall_fits(self) -> Self:
        for diameter, thickness in zip(self.diameter, self.thickness, strict=True):
            if thickness > diameter / 2:
                raise Fault(
                    f"thickness {thickness:g} exceeds the radius {diameter / 2:g}: millimetres? "
                    f"Lengths are in metres, so {thickness:g} mm is {thickness / 1000:g}",
                    "thickness",
                )
        return self


class PointMass(Block):
    z: Number
    mass: NonNegative


class RotorNacelle(Block):
    mass: NonNegative
    offset: Vector = (0.0, 0.0, 0.0)
    inertia: Annotated[tuple[float, float, float], numbers(number(0), 3)] = (0.0, 0.0, 0.0)


class Damping(Block):
    ratio: NonNegative | None = None
    frequencies: Annotated[tuple[float, float], numbers(number(0, strict=True), 2)] | None = None
    mass: NonNegative | None = None
    stiffness: NonNegative | None = None
    include_soil: StrictBool = True

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        coefficients = self.mass is not None or self.stiffness is not None
        if self.ratio is None:
            if self.frequencies is not None or not coefficients:
                raise Fault(
                    "give a ratio (with frequencies if you like), or the coefficients mass and stiffness"
                )
        elif coefficients:
            raise Fault(
                f"{self.ratio:g} contradicts the coefficients mass and stiffness; keep one form", "ratio"
            )
        elif self.ratio >= 1:
            raise Fault(
                f"{self.ratio:g} is critical damping or more: per cent? "
                f"Write {self.ratio:g} % as {self.ratio / 100:g}",
                "ratio",
            )
        return self


def _shear_coefficient(value: Any) -> Any:
    if not isinstance(value, str):
        return number(0, strict=True)(value)
    if value not in ("cowper", "rigid"):
        raise Fault(f"'{value}' is not available; {suggestion(value, ['cowper', 'rigid'])} Or give a number")
    return value


class Structure(Block):
    materials: Mapping[StrictStr, Material]
    column: tuple[Tube, ...]
    tower_base: Number | None = None
    masses: tuple[PointMass, ...] = ()
    rna: RotorNacelle | None = None
    element_length: Positive | None = None
    shear_coefficient: Annotated[float | Literal["cowper", "rigid"], BeforeValidator(_shear_coefficient)] = (
        "cowper"
    )
    self_weight: StrictBool = True
    flooded: StrictBool = True
    damping: Damping | None = None

    @model_validator(mode="after")
    def _whole_column(self) -> Self:
        if not self.column:
            raise Fault("the list is empty; give at least one tube", "column")
        require_stack([tube.z for tube in self.column], "column", "z")
        for index, tube in enumerate(self.column):
            if tube.material not in self.materials:
                remedy = suggestion(tube.material, self.materials) if self.materials else "define it there"
                raise Fault(
                    f"'{tube.material}' is not in structure.materials; {remedy}", "column", index, "material"
                )
        height = self.top - self.bottom
        if height > TALLEST:
            raise Fault(
                f"is {height:g} m tall, and the limit is {TALLEST} m; heights are in metres", "column"
            )
        if self.element_length and height / self.element_length > MOST_ELEMENTS:
            raise Fault(
                f"{self.element_length:g} m cuts the {height:g} m column into "
                f"{height / self.element_length:.3g} elements, and the limit is {MOST_ELEMENTS}; "
                "lengthen it, or leave it out",
                "element_length",
            )
        return self

    @property
    def bottom(self) -> float:
        return self.column[0].z[0]

    @property
    def top(self) -> float:
        return self.column[-1].z[1]
