"""Periodic signals as cubic splines, which are the same whatever times they are read at."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import floor, inf

import numpy as np

from mudline.arrays import Complexes, Floats, Integers
from mudline.counting import fast_length
from mudline.kernels.compiled import inlined, kernel
from mudline.paging import paged_columns, release

SAMPLES_PER_PERIOD = 8
"""Of the fastest harmonic, which the spline then follows within 6e-4. The error falls as the fourth power."""

FEWEST_SAMPLES = 256

LONGEST_IN_MEMORY = 1000.0
"""In seconds. The signals of a ten-minute run and its ramp never go to disk, which would slow it."""


@dataclass(frozen=True)
class Signals:
    """B-spline `coefficients`, with a row for each multiple of `step` and a column for each signal."""

    step: float
    coefficients: Floats

    @staticmethod
    def of(repeat: float, harmonic: Integers, amplitudes: Iterable[Complexes], count: int) -> "Signals":
        """The real and the imaginary part of the sum of amplitude exp(-i omega t), for `count` sets in turn."""
        samples = fast_length(max(SAMPLES_PER_PERIOD * int(harmonic[-1]), FEWEST_SAMPLES))
        # A spline passes each harmonic with this gain, which is taken out beforehand.
        gain = np.sinc(harmonic / samples) ** 4
        spectrum = np.zeros(samples, complex)

        def column(amplitude: Complexes) -> Complexes:
            spectrum[harmonic] = amplitude / gain
            return np.fft.fft(spectrum)

        fraction = 1.0 if repeat > LONGEST_IN_MEMORY else inf
        coefficients = paged_columns(map(column, amplitudes), (samples, count), complex, fraction)
        return Signals(repeat / samples, coefficients.view(float))

    def taps(self, time: Floats) -> tuple[Integers, Floats]:
        """For each time, the first of four successive rows and their weights. The rows are not wrapped."""
        return _taps(np.ascontiguousarray(time, float), self.step)

    def rows(self, first: int, count: int) -> Floats:
        return self.take(np.arange(first, first + count))

    def take(self, rows: Integers) -> Floats:
        """A copy of these rows, which wrap round."""
        found = self.coefficients.take(rows, axis=0, mode="wrap")
        release(self.coefficients)
        return found

    def at(self, time: Floats, mix: Floats | None = None) -> Floats:
        """The signals, or the sums of them that the columns of `mix` give, with a row for each time."""
        time, first, rows = np.ascontiguousarray(time, float), 0, self.coefficients
        if mix is not None:
            first, last = (
                (floor(end / self.step) for end in (time.min(), time.max())) if len(time) else (0, 0)
            )
            first, rows = first - 2, self.rows(first - 2, last - first + 6) @ mix
        return _spline(rows, first, time, self.step)


@inlined
def _weights(s: float) -> tuple[float, float, float, float]:
    """The four uniform cubic B-splines, a share `s` of the way along an interval."""
    r = 1 - s
    return r * r * r / 6, 2 / 3 - s * s * (1 - s / 2), 2 / 3 - r * r * (1 - r / 2), s * s * s / 6


@kernel
def _taps(time: Floats, step: float) -> tuple[Integers, Floats]:
    first, taps = np.empty(len(time), np.int64), np.empty((len(time), 4))
    for i in range(len(time)):
        row = floor(time[i] / step)
        first[i] = row - 1
        taps[i, 0], taps[i, 1], taps[i, 2], taps[i, 3] = _weights(time[i] / step - row)
    return first, taps


@kernel
def _spline(rows: Floats, first: int, time: Floats, step: float) -> Floats:
    """`rows` start at the row `first`, and wrap round."""
    out, count = np.empty((len(time), rows.shape[1])), len(rows)
    for i in range(len(time)):
        row = floor(time[i] / step)
        at, (a, b, c, d) = row + 2 - first, _weights(time[i] / step - row)
        at = at if 0 <= at < count else at % count
        for j in range(rows.shape[1]):
            out[i, j] = a * rows[at - 3, j] + b * rows[at - 2, j] + c * rows[at - 1, j] + d * rows[at, j]
    return out
