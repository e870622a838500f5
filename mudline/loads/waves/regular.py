"""What every regular wave theory offers, and the inputs they all need."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from mudline.arrays import Floats
from mudline.errors import InputError

# Far beyond any sea or wave tank, and such that no product of the inputs overflows.
_SMALLEST, _LARGEST = 1e-12, 1e12


@dataclass(frozen=True, kw_only=True, eq=False)
class RegularWave(ABC):
    """A steady wave, seen from a pile at x = 0 that its crest passes at time 0.

    z is up from still water, and so are `crest` and `trough`. `period` is the one seen at the pile.
    `current` is the time-mean Eulerian current along the wave's travel.
    """

    height: float
    period: float
    depth: float
    current: float
    length: float
    crest: float
    trough: float
    order: int
    warnings: tuple[str, ...]

    @property
    def celerity(self) -> float:
        """The speed of the crest over the ground."""
        return self.length / self.period

    @property
    def wavenumber(self) -> float:
        """Radians of phase per metre."""
        return 2 * math.pi / self.length

    @property
    def angular_frequency(self) -> float:
        """Radians of phase per second, at the pile."""
        return 2 * math.pi / self.period

    @property
    def crest_velocity(self) -> float:
        """The horizontal velocity at the top of the loaded water under the crest, current included."""
        return self._velocity_under_crest(self.wetted_top(np.zeros(1))[0])

    @property
    def bed_velocity(self) -> float:
        """The horizontal velocity at the seabed under the crest, current included."""
        return self._velocity_under_crest(-self.depth)

    @abstractmethod
    def elevation(self, time: Floats) -> Floats:
        """The height of the surface above still water at each time."""

    def wetted_top(self, time: Floats) -> Floats:
        """The height up to which the pile is loaded at each time."""
        return self.elevation(time)

    @abstractmethod
    def kinematics(self, time: Floats, z: Floats) -> tuple[Floats, Floats]:
        """The horizontal velocity, without the current, and the horizontal acceleration.

        `z` has a row of heights for each time, all between the seabed and `wetted_top`.
        Both results have its shape.
        """

    def _velocity_under_crest(self, z: float) -> float:
        velocity, _ = self.kinematics(np.zeros(1), np.full((1, 1), z))
        return float(velocity[0, 0]) + self.current


def check_wave_inputs(height: float, period: float, depth: float, current: float, gravity: float) -> None:
    """Refuse numbers that describe no wave."""
    for name, value, unit in (
        ("wave height", height, "m"),
        ("wave period", period, "s"),
        ("water depth", depth, "m"),
        ("gravity", gravity, "m/s2"),
    ):
        if not (math.isfinite(value) and value > 0):
            raise InputError(f"The {name} is {value:g} {unit}. Give a finite number above zero.")
        if not _SMALLEST <= value <= _LARGEST:
            raise InputError(f"The {name} is {value:g} {unit}, which no real wave has. Check its units.")
    if not abs(current) <= _LARGEST:
        raise InputError(f"The current is {current:g} m/s. Give a real current's speed, or 0 for none.")
