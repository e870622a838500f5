"""What the solvers are given, and how they say that they cannot go on."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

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


class Sample(NamedTuple):
    """The loads at some times, which are the first axis of each.

    `drag` has five numbers for each drag point: a factor c, a flow w (two) and a prescribed force g (two).
    The force at the point is g + c |w - v| (w - v). `damping` is a matrix on the `Damper`'s rows, which takes
    its product with their velocities off their forces.
    """

    factors: Floats
    drag: Floats
    damping: Floats

    def rows(self, chosen: slice) -> "Sample":
        return Sample(*(part[chosen] for part in self))


class Damper(NamedTuple):
    """Rows of `drag_motion` that are coupled by a damping matrix which changes with time, as a rotor's are.

    `usual` is a typical diagonal of it, at least 0. It speeds the iteration and has no part in the answer.
    """

    rows: Integers = np.zeros(0, np.int64)
    usual: Floats = np.zeros(0)


class Coupled(NamedTuple):
    """A source of load with states of its own, which the time loop advances from the motion of some drag `rows`.

    `begin(state, step, signals, velocity, load, mass)` takes the velocity predicted for the step's end, and fills the
    last two: the rows' forces are `load` less `mass` times their acceleration. It may be called again for the same
    step, or for a shorter one, until `end(state, signals, velocity, acceleration)` completes it. Both are `inlined`.

    The forces replace those of a `Sample`, which hold only for the static start. `mass` is that of time 0.
    `signals` bounds the load factors that the source reads and writes. Their patterns must be empty.
    """

    state: Any
    begin: Callable[..., None]
    end: Callable[..., None]
    mass: Floats
    rows: Integers = np.zeros(0, np.int64)
    signals: tuple[int, int] = (0, 0)


@dataclass(frozen=True)
class Loading:
    """Fixed `patterns` (columns) scaled by factors, and drag points that feel the structure's velocity.

    `drag_motion` has two rows for each point, and `sample(time, edges)` gives the loads, valid until its next call.
    `driven` is false for a row of `drag_motion` along which w and g are always zero.
    Each time stands for the interval between two successive `edges`, over which a pulse may be averaged.
    """

    patterns: csr_array
    drag_motion: csr_array
    driven: Booleans
    sample: Callable[[Floats, Floats], Sample]
    damper: Damper = field(default_factory=Damper)
    steady: int = 0
    """How many of the first patterns never change, and hold the structure in equilibrium at the start."""
    coupled: Coupled | None = None

    @property
    def stiff_rows(self) -> Integers:
        """The damper's rows of `drag_motion`, and then the coupled source's."""
        return np.concatenate([self.damper.rows, self.coupled.rows if self.coupled else []]).astype(np.int64)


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
