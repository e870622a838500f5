"""On a round structure, one run stands for every wind direction: its damage is turned about the axis."""

from functools import lru_cache

import numpy as np

from mudline.arrays import Floats, Integers
from mudline.campaigns.groups import Group
from mudline.case.schema import Case


def is_round(case: Case) -> bool:
    """Whether turning all the weather about z turns the response with it, given an RNA on the nacelle's axes."""
    structure = case.structure
    fixed_rna = structure.rna is not None and structure.rna.axes == "global"
    return not (structure.members or structure.joints or fixed_rna or case.loads or case.nodal_loads)


def turned(values: Floats, angles: Floats, turn: float) -> Floats:
    """Values at points evenly spaced round each section, after the loads turn anticlockwise by `turn` degrees.

    `angles` has the angle of each row of `values`. A turn by a whole number of points is exact. Any other is the
    trigonometric interpolation through the points; docs/how-to/load-cases.md gives its error.
    """
    if not turn % 360:
        return values
    count = len(rings := _rings(np.asarray(angles, float).tobytes()))
    steps = turn * count / 360
    found = np.empty(values.shape)
    if abs(steps - round(steps)) < 1e-9:
        found[rings] = np.roll(values[rings], round(steps), axis=0)
    else:
        harmonics = np.fft.rfft(values[rings], axis=0).T * np.exp(
            -1j * np.radians(turn) * np.arange(count // 2 + 1)
        )
        found[rings] = np.maximum(np.fft.irfft(harmonics.T, count, axis=0), 0)
    return found


@lru_cache(maxsize=2)
def _rings(angles: bytes) -> Integers:
    """A row of places for each angle. Every run and sector of a campaign asks for the same."""
    values = np.frombuffer(angles)
    return np.argsort(values, kind="stable").reshape(len(np.unique(values)), -1)


def over_sectors(values: Floats, angles: Floats, group: Group) -> Floats:
    """A run's damage at each point, averaged over the wind directions that its group stands for."""
    if not group.sectors:
        return values
    return np.sum([each.fraction * turned(values, angles, each.turn) for each in group.sectors], axis=0)
