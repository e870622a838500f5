"""The blocks for a rotor's aerodynamics: a blade with its polars, or tables of its performance."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, StrictStr, model_validator

from mudline.case.blocks.fields import (
    Block,
    NonNegative,
    NonNegativeSeries,
    Series,
    number,
    numbers,
    plain,
    require_table,
    whole,
)
from mudline.faults import Fault, shown
from mudline.formats.rotor_files import read_blade, read_performance, read_polar

LARGEST_HUB = 0.2
"""The largest hub radius that is inferred from a blade's length, as a share of the tip's radius."""

_Angles = Annotated[tuple[float, ...], numbers(number(-180, 180))]


def _inlined(data: Any, read: Callable[[str], dict[str, Any]], *beside: str) -> Any:
    """A block with its `file` replaced by what the file holds. Only the keys `beside` may stand with a file."""
    if not isinstance(data, Mapping) or data.get("file") is None:
        return data
    if not isinstance(name := data["file"], str):
        raise Fault(f"found {shown(name)} where a path belongs; put it in quotes", "file")
    if rest := [
        str(key) for key, value in data.items() if key not in ("file", *beside) and value is not None
    ]:
        raise Fault(f"'{name}' cannot be combined with {', '.join(rest)}; give the file or the lists", "file")
    return read(name)


def placed_blade(data: Any, tip: float | None) -> Any:
    """A blade block with its file read, and its span moved out by the hub's radius. Any other is left as it is."""
    blade = _inlined(data, read_blade, "hub_radius")
    if blade is data:
        return data
    span, hub = blade["radius"], data.get("hub_radius")
    if hub is not None:
        try:
            hub = number(0)(hub)
        except Fault as fault:
            raise Fault(str(fault), "hub_radius") from None
    elif tip is None:  # The diameter is at fault, and says so itself.
        hub = 0.0
    elif not 0 <= (hub := tip - span[-1]) <= LARGEST_HUB * tip:
        raise Fault(
            f"the blade in '{data['file']}' is {span[-1]:g} m long and the tip is at {tip:g} m, which leaves "
            f"{hub:g} m for the hub's radius; check the diameter, or give hub_radius",
            "file",
        )
    return blade | {"radius": [round(hub + place, 9) for place in span]}


class Blade(Block):
    radius: NonNegativeSeries  #: The distance of each station from the shaft's axis, in m.
    chord: NonNegativeSeries  #: The chord at each station, in m.
    twist: _Angles  #: The twist at each station, in degrees.
    #: The number of each station's polar in `polars`, counted from 1.
    polar: Annotated[tuple[Annotated[int, whole(1, 10_000)], ...], BeforeValidator(plain)]
    #: The prebend at each station, in m, negative upwind as in AeroDyn. Only an aeroelastic or idling rotor has it.
    #: Default: 0
    prebend: Series | None = None
    file: StrictStr | None = None  #: An AeroDyn blade file, in place of the lists.
    #: The hub's radius, in m. It is used only with `file`. Default: the tip's radius minus the blade's length
    hub_radius: NonNegative | None = None
    note: StrictStr | None = None  #: A text that is shown as a warning when the case is used.

    @model_validator(mode="after")
    def _is_table(self) -> Self:
        for key in ("chord", "twist", "polar", *["prebend"] * (self.prebend is not None)):
            require_table(self, "radius", key)
        if self.hub_radius is not None:
            raise Fault(
                f"{self.hub_radius:g} acts only on a file, since radius counts from the shaft's axis; remove it",
                "hub_radius",
            )
        if not any(self.chord):
            raise Fault("is 0 at every station; give the chords in metres", "chord")
        return self


class BladeStructure(Block):
    #: The distance of each station from the shaft's axis, in m. The blade is clamped at the first station.
    radius: NonNegativeSeries
    mass: NonNegativeSeries  #: The mass per length at each station, in kg/m.
    #: The flapwise bending stiffness in N m², at each station.
    flap_stiffness: Annotated[tuple[float, ...], numbers(number(0, strict=True))]
    twist: _Angles | None = None  #: The structural twist in degrees, at each station. Default: 0
    #: The structural damping ratio of the flap mode at standstill, without aerodynamic damping.
    damping_ratio: Annotated[float, BeforeValidator(number(0, 0.5))] = 0.005

    @model_validator(mode="after")
    def _is_table(self) -> Self:
        for key in ("mass", "flap_stiffness", *["twist"] * (self.twist is not None)):
            require_table(self, "radius", key)
        if not any(self.mass):
            raise Fault("is 0 at every station; give it in kg/m", "mass")
        return self


class Polar(Block):
    angle: _Angles  #: Angles of attack, in degrees.
    lift: Series  #: The lift coefficient at each angle.
    drag: NonNegativeSeries  #: The drag coefficient at each angle.
    moment: Series | None = None  #: The moment coefficient at each angle.
    #: `[angle, slope]`: the zero-lift angle in degrees and the slope of the normal force per radian, which are
    #: AeroDyn's `alpha0` and `C_nalpha`. Only `unsteady_airfoils: limited` uses them.
    attached_flow: Annotated[tuple[float, float], numbers(number(), 2)] | None = None
    file: StrictStr | None = None  #: An AeroDyn airfoil file, in place of the lists.
    note: StrictStr | None = None  #: A text that is shown as a warning when the case is used.

    @model_validator(mode="before")
    @classmethod
    def _read_file(cls, data: Any) -> Any:
        return _inlined({"file": data} if isinstance(data, str) else data, read_polar)

    @model_validator(mode="after")
    def _is_table(self) -> Self:
        for key in ("lift", "drag", *["moment"] * (self.moment is not None)):
            require_table(self, "angle", key)
        if self.attached_flow and self.attached_flow[1] <= 0:
            raise Fault(
                f"has a slope of {self.attached_flow[1]:g}; give a positive one, such as 6.3", "attached_flow"
            )
        return self


class Performance(Block):
    tip_speed_ratio: NonNegativeSeries  #: The tip-speed ratio of each row.
    pitch: _Angles  #: The pitch of each column, in degrees.
    thrust: Annotated[tuple[Series, ...], BeforeValidator(plain)]  #: Rows of thrust coefficients.
    torque: Annotated[tuple[Series, ...], BeforeValidator(plain)]  #: Rows of torque coefficients.
    file: StrictStr | None = None  #: A ROSCO file, in place of the lists.

    @model_validator(mode="before")
    @classmethod
    def _read_file(cls, data: Any) -> Any:
        return _inlined(data, read_performance)

    @model_validator(mode="after")
    def _is_table(self) -> Self:
        require_table(self, "pitch", "pitch")
        for key in ("thrust", "torque"):
            require_table(self, "tip_speed_ratio", key)
            for index, row in enumerate(getattr(self, key)):
                if len(row) != len(self.pitch):
                    raise Fault(
                        f"has {len(row)} values and pitch has {len(self.pitch)}; give one for each",
                        key,
                        index,
                    )
        return self
