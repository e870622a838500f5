"""The times of a run: a base step, halved as often as needed round short events."""

from dataclasses import dataclass
from math import ceil
from typing import NamedTuple

import numpy as np

from mudline.arrays import Booleans, Floats, Integers

RING_DOWN = 512
"""After an event each finer step lasts this many of its own lengths, for the modes that it alone resolves."""


class Events(NamedTuple):
    """Stretches of time, and the longest step that resolves each."""

    start: Floats
    end: Floats
    step: Floats


@dataclass(frozen=True)
class Schedule:
    """`steps[i]` leads from `time[i]` to `time[i + 1]`. `on_base` indexes the times of the base step."""

    time: Floats
    steps: Floats
    on_base: Integers

    def edges(self, first: int, last: int) -> Floats:
        """The bounds of the intervals that times `first` to `last` stand for in the trapezoidal rule."""
        times = self.time.take(np.arange(first - 1, last + 2), mode="clip")
        return np.asarray((times[1:] + times[:-1]) / 2)

    @property
    def shortest_step(self) -> float:
        """Without the last base step, which may be a remainder."""
        return float(self.steps[: self.on_base[-2] or None].min())

    def every(self, count: int) -> Booleans:
        """A mask of every `count`-th base time, and the last."""
        mask = np.zeros(len(self.time), bool)
        mask[self.on_base[::count]] = mask[-1] = True
        return mask


def halvings(duration: float, step: float, events: Events) -> Integers:
    """How often each base step is halved."""
    count = max(ceil(duration / step - 1e-6), 1)
    needed = np.ceil(np.log2(step / events.step) - 1e-9).astype(int)
    levels = np.zeros(count, int)
    for level in range(1, needed.max(initial=0) + 1):
        fine = needed >= level
        first = np.floor(events.start[fine] / step - 1e-6)
        after = np.ceil(events.end[fine] / step + RING_DOWN / 2**level - 1e-6)
        opened, closed = (
            np.bincount(np.clip(at, 0, count).astype(int), minlength=count + 1) for at in (first, after)
        )
        levels[np.cumsum(opened - closed)[:-1] > 0] = level
    return levels


def halvings_for_table(duration: float, step: float, times: Floats, count: int) -> Integers:
    """How often each of `count` base steps is halved to be no longer than the gaps between these times in it.

    For the times of a schedule with this base step, that gives the schedule again.
    """
    bounds, gaps = np.append(step * np.arange(count), duration), np.diff(times)
    shortest, middles = np.full(count + 2, np.inf), times[:-1] + gaps / 2
    np.minimum.at(shortest, np.searchsorted(bounds, middles), gaps)
    return np.ceil(np.log2(np.maximum(np.diff(bounds) / shortest[1:-1], 1)) - 1e-3).astype(int)


def schedule(duration: float, step: float, levels: Integers) -> Schedule:
    """The last base step is shorter if the duration is not a whole number of them."""
    lengths = np.full(len(levels), step)
    remainder = duration - step * (len(levels) - 1)
    if remainder < step * (1 - 1e-6):
        lengths[-1] = remainder
    counts = 2**levels
    on_base = np.concatenate([[0], np.cumsum(counts)])
    steps = np.repeat(lengths / counts, counts)
    within = np.arange(len(steps)) - np.repeat(on_base[:-1], counts)
    time = np.repeat(step * np.arange(len(levels)), counts) + within * steps
    return Schedule(np.append(time, duration), steps, on_base)
