"""Linear seas from a spectrum and a seed, from a measured record, or from one regular wave."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from mudline.arrays import Complexes, Floats, Integers
from mudline.counting import count_up, fast_length
from mudline.loads.easing import ease
from mudline.loads.waves.dispersion import linear_wavenumbers
from mudline.loads.waves.linear_sea import LinearSea
from mudline.loads.waves.regular import RegularWave
from mudline.loads.waves.spectra import Spectrum

_GOLDEN = (math.sqrt(5) - 1) / 2
# Each use of the case's seed has a stream of its own. The wind takes the seed bare, and 3 to 5.
_PHASES, _DIRECTIONS = 1, 2


@dataclass(frozen=True)
class Amplitudes:
    """Of the harmonics 1, 2, 3... of a surface that repeats, as in `LinearSea`."""

    repeat: float
    values: Complexes

    @property
    def harmonic(self) -> Integers:
        return np.arange(1, len(self.values) + 1)

    @property
    def variance(self) -> float:
        return float(np.sum(abs(self.values) ** 2) / 2)

    def up_to(self, frequency: float) -> "Amplitudes":
        return Amplitudes(self.repeat, self.values[: int(frequency * self.repeat * (1 + 1e-12))])


def random_amplitudes(spectrum: Spectrum, repeat: float, highest: float, seed: int) -> Amplitudes:
    """Each has the spectrum's own size, sqrt(2 S df), and a random phase (Merz 2015, equation 3.2)."""
    frequency = np.arange(1, int(highest * repeat * (1 + 1e-12)) + 1) / repeat
    phases = np.random.default_rng([seed, _PHASES]).random(len(frequency))
    return Amplitudes(repeat, np.sqrt(2 * spectrum(frequency) / repeat) * np.exp(2j * np.pi * phases))


def recorded_amplitudes(step: float, elevation: Floats, margin: float) -> Amplitudes:
    """Of an evenly sampled record with no mean, whose end is led back to its start over two `margin`s.

    Each end is continued as x(s) = 2 x(0) r(s) - x(-s), with the record's autocorrelation r, and fades out. That keeps
    the value, the slope and the variance of a stationary sea, and is exact for a sine.
    The join is given no mean, since a sum of waves has none.
    """
    count = min(count_up(margin / step), len(elevation) - 1)
    fade = ease(1 - np.arange(1, count + 1) / count)
    correlation = _autocorrelation(elevation, count)
    after, before = (
        fade * (2 * side[0] * correlation - side[1 : count + 1]) for side in (elevation[::-1], elevation)
    )
    join, bump = np.concatenate([after, before[::-1]]), np.concatenate([1 - fade, 1 - fade[::-1]])
    closed = np.concatenate([elevation, join - join.sum() * bump / bump.sum()])
    values = 2 * np.fft.rfft(closed).conj()[1 : (len(closed) + 1) // 2] / len(closed)
    return Amplitudes(step * len(closed), values)


def _autocorrelation(series: Floats, count: int) -> Floats:
    """At the lags 1 to `count`. Each is scaled by the two parts that overlap, so it lies between -1 and 1."""
    length = fast_length(len(series) + count)
    products = np.fft.irfft(abs(np.fft.rfft(series, length)) ** 2, length)[1 : count + 1]
    head, tail = (np.cumsum(side**2)[::-1][1 : count + 1] for side in (series, series[::-1]))
    scale = np.sqrt(head * tail)
    return np.divide(products, scale, out=np.zeros(count), where=scale > 1e-9 * (series @ series))


def spread_directions(count: int, exponent: float, seed: int) -> Floats:
    """One direction a frequency, with the density cos^exponent within 90 degrees of the mean.

    Successive ones step round the distribution by the golden ratio, so any narrow band of frequencies
    covers it evenly. The sine of the direction follows a beta distribution.
    """
    from scipy.special import betaincinv

    shares = (np.random.default_rng([seed, _DIRECTIONS]).random() + _GOLDEN * np.arange(count)) % 1
    return np.arcsin(2 * betaincinv((exponent + 1) / 2, (exponent + 1) / 2, shares) - 1)


def linear_sea(
    amplitudes: Amplitudes, direction: Floats, depth: float, gravity: float, current: Floats
) -> LinearSea:
    """Without the waves that the current blocks, and those under 1e-8 of the highest."""
    size, wavenumber = abs(amplitudes.values), np.zeros(len(direction))
    along = current[0] * np.cos(direction) + current[1] * np.sin(direction)
    some = size > 1e-8 * size.max()
    omega = 2 * np.pi * amplitudes.harmonic[some] / amplitudes.repeat
    wavenumber[some] = linear_wavenumbers(omega, depth, along[some], gravity)
    kept = wavenumber > 0
    return LinearSea(
        depth=depth,
        gravity=gravity,
        current=current,
        repeat=amplitudes.repeat,
        harmonic=amplitudes.harmonic[kept],
        amplitude=amplitudes.values[kept],
        wavenumber=wavenumber[kept],
        direction=direction[kept],
    )


def single_wave(wave: RegularWave, crest_time: float, gravity: float, current: Floats) -> LinearSea:
    """Airy's wave as a sea, for the loads that work on each frequency."""
    amplitude = np.array([cmath.rect(wave.crest, wave.angular_frequency * crest_time)])
    return linear_sea(Amplitudes(wave.period, amplitude), np.zeros(1), wave.depth, gravity, current)
