"""The state that a run starts from: the turbine's steady operation on a fixed hub, in the wind of time 0 held still.

The controller's steady states lie on one path of speed, pitch and torque. The trim is the point of that path where
the rotor's torque, averaged over a turn, equals the generator's. A few turns in time then let the flaps, the airfoils
and the wake reach their periodic motion.
"""

from collections.abc import Callable
from math import ceil

import numpy as np
from scipy.optimize import brentq

from mudline.arrays import Floats
from mudline.errors import AnalysisError
from mudline.kernels.compiled import kernel
from mudline.loads.rotor.aeroelastic import controller as held
from mudline.loads.rotor.aeroelastic import signals as row
from mudline.loads.rotor.aeroelastic import turbine as at
from mudline.loads.rotor.aeroelastic.controller import Controller, Stop
from mudline.loads.rotor.aeroelastic.dynamic_inflow import AXIAL_BALANCE
from mudline.loads.rotor.aeroelastic.dynamics import advance_rotor, begin_step, end_step
from mudline.loads.rotor.aeroelastic.turbine import Turbine
from mudline.loads.rotor.aeroelastic.wind_estimator import start_estimator, table_torque
from mudline.loads.rotor.vectors import dot

RUNAWAY = 1.5
"""Of the rated speed. A turbine's safety system trips near 1.2, and a grid loss in a gust stays below this."""

_POSITIONS, _SWEEPS = 4, 4
_STEPS_PER_TURN, _TURNS = 120, 2
_SLOW_SECONDS, _SLOW_STEP = 4.0, 0.02
_PITCH_SPACING = np.radians(8)


@kernel
def _settle(turbine: Turbine, azimuths: Floats, sweeps: int) -> float:
    """Sweep the azimuths with static flaps and airfoils, and return the mean torque of the last sweep.

    Where there are several azimuths, the blades share one induction, since the wake is slow against a turn.
    """
    rotor, blades, mode, zero, torque = turbine.rotor, turbine.blades, turbine.mode, (0.0, 0.0, 0.0), 0.0
    wake, count, elements = turbine.wake.state, len(blades), len(turbine.blade.radius)
    for _ in range(sweeps):
        torque = 0.0
        for azimuth in azimuths:
            rotor[at.AZIMUTH] = azimuth
            torque += dot(
                advance_rotor(turbine, np.inf, 0.0, (0.0, 0.0), zero, zero)[1], turbine.placing.shaft
            )
            for each in range(count):
                stiffness = mode.stiffness + rotor[at.SPEED] ** 2 * mode.centrifugal
                blades[each, at.FLAP] += 0.7 * turbine.equations[each, at.DRIVE] / stiffness
            for state in range(AXIAL_BALANCE * (len(azimuths) > 1)):
                for first in range(state * count * elements, (state * count + 1) * elements):
                    mean = 0.0
                    for each in range(count):
                        mean += wake[first + each * elements] / count
                    for each in range(count):
                        wake[first + each * elements] = mean
    return torque / len(azimuths)


@kernel
def _run_on_fixed_hub(turbine: Turbine, step: float, signals: Floats, loads: Floats, mass: Floats) -> None:
    """A step for each row of `signals` and of `loads`."""
    still = np.zeros(6)
    for number in range(len(signals)):
        begin_step(turbine, step, signals[number], still, loads[number], mass)
        end_step(turbine, signals[number], still, still)


class Trim:
    """Brings a turbine's states to time 0. It finds the `signals`, the `load` on the hub and the `mass` there, and the
    `mean_signals` and the `mean_load` over a turn. The loads and the mass are as `dynamics.begin_step` gives them.
    """

    def __init__(self, turbine: Turbine, azimuth: float, signals: int) -> None:
        self._turbine, self._azimuth, self._signals = turbine, azimuth, signals
        self._idle = turbine._replace(controller=turbine.controller._replace(active=False, stop=Stop()))
        self._turn = azimuth + 2 * np.pi / turbine.blade.blades * np.arange(_POSITIONS) / _POSITIONS
        if not np.isnan(turbine.drivetrain.locked_pitch):
            self._turn = azimuth + 2 * np.pi * np.arange(2 * _POSITIONS) / (2 * _POSITIONS)
        self.mass = np.zeros((6, 6))

    def torque(self, speed: float, pitch: float, turning: bool = True) -> float:
        turbine = self._turbine
        turbine.rotor[at.SPEED], turbine.controller.state[held.PITCH] = speed, pitch
        turbine.rotor[at.SPIN_UP] = turbine.blades[:, at.FLAP_RATE] = turbine.blades[
            :, at.FLAP_ACCELERATION
        ] = 0
        if turning:
            return _settle(turbine, self._turn, _SWEEPS)
        return _settle(turbine, self._turn[:1], _POSITIONS * _SWEEPS)

    def parked(self, pitch: float) -> None:
        self._turbine.rotor[at.HELD] = 1
        self.torque(0.0, pitch, turning=False)
        self._finish()

    def idling(self, pitch: float, wind: float) -> None:
        """At the stable speed nearest to standstill at which the air's torque vanishes, which may be backwards."""
        slow = 0.0
        spacing = np.copysign(0.1 * max(wind, 1.0) / self._turbine.blade.tip, self.torque(slow, pitch, False))
        for _ in range(300):
            if self.torque(slow + spacing, pitch, False) * spacing <= 0:
                slow = self._root(lambda speed: self.torque(speed, pitch, False), slow, slow + spacing, 1e-5)
                break
            slow += spacing
        self.torque(slow, pitch, False)
        self._finish()

    def operating(self, wind: float) -> None:
        """`wind` is a first guess of the controller's estimate. That estimate moves the path, so the two are
        iterated."""
        turbine, controller, bias = self._turbine, self._turbine.controller, 0.0
        estimated, place = controller.table.torque.size > 0, None
        for correction in range(2):
            for _ in range(12 if estimated else 1):
                path = steady_path(controller, wind)
                place = self._balance(path, bias, place)
                speed, pitch, torque = _along(path, place)
                before, wind = wind, _estimate(controller, speed, pitch, torque) if estimated else wind
                if abs(wind - before) < 2e-3 * wind:
                    break
            static = self.torque(speed, pitch)
            start_controller(controller, speed, pitch, torque, wind)
            self._finish()
            if not correction:
                bias = self.mean_signals[row.AIR_MOMENT : row.AIR_MOMENT + 3] @ turbine.placing.shaft - static

    def _balance(self, path: Floats, bias: float, near: float | None) -> float:
        """The place on the path, counted in its rows. Of several, the highest is the one that is not stalled."""

        def excess(place: float) -> float:
            speed, pitch, torque = _along(path, place)
            return self.torque(speed, pitch) + bias - torque

        last = len(path) - 1
        high = last - 1 if near is None else min(int(near) + 1, last)
        while high < last and excess(high) > 0:
            high += 1
        if high == last and not excess(last) <= 0:
            raise AnalysisError(
                f"the rotor runs away in the wind of time 0: at a pitch of {np.degrees(path[last, 1]):.3g} degrees, "
                f"the generator cannot hold it below {RUNAWAY:g} times its rated speed; check rotor.pitch, "
                "rotor.locked_pitch and rotor.rated_power"
            )
        while high > 0 and excess(high - 1) <= 0:
            high -= 1
        return self._root(excess, high - 1, high, 1e-3) if high else 0.0

    @staticmethod
    def _root(function: Callable[[float], float], one: float, other: float, tolerance: float) -> float:
        """The nearer end, if the function has one sign at both."""
        ends = {one: function(one), other: function(other)}
        if ends[one] * ends[other] > 0:
            return min(ends, key=lambda end: abs(ends[end]))
        return float(brentq(lambda x: ends[x] if x in ends else function(x), one, other, xtol=tolerance))

    def _finish(self) -> None:
        """Turn at a fixed speed up to time 0, and free the shaft for a last, tiny step."""
        turbine, rotor = self._idle, self._turbine.rotor
        speed = rotor[at.SPEED]
        turning = abs(speed) * _STEPS_PER_TURN * 0.25 > 2 * np.pi
        per_turn = max(_STEPS_PER_TURN, ceil(2 * np.pi / abs(speed) / 0.05)) if turning else 1
        step = 2 * np.pi / abs(speed) / per_turn if turning else _SLOW_STEP
        count = _TURNS * per_turn if turning else round(_SLOW_SECONDS / step)
        rotor[at.TIME], rotor[at.AZIMUTH] = -count * step, self._azimuth - speed * count * step
        signals, loads = np.zeros((count, self._signals)), np.zeros((count, 6))
        fixed = turbine._replace(drivetrain=turbine.drivetrain._replace(inertia=1e30))
        _run_on_fixed_hub(fixed, step, signals, loads, self.mass)
        self.mean_signals, self.mean_load = signals[-per_turn:].mean(axis=0), loads[-per_turn:].mean(axis=0)
        rotor[at.TIME], rotor[at.AIR_WORK : at.WIND] = -1e-9, 0
        turbine.met[:] = [[np.inf], [-np.inf]]
        _run_on_fixed_hub(turbine, 1e-9, signals[:1], loads[:1], self.mass)
        self.signals, self.load = signals[0], loads[0]
        # The generator holds the mean speed, and passes its torque to the nacelle.
        shaft = np.array(turbine.placing.shaft)
        self.mean_load[3:] += (
            (self.signals[row.TORQUE] / turbine.blade.tip - self.mean_load[3:] @ shaft)
            * shaft
            * (not rotor[at.HELD])
        )


def _along(path: Floats, place: float) -> tuple[float, float, float]:
    speed, pitch, torque = (float(np.interp(place, np.arange(len(path)), column)) for column in path.T)
    return speed, pitch, torque


def steady_path(controller: Controller, wind: float) -> Floats:
    """Rows of speed, pitch and torque at which the controller rests when it estimates this wind, as the wind's
    torque rises. It starts near standstill, and ends in overspeed at the highest pitch."""
    control, pitching = controller.torque, controller.pitch
    minimum = float(np.interp(wind, *pitching.minimum))

    def rated(speed: float) -> float:
        return float(held.rated_torque.py_func(control, speed))  # type: ignore[attr-defined]

    if control.curve.size:
        below = control.curve.T.tolist()
    elif control.tip_speed_ratio:
        best = control.tip_speed_ratio * wind / controller.table.radius
        below = [[float(np.clip(best, control.minimum_speed, control.rated_speed)), 0.0]]
    else:
        speeds = np.linspace(control.minimum_speed, control.rated_speed, 12).tolist()
        below = [[speeds[0], 0.0], *([each, min(control.constant * each**2, rated(each))] for each in speeds)]
    if not control.curve.size or below[-1][1] < rated(below[-1][0]):
        below.append([below[-1][0], rated(below[-1][0])])
    top = min(pitching.maximum, max(minimum, np.radians(56)))
    pitches = np.linspace(minimum, top, ceil((top - minimum) / _PITCH_SPACING) + 1)
    return np.array(
        [
            (0.02 * pitching.speed, minimum, below[0][1]),
            *((speed, minimum, torque) for speed, torque in below),
            *((pitching.speed, pitch, rated(pitching.speed)) for pitch in pitches),
            (RUNAWAY * pitching.speed, top, rated(RUNAWAY * pitching.speed)),
        ]
    )


def _estimate(controller: Controller, speed: float, pitch: float, torque: float) -> float:
    """The wind at which the estimator rests. The lowest one gives it, if several do."""
    winds = np.arange(1.0, 60.0, 0.5)
    model = table_torque.py_func  # type: ignore[attr-defined]

    def excess(wind: float) -> float:
        return float(model(controller.table, wind, speed, pitch) - torque)

    high = next((wind for wind in winds[1:].tolist() if excess(wind) > 0), winds[-1])
    return Trim._root(excess, high - 0.5, high, 1e-4)


def start_controller(controller: Controller, speed: float, pitch: float, torque: float, wind: float) -> None:
    """Put every integral and every filter at rest."""
    state, control = controller.state, controller.torque
    state[[held.PITCH, held.COMMAND, held.STOP_PITCH, held.PITCH_INTEGRAL]] = pitch
    state[[held.TORQUE, held.TORQUE_INTEGRAL]] = torque
    if controller.table.torque.size:
        state[held.ESTIMATOR : held.FILTERS] = start_estimator(controller.table, wind, speed, pitch)
    above = pitch - np.interp(wind, *controller.pitch.minimum)
    values = np.full(len(controller.filters), speed)
    values[[held.WIND_FILTER, held.SCHEDULE_FILTER, held.ACTUATOR, held.TORQUE_FILTER]] = (
        wind,
        pitch,
        pitch,
        torque,
    )
    values[held.REFERENCE_FILTER] = control.tip_speed_ratio * wind / controller.table.radius
    values[held.SMOOTHER] = held.speed_shift.py_func(controller, above, torque * speed)  # type: ignore[attr-defined]
    state[held.FILTERS :] = np.outer(values, [1, 0, 1]).ravel()
