"""The compiled time loop: Newmark and HHT steps on a factored effective stiffness.

HHT (Hilber, Hughes and Taylor 1977) is written here in terms of the balanced acceleration
b = (a + alpha b_before) / (1 + alpha), where a is the scheme's own. Its equation is then plain equilibrium
at the end of the step, M b + C v + K u = f, so section forces made with b balance the loads exactly.

A step has two iterations, one inside the other. The inner one is on the stiff points: the springs, and the rows of a
damper or a coupled source. The outer one is on the drag, whose first guess is nearly always good enough.

A row of `states` holds u, v and b; the forces along the first axes of the springs and the drag points, and then along
their second ones; the load factors; and any constants, which are left alone. In the work vector each of these is padded
to whole lanes, with zeros.
"""

from typing import Any, NamedTuple

import numpy as np

from mudline.arrays import Floats, Integers
from mudline.kernels.compiled import inlined, kernel
from mudline.kernels.lanes import LANES, copy, lanes_of, load, padded, prefetch, size_of, spread, store, total
from mudline.solvers.coupling import Link, begin_step, end_step, give_back, linked_forces, predict
from mudline.solvers.iteration import GOING, MEMORY, SETTLED, Points, Progress, extrapolate, judge, remember
from mudline.solvers.point_forces import (
    LINES,
    add_changes,
    commit,
    damp,
    drag_forces,
    first_lines,
    scale_springs,
    slide,
    spring_forces,
)
from mudline.solvers.springs import Sliders, SpringTables
from mudline.solvers.system import Damper, Sample
from mudline.solvers.tiles import MORE, Tiles

DONE, STALLED, PAST_LIMIT = range(3)

LEVER = 0.1
"""The drag is judged against this fraction of the stiff points' forces, because it acts on a much longer lever."""


class Places(NamedTuple):
    """Where each part of the work vector starts, after four zeros.

    b = to_balanced u - balanced_lag and v = to_velocity u - velocity_lag, so the lags are known loads. `known` is the
    load without any point's force. `reduced` is the load after the forward sweep, and `swept` is its trailing part
    before the stiff points' `forces` join it. The `motion` of a spring is its displacement, and that of any other
    point its velocity, which has a lag too.
    """

    balanced_lag: int
    velocity_lag: int
    factors: int
    drag_forces: int
    forces: int
    known: int
    swept: int
    reduced: int
    u: int
    v: int
    drag_motion: int
    motion: int
    motion_lag: int
    end: int


class Equations(NamedTuple):
    """What stays the same for a whole run. `at_start` gives the stiff points' motion, and `to_drag` the others'.

    `moving` has how many axes of each of the two are iterated on. `stored` has a row for each of the damper's rows and
    then the link's: its place among the stiff points' forces, and among the drag points'.
    The damping matrix holds the damper's usual part, which the iteration gives back.
    """

    at: Places
    size: int
    moving: tuple[int, int]
    at_start: Tiles
    to_drag: Tiles
    springs: SpringTables
    damper: Damper
    link: Link
    stored: Integers
    limits: Floats


class Scheme(NamedTuple):
    step: float
    alpha: float
    beta: float
    gamma: float


class Factors(NamedTuple):
    """The products for the known loads, and those before, during and after the inner iteration.

    Any `spring_change` is added to the initial slopes, and `linked_mass` to the mass on the link's rows.
    """

    scheme: Scheme
    known: Tiles
    before: Tiles
    during: Tiles
    after: Tiles
    spring_change: Floats
    linked_mass: Floats


@inlined
def _sweep(tiles: Tiles, work: Floats, needed: Floats, start: int, end: int) -> None:
    """work = matrix work, four rows at a time. Rows that have no tile are left as they are.

    Meanwhile a stretch of an array that is `needed` next is fetched, or the step would wait for the memory.
    """
    (places, values), row = tiles, lanes_of(0.0)
    for tile in range(len(places)):
        row += load(values, 8 * tile) * spread(work, places[tile, 0]) + load(values, 8 * tile + 4) * spread(
            work, places[tile, 1]
        )
        if places[tile, 2] != MORE:
            store(work, places[tile, 2], row + load(work, places[tile, 3]))
            row = lanes_of(0.0)
            if start < end:
                prefetch(needed, start)
                prefetch(needed, start + 8)
                start += 16


@kernel
def advance(
    equations: Equations,
    factors: Factors,
    loads: Sample,
    states: Floats,
    acceleration: Floats,
    sliders: Sliders,
    source: Any,
) -> tuple[int, int, int]:
    """Fill `states` from its first row, under the loads in the same rows; return a row, a status and the iterations.

    The row is the last one filled. `acceleration` is the scheme's own; it and `sliders` are kept at that row,
    and so is the state of a coupled `source`. After a stall, the next row holds the last displacements tried.
    The drag is given as (times, 5, points).
    """
    at, n, moving, at_start, to_drag, springs, damper, link, stored, limits = equations
    (load_factors, drag, damping), change = loads, factors.spring_change
    h, alpha, beta, gamma = factors.scheme
    to_acceleration = 1 / (beta * h * h)
    to_velocity, to_balanced = gamma * h * to_acceleration, to_acceleration / (1 + alpha)
    count, width, patterns, drags = len(limits), states.shape[1], load_factors.shape[1], drag.shape[2]
    segments, lines = np.zeros(len(springs.knots), np.int64), np.zeros((LINES, padded(len(springs.knots))))
    points, sweeps = at.known - at.forces, 0
    room, tried = np.zeros(at.end + 8), np.empty_like(sliders.centres)
    work, flow = room[-room.ctypes.data % 64 // 8 :], np.zeros((5, padded(drags)))
    u, v, b, motion_lag = work[at.u :], work[at.v :], np.zeros(count), work[at.motion_lag :]
    signals = work[at.factors + link.signals[0] : at.factors + link.signals[1]]
    inner = _points(work[at.motion : at.motion_lag], work[at.forces : at.known], moving[0])
    outer = _points(work[at.drag_motion : at.motion], work[at.drag_forces : at.forces], moving[1])
    motion, forces, trial, fresh = inner.motion, inner.forces, inner.trial, Progress(0, np.inf, -1)

    copy(states, 0, u, 0, n)
    copy(states, n, v, 0, n)
    copy(states, 2 * n, b, 0, n)
    _sweep(at_start, work, work, 0, 0)
    remember(inner)
    remember(outer)
    first_lines(springs, segments, lines)

    for row in range(1, len(states)):
        for i in range(0, count, LANES):
            velocity, own = load(v, i), load(acceleration, i)
            coasting = load(u, i) + h * velocity + h * h * (0.5 - beta) * own
            store(work, at.velocity_lag + i, to_velocity * coasting - velocity - h * (1 - gamma) * own)
            store(work, at.balanced_lag + i, to_balanced * coasting - alpha / (1 + alpha) * load(b, i))
        copy(load_factors, row * patterns, work, at.factors, patterns)
        for each in range(5 if drags else 0):
            copy(drag, (5 * row + each) * drags, flow, each * flow.shape[1], drags)
        if source is not None:
            predict(link, h, v, b, work[at.balanced_lag :])
            begin_step(source, h, signals, link.velocity, link.load, link.mass)
        _sweep(factors.known, work, states, row * width, (row + 1) * width)
        extrapolate(inner)
        extrapolate(outer)

        size, dragging, next_flow = 0.0, fresh, 5 * drags * (row + 1)
        while True:
            drag_size = drag_forces(flow, outer.motion, outer.trial)
            status, dragging = judge(outer, drag_size + LEVER * size, dragging)
            if status != GOING:
                break
            _sweep(factors.before, work, drag, next_flow, next_flow + 5 * drags)
            holding = fresh
            while True:
                size = spring_forces(springs, segments, lines, motion, trial)
                size += slide(springs, segments, lines, sliders, tried, motion, trial)
                size += scale_springs(springs.scaled, lines, motion, trial)
                add_changes(change, 1.0, motion, trial)
                size += damp(damper, damping, row, motion, trial)
                if source is not None:
                    rate = to_balanced / to_velocity
                    size += linked_forces(link, factors.linked_mass, rate, motion, motion_lag, trial)
                status, holding = judge(inner, size + drag_size, holding)
                if status != GOING:
                    break
                _sweep(factors.during, work, work, 0, 0)
                sweeps += 1
                for axis in range(0, moving[0], max(points // 2, 1)):
                    for i in range(axis + lines.shape[1], axis + points // 2, LANES):
                        store(motion, i, to_velocity * load(motion, i) - load(motion_lag, i))
            _sweep(factors.after, work, work, 0, 0)
            if status != SETTLED:
                break
            for i in range(0, count, LANES):
                store(v, i, to_velocity * load(u, i) - load(work, at.velocity_lag + i))
            _sweep(to_drag, work, work, 0, 0)
        if status != SETTLED:
            copy(u, 0, states, row * width, n)
            return row - 1, STALLED, sweeps

        within = lanes_of(0.0)
        for i in range(0, count, LANES):
            within += size_of(load(u, i)) <= load(limits, i)
        if total(within) < count:
            return row - 1, PAST_LIMIT, sweeps
        commit(springs, segments, tried, sliders)
        add_changes(change, -1.0, motion, forces)
        for i in range(len(damper.rows)):
            outer.forces[stored[i, 1]] += forces[stored[i, 0]] - damper.usual[i] * motion[stored[i, 0]]
        if source is not None:
            give_back(link, factors.linked_mass, -1.0, forces)
            end_step(source, signals, link.velocity, link.acceleration)
            for i in range(len(damper.rows), len(stored)):
                outer.forces[stored[i, 1]] = forces[stored[i, 0]]
        for i in range(0, count, LANES):
            balanced = to_balanced * load(u, i) - load(work, at.balanced_lag + i)
            store(acceleration, i, (1 + alpha) * balanced - alpha * load(b, i))
            store(b, i, balanced)

        place = row * width
        copy(u, 0, states, place, n)
        copy(v, 0, states, place + n, n)
        copy(b, 0, states, place + 2 * n, n)
        place += 3 * n
        for axis in range(2):
            copy(forces, axis * points // 2, states, place, len(segments))
            copy(outer.forces, axis * flow.shape[1], states, place + len(segments), drags)
            place += len(segments) + drags
        copy(work, at.factors, states, place, patterns)
    return len(states) - 1, DONE, sweeps


@kernel
def _points(motion: Floats, forces: Floats, moving: int) -> Points:
    count = len(motion)
    return Points(motion, forces, np.zeros(count), np.zeros((2, count)), np.zeros((MEMORY + 1, 2, moving)))
