"""Which degrees of freedom the time loop steps, and in what order."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from mudline.arrays import Integers
from mudline.solvers.system import Loading, System


def stepping_order(system: System, loading: Loading) -> tuple[Integers, int]:
    """The degrees of freedom in the order of elimination, and the place of the first nonlinear one.

    A part of the matrices that shares no entry with a loaded one stays exactly at rest, and is left out:
    the side-side bending and the torsion of a round column under fore-aft loads, for example.

    Elimination runs from the last node to the first, which on a column fills in no entry. The nonlinear
    part is eliminated from both of its ends at once, so that the processor has two chains to work on.
    """
    _, part = connected_components(abs(system.stiffness) + abs(system.mass), directed=False)
    driven = csr_array(loading.drag_motion[np.flatnonzero(loading.driven)])
    loaded = np.concatenate([loading.patterns.nonzero()[0], driven.nonzero()[1]])
    order = np.flatnonzero(np.isin(part, part[loaded]) if len(loaded) else part >= 0)[::-1]
    nonlinear = np.isin(order, np.concatenate([system.spring_motion.indices, loading.drag_motion.indices]))
    inner = order[nonlinear]
    from_end = np.minimum(np.arange(len(inner)), np.arange(len(inner))[::-1])
    return np.concatenate([order[~nonlinear], inner[np.argsort(from_end, kind="stable")]]), len(order) - len(
        inner
    )
