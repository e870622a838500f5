"""How a case's rotor turns and pitches: its schedule, its lag and its shutdown."""

from math import ceil

import numpy as np

from mudline.arrays import Floats
from mudline.case.blocks.rotor import FilledRotor, PitchTable
from mudline.case.schema import Case, refusal
from mudline.errors import warn
from mudline.loads.rotor.blade import ELEMENTS, Blade
from mudline.loads.rotor.momentum import march
from mudline.loads.rotor.operation import FEATHERED, Operation, azimuths
from mudline.loads.rotor.schedule import STRONGEST_WIND, Curve, best_speeds, lagged, rated_pitches
from mudline.model.turbine.aerodynamics import Blades, Table
from mudline.model.wind.inflow import Inflow
from mudline.paging import paged_zeros, pieces
from mudline.reuse import latest

RPM = np.pi / 30
SAMPLING = 0.05
"""The time between samples of the slow state. It does not follow the solver's step."""

MOMENTUM_YAW = 30
USUAL_CUT_OUT = 30
USUAL_RATING = 400
"""In W a square metre, for a rotor that has no rated power."""


class Control:
    def __init__(self, case: Case, rotor: FilledRotor, aerodynamics: Blades | Table) -> None:
        self._case, self._rotor, self._aerodynamics = case, rotor, aerodynamics
        self.parked = rotor.state != "operating"
        self._floor = minimum_pitch(rotor)
        self._fine = float(self._floor.values.min())
        self.speed = Curve(np.zeros(1), np.zeros(1)) if self.parked else self._speeds()
        self.pitch = self._pitches()

    def _speeds(self) -> Curve:
        rotor = self._rotor
        if rotor.schedule:
            return Curve(np.array(rotor.schedule.speed), RPM * np.array(rotor.schedule.rpm))
        return best_speeds(
            self._aerodynamics.torque, rotor.diameter / 2, RPM * rotor.rpm[0], RPM * rotor.rpm[1], self._fine
        )

    def _pitches(self) -> Curve:
        rotor = self._rotor
        if rotor.pitch is not None:
            return Curve(np.zeros(1), np.radians([rotor.pitch]))
        if rotor.schedule and rotor.schedule.pitch:
            return Curve(np.array(rotor.schedule.speed), np.radians(rotor.schedule.pitch))
        if curve := rated_pitches(self._aerodynamics.torque, self.speed, rotor.rated_power or 0, self._fine):
            return curve.at_least(self._floor) if len(self._floor.wind) > 1 else curve
        raise refusal(
            self._case,
            f"the rotor does not reach {rotor.rated_power:g} W in any wind from 1 to {STRONGEST_WIND:g} m/s; "
            "give it in watts, and check the blade and the speeds",
            *("rotor", "rated_power"),
        )

    def operation(self, air: Inflow, duration: float | None) -> Operation:
        """Through a run, starting as if the first wind had always blown; or without a `duration`, for good."""
        rotor, blades = self._rotor, self._aerodynamics
        step = SAMPLING if duration and not self.parked else duration or 1e9
        time = step * np.arange(ceil((duration or 1) / step - 1e-9) + 1)
        wind = blades.equivalent_wind(air, np.minimum(time, duration or 0))
        felt = lagged(wind, step, rotor.lag)
        speed, pitch = self.speed(felt), self.pitch(felt)
        trip = self._feather(time, pitch, duration) if duration else np.inf
        if not self.parked:
            self._check(air.hub_speed, felt[time <= trip])
        if isinstance(blades, Table):
            _warn_if_off_table(blades, wind, speed, pitch)
        if isinstance(blades, Table) or self.parked:
            induced: Floats = np.zeros((len(time), ELEMENTS, 2))
        else:
            first = blades.steady_wake(wind[0], speed[0], pitch[0])
            spin_up = self._case.site.air_density / (rotor.inertia or np.inf)
            states = np.array([wind * np.cos(blades.pose.tilt), speed, pitch])
            speed, induced = _marched(
                blades.blade, step, states, blades.locked, int((time < trip).sum()), spin_up, first
            )
        torque = np.zeros(len(time)) if self.parked else self._steady_torque(felt) * (time < trip)
        self._check_power((torque * speed)[time < trip])
        return Operation(
            step, speed, pitch, induced, azimuths(np.radians(rotor.azimuth), speed, step), torque
        )

    def _steady_torque(self, wind: Floats) -> Floats:
        """The generator's, which balances the rotor on its schedule."""
        low, high = wind.min(), wind.max()
        corners = np.concatenate([self.speed.wind, self.pitch.wind, np.arange(np.ceil(low), high, 0.25)])
        knots = np.unique(np.clip([low, high, *corners], low, high))
        states = zip(knots.tolist(), self.speed(knots).tolist(), self.pitch(knots).tolist(), strict=True)
        return Curve(knots, np.array([self._aerodynamics.torque(*state, sound=False) for state in states]))(
            wind
        )

    def _feather(self, time: Floats, pitch: Floats, duration: float) -> float:
        """Turn `pitch` to feather from the time of a shutdown, which is returned."""
        if (shutdown := self._rotor.shutdown) is None:
            return np.inf
        if shutdown.time >= duration:
            warn(
                "shutdown-after-run",
                f"the shutdown at {shutdown.time:g} s cannot act in a run of {duration:g} s; move it",
            )
        after, first = time >= shutdown.time, np.interp(shutdown.time, time, pitch)
        pitch[after] = np.minimum(
            first + np.radians(shutdown.pitch_rate) * (time[after] - shutdown.time), FEATHERED
        )
        return shutdown.time

    def _check_power(self, power: Floats) -> None:
        """The speed is prescribed, so the generator gives or takes whatever holds it."""
        rotor, mean = self._rotor, power.mean() if len(power) else 0.0
        rating = rotor.rated_power or USUAL_RATING * np.pi / 4 * rotor.diameter**2
        if mean < -0.05 * rating:
            fault = f"drives the rotor with {-mean / 1e6:.3g} MW, where a real one would slow down"
        elif mean > (1.3 if rotor.rated_power else 2.5) * rating:
            fault = f"takes {mean / 1e6:.3g} MW, where a real rotor would overspeed or trip"
        else:
            return
        warn(
            "generator-power",
            f"to hold the scheduled speed the generator {fault}; check the pitch, or park the rotor or shut it down",
        )

    def _check(self, mean: float, felt: Floats) -> None:
        check_wind_range(self._case, self._rotor, mean)
        if len(self.pitch.wind) > 1 and felt.max() > 1.01 * self.pitch.wind[-1]:
            warn(
                "pitch-schedule-exceeded",
                f"the wind reaches {felt.max():.3g} m/s, and the pitch is known only up to {self.pitch.wind[-1]:.3g} "
                "m/s and held there, which overstates the thrust; extend rotor.schedule or the table",
            )


@latest
def _marched(
    blade: Blade, step: float, states: Floats, locked: float, free: int, spin_up: float, first: Floats
) -> tuple[Floats, Floats]:
    """The speed and the induced velocities that `march` gives, for rows of wind, speed and pitch."""
    induced, states = paged_zeros((states.shape[1], *first.shape), float, fraction=1 / 8), states.copy()
    induced[0] = first
    for piece in pieces(induced):
        rows = slice(piece.start, piece.stop + 1)
        wind, speed, pitch = (each[rows] for each in states)
        march(blade, step, wind, speed, pitch, locked, free - piece.start, spin_up, induced[rows])
    return states[1].copy(), induced


def check_wind_range(case: Case, rotor: FilledRotor, mean: float) -> None:
    """For an operating rotor, in this mean wind at the hub."""
    schedule = rotor.schedule
    if schedule and not schedule.speed[0] - 1e-6 <= mean <= schedule.speed[-1] + 1e-6:
        raise refusal(
            case,
            f"the rotor operates from {schedule.speed[0]:g} to {schedule.speed[-1]:g} m/s, but the mean wind at "
            f"the hub is {mean:.4g} m/s; set it to parked, or extend rotor.schedule",
            *("rotor", "state"),
        )
    if not schedule and mean > USUAL_CUT_OUT:
        warn(
            "above-cut-out",
            f"the rotor operates in {mean:.3g} m/s, above any usual cut-out wind speed; set rotor.state to "
            "parked",
        )
    if abs(rotor.yaw_error) > MOMENTUM_YAW:
        warn(
            "large-yaw-error",
            f"momentum theory holds to about {MOMENTUM_YAW} degrees of yaw error, and the rotor operates at "
            f"{rotor.yaw_error:g}; its loads are only rough estimates, and a real turbine would have parked",
        )


def minimum_pitch(rotor: FilledRotor) -> Curve:
    if isinstance(limit := rotor.minimum_pitch, PitchTable):
        return Curve(np.array(limit.speed), np.radians(limit.pitch))
    return Curve(np.zeros(1), np.radians([limit or 0.0]))


def _warn_if_off_table(rotor: Table, wind: Floats, speed: Floats, pitch: Floats) -> None:
    table = rotor.table
    if share := 1 - table.covers(wind, speed, pitch).mean():
        warn(
            "rotor-table-exceeded",
            f"for {share:.1%} of the time the rotor is outside its table, which covers tip-speed ratios "
            f"{table.ratio[0]:g} to {table.ratio[-1]:g} and pitches {np.degrees(table.pitch[0]):g} to "
            f"{np.degrees(table.pitch[-1]):g} degrees, and the coefficients at its edge are held; extend "
            "rotor.performance",
        )
