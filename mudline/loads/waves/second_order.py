"""The bound waves of a long-crested sea, at the sums and the differences of its frequencies.

The double sum over all pairs is not formed. The waves are divided into narrow bands. For one frequency of the result,
a pair's effect is a smooth function of the frequency of its longer wave, so it is interpolated from a few nodes in that
wave's band. The sum over all pairs is then one convolution for each node, by FFT. The frequency of the result is never
interpolated, so the kink of the difference term between equal frequencies does no harm.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from mudline.arrays import Complexes, Floats, Integers
from mudline.loads.waves.dispersion import linear_wavenumbers
from mudline.loads.waves.linear_sea import LinearSea
from mudline.loads.waves.signals import Signals

_NODES = 6
_BAND_RATIO = 1.25
_BAND_PHASE = 2.0
"""The maximum change of phase across a band at the farthest member, in radians."""


def transfer(first: Floats, second: Floats, sign: int, depth: float, gravity: float) -> tuple[Floats, Floats]:
    """The surface, and the horizontal velocity at still water, of an ordered pair of waves of unit amplitude.

    The waves have these wavenumbers and travel the same way. `sign` is 1 for the sum, and -1 for the difference, which
    needs unequal waves. This is Sharma and Dean's (1981) solution at finite depth, in the form that OpenFAST uses.
    It holds while the bound waves are small against the free ones, and also on a uniform current, since it uses
    intrinsic frequencies.
    """
    r1, r2 = first * np.tanh(first * depth), second * np.tanh(second * depth)
    q1, q2 = np.sqrt(r1), np.sqrt(r2)
    k, q, p = first + sign * second, q1 + sign * q2, first * second - sign * r1 * r2
    forcing = q * (q2 * (first**2 - r1**2) + sign * q1 * (second**2 - r2**2)) + 2 * q**2 * p
    d = forcing / (q**2 - k * np.tanh(k * depth))
    return ((d - p) / (q1 * q2) + r1 + r2) / 4, k * np.sqrt(gravity) * d / (4 * q1 * q2 * q)


def interacting(sea: LinearSea) -> slice:
    """The waves that make bound waves.

    They end at an intrinsic frequency of sqrt(2 g / Hs) (Stansberg's cut-off in DNV-RP-C205, from memory), since the
    expansion diverges for short waves that ride on long ones. They also end where an opposing current reaches half of
    the group velocity, on the way to blocking.
    """
    frequency, kd = sea.intrinsic_frequency(sea.wavenumber), np.minimum(sea.wavenumber * sea.depth, 50)
    group_velocity = frequency / sea.wavenumber * (0.5 + kd / np.sinh(2 * kd))
    kept = (frequency**2 <= 2 * sea.gravity / sea.significant_height) & (group_velocity > -2 * sea.current[0])
    return slice(0, int(np.count_nonzero(kept)))


class Terms(NamedTuple):
    """Bound waves with a column for each `harmonic`. The `velocity` is the horizontal one at still water."""

    harmonic: Integers
    wavenumber: Floats
    surface: Complexes
    velocity: Complexes


@dataclass(frozen=True, eq=False)
class BoundWaves:
    """Of every pair of the waves of `sea`, up to `reach` from the axis along their travel. The mean level is zero."""

    sea: LinearSea
    reach: float = 0.0

    @property
    def harmonic(self) -> Integers:
        return np.arange(1, 2 * self.sea.harmonic[-1] + 1)

    def elevation(self, time: Floats) -> Floats:
        """On the z axis."""
        return self._surface.at(time)[:, 0]

    @cached_property
    def terms(self) -> list[Terms]:
        from scipy.fft import fft, ifft, next_fast_len  # Slow to import, and few seas are of second order.

        sea, terms = self.sea, []
        amplitude = np.zeros(sea.harmonic[-1] + 1, complex)
        amplitude[sea.harmonic] = sea.amplitude
        for band in self._bands():
            low, width = int(band[0]), int(band[-1] - band[0]) + 1
            nodes, weights = _interpolation(band)
            longer, shorter = np.zeros((len(nodes), width), complex), amplitude[low:]
            longer[:, band - low] = weights * amplitude[band]
            count = width + len(shorter) - 1
            size = next_fast_len(count)
            spectra = fft(longer, size)
            # A pair within the band is met in both orders, and any other pair in only one.
            orders = np.where(np.arange(len(shorter)) < width, 1, 2)
            sums = ifft(spectra * fft(orders * shorter, size))[:, :count]
            terms.append(self._terms(nodes, 2 * low + np.arange(count), sums, 1))
            if len(shorter) > 1:
                differences = 2 * ifft(spectra.conj() * fft(shorter, size))[:, 1 : len(shorter)]
                terms.append(self._terms(nodes, np.arange(1, len(shorter)), differences, -1))
        return terms

    def _bands(self) -> Iterator[Integers]:
        harmonic, phase, start = self.sea.harmonic, self.sea.wavenumber * self.reach, 0
        while start < len(harmonic):
            within = (harmonic <= _BAND_RATIO * harmonic[start]) & (phase <= phase[start] + _BAND_PHASE)
            end = int(np.count_nonzero(within))
            yield harmonic[start:end]
            start = end

    def _terms(self, nodes: Floats, harmonic: Integers, products: Complexes, sign: int) -> Terms:
        sea = self.sea
        shorter, longer = (
            linear_wavenumbers(2 * np.pi / sea.repeat * each, sea.depth, sea.current[:1], sea.gravity)
            for each in (harmonic - sign * nodes[:, None], nodes[:, None])
        )
        surface, velocity = transfer(shorter, longer, sign, sea.depth, sea.gravity)
        return Terms(harmonic, shorter + sign * longer, products * surface, products * velocity)

    @cached_property
    def _surface(self) -> Signals:
        amplitude = np.zeros(len(self.harmonic), complex)
        for terms in self.terms:
            amplitude[terms.harmonic - 1] += terms.surface.sum(axis=0)
        return Signals.of(self.sea.repeat, self.harmonic, [amplitude], 1)


def _interpolation(band: Integers) -> tuple[Floats, Floats]:
    """The nodes, and a row of the waves' weights for each. A few waves are their own nodes."""
    if len(band) <= _NODES:
        return band.astype(float), np.eye(len(band))
    middle, half, points = (band[0] + band[-1]) / 2, (band[-1] - band[0]) / 2, chebpts1(_NODES)
    weights = chebvander((band - middle) / half, _NODES - 1) @ np.linalg.inv(chebvander(points, _NODES - 1))
    return middle + half * points, weights.T
