"""A record of the wind on a vertical grid that faces it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mudline.arrays import Floats, Integers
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

    def axis(self, samples: slice) -> NDArray[np.float32]:
        """(samples, heights, 3) at y = 0 and the heights `axis_z`."""
        rows = self.velocity[samples]
        flat, (columns, weights) = rows.reshape(len(rows), -1), self._middle
        middle = sum(weight * flat.take(own, axis=1) for own, weight in zip(columns, weights, strict=True))
        below = () if self.tower is None else (self.tower[samples, :0:-1],)
        return np.concatenate([*below, np.asarray(middle)], axis=1)

    def axis_at(self, time: Floats) -> Floats:
        """For each time, u and v at each of `axis_z` in turn. They are linear between the samples."""
        place = time / self.step
        before = np.minimum(place.astype(int), len(self.velocity) + self.periodic - 2)
        first, last = int(before.min()), int(before.max()) + 1
        window = self.axis(slice(first, last + 1))
        if last == len(self.velocity):
            window = np.concatenate([window, self.axis(slice(1))])
        window = window.reshape(len(window), -1)
        level = window[:, np.arange(window.shape[1]) % 3 < 2].astype(float, order="C")
        found: Floats = np.diff(level, axis=0).take(before - first, axis=0)
        found *= (place - before)[:, None]
        found += level.take(before - first, axis=0)
        return found

    @cached_property
    def _middle(self) -> tuple[Integers, list[float]]:
        """The one or two columns at y = 0: where they lie in a sample, and their weights."""
        weights = hats(self.y, np.zeros(1))[0]
        places = np.arange(self.velocity[0].size).reshape(self.velocity.shape[1:]).transpose(1, 0, 2)
        return places[weights > 0], weights[weights > 0].tolist()

    def line(self, heights: Floats) -> Floats:
        """(times, heights, 3) at y = 0: linear between the points, and below the lowest that one holds."""
        weights = np.kron(hats(self.axis_z, heights).T, np.eye(3))
        found = np.empty((len(self.velocity), 3 * len(heights)))
        for piece in pieces(self.velocity):
            np.matmul(self.axis(piece).reshape(-1, len(weights)), weights, out=found[piece])
            release(self.tower)
        return found.reshape(-1, len(heights), 3)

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
