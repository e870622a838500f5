"""The impact of a breaking wave on a vertical pile: a line force f = rho R V^2 Cs(V t / R).

A model is its coefficient Cs and the values of tau = V t / R that bound its smooth phases.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from mudline.arrays import Floats


@dataclass(frozen=True)
class SlamModel:
    coefficient: Callable[[Floats], Floats]
    phases: tuple[float, ...]

    @cached_property
    def _integral(self) -> tuple[Floats, Floats]:
        """The running integral of Cs over tau, by the midpoint rule on points crowded towards each onset."""
        crowded = np.linspace(0, 1, 1001)[1:] ** 2
        tau = np.concatenate(
            [[0], *(start + (end - start) * crowded for start, end in pairwise(self.phases))]
        )
        areas = self.coefficient((tau[1:] + tau[:-1]) / 2) * np.diff(tau)
        return tau, np.concatenate([[0], np.cumsum(areas)])

    def integral(self, tau: Floats) -> Floats:
        return np.interp(tau, *self._integral)


def wienke(tau: Floats) -> Floats:
    """Wienke and Oumeraci (2005), for a plunging breaker and 0 < tau <= 13/32.

    The drop at tau = 1/8 is part of the published formula.
    """
    first = 2 * np.pi - 2 * np.sqrt(tau) * np.arctanh(np.sqrt(1 - tau / 4))
    u = np.maximum(tau, 1 / 8) - 1 / 32
    second = np.pi / np.sqrt(6 * u) - (8 * u / 3) ** 0.25 * np.arctanh(np.sqrt(1 - u * np.sqrt(6 * u)))
    return np.where(tau <= 1 / 8, first, second)


MODELS = {"wienke": SlamModel(wienke, (0, 1 / 8, 13 / 32))}


@dataclass(frozen=True)
class Impact:
    """One slam on points that each stand for a `length` of pile with a `radius`."""

    model: SlamModel
    onset: float
    celerity: float
    density: float
    radius: Floats
    length: Floats

    @property
    def duration(self) -> float:
        return float(self.model.phases[-1] * self.radius.max() / self.celerity)

    def impulse(self, time: Floats) -> Floats:
        """What each point has received up to each time."""
        tau = self.celerity * (time[:, None] - self.onset) / self.radius
        return self.density * self.celerity * self.radius**2 * self.length * self.model.integral(tau)

    def force(self, edges: Floats) -> Floats:
        """The mean force between successive times, so that any step keeps the impulse."""
        return np.diff(self.impulse(edges), axis=0) / np.diff(edges)[:, None]
