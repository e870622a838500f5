"""Reads linear quantities of a sea at fixed places, at heights that change from step to step."""

import numpy as np
from numpy import uint64 as index

from mudline.arrays import Booleans, Complexes, Floats, Integers
from mudline.kernels.compiled import kernel
from mudline.kernels.lanes import LANES, aligned, lanes_of, load, padded, store, transposed
from mudline.loads.fields.carriers import Carriers

_TABLE_BYTES = 4_000_000


class Probe:
    """`responses` is (stations, quantities, wavenumbers, directions), for a carrier of unit amplitude.

    Each quantity is also multiplied by a profile in depth: that of the vertical velocity where `vertical` says
    so, and else that of the horizontal one. Above still water a profile keeps its value there, or its slope if
    it is `extrapolated`. Points lie on `lines`, which have a row of two stations each.
    """

    def __init__(
        self,
        carriers: Carriers,
        responses: Complexes,
        vertical: Booleans,
        lines: Integers,
        extrapolated: bool = False,
    ) -> None:
        self._carriers, self._lines = carriers, np.ascontiguousarray(lines, np.int64)
        # Idle wavenumbers fill the lanes. Idle quantities fill groups of four, whose two profiles take turns.
        stations, _, waves, directions = responses.shape
        self._slots = np.where(vertical, 2 * np.cumsum(vertical) - 1, 2 * np.cumsum(~vertical) - 2)
        self._shape = (stations, padded(self._slots.max() + 1), padded(waves))
        parts = np.zeros((*self._shape[:2], waves, directions), complex)
        parts[:, self._slots] = responses.conj()
        self._mix = parts.view(float).reshape(-1, waves, 2 * directions).transpose(1, 2, 0).copy()
        # A last row is added to the profiles, as high above still water as the seabed is below it.
        slopes = carriers.profiles[0, ::-1] * carriers.wavenumber[:, 0] * carriers.sea.depth * extrapolated
        self._profiles = aligned(len(carriers.profiles) + 1, 2, self._shape[2])
        self._profiles[..., :waves] = np.concatenate([carriers.profiles, [carriers.profiles[0] + slopes]])
        self._first, self._table, self._now = 0, aligned(0, *self._shape), aligned(*self._shape[1:])

    def read(self, time: Floats, step: Integers, line: Integers, towards: Floats, z: Floats) -> Floats:
        """A row for each quantity and a column for each point, which has its own `step` of `time` and height.

        A point lies a share `towards` of the way from the first station of its `line` to the second.
        It is quickest when the points of one time and station come together.
        """
        first, taps = self._carriers.signals.taps(time)
        self._tabulate(int(first.min()), int(first.max()) + 4)
        height, out = z / self._carriers.sea.depth, np.empty((len(self._slots), len(z)))
        tables = self._table, first - self._first, taps, self._profiles, self._slots, self._lines
        _read(*tables, step, line, towards, height, self._now, out)
        return out

    def _tabulate(self, first: int, end: int) -> None:
        """Sum over the directions, for these rows of the signals and some that follow."""
        if self._first <= first and end <= self._first + len(self._table):
            return
        count = max(end - first, min(int(_TABLE_BYTES / 8 / np.prod(self._shape)), 1024))
        amplitudes = self._carriers.signals.rows(first, count).reshape(count, len(self._mix), -1)
        table = amplitudes.transpose(1, 0, 2) @ self._mix
        self._first = first
        self._table = self._table if len(self._table) == count else aligned(count, *self._shape)
        self._table.reshape(count, -1, self._shape[2])[..., : len(table)] = table.transpose(1, 2, 0)


@kernel
def _read(
    table: Floats,
    first: Integers,
    taps: Floats,
    profiles: Floats,
    slots: Integers,
    lines: Integers,
    step: Integers,
    line: Integers,
    towards: Floats,
    height: Floats,
    now: Floats,
    out: Floats,
) -> None:
    """`height` is z over the depth. `now` is room for one station of the `table` at one time."""
    size, row, levels = now.size, now.size * table.shape[1], len(profiles) - 2
    waves, found = table.shape[3], np.empty(len(now))
    held_step = held_station = -1
    for i in range(len(step)):
        at, start, end, share = step[i], lines[index(line[i]), 0], lines[index(line[i]), 1], towards[i]
        if start == end or share == 1:
            start, share = end, 0.0
        if share or at != held_step or start != held_station:
            held_step, held_station = at, -1 if share else start
            a, b, c, d = taps[at, 0], taps[at, 1], taps[at, 2], taps[at, 3]
            for side in range(2 if share else 1):
                origin = first[at] * row + (end if side else start) * size
                for j in range(0, size, LANES):
                    value = a * load(table, origin + j) + b * load(table, origin + row + j)
                    value += c * load(table, origin + 2 * row + j) + d * load(table, origin + 3 * row + j)
                    store(now, j, (1 - share) * load(now, j) + share * value if side else value)
        depth = levels * np.sqrt(max(-height[i], 0.0))
        level = min(int(depth), levels - 1)
        other, weight = (levels + 1, height[i]) if height[i] > 0 else (level + 1, depth - level)
        for group in range(0, len(now), LANES):
            p = q = r = s = lanes_of(0.0)
            for j in range(0, waves, LANES):
                near, far, own = 2 * waves * level + j, 2 * waves * other + j, group * waves + j
                horizontal = (1 - weight) * load(profiles, near) + weight * load(profiles, far)
                vertical = (1 - weight) * load(profiles, near + waves) + weight * load(profiles, far + waves)
                p += horizontal * load(now, own)
                q += vertical * load(now, own + waves)
                r += horizontal * load(now, own + 2 * waves)
                s += vertical * load(now, own + 3 * waves)
            p, q, r, s = transposed(p, q, r, s)
            store(found, group, (p + q) + (r + s))
        for quantity in range(len(slots)):
            out[quantity, i] = found[index(slots[quantity])]
