"""What the solvers are given, and how they say that they cannot go on."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Booleans, Floats, Integers
from mudline.solvers.springs import SpringTables


@dataclass(frozen=True)
class System:
    """M a + C v + K u = loads, on the free degrees of freedom.

    `stiffness` has the springs' initial slopes in it; what they fall short of that is treated as a load.
    `spring_motion` has two rows for each spring. No displacement may exceed its entry in `limits`.
    `nodes` tells which degrees of freedom belong together, and helps to order them.
    """

    mass: csr_array
    damping: csr_array
    stiffness: csr_array
    springs: SpringTables
    spring_motion: csr_array
    limits: Floats
    nodes: Integers | None = None


@dataclass(frozen=True)
class Loading:
    """Fixed `patterns` (columns) scaled by factors, and drag points that feel the structure's velocity.

    `drag_motion` has two rows for each point. `sample(time, edges)` returns the factors, (times, patterns),
    and five numbers for each drag point, (times, points, 5): a factor c, a flow w (two) and a prescribed
    force g (two). The force at the point is g + c |w - v| (w - v).
    `driven` is false for a row of `drag_motion` along which w and g are always zero.
    Each time stands for the interval between two successive `edges`, over which a pulse may be averaged.
    """

    patterns: csr_array
    drag_motion: csr_array
    driven: Booleans
    sample: Callable[[Floats, Floats], tuple[Floats, Floats]]


def drag_at_rest(drag: Floats) -> Floats:
    """The forces on drag points that do not move, two for each point."""
    factor, flow, prescribed = drag[:, :1], drag[:, 1:3], drag[:, 3:]
    return (prescribed + factor * np.linalg.norm(flow, axis=1, keepdims=True) * flow).ravel()


@dataclass
class Breakdown(Exception):
    """A solver's last good `displacement`, at a `time` or under a `share` of the static load."""

    cause: Literal["limit", "no equilibrium"]
    displacement: Floats
    time: float | None = None
    share: float | None = None
