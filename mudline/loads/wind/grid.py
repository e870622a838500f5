"""A record of the wind on a vertical grid that faces it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mudline.arrays import Floats
from mudline.paging import pieces, release


@dataclass(frozen=True)
class WindGrid:
    """The whole wind, mean included, in its own axes: x downwind, y to its left and z up from still water.

    `y` and `z` rise evenly. `velocity` is (times, len(z), len(y), 3), the first sample at time zero and one
    every `step`. A `periodic` record would go on with its first sample one step after its last.
    `speed` is the mean at the hub, at which the frozen turbulence travels.

    `tower` is (times, points, 3), at y = 0 and in a TurbSim file's order: the first point is at the grid's
    lowest z, and each of the others is one vertical spacing further down.
    """

    y: Floats
    z: Floats
    step: float
    velocity: NDArray[np.float32]
    periodic: bool
    speed: float
    tower: NDArray[np.float32] | None = None

    @property
    def duration(self) -> float:
        """How long a run the record can drive without repeating itself."""
        return self.step * (len(self.velocity) - (not self.periodic))

    @property
    def tower_z(self) -> Floats:
        """The heights of the tower's points, falling."""
        count = 0 if self.tower is None else self.tower.shape[1]
        return self.z[0] - (self.z[1] - self.z[0]) * np.arange(count)

    @property
    def axis_z(self) -> Floats:
        """The heights of the tower's points and the rows, rising."""
        return np.concatenate([self.tower_z[:0:-1], self.z])

    def line(self, heights: Floats) -> Floats:
        """(times, heights, 3) at y = 0: linear between the points, and below the lowest that one holds."""
        sideways, weights = hats(self.y, np.zeros(1))[0], hats(self.axis_z, heights)
        below, found = len(self.axis_z) - len(self.z), np.zeros((len(self.velocity), len(heights), 3))
        for piece in pieces(self.velocity):
            for height, row in np.argwhere(weights):
                if self.tower is not None and row < below:
                    middle: Any = self.tower[piece, below - row]
                else:
                    middle = sum(
                        own * self.velocity[piece, row - below, j] for j, own in enumerate(sideways) if own
                    )
                found[piece, height] += weights[height, row] * middle
            release(self.tower)
        return found

    def disc_weights(self, height: float, radius: float) -> Floats:
        """Each point's share, (len(z), len(y)), in the average over a disc centred at y = 0 and this height."""
        rings, angles = radius * np.sqrt((np.arange(64) + 0.5) / 64), 2 * np.pi * (np.arange(128) + 0.5) / 128
        places = (rings[:, None] * np.exp(1j * angles)).ravel()
        return hats(self.z, height + places.imag).T @ hats(self.y, places.real) / len(places)

    def disc(self, height: float, radius: float) -> Floats:
        """The record of u averaged over that disc."""
        weights = np.zeros(self.velocity.shape[1:], np.float32)
        weights[:, :, 0] = self.disc_weights(height, radius)
        flat = self.velocity.reshape(len(self.velocity), -1)
        return np.concatenate([flat[piece] @ weights.ravel() for piece in pieces(flat)], dtype=float)


def hats(points: Floats, places: Floats) -> Floats:
    """The matrix that interpolates linearly from rising `points` to `places`."""
    return np.array([np.interp(places, points, unit) for unit in np.eye(len(points))]).T
