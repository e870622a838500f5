"""Watches a turbine through a run, and ends the run where its loads would stop meaning anything."""

from collections.abc import Callable

import numpy as np

from mudline.arrays import Floats
from mudline.errors import AnalysisError
from mudline.loads.rotor.aeroelastic.trim import RUNAWAY
from mudline.loads.rotor.aeroelastic.turbine import STEP, Turbine
from mudline.model.turbine.aerodynamics import Blades
from mudline.model.turbine.operating_schedule import RPM
from mudline.model.turbine.rigid_rotor import RigidRotor

LARGEST_FLAP = 0.35
"""Of the tip's radius. The flap mode is linear."""

FEWEST_FLAP_STEPS = 10
"""In a period. The flap is advanced explicitly, and with fewer steps a failure may be the step's own."""

SPELL, SAMPLING = 60.0, 0.1
SATURATED = 0.5
"""A pitch that is at its rate limit for this fraction of a `SPELL` of seconds is in a limit cycle."""

SWING, SWINGS, REGULARITY = 0.1, 10, 1.2
"""So is a speed that swings by this fraction of the rated speed, this many times in a row, with periods and sizes that
differ by less than this factor. Turbulence does not do that."""

WILD_SWING, WILD_SWINGS = 0.35, 6
"""Nor does it give this many swings of this size within two spells."""


class Supervision:
    def __init__(self, rigid: RigidRotor, turbine: Turbine) -> None:
        self._blades, self._turbine = rigid.aerodynamics, turbine
        self._rated, self._state = turbine.controller.pitch.speed / RPM, rigid.rotor.state
        self._samples = np.zeros((3, 0))
        self._turns: list[tuple[float, float]] = []
        self._ends: list[tuple[float, float]] = []

    def check(self, time: Floats, channel: Callable[[str], Floats]) -> None:
        """Raises `AnalysisError`, or refuses polars that the blades have left."""
        try:
            self._check(time, channel)
        except AnalysisError as error:
            step, turbine = self._turbine.rotor[STEP], self._turbine
            steps = 1 / (step * turbine.mode.frequency(self._rated * RPM))
            if turbine.flexible and steps < FEWEST_FLAP_STEPS:
                raise AnalysisError(
                    f"a step of {step:g} s gives the blades' flap mode only {steps:.2g} steps per period, "
                    f"which can make it unstable, so shorten solver.time_step first. With that step, {error}"
                ) from None
            raise

    def _check(self, time: Floats, channel: Callable[[str], Floats]) -> None:
        speed, turbine = channel("rotor_speed"), self._turbine
        largest = LARGEST_FLAP * turbine.blade.tip
        if (over := abs(speed) > RUNAWAY * self._rated).any():
            remedy = "the blades' pitch and the polars"
            if self._state == "operating":
                remedy = (
                    "the controller's gains and limits, any locked pitch, and the pitch rate of any shutdown"
                )
            falls = -np.diff([speed for when, speed in self._turns if when > time[-1] - SPELL])
            if falls.max(initial=0) > WILD_SWING * self._rated and time[-1] < turbine.controller.stop.time:
                remedy += ". Its speed oscillated strongly before that, so the controller is unstable"
            raise AnalysisError(
                f"the rotor runs away: at {time[over.argmax()]:.4g} s it passes {RUNAWAY * self._rated:.3g} rpm, "
                f"which is {RUNAWAY:g} times its rated speed; check {remedy}"
            )
        if turbine.flexible and (over := abs(channel("blade_tip_deflection")) > largest).any():
            raise AnalysisError(
                f"at {time[over.argmax()]:.4g} s a blade's tip deflects by over {largest:.3g} m, "
                "far beyond what a linear flap mode describes; check rotor.blade_structure, and shorten "
                "solver.time_step to see whether the step caused it"
            )
        assert isinstance(self._blades, Blades)
        self._blades.require_covered(turbine.met.transpose)
        if turbine.controller.active and time[-1] < turbine.controller.stop.time:
            last = self._samples[0, -1] if self._samples.size else -SAMPLING
            at = np.arange(last + SAMPLING, time[-1], SAMPLING)
            new = np.array([at, np.interp(at, time, speed), np.interp(at, time, channel("rotor_pitch"))])
            self._samples = np.hstack([self._samples, new])[:, -round(SPELL / SAMPLING) :]
            if len(at) and (cause := self._saturation() or self._swinging(new)):
                raise AnalysisError(
                    f"the controller is unstable: by {time[-1]:.4g} s {cause}; lower the pitch loop's gains or its "
                    "frequency, or raise the speed filter's frequency (rotor.controller)"
                )

    def _saturation(self) -> str | None:
        rates = abs(np.diff(self._samples[2])) / SAMPLING
        if (rates > 0.95 * self._turbine.controller.pitch.rate).sum() * SAMPLING > SATURATED * SPELL:
            return f"the pitch has been at its rate limit for most of the last {SPELL:g} s"
        return None

    def _swinging(self, samples: Floats) -> str | None:
        """`_turns` has the time and the speed of each turn between large swings, and then of the latest extreme."""
        turns, known, large = self._turns, len(self._turns), SWING * self._rated
        for time, speed in samples[:2, ::5].T.tolist():
            if len(turns) < 2:
                # The first swing counts from the farthest speed so far, since a cycle may lie evenly round the start.
                both = [*self._ends, (speed, time)]
                self._ends = [min(both), max(both)]
                if self._ends[1][0] - self._ends[0][0] > large:
                    turns += sorted((when, value) for value, when in self._ends)
            elif (speed - turns[-1][1]) * (turns[-1][1] - turns[-2][1]) > 0:
                turns[-1] = time, speed
            elif abs(speed - turns[-1][1]) > large:
                turns.append((time, speed))
        if len(turns) == known:
            return None
        times, speeds = np.array(turns[-SWINGS - 2 : -1]).reshape(-1, 2).T
        periods, sizes = times[2:] - times[:-2], abs(np.diff(speeds))
        regular = len(sizes) == SWINGS and all(
            each.max() < REGULARITY * each.min() for each in (periods, sizes)
        )
        wild = (
            (sizes > WILD_SWING * self._rated) & (times[:-1] > turns[-1][0] - 2 * SPELL)
        ).sum() >= WILD_SWINGS
        if regular or wild:
            return f"the speed keeps oscillating by {sizes[-1]:.2g} rpm, with a period of {periods[-1]:.3g} s"
        return None
