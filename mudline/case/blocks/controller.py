"""The block for an aeroelastic rotor's controller. Speeds and torques are those of the rotor's shaft."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, StrictBool, StrictStr, model_validator

from mudline.case.blocks.blade import Performance
from mudline.case.blocks.fields import (
    Block,
    NonNegative,
    NonNegativeSeries,
    Positive,
    Series,
    listed,
    number,
    numbers,
    require_table,
)
from mudline.faults import Fault, shown
from mudline.formats.rosco import read_rosco

ALTERNATIVES = (
    ("torque_curve", "torque_constant", "tip_speed_ratio"),
    ("pitch_gains", "pitch_frequency"),
    ("pitch_gains", "pitch_damping_ratio"),
    ("torque_curve", "torque_gains"),
    ("torque_curve", "torque_rpm"),
)
"""Of each of these groups of keys, a controller takes one at most."""

_Gains = Annotated[tuple[float, float], numbers(number(0), 2)]


class TorqueCurve(Block):
    rpm: NonNegativeSeries  #: Rotor speeds, in rpm. Above the last speed, the torque is that of rated wind.
    torque: NonNegativeSeries  #: The torque at each speed, in N m.

    @model_validator(mode="after")
    def _is_table(self) -> Self:
        require_table(self, "rpm", "torque")
        return self


class PitchGains(Block):
    #: The pitch angles of the gain schedule, in degrees.
    pitch: Annotated[tuple[float, ...], numbers(number(-30, 90))]
    #: The proportional gain at each pitch, in s: radians of pitch for an overspeed of 1 rad/s.
    proportional: Series
    #: The integral gain at each pitch: radians of pitch for each radian of integrated speed error.
    integral: NonNegativeSeries
    #: Whether the gain multiplies the whole integral, as in the NREL 5 MW baseline, or each increment, as in ROSCO.
    scales_integral: StrictBool = False

    @model_validator(mode="after")
    def _is_table(self) -> Self:
        require_table(self, "pitch", "proportional")
        require_table(self, "pitch", "integral")
        return self


class Filter(Block):
    frequency: Positive  #: The corner frequency of a low-pass filter, in Hz.
    #: The filter's damping ratio. If it is given, the filter is of second order; otherwise it is of first order.
    damping_ratio: Positive | None = None


class Notch(Block):
    frequency: Positive  #: The centre frequency of the notch filter, in Hz.
    width: Positive  #: The damping ratio of the filter's poles.
    gain: NonNegative = 0.0  #: The fraction of the signal that passes at the centre frequency.


class Controller(Block):
    """What is left out comes from the preset's controller, or else is tuned."""

    #: A [ROSCO parameter file](import.md#roscos-parameter-file). The other keys override it.
    file: StrictStr | None = None
    torque_curve: TorqueCurve | None = None  #: The torque below rated wind, against the filtered speed.
    #: The torque constant, in N m s². Between the minimum and the rated speed, the torque is this times the squared
    #: speed in rad/s. Default: that of the best tip-speed ratio
    torque_constant: Positive | None = None
    #: The tip-speed ratio that the torque loop tracks, using the estimated wind speed.
    tip_speed_ratio: Positive | None = None
    #: The torque loop's `[proportional, integral]` gains, in N m s and N m. Default: tuned
    torque_gains: _Gains | None = None
    #: The maximum rotor speed that the torque loop holds, in rpm. Default: the rated speed
    torque_rpm: Positive | None = None
    #: The rated torque, in N m. Default: `rated_power` divided by the rated speed
    rated_torque: Positive | None = None
    maximum_torque: Positive | None = None  #: The maximum torque, in N m. Default: 1.1 times the rated torque
    torque_rate: Positive | None = None  #: The limit on the torque's rate, in N m/s. Default: none
    #: `true` keeps the power constant above rated wind, and `false` the torque. Default: `false`
    constant_power: StrictBool | None = None
    pitch_gains: PitchGains | None = None  #: The pitch loop's gain schedule. Default: tuned
    #: The natural frequency that the pitch loop is tuned to, in Hz. Default: 0.4 times the rated 1P frequency
    pitch_frequency: Positive | None = None
    #: The damping ratio that the pitch loop is tuned to. Default: 0.7
    pitch_damping_ratio: Positive | None = None
    #: The maximum pitch rate in operation, in degrees per second. Default: 8; above a diameter of 126 m, it falls in
    #: inverse proportion to the swept area
    pitch_rate: Positive | None = None
    #: The filter that models the pitch actuator's lag behind its command. Default: none
    pitch_actuator: Filter | None = None
    #: The low-pass filter on the measured rotor speed. Default: twice the rated 1P frequency, with a damping ratio of
    #: 0.7
    speed_filter: Filter | None = None
    #: A list of notch filters on the measured rotor speed.
    notches: Annotated[tuple[Notch, ...], BeforeValidator(listed)] | None = None
    #: The coefficients that the wind is estimated with, as lists or a ROSCO file. Default: the rotor's own
    estimator_table: Performance | None = None
    #: The time between the real controller's samples, in s. A shorter one makes the wind estimate faster, as in ROSCO.
    #: Default: 0.025
    sample_time: Positive | None = None
    #: The low-pass filter on the estimated wind that sets the minimum pitch. Default: 1/30 Hz
    wind_filter: Filter | None = None
    #: The low-pass filter on the reference speed that follows from `tip_speed_ratio`. Default: 1/30 Hz
    reference_filter: Filter | None = None
    #: The low-pass filter on the pitch at which the gains are read. Default: none
    schedule_filter: Filter | None = None
    #: The `[pitch, power]` gains of ROSCO's set point smoother. Default: `[1, 0.05]`, and none with `torque_curve`
    smoothing: _Gains | None = None
    #: The low-pass filter on the set point smoother's shift of the reference speed. Default: 0.1 Hz
    smoothing_filter: Filter | None = None
    note: StrictStr | None = None  #: A text that is shown as a warning when the case is used.

    @model_validator(mode="after")
    def _has_one_of_each(self) -> Self:
        for group in ALTERNATIVES:
            if len(given := [key for key in group if getattr(self, key) is not None]) > 1:
                raise Fault(f"contradicts {given[0]}; keep one of the two", given[1])
        return self


def with_controller_file(rotor: Any) -> Any:
    """A rotor block with its controller's file read. The file also gives the keys of the rotor that the block lacks."""
    own = rotor.get("controller") if isinstance(rotor, Mapping) else None
    if isinstance(own, Controller):
        own = dict(own)
    if not isinstance(own, Mapping) or (name := own.get("file")) is None:
        return rotor
    if not isinstance(name, str):
        raise Fault(f"found {shown(name)} where a path belongs; put it in quotes", "controller", "file")
    try:
        rosco = read_rosco(name)
    except Fault as fault:
        raise Fault(str(fault), "controller", "file") from None
    notes = [*(f"{feature} is left out" for feature in rosco.features), *rosco.differences]
    note = {"note": f"from {Path(name).name}, {'; '.join(notes)}"} if notes else {}
    supplied = {key: value for key, value in rosco.rotor.items() if rotor.get(key) is None}
    return {**rotor, **supplied, "controller": overlaid(rosco.controller | note, {**own, "file": None})}


def overlaid(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """A controller's keys, with others in their place. A key also displaces its alternatives."""
    own = {key: value for key, value in own.items() if value is not None}
    displaced = {key for group in ALTERNATIVES if own.keys() & group for key in group}
    return {key: value for key, value in base.items() if key not in displaced} | own
