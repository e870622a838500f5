"""The `foundation` block."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mudline.case.faults import Fault
from mudline.case.fields import (
    ONE_IF_EQUAL,
    Block,
    NonNegativePair,
    NonNegativeSeries,
    Number,
    PositivePair,
    Span,
    number,
    require_stack,
    require_table,
    varying,
)
from mudline.case.supports import CoupledSprings, Fixity, GravityBase


def _require_curve(block: Block, ordinate: str, at_rest: float, displacement: float) -> None:
    require_table(block, "displacement", ordinate)
    for key, value in (("displacement", displacement), (ordinate, at_rest)):
        if value != 0:
            raise Fault(f"starts at {value:g}; a curve starts from the origin, so put 0 first", key)


class ApiSand(Block):
    depth: Span
    model: Literal["api_sand"]
    loading: Literal["static", "cyclic"]
    friction_angle: Annotated[tuple[float, float], varying(number(10, 55)), ONE_IF_EQUAL]
    subgrade_modulus: PositivePair | None = None
    effective_unit_weight: PositivePair

    @model_validator(mode="after")
    def _modulus_is_known(self) -> Self:
        for angle in self.friction_angle:
            if self.subgrade_modulus is None and not 25 <= angle <= 40:
                raise Fault(
                    f"{angle:g} degrees is outside the table of subgrade moduli, 25 to 40; "
                    "give subgrade_modulus",
                    "friction_angle",
                )
        return self


class ApiClay(Block):
    depth: Span
    model: Literal["api_clay"]
    loading: Literal["static", "cyclic"]
    undrained_strength: NonNegativePair
    strain_50: Annotated[tuple[float, float], varying(number(0, 0.2, strict=True)), ONE_IF_EQUAL]
    j: NonNegativePair = (0.5, 0.5)
    effective_unit_weight: PositivePair


class TableLayer(Block):
    depth: Span
    model: Literal["table"]
    displacement: NonNegativeSeries
    resistance: tuple[NonNegativePair, ...]
    effective_unit_weight: PositivePair | None = None

    @model_validator(mode="after")
    def _is_curve(self) -> Self:
        _require_curve(
            self, "resistance", max(self.resistance[0]) if self.resistance else 0, self.displacement[0]
        )
        return self


Layer = Annotated[ApiSand | ApiClay | TableLayer, Field(discriminator="model")]


class Spring(Block):
    z: Number
    displacement: NonNegativeSeries
    force: NonNegativeSeries

    @model_validator(mode="after")
    def _is_curve(self) -> Self:
        _require_curve(self, "force", self.force[0], self.displacement[0])
        return self


class Clamped(Block):
    model: Literal["clamped"]


class Soil(Block):
    model: Literal["soil"]
    axial: Literal["fixed"] = "fixed"
    layers: tuple[Layer, ...] = ()
    springs: tuple[Spring, ...] = ()

    @model_validator(mode="after")
    def _whole_profile(self) -> Self:
        if not self.layers and not self.springs:
            raise Fault("soil needs layers or springs; give one of them, or use model: clamped", "model")
        if self.layers and self.layers[0].depth[0] != 0:
            raise Fault(
                f"the first layer starts at {self.layers[0].depth[0]:g}; depths run down from the mudline, "
                "so start at 0 (a table of zero resistance leaves a gap on purpose)",
                *("layers", 0, "depth"),
            )
        require_stack([layer.depth for layer in self.layers], "layers", "depth")
        for index, layer in enumerate(self.layers):
            covers_api = any(below.model != "table" for below in self.layers[index + 1 :])
            if layer.effective_unit_weight is None and covers_api:
                raise Fault(
                    "an API layer below needs the weight of this one; add it",
                    *("layers", index, "effective_unit_weight"),
                )
        return self


Foundation = Annotated[Clamped | Soil | CoupledSprings | Fixity | GravityBase, Field(discriminator="model")]
