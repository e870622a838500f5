"""Factors that scale a point load in time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mudline.arrays import Floats


@dataclass(frozen=True)
class Sine:
    period: float

    def at(self, time: Floats) -> Floats:
        return np.sin(2 * np.pi / self.period * time)


@dataclass(frozen=True)
class Record:
    """Linear between its points, and held beyond its ends."""

    time: Floats
    factor: Floats

    def at(self, time: Floats) -> Floats:
        return np.interp(time, self.time, self.factor)

    def mean(self, edges: Floats) -> Floats:
        """The average between successive times."""
        last = np.clip(np.searchsorted(self.time, edges, side="right") - 1, 0, None)
        integral = self._areas[last] + (edges - self.time[last]) * (self.factor[last] + self.at(edges)) / 2
        return np.diff(integral) / np.diff(edges)

    @cached_property
    def _areas(self) -> Floats:
        return np.concatenate([[0], np.cumsum(np.diff(self.time) * (self.factor[1:] + self.factor[:-1]) / 2)])

    def changes(self) -> tuple[Floats, Floats, Floats]:
        """The start, the end and the share of the whole range of every stretch where the factor moves."""
        change = abs(np.diff(self.factor))
        moving = change > 0
        return self.time[:-1][moving], self.time[1:][moving], change[moving] / np.ptp(self.factor)
