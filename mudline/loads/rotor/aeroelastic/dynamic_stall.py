"""Unsteady lift and drag from static polars, by the four-state model of Hansen, Gaunaa and Madsen (2004).

Two states delay the angle of attack, as the shed wake does. The other two delay the pressure
at the leading edge and the separation at the trailing edge. The point of separation comes from the static lift
through Kirchhoff's formula, for flow that meets the leading edge and for flow that meets the trailing edge.
Steady flow gives the static polar exactly. The model holds for incompressible flow, and has no leading-edge vortex
and no pitch-rate terms.

Each lag is kept as the amount by which its output is behind its input. Times are in half-chords of travel.
"""

from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.kernels.compiled import inlined
from mudline.kernels.lanes import (
    LANE_NUMBERS,
    LANES,
    floor,
    gather_four,
    gather_two,
    greater,
    lesser,
    load,
    root,
    store,
)
from mudline.loads.rotor.blade import ANGLES, Blade
from mudline.loads.rotor.functions import Lanes
from mudline.reuse import remembered

INDICIAL = ((0.3, 0.14), (0.7, 0.53))
"""The weights and rates with which the lift follows a step in the angle of attack."""

PRESSURE_LAG, SEPARATION_LAG = 1.7, 3.0
"""These and the indicial constants are Leishman and Beddoes's, and the defaults of AeroDyn's `UA_Mod` 4."""

_ATTACK, _SLOW_WAKE, _FAST_WAKE, _PRESSURE, _ATTACHED, _SEPARATION, STATES = range(7)
ATTACK, TRAVEL, LIFT, DRAG, MOMENT, FLOW_ROWS = range(6)
_ROWS = len(ANGLES) - 1
_LEAST_SLOPE = 1.0
"""A section whose lift rises by less than this for a radian is a bluff body, with no stall to delay."""


class Airfoils(NamedTuple):
    """For each element and each of `ANGLES`: `polars` has lift, drag, moment and the lift that full attachment adds
    to full separation, and `attached` is the static fraction of the chord with attached flow.

    `state` has `STATES` rows, with an entry for each element of each blade.
    """

    polars: Floats
    attached: Floats
    least_drag: Floats
    unsteady: bool
    state: Floats


def airfoils(blade: Blade, unsteady: bool, state: Floats) -> Airfoils:
    attached, gain = _attachment(blade.polars[:, :, 0].copy())
    polars = np.concatenate([blade.polars, gain[:, :, None]], axis=2)
    return Airfoils(polars, attached, blade.polars[:, :, 1].min(axis=1), unsteady, state)


@remembered
def _attachment(lifts: Floats) -> tuple[Floats, Floats]:
    attached, gain = np.zeros(lifts.shape), np.zeros(lifts.shape)
    for element, lift in enumerate(lifts):
        for middle in (_ROWS // 2, 0):
            rows = (middle + np.arange(-_ROWS // 4, _ROWS // 4 + 1)) % _ROWS
            fraction, added = _separation(lift[rows])
            attached[element, rows] += fraction
            gain[element, rows] += added
    attached[:, -1], gain[:, -1] = attached[:, 0], gain[:, 0]
    return attached, gain


def _separation(lift: Floats) -> tuple[Floats, Floats]:
    """Over half a turn of angles. Both results fade out between 45 and 90 degrees from its middle."""
    angle = np.linspace(-np.pi / 2, np.pi / 2, len(lift))
    rising = np.flatnonzero((lift[:-1] <= 0) & (lift[1:] > 0) & (abs(angle[:-1]) < np.radians(20)))
    if not len(rising):
        return np.zeros(len(lift)), np.zeros(len(lift))
    row = rising[abs(angle[rising]).argmin()]
    attack = angle - np.interp(0, lift[row : row + 2], angle[row : row + 2])
    secant = np.divide(lift, attack, out=np.full(len(lift), np.inf), where=abs(attack) > np.radians(0.5))
    slope = secant[np.isfinite(secant) & (abs(attack) < np.radians(20))].max()
    if slope < _LEAST_SLOPE:
        return np.zeros(len(lift)), np.zeros(len(lift))
    chord = np.clip(2 * np.sqrt(np.maximum(secant / slope, 0)) - 1, 0, 1)
    for side in (slice(row, None), slice(row, None, -1)):
        chord[side] *= np.cumprod(chord[side] > 0)
    added = np.where(chord > 0, slope * attack * (3 + chord) / (4 + 4 * chord), slope * attack - lift)
    fade = np.clip(2 - abs(angle) / (np.pi / 4), 0, 1)
    return fade * chord**2, fade * added


@inlined
def _lagged(state: Floats, at: int, change: Lanes, time: Lanes) -> Lanes:
    """Advance a lag by a `time` in its own time constants, while its input changes evenly. Returns its growth."""
    before = load(state, at)
    behind = (before + change * (1.0 + 0.5 * time)) / (1.0 + time * (1.0 + 0.5 * time))
    store(state, at, behind)
    return behind - before


@inlined
def _wrapped(angle: Lanes) -> Lanes:
    return angle - 2 * np.pi * floor(angle * (0.5 / np.pi) + 0.5)


@inlined
def _place(element: Lanes, angle: Lanes) -> Lanes:
    """Of this angle, in the rows of all the elements' tables. It lies below its own table's last row, even for NaN."""
    turns = angle * (0.5 / np.pi) + 0.5
    return lesser(greater((turns - floor(turns)) * _ROWS, 0.0), _ROWS - 1e-9) + element * (_ROWS + 1)


@inlined
def coefficients(foils: Airfoils, start: int, elements: int, flow: Floats) -> None:
    """Advance a blade's `elements`, whose states come after `start` others.

    `flow` has `FLOW_ROWS` rows with an entry for each element. The `ATTACK` and the `TRAVEL` in half-chords are read,
    and the `LIFT`, the `DRAG` and the `MOMENT` are written. The processor overlaps short passes better than a long one.
    """
    state, points, endless = foils.state, len(foils.state) // STATES, 0.0 if foils.unsteady else 1e30
    slow, fast, pressure = (
        _SLOW_WAKE * points + start,
        _FAST_WAKE * points + start,
        _PRESSURE * points + start,
    )
    last, separation = _ATTACHED * points + start, _SEPARATION * points + start
    for at in range(0, elements, LANES):
        attack, travel = load(flow, ATTACK * elements + at), load(flow, TRAVEL * elements + at) + endless
        change = _wrapped(attack - load(state, _ATTACK * points + start + at))
        store(state, _ATTACK * points + start + at, _wrapped(attack))
        growth = _lagged(state, slow + at, INDICIAL[0][0] * change, INDICIAL[0][1] * travel)
        growth += _lagged(state, fast + at, INDICIAL[1][0] * change, INDICIAL[1][1] * travel)
        _lagged(state, pressure + at, change - growth, travel * (1 / PRESSURE_LAG))

    # The rows of the results hold the places in the tables until then.
    for at in range(0, elements, LANES):
        element = load(LANE_NUMBERS, 0) + at
        attack = load(flow, ATTACK * elements + at) - load(state, slow + at) - load(state, fast + at)
        store(flow, LIFT * elements + at, _place(element, attack))
        store(flow, DRAG * elements + at, _place(element, attack - load(state, pressure + at)))

    for at in range(0, elements, LANES):
        place, travel = load(flow, DRAG * elements + at), load(flow, TRAVEL * elements + at) + endless
        low, high = gather_two(foils.attached, place)
        delayed = low + (place - floor(place)) * (high - low)
        _lagged(state, separation + at, delayed - load(state, last + at), travel * (1 / SEPARATION_LAG))
        store(state, last + at, delayed)

    for at in range(0, elements, LANES):
        attached = greater(load(state, last + at) - load(state, separation + at), 0.0)
        place = load(flow, LIFT * elements + at)
        row = floor(place)
        (low, high), weight = gather_two(foils.attached, row), place - row
        static = low + weight * (high - low)
        below, above = gather_four(foils.polars, 4.0 * row), gather_four(foils.polars, 4.0 * row + 4.0)
        steady_lift = below[0] + weight * (above[0] - below[0])
        drag, moment = below[1] + weight * (above[1] - below[1]), below[2] + weight * (above[2] - below[2])
        lift = steady_lift + (below[3] + weight * (above[3] - below[3])) * (attached - static)
        form = 0.5 * (root(greater(static, 0.0)) - root(attached)) - 0.25 * (static - attached)
        downwash = load(state, slow + at) + load(state, fast + at)
        drag += downwash * lift + (drag - load(foils.least_drag, at)) * form
        for number, value in enumerate((lift, drag, moment)):
            store(flow, (LIFT + number) * elements + at, value)


@inlined
def record_attack(met: Floats, first: int, attack: Lanes) -> None:
    """Widen the range of angles that four elements have met. `met` has a row of minima and one of maxima."""
    angle, second = _wrapped(attack), met.shape[1] + first
    store(met, first, lesser(angle, load(met, first)))
    store(met, second, greater(angle, load(met, second)))
