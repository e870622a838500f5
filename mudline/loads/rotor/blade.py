"""A blade cut into elements, each with its own polar on an even grid of angles."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats

ELEMENTS = 20
"""A multiple of `LANES`, so many being worked on at once."""

ANGLES = np.linspace(-np.pi, np.pi, 1441)

LIMITED_ANGLES = np.radians(45)
"""Beyond this angle of attack AeroDyn switches its unsteady model off, by default."""


class Polar(NamedTuple):
    """Angles of attack are in radians. The moment is about the quarter chord, nose up."""

    angle: Floats
    lift: Floats
    drag: Floats
    moment: Floats


class Blade(NamedTuple):
    """One row an element. `radius` is along the blade from the shaft, and angles are in radians.

    `polars` has lift, drag and moment at each of `ANGLES`. Outside the angles that are `covered`, the ends are
    held, so that a search may pass through; a load may not rest on them.
    """

    radius: Floats
    width: Floats
    chord: Floats
    twist: Floats
    polars: Floats
    covered: Floats
    root: float
    tip: float
    blades: int
    cone: float


def cut_blade(
    radius: Floats, chord: Floats, twist: Floats, polars: Sequence[Polar], blades: int, cone: float
) -> Blade:
    """From stations with a polar each. All is linear between them, and the elements crowd towards the tip."""
    edges = radius[0] + (radius[-1] - radius[0]) * np.sin(np.linspace(0, np.pi / 2, ELEMENTS + 1))
    middle = (edges[1:] + edges[:-1]) / 2
    place = np.interp(middle, radius, np.arange(len(radius)))
    inner = np.minimum(place.astype(int), len(radius) - 2)
    share = (place - inner)[:, None, None]
    tables = np.array([[np.interp(ANGLES, polar.angle, row) for row in polar[1:]] for polar in polars])
    blended = ((1 - share) * tables[inner] + share * tables[inner + 1]).transpose(0, 2, 1).copy()
    low, high = np.array([polar.angle[[0, -1]] for polar in polars]).T
    covered = np.column_stack(
        [np.maximum(low[inner], low[inner + 1]), np.minimum(high[inner], high[inner + 1])]
    )
    shape = np.interp(middle, radius, chord), np.interp(middle, radius, twist)
    return Blade(
        middle, np.diff(edges), *shape, blended, covered, float(radius[0]), float(radius[-1]), blades, cone
    )


def limited_polar(polar: Polar, zero_lift: float, slope: float) -> Polar:
    """The polar that the model of Leishman and Beddoes (1989) gives in steady flow, within `LIMITED_ANGLES`.

    The flow cannot be more than fully attached, so the normal force keeps between 0 and that of attached flow, which
    is the `slope` times the angle from `zero_lift`.
    """
    angle = np.union1d(polar.angle, ANGLES[(polar.angle[0] < ANGLES) & (polar.angle[-1] > ANGLES)])
    lift, drag, moment = (np.interp(angle, polar.angle, row) for row in polar[1:])
    limited = abs(angle) < LIMITED_ANGLES
    attached = slope * (angle[limited] - zero_lift) / np.cos(angle[limited])
    own = lift[limited]
    lift[limited] = np.where((own * attached < 0) | (abs(own) > abs(attached)), attached, own)
    return Polar(angle, lift, drag, moment)
