"""A rotor about its mean state: its elements' slopes, its slow response to the disc's wind, and its harmonics."""

from collections.abc import Callable

import numpy as np

from mudline.analyses.spectral.load_spectra import Block, Lines
from mudline.arrays import Complexes, Floats
from mudline.errors import warn
from mudline.loads.rotor.elements import element_places
from mudline.loads.rotor.linear import State, element_slopes, wake_response, wake_slopes
from mudline.model.structure.assembly import Model
from mudline.model.turbine.aerodynamics import Blades, Table
from mudline.model.turbine.operating_schedule import SAMPLING
from mudline.model.turbine.rigid_rotor import RigidRotor, on_top
from mudline.model.wind.inflow import Inflow

_SPAN = 0.5
"""The schedule's slopes are taken over this much wind to either side, in m/s, but not past the rated wind."""

_LINE_AZIMUTHS, _HIGHEST_LINE = 360, 60
_NEAR_RATED = 2
"""In standard deviations of the wind at the hub."""

_WANDER = 0.03


class MeanRotor:
    """Its six loads are the force and the moment about the hub, in the wind's axes."""

    def __init__(self, model: Model, inflow: Inflow) -> None:
        self.model, self.inflow = model, inflow
        self.turbine = turbine = RigidRotor(model.case)
        self._operation = turbine.control.operation(inflow, None)
        now = self._operation.at(np.zeros(1))
        self._wind = float(turbine.aerodynamics.equivalent_wind(inflow, np.zeros(1))[0])
        along_shaft = self._wind * np.cos(turbine.pose.tilt)
        self.state = State(along_shaft, float(now.speed[0]), float(now.pitch[0]), now.induced[0])
        self.azimuth = float(self._operation.azimuth[0])
        self._twist = np.concatenate([np.zeros(3), turbine.pose.shaft]) * (self.state.speed > 0)
        self._passed = np.eye(6) - np.outer(self._twist, self._twist)
        """A turning rotor keeps the air's torque from the tower."""
        # As a run would, this refuses a mean wind that the polars do not cover.
        self._turn = self._over_a_turn()
        if inflow.mean.deviation and self.state.speed:
            self._advise()

    def slopes(self, blades: Blades, azimuth: Floats, pitch: Floats) -> tuple[Floats, Floats]:
        """The elements' places, and their `element_slopes`, for a blade at each azimuth with its pitch."""
        pose, radial = blades.pose, blades.pose.radial(azimuth)
        places = element_places(blades.blade._replace(blades=1), pose.hub, pose.shaft, radial[:, None])
        wind = self.inflow.at(np.zeros(len(azimuth)), places)
        found = element_slopes(
            blades.blade, pose.shaft, radial, places, wind, blades.tower, self.state, pitch
        )
        return places, found @ (self.model.case.site.air_density * self._passed)

    def table_response(self, table: Table) -> Callable[[Floats], Complexes]:
        """(frequencies, 6): the loads for a unit of u averaged over the disc."""
        steps = np.diag([0.05, 1e-3, 1e-3])
        state = np.array([[self._wind], [self.state.speed], [self.state.pitch]])
        rise = table.table.loads(*(state + steps))[0] - table.table.loads(*(state - steps))[0]
        thrust = self.model.case.site.air_density * rise / (2 * steps.diagonal())
        slopes = np.vstack([np.outer(thrust, np.append(table.pose.shaft, np.zeros(3))), self._twist])
        drive = self._drive()
        return lambda frequency: drive(frequency) @ slopes

    def blades_response(self, blades: Blades, means: Floats) -> Callable[[Floats], Complexes]:
        """The same, through the wake, the speed, the pitch and the generator alone.

        `means` are the last four `element_slopes`, summed over the blades and averaged over a turn.
        """
        wake, drive = wake_slopes(blades.blade, self.state, blades.locked, SAMPLING), self._drive()
        by_wake = means[:2].transpose(1, 0, 2).reshape(-1, 6)
        by_control = np.vstack([means[2:].sum(axis=1), self._twist])

        def response(frequency: Floats) -> Complexes:
            state = drive(frequency)
            induced = wake_response(wake, frequency, state[:, :3] * [np.cos(blades.pose.tilt), 1, 1])
            return induced.reshape(len(frequency), -1) @ by_wake + state[:, 1:] @ by_control

        return response

    def blocks(self) -> list[Block]:
        """The six loads with their harmonics, and then the pull of any imbalance, which no channel reads."""
        turbine, speed = self.turbine, self.state.speed
        readings: dict[str, tuple[str, Floats]] = {
            name: (unit, turbine.to_hub @ row) for name, (unit, row) in turbine.readings().items()
        }
        blocks = [Block(on_top(self.model, turbine.to_hub), readings, self._lines())]
        if turbine.rotor.imbalance and speed:
            now, earlier = turbine.pose.radial(self.azimuth - np.array([0, np.pi / 2]))
            pull = turbine.rotor.imbalance * speed**2 * (now + 1j * earlier)
            line = Lines(np.array([speed / (2 * np.pi)]), pull[None])
            blocks.append(Block(on_top(self.model, turbine.to_hub[:3]), {}, line))
        return blocks

    def _over_a_turn(self) -> Floats:
        blades = self.turbine.rotor.blades
        turns = self.state.speed and isinstance(self.turbine.aerodynamics, Blades)
        time = np.zeros(_LINE_AZIMUTHS // blades * blades if turns else 1)
        now = self._operation.at(time)
        turned = now._replace(azimuth=self.azimuth + 2 * np.pi * np.arange(len(time)) / len(time))
        return self.turbine.loads(self.inflow, time, turned)[0] @ np.linalg.inv(self.turbine.to_top)

    def _lines(self) -> Lines:
        """Those that are more than rounding."""
        series = 2 * np.fft.rfft(self._turn, axis=0)[: _HIGHEST_LINE + 1] / len(self._turn)
        size = abs(series).max(axis=1)
        orders = 1 + np.flatnonzero(size[1:] > 1e-9 * size.max())
        return Lines(orders * (self.state.speed / (2 * np.pi)), series[orders])

    def _drive(self) -> Callable[[Floats], Complexes]:
        """(frequencies, 4): the rotor's wind, its speed, its pitch and the generator's torque."""
        control, rated = self.turbine.control, self._rated()
        low, high = max(self._wind - _SPAN, self._wind / 2), self._wind + _SPAN
        low, high = (low, min(high, rated)) if self._wind < rated else (max(low, rated), high)
        ends = [(wind, float(control.speed(wind)), float(control.pitch(wind))) for wind in (low, high)]
        first, last = (np.array([*end, self.turbine.aerodynamics.torque(*end, sound=False)]) for end in ends)
        slopes = (last - first) / (high - low) * self.turbine.pose.heading[0]
        lags = np.array([0, 1, 1, 1]) * self.turbine.rotor.lag
        return lambda frequency: slopes / (1 + 2j * np.pi * frequency[:, None] * lags)

    def _rated(self) -> float:
        """The wind at which the blades start to pitch, if they do."""
        pitch = self.turbine.control.pitch
        rising = np.flatnonzero(np.diff(pitch.values) > 0)
        return float(pitch.wind[rising[0]]) if len(rising) else np.inf

    def _advise(self) -> None:
        deviation, rated, speed = self.inflow.mean.deviation, self._rated(), self.turbine.control.speed
        if abs(self._wind - rated) < _NEAR_RATED * deviation:
            warn(
                "near-rated-wind",
                f"the rotor's wind of {self._wind:.3g} m/s is within {_NEAR_RATED} standard deviations of "
                f"the rated {rated:.3g} m/s, where the thrust turns from rising to falling; a linear rotor follows "
                "only one side, so check its slow loads with mudline run",
            )
        wander = float(speed(self._wind + deviation) - speed(self._wind - deviation)) / 2 / self.state.speed
        if abs(wander) > _WANDER and isinstance(self.turbine.aerodynamics, Blades):
            warn(
                "rotor-speed-varies",
                f"the rotor's speed follows the gusts by up to about {abs(wander):.0%}, and the frequency "
                "domain keeps its harmonics at the mean speed; if a mode is that close to a harmonic, check "
                "with mudline run",
            )
