"""A rotor's slow state through a run: its speed, pitch, azimuth and wake, none of which the tower's motion alters."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from mudline.arrays import Floats, Integers
from mudline.kernels.compiled import kernel

FEATHERED = np.pi / 2


class Instant(NamedTuple):
    """At each of some times, in radians and seconds. `torque` is the generator's."""

    speed: Floats
    pitch: Floats
    azimuth: Floats
    induced: Floats
    torque: Floats


@dataclass(frozen=True)
class Operation:
    """Samples `step` apart, from time 0. `azimuth` is that of the first blade."""

    step: float
    speed: Floats
    pitch: Floats
    induced: Floats
    azimuth: Floats
    torque: Floats

    def at(self, time: Floats, kind: DTypeLike = float) -> Instant:
        """The induced velocities have this `kind` of number."""
        row, share = self._cell(time)
        pitch, torque = (_at(each, row, share) for each in (self.pitch, self.torque))
        induced = np.empty((2, self.induced.shape[1], len(time)), kind)
        _between(self.induced, row, share, induced)
        speed, azimuth = self._turning(row, share)
        return Instant(speed, pitch, azimuth, induced.T, torque)

    def turning(self, time: Floats) -> tuple[Floats, Floats]:
        """The speed and the azimuth alone."""
        return self._turning(*self._cell(time))

    def _turning(self, row: Integers, share: Floats) -> tuple[Floats, Floats]:
        speed = _at(self.speed, row, share)
        return speed, self.azimuth[row] + share * (self.step / 2) * (self.speed[row] + speed)

    def _cell(self, time: Floats) -> tuple[Integers, Floats]:
        place = time / self.step
        row = np.minimum(place.astype(int), len(self.speed) - 2)
        return row, place - row


def _at(samples: Floats, row: Integers, share: Floats) -> Floats:
    before = samples[row]
    return before + share * (samples[row + 1] - before)


@kernel
def _between(samples: Floats, rows: Integers, shares: Floats, transposed: Floats) -> None:
    for step in range(len(rows)):
        row, share = rows[step], shares[step]  # With one sample alone, the row is -1.
        for element in range(samples.shape[1]):
            for way in range(2):
                before = samples[row, element, way]
                transposed[way, element, step] = before + share * (samples[row + 1, element, way] - before)


def azimuths(first: float, speed: Floats, step: float) -> Floats:
    return first + step * np.concatenate([[0], np.cumsum(speed[1:] + speed[:-1]) / 2])
