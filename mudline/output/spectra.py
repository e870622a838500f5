"""Power spectra of stored series, whose times are closer round a pulse than elsewhere."""

from math import ceil, floor

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.ndimage import maximum_filter1d
from scipy.signal import resample_poly, welch

from mudline.arrays import Floats

FEWEST_SAMPLES = 32
_OVERSAMPLING = 8
_FILTER_REACH = 10
"""How many even steps the low-pass filter of `resample_poly` reaches to either side."""


def even_times(start: float, end: float, step: float) -> Floats:
    """The multiples of `step` from `start` to `end`."""
    return step * np.arange(ceil(start / step - 1e-6), floor(end / step + 1e-6) + 1, dtype=float)


def resample(time: Floats, values: Floats, step: float) -> Floats:
    """The series at `even_times`, without aliasing what the finer steps resolve.

    Picking every sample on the even grid would miss a pulse shorter than the step, or stretch its peak over
    a whole step. So near finer steps the series is low-passed first, which keeps the pulse's impulse.
    Elsewhere the samples stand as they are.
    """
    grid = even_times(time[0], time[-1], step)
    even = np.interp(grid, time, values)
    refined = np.zeros(len(grid), bool)
    refined[np.searchsorted(grid, time[:-1][np.diff(time) < 0.75 * step]).clip(max=len(grid) - 1)] = True
    if not refined.any():
        return even
    fine = step / _OVERSAMPLING
    edges = grid[0] + fine * (np.arange(len(grid) * _OVERSAMPLING + 1) - 0.5)
    knots = np.union1d(time, edges)
    mean = even.mean()
    integral = cumulative_trapezoid(np.interp(knots, time, values) - mean, knots, initial=0)
    averages = np.diff(np.interp(edges, knots, integral)) / fine
    filtered = mean + resample_poly(averages, 1, _OVERSAMPLING, padtype="edge")
    return np.where(maximum_filter1d(refined, 2 * _FILTER_REACH + 1), filtered, even)


def spectrum(time: Floats, values: Floats, step: float, resolution: float) -> tuple[Floats, Floats]:
    """Frequencies in hertz and the one-sided density about the mean, by Welch's (1967) method.

    The segments are a quarter of the record, or longer where `resolution` (Hz) needs it. Their Hann windows
    overlap by at least three quarters, so a pulse weighs the same wherever it falls, except near the ends.
    """
    even = resample(time, values, step)
    length = min(len(even), max(len(even) // 4, ceil(1 / (resolution * step)), FEWEST_SAMPLES))
    spare = len(even) - length
    hop = spare // ceil(4 * spare / length) if spare else length
    frequencies, density = welch(
        even - even.mean(), 1 / step, "hann", nperseg=length, noverlap=length - hop, detrend=False
    )
    return frequencies, density
