"""The turbine's controller: generator torque below rated wind, collective pitch above it, and the stops.

It has the structure of ROSCO (Abbas et al. 2022), and the NREL 5 MW baseline (Jonkman et al. 2009) is a special case
of it. Speeds and torques are those of the rotor's shaft, and everything is in SI units with radians.
"""

from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.kernels.compiled import inlined
from mudline.loads.rotor.aeroelastic.wind_estimator import STATES as ESTIMATOR_STATES
from mudline.loads.rotor.aeroelastic.wind_estimator import TorqueTable, estimate_wind
from mudline.loads.rotor.operation import FEATHERED

(
    PITCH,
    PITCH_RATE,
    TORQUE,
    BRAKE,
    COMMAND,
    PITCH_INTEGRAL,
    TORQUE_INTEGRAL,
    LAST_GAIN,
    STOP_PITCH,
    ESTIMATOR,
) = range(10)
FILTERS = ESTIMATOR + ESTIMATOR_STATES
SPEED_FILTER, WIND_FILTER, REFERENCE_FILTER, SMOOTHER, SCHEDULE_FILTER, ACTUATOR, TORQUE_FILTER, NOTCHES = (
    range(8)
)
"""Each filter has three states: its output, that output's rate, and its last input."""

_SMOOTHER_PITCH = np.radians(30)


class TorqueControl(NamedTuple):
    """With a `curve` of speeds and torques, the torque is read from it. Otherwise a PI loop holds a reference speed:
    that of the `tip_speed_ratio`, or else the minimum or the rated speed, with `constant` times the squared speed
    between.

    Above rated wind the torque is `rated`, or holds the power if that is `constant_power`.
    """

    curve: Floats
    constant: float
    tip_speed_ratio: float
    proportional: float
    integral: float
    minimum_speed: float
    rated_speed: float
    rated: float
    maximum: float
    rate: float
    power: float
    constant_power: bool


class PitchControl(NamedTuple):
    """`gains` has rows of pitches, proportional gains and integral gains, and `minimum` rows of winds and pitches.

    Once the pitch is a `margin` above its minimum, the torque is that of rated wind.
    The integral gain scales what the integral gains in a step, or with `scales_integral` all that it holds.
    """

    gains: Floats
    minimum: Floats
    speed: float
    maximum: float
    rate: float
    margin: float
    scales_integral: bool


class Stop(NamedTuple):
    """From this `time` the blades feather. The generator goes on, or lets go; a `brake` is a torque."""

    time: float = np.inf
    pitch_rate: float = 0.0
    generating: bool = False
    brake: float = 0.0


class Controller(NamedTuple):
    """`filters` has, for each filter, its angular frequency and damping ratio; a notch also has its numerator's ratio.

    A ratio of 0 makes a filter of first order, and a frequency of 0 passes everything.
    `smoothing` has the gains on the pitch and on the lack of power, which part the two loops' reference speeds.
    A controller that is not `active` leaves the pitch and the torque as they are.
    """

    active: bool
    torque: TorqueControl
    pitch: PitchControl
    filters: Floats
    smoothing: tuple[float, float]
    table: TorqueTable
    stop: Stop
    state: Floats


@inlined
def _look_up(table: Floats, row: int, place: float) -> float:
    """Linear in the first row, with the ends held."""
    low, high = 0, table.shape[1] - 1
    if not table[0, low] < place < table[0, high]:
        return float(table[row, high if place >= table[0, high] else low])
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table[0, middle] <= place else (low, middle)
    weight = (place - table[0, low]) / (table[0, high] - table[0, low])
    return float(table[row, low] + weight * (table[row, high] - table[row, low]))


@inlined
def _filtered(controller: Controller, number: int, value: float, step: float) -> float:
    """Advance a filter by the trapezoidal rule."""
    state, at = controller.state, FILTERS + 3 * number
    omega, ratio = controller.filters[number, 0], controller.filters[number, 1]
    miss, half = (value + state[at + 2]) / 2 - state[at], omega * step / 2
    state[at + 2] = value
    if not omega:
        state[at] = value
    elif not ratio:
        state[at] += 2 * half / (1 + half) * miss
    else:
        mean_rate = (state[at + 1] + omega * half * miss) / (1 + 2 * ratio * half + half * half)
        state[at], state[at + 1] = state[at] + step * mean_rate, 2 * mean_rate - state[at + 1]
    if number >= NOTCHES:
        return float(value - 2 * (ratio - controller.filters[number, 2]) / omega * state[at + 1])
    return float(state[at])


@inlined
def _within(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@inlined
def _loop(state: Floats, at: int, proportional: float, gained: float, low: float, high: float) -> float:
    """A PI loop whose integral keeps within the limits of its output."""
    state[at] = _within(state[at] + gained, low, high)
    return _within(state[at] + proportional, low, high)


@inlined
def rated_torque(control: TorqueControl, speed: float) -> float:
    return min(control.power / max(speed, 1e-9) if control.constant_power else control.rated, control.maximum)


@inlined
def _torque(
    controller: Controller, speed: float, wind: float, shift: float, pitched: bool, step: float
) -> float:
    control, state = controller.torque, controller.state
    low, high = 0.0, rated_torque(control, speed)
    if control.curve.shape[1]:
        above_rated = pitched or speed >= control.curve[0, -1]
        return high if above_rated else min(_look_up(control.curve, 1, speed), control.maximum)
    if control.tip_speed_ratio:
        best = control.tip_speed_ratio * wind / controller.table.radius
        reference = min(_filtered(controller, REFERENCE_FILTER, best, step), control.rated_speed) - max(
            shift, 0.0
        )
    elif pitched:
        reference, low = control.rated_speed, high
    elif (
        speed > (control.minimum_speed + control.rated_speed) / 2
        or control.minimum_speed >= control.rated_speed
    ):
        reference = control.rated_speed - max(shift, 0.0)
        low = min(control.constant * speed**2, high) if control.minimum_speed < control.rated_speed else 0.0
    else:
        reference, high = control.minimum_speed, min(control.constant * speed**2, high)
    excess = speed - max(reference, control.minimum_speed)
    return _loop(
        state, TORQUE_INTEGRAL, control.proportional * excess, control.integral * excess * step, low, high
    )


@inlined
def speed_shift(controller: Controller, pitch: float, power: float) -> float:
    """Positive above rated wind, where it keeps the torque at its limit; negative below, where it keeps the pitch at
    its minimum. `pitch` is measured from that minimum."""
    on_pitch, on_power = controller.smoothing
    lack = 1 - power / controller.torque.power
    return (on_pitch * pitch / _SMOOTHER_PITCH - on_power * lack) * controller.pitch.speed


@inlined
def control(controller: Controller, time: float, step: float, speed: float) -> None:
    """Advance to this `time`, at which the shaft has this `speed`."""
    if not controller.active:
        return
    state, pitching, stop, before = (
        controller.state,
        controller.pitch,
        controller.stop,
        controller.state[PITCH],
    )
    measured = _filtered(controller, SPEED_FILTER, speed, step)
    wind = 0.0
    if controller.table.torque.size:
        held = _filtered(controller, TORQUE_FILTER, state[TORQUE], step)
        wind = estimate_wind(controller.table, state, ESTIMATOR, measured, before, held, step)
    for notch in range(NOTCHES, len(controller.filters)):
        measured = _filtered(controller, notch, measured, step)
    minimum, command = (
        _look_up(pitching.minimum, 1, _filtered(controller, WIND_FILTER, wind, step)),
        state[COMMAND],
    )
    shift = speed_shift(controller, max(command - minimum, 0.0), state[TORQUE] * speed)
    shift = _filtered(controller, SMOOTHER, shift, step)

    pitched = command >= minimum + pitching.margin and time <= stop.time
    torque = _torque(controller, measured, wind, shift * (time <= stop.time), pitched, step)
    if time > stop.time:
        state[PITCH] = state[COMMAND] = min(
            state[STOP_PITCH] + stop.pitch_rate * (time - stop.time), FEATHERED
        )
        state[BRAKE] = stop.brake
    else:
        scheduled = _filtered(controller, SCHEDULE_FILTER, command, step)
        excess = measured - pitching.speed + min(shift, 0.0)
        proportional, integral = (
            _look_up(pitching.gains, 1, scheduled),
            _look_up(pitching.gains, 2, scheduled),
        )
        if pitching.scales_integral and state[LAST_GAIN]:
            state[PITCH_INTEGRAL] *= integral / state[LAST_GAIN]
        state[LAST_GAIN] = integral
        wanted = _loop(
            state, PITCH_INTEGRAL, proportional * excess, integral * excess * step, minimum, pitching.maximum
        )
        state[COMMAND] = _within(wanted, command - pitching.rate * step, command + pitching.rate * step)
        state[PITCH] = state[STOP_PITCH] = _filtered(controller, ACTUATOR, state[COMMAND], step)
    state[PITCH_RATE], reach = (state[PITCH] - before) / step, controller.torque.rate * step
    state[TORQUE] = _within(torque, state[TORQUE] - reach, state[TORQUE] + reach)
    if time > stop.time + 1e-9 and not stop.generating:
        state[TORQUE] = 0.0
