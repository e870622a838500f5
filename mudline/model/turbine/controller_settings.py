"""The controller of a case's rotor: the settings that it gives, and the others tuned from the rotor's sensitivities."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mudline.arrays import Complexes, Floats
from mudline.case.blocks.blade import Performance
from mudline.case.blocks.controller import Controller as Given
from mudline.case.blocks.controller import Filter
from mudline.case.blocks.rotor import FilledRotor
from mudline.case.schema import Case, refusal
from mudline.loads.rotor.aeroelastic.controller import Controller, PitchControl, Stop, TorqueControl
from mudline.loads.rotor.aeroelastic.tuning import SteadyRotor, loop_pole, pitch_gains
from mudline.loads.rotor.aeroelastic.wind_estimator import PITCHES, RATIOS, TorqueTable
from mudline.loads.rotor.blade import ELEMENTS
from mudline.loads.rotor.operation import FEATHERED
from mudline.loads.wind.grid import hats
from mudline.model.turbine.aerodynamics import BladeShape, blade_of, blade_shape
from mudline.model.turbine.operating_schedule import RPM, minimum_pitch

HERTZ = 2 * np.pi

PITCH_FREQUENCY, TORQUE_FREQUENCY, FILTER_FREQUENCY = 0.4, 0.2, 2.0
"""Those of a tuned controller, as multiples of the rated speed. The reference turbines' controllers lie round them."""

DAMPING_RATIO = 0.7
SAMPLE_TIME = 0.025
PITCH_MARGIN = np.radians(1)


def build_controller(case: Case, rotor: FilledRotor, inertia: float) -> Controller:
    """It is not active on a rotor that is parked or idling."""
    given, (lowest, rated), stop = rotor.controller or Given(), RPM * np.array(rotor.rpm), Stop()
    operating, floor = rotor.state == "operating", minimum_pitch(rotor)
    limits = np.array([floor.wind, floor.values])
    if rotor.pitch is not None:
        limits = np.array([[0.0], [np.radians(rotor.pitch)]])
    rated_torque = given.rated_torque or (rotor.rated_power or 1) / rated
    tuned = _Tuning(blade_shape(rotor), case.site.air_density, rotor.tilt) if operating else None

    curve = np.zeros((2, 0))
    if given.torque_curve:
        curve = np.array([RPM * np.array(given.torque_curve.rpm), given.torque_curve.torque])
    constant = given.torque_constant or 0.0
    if tuned and not (constant or given.tip_speed_ratio or given.torque_curve):
        constant = _torque_constant(tuned, float(limits[1].min()))
    omega = TORQUE_FREQUENCY * rated
    proportional, integral = given.torque_gains or (2 * DAMPING_RATIO * omega * inertia, omega**2 * inertia)
    torque = TorqueControl(
        curve,
        constant,
        given.tip_speed_ratio or 0.0,
        proportional,
        integral,
        minimum_speed=min(lowest, top := min(RPM * (given.torque_rpm or np.inf), rated)),
        rated_speed=top,
        rated=rated_torque,
        maximum=given.maximum_torque or 1.1 * rated_torque,
        rate=given.torque_rate or np.inf,
        power=rotor.rated_power or rated_torque * rated,
        constant_power=bool(given.constant_power),
    )
    gains: Floats = np.zeros((3, 1))
    if table := given.pitch_gains:
        gains = np.array([np.radians(table.pitch), table.proportional, table.integral])
    elif tuned and rotor.pitch is None:
        gains = _tuned_gains(case, tuned, given, torque, rated, inertia)
    pitch_rate = np.radians(given.pitch_rate or 8 * min(126 / rotor.diameter, 1) ** 2)
    highest = FEATHERED if rotor.pitch is None else float(limits[1, 0])
    pitch = PitchControl(
        gains, limits, rated, highest, pitch_rate, PITCH_MARGIN, bool(table and table.scales_integral)
    )

    if operating and (event := rotor.shutdown):
        brake = (
            rated_torque * (event.kind == "emergency") if event.brake_torque is None else event.brake_torque
        )
        stop = Stop(event.time, np.radians(event.pitch_rate), event.kind == "normal", brake)
    torques: Floats = np.zeros((0, 0))
    if tuned and (given.tip_speed_ratio or limits.shape[1] > 1):
        torques = (
            _given_table(given.estimator_table, rotor, tuned)
            if given.estimator_table
            else _torque_table(tuned)
        )
    model = TorqueTable(torques, rotor.diameter / 2, inertia, given.sample_time or SAMPLE_TIME)
    smoothing = given.smoothing or ((0.0, 0.0) if given.torque_curve else (1.0, 0.05))
    return Controller(operating, torque, pitch, _filters(given, rated), smoothing, model, stop, np.zeros(0))


def _filters(given: Given, rated: float) -> Floats:
    """In the order of `controller.SPEED_FILTER` and those after it. The slow ones default to ROSCO's."""

    def row(own: Filter | None, frequency: float, ratio: float = 0.0) -> list[float]:
        return [HERTZ * own.frequency, own.damping_ratio or 0.0, 0.0] if own else [frequency, ratio, 0.0]

    notches = [[HERTZ * each.frequency, each.width, each.width * each.gain] for each in given.notches or ()]
    slow = [
        row(given.wind_filter, HERTZ / 30),
        row(given.reference_filter, HERTZ / 30),
        row(given.smoothing_filter, HERTZ / 10),
    ]
    speed = row(given.speed_filter, FILTER_FREQUENCY * rated, DAMPING_RATIO)
    return np.array(
        [speed, *slow, row(given.schedule_filter, 0), row(given.pitch_actuator, 0), speed, *notches]
    )


class _Tuning(NamedTuple):
    """What is found from these is kept for the next case that has the same."""

    shape: BladeShape
    density: float
    tilt: float

    @property
    def steady(self) -> SteadyRotor:
        return SteadyRotor(blade_of(self.shape), self.density, np.radians(self.tilt), np.zeros((ELEMENTS, 2)))


def _given_table(table: Performance, rotor: FilledRotor, tuned: _Tuning) -> Floats:
    """Its edges are held."""
    rows, columns = hats(np.array(table.tip_speed_ratio), RATIOS), hats(np.radians(table.pitch), PITCHES)
    return np.asarray(
        tuned.density * np.pi / 16 * rotor.diameter**3 * rows @ table.torque @ columns.T, order="C"
    )


@lru_cache(maxsize=8)
def _torque_table(tuned: _Tuning) -> Floats:
    return tuned.steady.torque_table()


@lru_cache(maxsize=8)
def _torque_constant(tuned: _Tuning, pitch: float) -> float:
    return tuned.steady.torque_constant(pitch)


@lru_cache(maxsize=8)
def _sensitivities(tuned: _Tuning, speed: float, torque: float, pole: complex) -> Complexes | None:
    return tuned.steady.sensitivities(speed, torque, pole)


def _tuned_gains(
    case: Case, tuned: _Tuning, given: Given, torque: TorqueControl, speed: float, inertia: float
) -> Floats:
    frequency = HERTZ * given.pitch_frequency if given.pitch_frequency else PITCH_FREQUENCY * speed
    ratio = given.pitch_damping_ratio or DAMPING_RATIO
    if (
        found := _sensitivities(tuned, speed, torque.rated, loop_pole(frequency, ratio))
    ) is None or not found.size:
        raise refusal(
            case,
            f"the rotor does not reach {torque.rated * speed:.4g} W at its rated speed in any wind, so no "
            "pitch controller can be tuned; give the power in watts, and check the blade and the speeds",
            *("rotor", "rated_power"),
        )
    slope = -torque.rated / speed if torque.constant_power else 0.0
    return pitch_gains(found, inertia, frequency, ratio, slope)
