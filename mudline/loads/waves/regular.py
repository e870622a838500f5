"""What every regular wave theory offers, and the inputs they all need."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from mudline.arrays import Floats
from mudline.errors import InputError

# Far beyond any sea or wave tank, and such that no product of the inputs overflows.
_SMALLEST, _LARGEST = 1e-12, 1e12


@dataclass(frozen=True, kw_only=True, eq=False)
class RegularWave(ABC):
    """A steady wave, that travels along x, and whose crest passes x = 0 at time 0.

    z is up from still water, and so are `crest` and `trough`. `period` is the one seen at a fixed place.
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
        """Radians of phase per second, at a fixed place."""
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
        """The height of the surface above still water at x = 0. Elsewhere it comes x / celerity later."""

    def wetted_top(self, time: Floats) -> Floats:
        """The height up to which members at x = 0 are loaded at each time."""
        return self.elevation(time)

    @abstractmethod
    def flow(self, cos: Floats, sin: Floats, z: Floats) -> Floats:
        """Four rows: the velocity along x, without the current, and along z; then the two accelerations.

        Each point has the cosine and sine of its phase k x - omega t, and a height between the seabed and
        `wetted_top`. The three arrays are flat and contiguous.
        """

    def kinematics(self, time: ArrayLike, x: ArrayLike, z: ArrayLike) -> Floats:
        """The four rows of `flow`, at times and places that broadcast together."""
        phase = self.wavenumber * np.asarray(x) - self.angular_frequency * np.asarray(time)
        phase, z = np.broadcast_arrays(phase, np.asarray(z, float))
        return self.flow(np.cos(phase).ravel(), np.sin(phase).ravel(), z.flatten()).reshape(4, *z.shape)

    def _velocity_under_crest(self, z: float) -> float:
        return float(self.kinematics(0, 0, z)[0]) + self.current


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
