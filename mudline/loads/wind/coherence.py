"""Coherence exp(-decay r) among points on a vertical line and the average over a disc centred on it.

The disc's entries are integrals over the distribution of distances, so there is no grid to be too coarse.
"""

import numpy as np

from mudline.arrays import Floats

# Midpoints on (0, 1), crowded towards zero distance, where fast decays have all their weight.
_EDGES = np.linspace(0, 1, 301) ** 2
_SHARES, _WIDTHS = (_EDGES[1:] + _EDGES[:-1]) / 2, np.diff(_EDGES)


def coherence(decay: Floats, offsets: Floats, radius: float | None) -> Floats:
    """A matrix for each decay. The points lie at `offsets` above the centre; the disc, if any, comes last."""
    count = len(offsets)
    matrix = np.empty((len(decay), *(count + (radius is not None),) * 2))
    matrix[:, :count, :count] = np.exp(-decay[:, None, None] * abs(offsets[:, None] - offsets))
    if radius is not None:
        for index, offset in enumerate(abs(offsets)):
            matrix[:, index, -1] = matrix[:, -1, index] = _point_with_disc(decay, offset, radius)
        matrix[:, -1, -1] = _disc_with_itself(decay, radius)
    return matrix


def _mean(decay: Floats, distance: Floats, density: Floats) -> Floats:
    weights = density * _WIDTHS
    return np.exp(-decay[:, None] * distance) @ weights / weights.sum()


def _point_with_disc(decay: Floats, offset: float, radius: float) -> Floats:
    """Each distance weighs as much as the arc of its circle that lies in the disc."""
    if offset > 1000 * radius:
        return np.exp(-decay * offset)
    nearest = max(offset - radius, 0)
    distance = nearest + (offset + radius - nearest) * _SHARES
    cosine = (distance**2 + offset**2 - radius**2) / (2 * distance * offset) if offset else -1
    return _mean(decay, distance, distance * np.arccos(np.clip(cosine, -1, 1)))


def _disc_with_itself(decay: Floats, radius: float) -> Floats:
    """Each distance weighs as much as the overlap of two discs that far apart, times the distance."""
    s = _SHARES
    return _mean(decay, 2 * radius * s, s * (np.arccos(s) - s * np.sqrt(1 - s**2)))
