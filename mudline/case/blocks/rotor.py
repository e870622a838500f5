"""The block for the rotor."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Discriminator,
    StrictBool,
    Tag,
    ValidationInfo,
    field_validator,
    model_validator,
)

from mudline.case.blocks.blade import Blade, BladeStructure, Performance, Polar, placed_blade
from mudline.case.blocks.controller import Controller, overlaid, with_controller_file
from mudline.case.blocks.fields import (
    TALLEST,
    Block,
    NonNegative,
    NonNegativeSeries,
    Number,
    Positive,
    PositivePair,
    number,
    numbers,
    require_table,
    whole,
)
from mudline.case.blocks.presets import PRESETS
from mudline.case.blocks.presets.preset import Preset
from mudline.case.blocks.rotor_checks import TIP_TOLERANCE, check_keys_agree
from mudline.faults import Fault, shown

_Angle = Annotated[float, BeforeValidator(number(-180, 180))]
_Lean = Annotated[float, BeforeValidator(number(-30, 30))]

_DEFAULTS: dict[str, Any] = {
    "tilt": 0.0,
    "cone": 0.0,
    "overhang": 0.0,
    "lag": 2.0,
    "yaw_error": 0.0,
    "azimuth": 0.0,
    "imbalance": 0.0,
    "nacelle_drag_area": (0.0, 0.0),
    "tower_shadow": True,
    "galloping": True,
    "generator_inertia": 0.0,
    "generator_efficiency": 1.0,
}


class ThrustTable(Block):
    speed: NonNegativeSeries  #: Mean wind speeds at the hub, in m/s.
    coefficient: NonNegativeSeries  #: The thrust coefficient at each wind speed.

    @model_validator(mode="after")
    def _is_table(self) -> Self:
        require_table(self, "speed", "coefficient")
        return self


class PitchTable(Block):
    speed: NonNegativeSeries  #: Wind speeds, in m/s.
    #: The pitch at each wind speed, in degrees.
    pitch: Annotated[tuple[float, ...], numbers(number(-30, 60))]

    @model_validator(mode="after")
    def _is_table(self) -> Self:
        require_table(self, "speed", "pitch")
        return self


def _form(value: Any) -> str:
    return "a table" if isinstance(value, Mapping | Block) else "a number"


def _airfoil_model(value: Any) -> Any:
    if not (isinstance(value, bool) or value == "limited"):
        raise Fault(f"found {shown(value)}; write true, false or limited")
    return value


class Schedule(Block):
    speed: NonNegativeSeries  #: The [rotor's wind](rotor.md#speed-and-pitch), in m/s.
    #: The rotor speed at each wind speed, in rpm.
    rpm: Annotated[tuple[float, ...], numbers(number(0, strict=True))]
    #: The pitch at each wind speed, in degrees.
    pitch: Annotated[tuple[float, ...], numbers(number(-180, 180))] | None = None

    @model_validator(mode="after")
    def _is_table(self) -> Self:
        require_table(self, "speed", "rpm")
        if self.pitch is not None:
            require_table(self, "speed", "pitch")
        return self


class Shutdown(Block):
    time: NonNegative  #: When the blades start to feather, in s.
    #: The generator's torque drops to zero at once in a `grid_loss`, and continues in a `normal` stop. An `emergency`
    #: stop is a grid loss with the brake. The last two need `model: aeroelastic`.
    kind: Literal["grid_loss", "normal", "emergency"] = "grid_loss"
    #: The pitch rate during the shutdown, in degrees per second. Default: 8, and 2 in a `normal` stop
    pitch_rate: Positive = 8.0
    #: The brake's torque in an `emergency` stop, in N m. Default: the rated torque
    brake_torque: NonNegative | None = None

    @model_validator(mode="before")
    @classmethod
    def _gentle(cls, data: Any) -> Any:
        return (
            {"pitch_rate": 2.0, **data}
            if isinstance(data, Mapping) and data.get("kind") == "normal"
            else data
        )

    @model_validator(mode="after")
    def _brakes(self) -> Self:
        if self.brake_torque is not None and self.kind != "emergency":
            raise Fault("acts only in an emergency stop; set kind to emergency, or remove it", "brake_torque")
        return self


class Rotor(Block):
    """A rotor as it was written. `filled` has the defaults and the preset's values too."""

    #: [`nrel-5mw`](rotor.md#the-nrel-5mw-preset) or [`iea-15mw`](rotor.md#the-iea-15mw-preset) supplies the keys that
    #: you leave out, including the required ones.
    preset: Literal["nrel-5mw", "iea-15mw"] | None = None
    #: A `rigid` rotor follows a schedule. An [`aeroelastic`](aeroelastic.md) one has a free shaft, a controller,
    #: flapping blades and unsteady airfoils. Default: `rigid`
    model: Literal["rigid", "aeroelastic"] | None = None
    diameter: Positive  #: The rotor's diameter, in m.
    #: The hub's height z, in m. The rotor's loads act there, on a rigid arm from the top node.
    hub_height: Annotated[float, BeforeValidator(number(-TALLEST, TALLEST))]
    #: The rotor speed in rpm, as `[minimum, maximum]` or one value, for the Campbell check, and for a rotor without a
    #: schedule.
    rpm: PositivePair
    blades: Annotated[int, whole(1, 12)] = 3  #: The number of blades.
    #: The operating state. A `parked` rotor stands still. An `idling` rotor turns freely with feathered blades, so it
    #: needs blades. The state does not change a thrust coefficient.
    state: Literal["operating", "parked", "idling"] = "operating"
    #: The thrust coefficient: a number, or a table that is read at the hub's mean speed.
    thrust_coefficient: (
        Annotated[
            Annotated[NonNegative, Tag("a number")] | Annotated[ThrustTable, Tag("a table")],
            Discriminator(_form),
        ]
        | None
    ) = None
    blade: Blade | None = None  #: [Your own blade](rotor.md#your-own-blades-and-tables), as lists or a file.
    #: A list of airfoil polars, which `blade` requires. Each is given as lists or as the path of an AeroDyn file.
    polars: tuple[Polar, ...] | None = None
    performance: Performance | None = None  #: Thrust and torque coefficients, as lists or a file.
    tilt: _Lean | None = None  #: The tilt of the shaft, in degrees; positive raises the hub end. Default: 0
    cone: _Lean | None = None  #: The cone angle, in degrees, positive upwind. Needs blades. Default: 0
    overhang: Number | None = None  #: How far the hub is upwind of the tower's axis, in m. Default: 0
    #: The rotor speed and the pitch against wind speed, in power production. Default: the best tip-speed ratio within
    #: `rpm`
    schedule: Schedule | None = None
    #: The rated shaft power, in W. The pitch limits the power to this value. Required in wind, unless `pitch` or the
    #: schedule gives the pitch.
    rated_power: Positive | None = None
    #: The pitch in operation below rated power, in degrees: a number (the fine pitch) or a table. `pitch` and the
    #: schedule's pitch override it. Default: 0
    minimum_pitch: (
        Annotated[
            Annotated[float, BeforeValidator(number(-30, 60)), Tag("a number")]
            | Annotated[PitchTable, Tag("a table")],
            Discriminator(_form),
        ]
        | None
    ) = None
    #: The time by which the speed and the pitch lag behind the schedule in power production, in s. Default: 2
    lag: Positive | None = None
    #: The moment of inertia about the shaft, in kg m², generator included. A shutdown and a free shaft require it.
    #: Default: the blades' and the generator's
    inertia: Positive | None = None
    #: The part of `inertia` that belongs to a geared generator, in kg m²: its own inertia times the squared gear
    #: ratio. Default: 0
    generator_inertia: NonNegative | None = None
    #: The ratio of electrical power to shaft power, for the channel `rotor_power`. Default: 1
    generator_efficiency: Annotated[float, BeforeValidator(number(0, 1, strict=True))] | None = None
    blade_structure: BladeStructure | None = None  #: The blade's mass and stiffness, for its flap mode.
    #: `false` keeps an aeroelastic rotor's blades rigid. Default: `true`
    flexible_blades: StrictBool | None = None
    #: `false` gives an aeroelastic rotor static polars, without dynamic stall. `limited` also
    #: [limits the lift](aeroelastic.md#method) to each polar's `attached_flow`, as AeroDyn's `UA_Mod` 3 does.
    #: Default: `true`
    unsteady_airfoils: Annotated[bool | Literal["limited"], BeforeValidator(_airfoil_model)] | None = None
    #: The [controller](aeroelastic.md#the-controller) of an aeroelastic rotor.
    controller: Controller | None = None
    #: The angle from the shaft's downwind direction to the wind's, anticlockwise from above, -180 to 180 degrees.
    #: Default: 0
    yaw_error: _Angle | None = None
    #: Locks every blade at this pitch angle, in degrees, in any state. An angle below 45 degrees on a parked rotor
    #: gives a warning. Default: 90 when parked or idling
    pitch: _Angle | None = None
    locked_pitch: _Angle | None = None  #: Locks blade 1 alone at this pitch angle, in degrees. Needs blades.
    #: The angle of blade 1 from straight up, in degrees, at time 0 or parked. Needs blades or an imbalance. Default:
    #: 0
    azimuth: Annotated[float, BeforeValidator(number(-360, 360))] | None = None
    imbalance: NonNegative | None = None  #: The mass imbalance on blade 1, in kg m. Default: 0
    #: The nacelle's drag areas `[front, side]`, in m², drag coefficient included. Default: `[0, 0]`
    nacelle_drag_area: Annotated[tuple[float, float], numbers(number(0), 2)] | None = None
    #: Whether the tower disturbs the wind at the blades. Needs blades. Default: `true`
    tower_shadow: StrictBool | None = None
    #: `false` keeps [stalled blades](rotor.md#stalled-blades) from adding energy to the motion. Needs blades.
    #: Default: `true`
    galloping: StrictBool | None = None
    shutdown: Shutdown | None = None  #: Feathers an operating rotor. Needs blades, and no `pitch`.

    @property
    def has_blades(self) -> bool:
        """Whether the loads come from blade elements, the user's or the preset's."""
        replaced = self.thrust_coefficient is not None or self.performance is not None
        return self.blade is not None or (self.preset is not None and not replaced)

    @property
    def aeroelastic(self) -> bool:
        return self.model == "aeroelastic"

    @property
    def has_states(self) -> bool:
        """Whether the turbine is advanced from the structure's motion. A rigid one is too, while it idles."""
        return self.aeroelastic or (self.state == "idling" and self.has_blades)

    @property
    def flaps(self) -> bool:
        return self.aeroelastic and self.flexible_blades is not False

    @property
    def filled(self) -> "FilledRotor":
        """This rotor with every default in place. Beside a thrust coefficient the preset adds nothing."""
        values = dict(_DEFAULTS)
        if self.preset and self.thrust_coefficient is None:
            values |= self._from_preset(PRESETS[self.preset])
        values |= {key: value for key, value in self if value is not None}
        if self.preset and self.aeroelastic and not unlike_preset(self):
            values["controller"] = _over_preset(self.preset, self.controller)
        if self.state != "operating":
            values = {"pitch": 90.0} | values | {"shutdown": None}
        return FilledRotor.model_construct(**values)

    def _from_preset(self, preset: Preset) -> dict[str, Any]:
        speed, rpm = preset.schedule
        values = preset.machine | {"schedule": Schedule.model_construct(speed=speed, rpm=rpm)}
        if preset.minimum_pitch:
            speed, pitch = preset.minimum_pitch
            values["minimum_pitch"] = PitchTable.model_construct(speed=speed, pitch=pitch)
        scaled = self.has_blades and self.blade is None
        if scaled:
            values |= {"blade": preset.blade(self.diameter), "polars": self.polars or preset.polars()}
        if scaled and self.state != "operating":
            values |= preset.inertias(self.diameter, self.blades)
        if scaled or (self.has_blades and abs(self.diameter / preset.diameter - 1) <= TIP_TOLERANCE):
            values["blade_structure"] = preset.structure(self.diameter)
        return values

    @model_validator(mode="before")
    @classmethod
    def _supplied(cls, data: Any) -> Any:
        """What the controller's file gives comes before the preset's size."""
        data = with_controller_file(data)
        if not isinstance(data, Mapping) or data.get("preset") is None:
            return data
        # An unknown name takes any size, so that the name is the only fault.
        size = PRESETS.get(str(data["preset"]), PRESETS["nrel-5mw"]).size
        return {**data, **{key: value for key, value in size.items() if data.get(key) is None}}

    @field_validator("blade", mode="before")
    @classmethod
    def _read_blade(cls, blade: Any, info: ValidationInfo) -> Any:
        return placed_blade(blade, info.data["diameter"] / 2 if "diameter" in info.data else None)

    @model_validator(mode="after")
    def _agrees(self) -> Self:
        check_keys_agree(self)
        return self


@lru_cache(maxsize=8)
def _over_preset(preset: str, own: Controller | None) -> Controller:
    return Controller.model_validate(overlaid(PRESETS[preset].controller, dict(own or {})))


class FilledRotor(Rotor):
    """A rotor in which every key that has a default has a value."""

    tilt: float
    cone: float
    overhang: float
    lag: float
    yaw_error: float
    azimuth: float
    imbalance: float
    nacelle_drag_area: tuple[float, float]
    tower_shadow: bool
    galloping: bool
    generator_inertia: float
    generator_efficiency: float


def unlike_preset(rotor: Rotor) -> list[str]:
    """The keys that differ from the preset's by more than its controller allows."""
    if rotor.preset is None:
        return []
    preset = PRESETS[rotor.preset]
    power = preset.machine["rated_power"]
    # A torque curve sets the lowest speed too.
    ends = (0, 1) if "torque_curve" in preset.controller else (1,)
    speeds = [rotor.rpm[end] / preset.size["rpm"][end] for end in ends]
    ratios = {
        "rated_power": ((rotor.rated_power or power) / power, 0.01),
        "rpm": (max(speeds, key=lambda ratio: abs(ratio - 1)), 0.005),
        "diameter": (rotor.diameter / preset.diameter, 0.05),
    }
    return [key for key, (ratio, tolerance) in ratios.items() if abs(ratio - 1) >= tolerance]
