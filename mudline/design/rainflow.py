"""Rainflow counting by ASTM E1049-85, 5.4.4, without bins: of a whole series, or block by block.

The open reversals, the residue, are a stack. Its top is the latest value, which may yet prove to be no reversal.
A cycle that it closes stays closed when it moves further, so a series may be cut anywhere.
"""

from dataclasses import dataclass

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy import uint64 as index
from numpy.typing import ArrayLike

from mudline.arrays import Floats
from mudline.errors import InputError
from mudline.kernels.compiled import inlined, kernel
from mudline.kernels.lanes import copy
from mudline.kernels.words import WORD, above, bits_set

COUNTING = (
    "rainflow by ASTM E1049, with no bins and no gate; ranges are peak to trough; "
    "what stays open counts as half cycles of weight 0.5; no correction for the mean"
)

SPARE = WORD + 8
"""The room that an array of values or of turns needs beyond its last entry. What lies there does not matter."""

_BLOCK = 4096
_EVEN = 0x5555555555555555


@dataclass(frozen=True, eq=False)
class Cycles:
    """One entry a cycle, in no set order. `counts` are 1, or 0.5 for a half cycle."""

    ranges: Floats
    means: Floats
    counts: Floats

    def equivalent_range(self, slope: float, cycles: float) -> float:
        """The range that does the same damage in this many `cycles`, on an S-N curve of one `slope`."""
        for name, value in (("slope", slope), ("cycles", cycles)):
            if not 0 < value < np.inf:
                raise InputError(f"{name}: found {value}; give a finite number above 0")
        largest = self.ranges.max(initial=0.0)
        return float(largest * (self.counts @ (self.ranges / largest) ** slope / cycles) ** (1 / slope))


def rainflow(series: ArrayLike) -> Cycles:
    """Count the cycles of a series by ASTM E1049, without bins. What stays open counts as half cycles."""
    try:
        values = np.array(series, float, order="C", copy=None)
    except (TypeError, ValueError):
        raise InputError("series: holds something other than numbers; give one list of them") from None
    if values.ndim != 1:
        raise InputError(f"series: has the shape {values.shape}; give one list of numbers")
    if not (finite := np.isfinite(values)).all():
        raise InputError(f"series: item {finite.argmin()} is {values[finite.argmin()]}; remove or mend it")
    cycles = np.empty((3, len(values)))
    return Cycles(*cycles[:, : _count(values, np.empty(len(values)), cycles)])


@inlined
def first_bits(count: int) -> np.uint64:
    return index(0) if count <= 0 else ~index(0) >> index(max(WORD - count, 0))


@inlined
def changes(rises: np.uint64, rising: np.uint64) -> np.uint64:
    """The steps at which a rise starts or stops. `rising` is the bit of the step before the first."""
    return rises ^ (rises << index(1) | rising)


@inlined
def _keep(bits: np.uint64, values: Floats, first: int, kept: Floats, count: int) -> int:
    """Append the values whose bits are set. Taking eight at a time spares branches that cannot be foreseen."""
    end = count + bits_set(bits)
    for start in range(count, end, 8):
        for at in range(8):
            kept[index(start + at)] = values[index(first) + index(trailing_zeros(bits))]
            bits &= bits - index(1)
    return int(end)


@inlined
def note(cycles: Floats, column: int, start: float, end: float, count: float) -> None:
    at = index(column)
    cycles[0, at], cycles[1, at], cycles[2, at] = abs(end - start), 0.5 * (start + end), count


@inlined
def close(
    turns: Floats, count: int, stack: Floats, depth: int, cycles: Floats, found: int
) -> tuple[int, int]:
    """Put `count` turns on the stack, and note the cycles that they close. Returns its depth and their number."""
    for turn in range(count):
        value = turns[index(turn)]
        if depth:
            top = stack[index(depth - 1)]
            if value == top:
                continue
            if depth > 1 and (value > top) == (top > stack[index(depth - 2)]):
                depth -= 1
        while depth > 1:
            start, end = stack[index(depth - 2)], stack[index(depth - 1)]
            if abs(value - end) < abs(end - start):
                break
            note(cycles, found, start, end, 0.5 if depth == 2 else 1.0)
            found += 1
            if depth == 2:
                stack[0], depth = end, 1
            else:
                depth -= 2
        stack[index(depth)] = value
        depth += 1
    return depth, found


@inlined
def _peel(turns: Floats, count: int, peak: bool, kept: Floats, cycles: Floats, found: int) -> tuple[int, int]:
    """Take out each pair of turns that its two neighbours enclose. Returns how many are `kept`, and the cycles.

    Peaks and troughs alternate, and `peak` says which is first. A pair closes if its range is less than the one
    before, and no more than the one after. The stack would close just these, but with a branch for each.
    """
    peaks, left, shrank, closed = index(_EVEN) if peak else ~index(_EVEN), 0, index(0), index(0)
    for first in range(0, count, WORD):
        shrinks = above(turns, first, first + 2) & peaks | above(turns, first + 2, first) & ~peaks
        closes = (shrinks << index(1) | shrank) & ~shrinks & first_bits(count - 2 - first)
        stay = ~(closes | closes << index(1) | closed) & first_bits(count - first)
        left = _keep(stay, turns, first, kept, left)
        shrank, closed = shrinks >> index(WORD - 1), closes >> index(WORD - 1)
        while closes:
            at = index(first) + index(trailing_zeros(closes))
            start, end = turns[at], turns[at + index(1)]
            note(cycles, found, start, end, 1.0)
            found += start != end
            closes &= closes - index(1)
    return left, found


@inlined
def peel(turns: Floats, count: int, peak: bool, spare: Floats, cycles: Floats, found: int) -> tuple[int, int]:
    """Peel for as long as that is quicker than the stack. Returns how many turns are left, and the cycles."""
    while True:
        left, found = _peel(turns, count, peak, spare, cycles, found)
        copy(spare, 0, turns, 0, left)
        if left < 16 or 8 * left > 7 * count:
            return left, found
        count = left


@kernel
def _count(values: Floats, stack: Floats, cycles: Floats) -> int:
    block, turns = np.zeros(_BLOCK + SPARE), np.zeros(_BLOCK + SPARE)
    depth = found = 0
    for first in range(0, len(values), _BLOCK):
        length = min(_BLOCK, len(values) - first)
        copy(values, first, block, 0, length)
        turns[0], count, peak = block[0], 1, not block[1] > block[0]
        rising = index(not peak)
        for at in range(0, length - 1, WORD):
            rises = above(block, at + 1, at)
            count = _keep(changes(rises, rising) & first_bits(length - 1 - at), block, at, turns, count)
            rising = rises >> index(WORD - 1)
        turns[count] = block[length - 1]
        count, found = peel(turns, count + 1, peak, block, cycles, found)
        depth, found = close(turns, count, stack, depth, cycles, found)
    for at in range(1, depth):
        note(cycles, found, stack[at - 1], stack[at], 0.5)
        found += 1
    return found
