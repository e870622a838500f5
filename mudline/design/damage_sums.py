"""Miner's sums of many series, which arrive in blocks and are never kept.

Each block is only searched for reversals. They wait until a series has enough of them to be counted efficiently.
Whether a step rises is found from the increments in single precision. That can misplace a reversal only across an
increment that is below a millionth of its own terms. The values at the reversals are in double precision.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy import uint64 as index
from numpy.typing import NDArray

from mudline.arrays import Floats, Integers
from mudline.design.rainflow import SPARE, changes, close, note, peel
from mudline.kernels.compiled import inlined, kernel
from mudline.kernels.lanes import copy, prefetch
from mudline.kernels.words import WORD, bits_set, positive_sum

_BIN_SHIFT, _FIRST_BIN, _BINS = 50, 4 * (1023 - 20), 4 * 34
"""A range's bin is the exponent and the two leading bits of its float: four bins for each doubling, from 2^-20."""
_EDGES = ((_FIRST_BIN + np.arange(_BINS + 1, dtype=np.int64)) << _BIN_SHIFT).view(np.float64)
BIN_RANGES = (_EDGES[:-1] + _EDGES[1:]) / 2
"""The middle of each bin of `DamageSums.histograms`."""

_MOST_WAITING = 200
# A series' state: the depth of its residue, how many reversals wait, and whether its last step rose.
_DEPTH, _WAITING, _RISING = range(3)


class DamageSums:
    """Each group of signals yields several series: `weights`, (groups, series, 3), combine its three `terms`.

    With `laws`, (groups, series, any, 4), as m1, c1, m2 and c2, a cycle of range S does min(c1 S^m1, c2 S^m2).
    A series is counted once, however many laws it has. Laws of fewer axes are one for each series.
    """

    def __init__(self, terms: tuple[int, int, int], weights: Floats, laws: Floats) -> None:
        self._shape = weights.shape[:2] + laws.shape[2:-1]
        self._terms, self._weights = terms, np.array(weights, float, order="C")
        shape = weights.shape[0] * weights.shape[1], int(np.prod(self._shape[2:])), 4
        self._laws = np.array(np.broadcast_to(laws, (*self._shape, 4)), float, order="C").reshape(shape)
        self._closed, self._counts = np.zeros(shape[:2]), np.zeros((shape[0], _BINS))
        self._residues, self._waiting = np.empty((shape[0], 32)), np.empty((shape[0], _MOST_WAITING))
        self._states = np.zeros((shape[0], 3), np.int64)
        self._last: Floats | None = None
        self._totals: tuple[Floats, Floats] | None = None

    def add(self, signals: Floats) -> None:
        """`signals` are (groups, any, steps)."""
        if not signals.shape[2]:
            return
        if self._last is None:
            self._last = signals[:, :, :1].astype(float, "C")
        self._follow(np.ascontiguousarray(signals, float), _MOST_WAITING)
        self._last[:], self._totals = signals[:, :, -1:], None

    def sums(self) -> Floats:
        """(groups, series), and the laws' own axis: the damage so far, with the residue as half cycles."""
        return self._with_residue()[0].reshape(self._shape)

    def histograms(self) -> Floats:
        """(groups, series, bins): the cycles so far at each of `BIN_RANGES`. Those below the first bin are left out."""
        return self._with_residue()[1].reshape(*self._shape[:2], _BINS)

    def _follow(self, signals: Floats, most_waiting: int) -> None:
        given, done = (signals, self._last, self._terms, self._weights, self._laws, most_waiting), 0
        while True:
            state = self._states, self._waiting, self._residues, self._closed, self._counts
            if (done := _accumulate(*given, *state, done)) == len(self._laws):  # type: ignore[arg-type]
                return
            self._residues = np.hstack([self._residues, np.empty_like(self._residues)])

    def _with_residue(self) -> tuple[Floats, Floats]:
        if self._totals is None:
            if self._last is not None:
                self._follow(self._last, -1)
            self._totals = self._closed.copy(), self._counts.copy()
            _add_open(self._residues, self._states, self._laws, *self._totals)
        return self._totals


@inlined
def _tally(
    cycles: Floats, bits: Integers, found: int, row: int, laws: Floats, damage: Floats, counts: Floats
) -> None:
    """Add `found` cycles to the sums of a series. `bits` is `cycles`, seen as integers."""
    for law in range(laws.shape[1]):
        m1, c1, m2, c2 = laws[row, law, 0], laws[row, law, 1], laws[row, law, 2], laws[row, law, 3]
        total = 0.0
        # The usual slopes are spared the general power, which costs more than counting the cycle.
        if c1 and (m1 == 3 or m1 == 4 or m1 == 5) and (m2 == 3 or m2 == 4 or m2 == 5):
            for at in range(found):
                size = cycles[0, at]
                first = c1 * (size if m1 > 3 else 1.0) * (size if m1 > 4 else 1.0)
                second = c2 * (size if m2 > 3 else 1.0) * (size if m2 > 4 else 1.0)
                total += cycles[2, at] * size * size * size * min(first, second)
        elif c1:
            for at in range(found):
                total += cycles[2, at] * min(c1 * cycles[0, at] ** m1, c2 * cycles[0, at] ** m2)
        damage[row, law] += total
    for at in range(found):
        place = (bits[0, at] >> _BIN_SHIFT) - _FIRST_BIN
        if place >= 0:
            counts[row, index(min(place, _BINS - 1))] += cycles[2, at]


@inlined
def _value(values: Floats, weights: tuple[float, float, float], at: np.uint64) -> float:
    return float(weights[0] * values[0, at] + weights[1] * values[1, at] + weights[2] * values[2, at])


@inlined
def _reversals(
    values: Floats,
    increments: Floats,
    weights: tuple[float, float, float],
    rising: np.uint64,
    words: NDArray[np.uint64],
    turns: Floats,
    count: int,
) -> int:
    """Append those of one series to `turns`, and return the new count. No branch depends on where they lie.

    `words` is room for each word of bits that holds a reversal, and its first step.
    """
    width, end, word = increments.shape[1], count, index(0)
    singles = np.float32(weights[0]), np.float32(weights[1]), np.float32(weights[2])
    for first in range(0, width, WORD):
        rises = positive_sum(increments, (first, first + width, first + 2 * width), singles)
        bits, rising = changes(rises, rising), rises >> index(WORD - 1)
        words[0, word], words[1, word] = bits, first
        end, word = end + bits_set(bits), word + index(bits != 0)
    bits, word = words[0, 0], index(0)
    for turn in range(count, end):
        turns[index(turn)] = _value(values, weights, words[1, word] + index(trailing_zeros(bits)))
        bits &= bits - index(1)
        spent = index(bits == 0)
        bits, word = bits | words[0, word + index(1)] * spent, word + spent
    return int(end)


@kernel
def _accumulate(
    signals: Floats,
    last: Floats,
    terms: tuple[int, int, int],
    weights: Floats,
    laws: Floats,
    most_waiting: int,
    states: Integers,
    waiting: Floats,
    residues: Floats,
    closed: Floats,
    counts: Floats,
    first: int,
) -> int:
    """Count from series `first` on. Stops at, and returns, the first whose residue would outgrow its row."""
    steps, room, held = signals.shape[2], residues.shape[1], -1
    width, most = -(-steps // WORD) * WORD, steps + _MOST_WAITING + SPARE
    values, words = np.empty((3, steps + 1)), np.zeros((2, width // WORD + 1), np.uint64)
    unaligned = np.empty(3 * width + 16, np.float32)
    increments = unaligned[-np.int64(unaligned.ctypes.data) % 64 // 4 :][: 3 * width].reshape(3, width)
    turns, spare = np.zeros(most), np.zeros(most)
    stack, cycles = np.empty(room + most), np.empty((3, room + most))
    bits = cycles.view(np.int64)
    for row in range(first, len(laws)):
        group, own = divmod(row, weights.shape[1])
        for term in range(3 if group != held else 0):
            values[term, 0], held = last[group, terms[term], 0], group
            copy(
                signals,
                (group * signals.shape[1] + terms[term]) * steps,
                values,
                term * (steps + 1) + 1,
                steps,
            )
            for step in range(steps):
                increments[term, step] = values[term, step + 1] - values[term, step]
            for step in range(steps, width):  # The last increment goes on, so nothing turns beyond it.
                increments[term, index(step)] = values[term, steps] - values[term, steps - 1]
        mix = weights[group, own, 0], weights[group, own, 1], weights[group, own, 2]
        depth, before, rose = states[row, _DEPTH], states[row, _WAITING], states[row, _RISING]
        # The solver has pushed a series' arrays out of the cache, so they are asked for early.
        for at in range(before, min(before + 24, _MOST_WAITING), 8):
            prefetch(waiting, row * _MOST_WAITING + at)
        if not depth:
            residues[row, 0], depth = _value(values, mix, index(0)), 1
        count = _reversals(values, increments, mix, index(rose), words, turns, before)
        rising = rose ^ (count - before) & 1
        if count <= most_waiting:
            copy(turns, before, waiting, row * _MOST_WAITING + before, count - before)
        else:
            copy(waiting, row * _MOST_WAITING, turns, 0, before)
            prefetch(residues, row * room)
            for at in range(_BINS // 8, _BINS * 7 // 8, 8):
                prefetch(counts, row * _BINS + at)
            count, found = peel(turns, count, rising != count & 1, spare, cycles, 0)
            turns[count] = _value(values, mix, index(steps))
            copy(residues, row * room, stack, 0, depth)
            depth, found = close(turns, count + 1, stack, depth, cycles, found)
            if depth > room:
                return row
            copy(stack, 0, residues, row * room, depth)
            _tally(cycles, bits, found, row, laws, closed, counts)
            count = 0
        states[row, _DEPTH], states[row, _WAITING], states[row, _RISING] = depth, count, rising
    return len(laws)


@kernel
def _add_open(residues: Floats, states: Integers, laws: Floats, damage: Floats, counts: Floats) -> None:
    cycles = np.empty((3, residues.shape[1]))
    bits = cycles.view(np.int64)
    for row in range(len(laws)):
        for at in range(1, states[row, _DEPTH]):
            note(cycles, at - 1, residues[row, at - 1], residues[row, at], 0.5)
        _tally(cycles, bits, states[row, _DEPTH] - 1, row, laws, damage, counts)
