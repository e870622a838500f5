"""A rotor's slow state through a run: its speed, pitch, azimuth and wake, none of which the tower's motion alters."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats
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

    def at(self, time: Floats, wake: bool = True) -> Instant:
        """Without the `wake`, there are induced velocities at no elements."""
        wakes = self.induced.reshape(len(self.induced), -1)
        states, induced = np.empty((4, len(time))), np.empty((len(time), wake * wakes.shape[1]))
        _between(
            float(self.step), self.speed, self.pitch, self.azimuth, wakes, self.torque, time, states, induced
        )
        return Instant(
            states[0], states[1], states[2], induced.reshape(len(time), induced.shape[1] // 2, 2), states[3]
        )


@kernel
def _between(
    step: float,
    speed: Floats,
    pitch: Floats,
    azimuth: Floats,
    wakes: Floats,
    torque: Floats,
    time: Floats,
    states: Floats,
    induced: Floats,
) -> None:
    """All is linear between the samples, but the azimuth, which is the integral of the speed."""
    for at in range(len(time)):
        row = min(int(time[at] / step), len(speed) - 2)  # With one sample alone, this is -1.
        weight = time[at] / step - row
        states[0, at] = speed[row] + weight * (speed[row + 1] - speed[row])
        states[1, at] = pitch[row] + weight * (pitch[row + 1] - pitch[row])
        states[2, at] = azimuth[row] + weight * step / 2 * (speed[row] + states[0, at])
        states[3, at] = torque[row] + weight * (torque[row + 1] - torque[row])
        for each in range(induced.shape[1]):
            induced[at, each] = wakes[row, each] + weight * (wakes[row + 1, each] - wakes[row, each])


def azimuths(first: float, speed: Floats, step: float) -> Floats:
    return first + step * np.concatenate([[0], np.cumsum(speed[1:] + speed[:-1]) / 2])
