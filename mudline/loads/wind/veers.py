"""Three components of turbulence on a grid, by Veers's (1988) spectral method.

The coherence is factored at a few frequencies and the factors are interpolated. Above the frequency at which
the nearest points lose their coherence, there is nothing to factor.

A seed's wind is continuous in the sizes and speeds: the order of the points, their random numbers and the factored
frequencies all follow from whole numbers.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mudline.arrays import Booleans, Complexes, Floats, Integers
from mudline.counting import count_up
from mudline.loads.wind.grid import WindGrid
from mudline.loads.wind.repair import factored
from mudline.loads.wind.spectra import Spectrum
from mudline.loads.wind.turbulence import SAMPLING, hub_phasors, sample_count
from mudline.paging import paged_zeros, pieces, release

KNOT_RATIO = 1.15
"""From one factored frequency to the next. No decay of coherence grows faster than the frequency."""

INCOHERENT = 1e-4

LOWEST, FADE = 0.1, 0.2
"""In spacings: the minimum height of a tower point, and the height over which it gains a record of its own."""

_BLOCK_SAMPLES = 400_000
_PHASORS = np.exp(2j * np.pi * np.arange(4096) / 4096).astype(np.complex64)


@dataclass(frozen=True)
class Lattice:
    """An odd number of points a `side`, centred on the hub, and tower points below it at the same spacing.

    Rows count up from the lowest tower point. A run needs the cells that lie within `reach` of the hub.
    """

    side: int
    half_width: float
    half_height: float
    hub_height: float
    reach: float

    @property
    def below(self) -> int:
        """The number of tower points, none of them within a tenth of a spacing of still water."""
        return max(count_up(self._room) - 1, 0)

    @property
    def presence(self) -> float:
        """The weight of the lowest tower point's own record. The rest is the record of the point above it.

        So the wind does not jump when a rising water level removes that point.
        """
        return min((self._room - self.below) / FADE, 1) if self.below else 1.0

    @property
    def _room(self) -> float:
        """The number of spacings from the grid down to the minimum height of a tower point."""
        return (self.hub_height / self.half_height - 1) * (self.side // 2) - LOWEST

    @property
    def y(self) -> Floats:
        return self.half_width * (np.arange(self.side) / (self.side // 2) - 1)

    @property
    def z(self) -> Floats:
        return self.hub_height + self.half_height * (np.arange(-self.below, self.side) / (self.side // 2) - 1)

    def points(self) -> tuple[Integers, Integers, Booleans]:
        """Every point's row and column, and whether a run needs it.

        They go outwards from the hub and then down the tower. A record depends only on the points before it.
        """
        middle, y, z = self.side // 2, self.y, self.z - self.hub_height
        row, column = np.indices((len(z), self.side)).reshape(2, -1)
        exists = (row >= self.below) | (column == middle)
        row, column = row[exists], column[exists]
        # A point bears on the four cells round it, whose nearest corner is a spacing closer in each direction.
        gap = np.hypot(
            np.maximum(abs(y[column]) - (y[1] - y[0]), 0), np.maximum(abs(z[row]) - (z[1] - z[0]), 0)
        )
        needed = (gap < self.reach) | (column == middle)
        ring = (column - middle) ** 2 + (row - self.below - middle) ** 2
        order = np.lexsort((column, row, ring, row < self.below))
        return row[order], column[order], needed[order]

    def bytes(self, duration: float) -> float:
        """The most memory that making a field takes: its record, the coefficients of u, and the factoring."""
        points = float(self.side**2 + self.below)
        return 16 * points * (duration / SAMPLING) + 64 * points**2


@dataclass(frozen=True)
class Turbulence:
    """`grid` holds the departures from the mean wind, unless that was added, and zero at any point that was not made.

    `scales` are the factors that brought u, v and w at the hub up to their target deviations.
    `repair` is the largest change that was made to a coherence.
    """

    grid: WindGrid
    scales: Floats
    repair: float


def turbulence(
    spectrum: Spectrum, lattice: Lattice, duration: float, seed: int, whole: bool, mean: Floats | None = None
) -> Turbulence:
    """A record that repeats after `duration`. The points that a run needs are the same, `whole` or not.

    u at the hub has the phases that `gusts` gives it for this seed. A `mean` at each of the lattice's heights is
    added to u.
    """
    count, below, middle = sample_count(duration), lattice.below, lattice.side // 2
    frequency = np.arange(1, count // 2) / duration
    row, column, needed = lattice.points()
    resolved = np.array([spectrum.density(frequency, component).sum() / duration for component in range(3)])
    scales = spectrum.deviations / np.sqrt(resolved)

    along = paged_zeros((len(row), len(frequency)), np.complex64)
    along[0] = hub_phasors(seed, len(frequency))
    for point in range(1, len(row)):
        _draw(seed, point, 0, along[point])
        release(along)
    repair = _correlate(along, spectrum, frequency, lattice, row, column)

    velocity = paged_zeros((count, lattice.side, lattice.side, 3), np.float32)
    tower = paged_zeros((count, below + 1, 3), np.float32, fraction=1 / 8)
    # A long record is transformed a few points at a time.
    block = np.zeros((min(max(_BLOCK_SAMPLES // count, 1), lattice.side), 3, count // 2 + 1), np.complex64)
    for level, amplitude in enumerate(_amplitudes(spectrum, frequency, lattice.z, scales * count)):
        in_row = np.flatnonzero((row == level) & (needed | whole))
        in_row = in_row[np.argsort(column[in_row])]
        for points in np.split(in_row, range(len(block), len(in_row), len(block))):
            own = block[: len(points)]
            for coefficients, point in zip(own[:, :, 1:-1], points.tolist(), strict=True):
                coefficients[0] = along[point]
                _draw(seed, point, 1, coefficients[1])
                _draw(seed, point, 2, coefficients[2])
            release(along)
            own.view(np.float32)[:, :, 2:-2] *= amplitude
            own[:, 0, 0] = 0 if mean is None else count * mean[level]
            records: NDArray[Any] = np.empty((count, len(points), 3), np.float32)
            np.fft.irfft(own.transpose(2, 0, 1), count, axis=0, out=records)
            if level < below:
                _copy_rows(records, tower[:, below - level, None])
            else:
                _copy_rows(records, velocity[:, level - below, column[points[0]] : column[points[-1]] + 1])
    for piece in pieces(velocity):
        tower[piece, 0] = velocity[piece, 0, middle]
        if lattice.presence < 1:
            change = tower[piece, -2] - tower[piece, -1]
            change[:, 0] -= 0 if mean is None else mean[1] - mean[0]
            tower[piece, -1] += (1 - lattice.presence) * change
        release(tower)
    grid = WindGrid(lattice.y, lattice.z[below:], duration / count, velocity, True, spectrum.hub_speed, tower)
    return Turbulence(grid, scales, repair)


def _copy_rows(source: NDArray[np.floating], target: NDArray[np.float32]) -> None:
    """Each time's points go as one item, which spares numpy a loop over a few numbers."""
    row = np.dtype((np.void, target[0].nbytes))
    for piece in pieces(target):
        count = len(target[piece])
        target[piece].reshape(count, -1).view(row)[:] = source[piece].reshape(count, -1).view(row)


def _draw(seed: int, point: int, component: int, phasors: Complexes) -> None:
    """Fill with unit numbers of random phase. A table of phases is several times faster than their sines.

    Each record has a stream of its own, so it does not matter which others are made, or how long they are.
    """
    source = np.random.SFC64([seed, point + 1, component])
    bits = np.asarray(source.random_raw(len(phasors) // 4 + 1), "<u8").view("<u2")
    _PHASORS.take(bits[: len(phasors)] >> 4, out=phasors, mode="clip")


def _amplitudes(spectrum: Spectrum, frequency: Floats, z: Floats, scales: Floats) -> Iterator[Floats]:
    """At each height, a row a component, with each amplitude twice: for the real and the imaginary part."""

    def of(component: int, height: Floats | None = None) -> Floats:
        variance = spectrum.density(frequency, component, height) * frequency[0]
        return np.repeat((scales[component] * np.sqrt(variance / 2)).astype(np.float32), 2, axis=-1)

    lateral, vertical = of(1), of(2)
    for along in np.broadcast_to(of(0, z[:, None]), (len(z), len(lateral))):
        yield np.array([along, lateral, vertical])


def _correlate(
    phasors: Complexes,
    spectrum: Spectrum,
    frequency: Floats,
    lattice: Lattice,
    row: Integers,
    column: Integers,
) -> float:
    """Mix the rows in place, and return the largest repair."""
    z, across = lattice.z, lattice.y - lattice.y[0]
    pairs = (abs(column[:, None] - column) * len(z) + row[:, None]) * len(z) + row
    distinct = np.flatnonzero(np.bincount(pairs[np.tri(len(row), k=-1, dtype=bool)]))
    level = np.log(spectrum.decay(frequency))
    powers = KNOT_RATIO ** np.arange(np.log(len(level)) / np.log(KNOT_RATIO))
    knots = np.union1d(powers.astype(int), [len(level)]) - 1
    repairs = []

    def factor(knot: int) -> tuple[NDArray[np.float32], bool]:
        table = spectrum.coherence(frequency[knot], across[:, None, None], z[:, None], z)
        # Products of tiny numbers would underflow, which is slow.
        lower, repair = factored(matrix := np.where(table > 1e-9, table, 0).take(pairs))
        if repair and lattice.presence < 1:
            # A repair spreads from every point to all the others, so the lowest point's part in it fades too.
            lower[:-1, :-1] += (1 - lattice.presence) * (factored(matrix[:-1, :-1])[0] - lower[:-1, :-1])
        repairs.append(repair)
        single = lower.astype(np.float32)
        single *= abs(single) >= 1e-9
        return single, bool((table.take(distinct) > INCOHERENT).any())

    upper, coherent = factor(0)
    for first, last in pairwise(knots):
        if not coherent:
            break
        lower, (upper, coherent) = upper, factor(last)
        band = slice(first, last + (last == knots[-1]))
        share = ((level[band] - level[first]) / (level[last] - level[first])).astype(np.float32)
        # A few rows at a time, since a band of all the rows would bring most of a paged record into memory.
        own = np.concatenate([phasors[piece, band].copy() for piece in pieces(phasors)]).view(np.float32)
        # A row between two of unit length is shorter, which would lose variance.
        length = np.sqrt(1 - 2 * share * (1 - share) * (1 - (lower * upper).sum(axis=1, keepdims=True)))
        # The real and the imaginary parts lie side by side, and take the same weights.
        start, mixed = lower @ own, upper @ own
        mixed -= start
        mixed *= np.repeat(share, 2)
        mixed += start
        for piece in pieces(phasors):
            np.multiply(mixed[piece].view(np.complex64), 1 / length[piece], out=phasors[piece, band])
    return max(repairs)
