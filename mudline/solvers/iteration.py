"""The fixed-point iteration of a step, on the forces at a set of points: its first guess, its test and its speed-up."""

from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.kernels.compiled import inlined
from mudline.kernels.lanes import LANES, copy, lanes_of, load, size_of, store, total

TOLERANCE = 1e-5
"""The nonlinear forces have settled when they change by less than this share of their summed size."""

MOST_ITERATIONS = 40

MEMORY = 6
"""How many past iterations `_accelerate` draws on before it starts afresh."""

SETTLED, GOING, STUCK = range(3)


class Points(NamedTuple):
    """The `forces` gave the `motion`, and the motion gives the `trial` forces. Each has the points' first axes in its
    first half and their second axes in the other, and `before` has a row of motions for each of two past steps.

    `past` is the room of `_accelerate`. Its length says how many axes are iterated on: in one plane, the second ones
    never move.
    """

    motion: Floats
    forces: Floats
    trial: Floats
    before: Floats
    past: Floats


class Progress(NamedTuple):
    """Of an iteration: how many trials it has judged, the least change among them, and the count of `_accelerate`."""

    judged: int
    least: float
    remembered: int


@inlined
def remember(points: Points) -> None:
    """Take the present motion as that of the past steps too."""
    for step in range(2):
        copy(points.motion, 0, points.before, step * len(points.motion), len(points.motion))


@inlined
def extrapolate(points: Points) -> None:
    """Move on by a step, along the parabola through the last three motions."""
    motion, before, older = points.motion, points.before, len(points.motion)
    for i in range(0, points.past.shape[2], LANES):
        now, last = load(motion, i), load(before, i)
        store(motion, i, 3.0 * (now - last) + load(before, older + i))
        store(before, older + i, last)
        store(before, i, now)


@inlined
def judge(points: Points, size: float, progress: Progress) -> tuple[int, Progress]:
    """Unless the forces have settled or are stuck, replace them by a better guess. `size` is that of all forces."""
    (_, forces, trial, _, past), (judged, least, remembered) = points, progress
    if not judged:
        copy(trial, 0, forces, 0, len(trial))
        return GOING, Progress(1, np.inf, -1)
    changes = lanes_of(0.0)
    for i in range(0, past.shape[2], LANES):
        changes += size_of(load(trial, i) - load(forces, i))
    moved = total(changes)
    if moved <= TOLERANCE * size + 1e-15:
        return SETTLED, progress
    if judged == MOST_ITERATIONS or not moved < 1000 * min(least, moved):
        return STUCK, progress
    return GOING, Progress(judged + 1, min(least, moved), _accelerate(past, remembered, trial, forces))


@inlined
def _dot(past: Floats, first: int, second: int, count: int) -> float:
    found = lanes_of(0.0)
    for i in range(0, count, LANES):
        found += load(past, first + i) * load(past, second + i)
    return total(found)


@inlined
def _accelerate(past: Floats, count: int, trial: Floats, forces: Floats) -> int:
    """Replace `forces` by the blend of past trials with the least residual (Anderson 1965, from memory).

    past[i] holds a change in the residual, made orthonormal, and the change in the trial that went with it.
    The first `count` are in use, and the last holds the last residual and trial. A count of -1 starts afresh.
    Returns the new count.
    """
    points = past.shape[2]
    new, last = 2 * points * max(count, 0), 2 * points * MEMORY
    for i in range(0, points, LANES):
        tried = load(trial, i)
        residual = tried - load(forces, i)
        store(past, new + i, load(past, last + i) - residual)
        store(past, new + points + i, load(past, last + points + i) - tried)
        store(past, last + i, residual)
        store(past, last + points + i, tried)
        store(forces, i, tried)
    if count < 0:
        return 0
    whole = _dot(past, new, new, points)
    for old in range(0, new, 2 * points):
        share = _dot(past, old, new, points)
        for i in range(0, 2 * points, LANES):
            store(past, new + i, load(past, new + i) - share * load(past, old + i))
    left = _dot(past, new, new, points) if count else whole
    if not left > 1e-8 * whole:
        return 0
    scale = 1 / np.sqrt(left)
    for i in range(0, 2 * points, LANES):
        store(past, new + i, scale * load(past, new + i))
    for old in range(0, new + 1, 2 * points):
        share = _dot(past, old, last, points)
        for i in range(0, points, LANES):
            store(forces, i, load(forces, i) - share * load(past, old + points + i))
    return (count + 1) % MEMORY
