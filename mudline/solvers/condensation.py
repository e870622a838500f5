"""Static condensation (Guyan 1965) of the nodes whose own vibration is far too fast for the time step.

A mesh is as fine as its loads and its outputs need, which is much finer than its motion needs. So only some nodes of
each chain of beams are stepped. Those between follow them in the static shape, and add their own static deflection
under the loads and the inertia there. Every node is then in equilibrium, and section forces balance the loads exactly.

With the stepped nodes held, the others have no natural frequency below a limit w. That is checked by factoring
K - w^2 M, and it raises a frequency f of the whole structure by a fraction of at most about (f / w)^2 / 2.
The integrator lowers f by the fraction (f h)^2 / 12, so their ratio is 6 / (w h)^2 for every mode.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse import block_diag, csr_array, eye_array, hstack, vstack

from mudline.arrays import Floats, Integers
from mudline.reuse import remembered
from mudline.solvers.cholesky import lower_band
from mudline.solvers.system import Loading, System

LOWEST_FREQUENCY = 12.0
"""In radians a step. Condensing then adds at most 4 % of the step's own error in any period, with the opposite sign."""

LONGEST_STRETCH = 6
"""In nodes. The outputs in a stretch each read all of its loads."""

LEAST_GAIN = 0.25
"""If a smaller fraction of the degrees of freedom can be condensed, as at a slam's short step, all are stepped."""


class Condensed(NamedTuple):
    """A state is [u, v, b, spring forces, drag forces, load factors]. `kept` are the whole state's entries that remain.

    `shapes` gives a whole state from those by the static shapes alone, and `expansion` with the local deflection.
    """

    system: System
    loading: Loading
    kept: Integers
    shapes: csr_array
    expansion: csr_array


def condensed(system: System, loading: Loading, step: float) -> Condensed:
    """For steps no shorter than this. A step of 0 leaves the system as it is."""
    size, points = len(system.limits), system.spring_motion.shape[0] + loading.drag_motion.shape[0]
    extras = points + loading.patterns.shape[1]
    touched = np.union1d(system.spring_motion.indices, loading.drag_motion[loading.stiff_rows].indices)
    matrices = system.mass, system.damping, system.stiffness
    if not step or system.nodes is None or not (found := _reduction(*matrices, system.nodes, touched, step)):
        whole = eye_array(3 * size + extras, format="csr")
        return Condensed(system, loading, np.arange(3 * size + extras), whole, whole)
    stepped, basis, flexibility, inner, (mass, damping, stiffness) = found
    shapes = block_diag([basis] * 3 + [eye_array(extras)], "csr")
    springs = csr_array((size, system.spring_motion.shape[0]))
    local = hstack(
        [inner, springs, flexibility @ loading.drag_motion.T, flexibility @ loading.patterns], "csr"
    )
    return Condensed(
        replace(
            system,
            mass=mass,
            damping=damping,
            stiffness=stiffness,
            spring_motion=system.spring_motion[:, stepped],
            limits=system.limits[stepped],
            nodes=system.nodes[stepped],
        ),
        replace(
            loading, patterns=csr_array(basis.T @ loading.patterns), drag_motion=loading.drag_motion @ basis
        ),
        np.concatenate([stepped, size + stepped, 2 * size + stepped, 3 * size + np.arange(extras)]),
        shapes,
        shapes + vstack([local, csr_array((2 * size + extras, shapes.shape[1]))], "csr"),
    )


class _Reduction(NamedTuple):
    """`basis` gives every degree of freedom from the `stepped` ones. `flexibility` gives the local deflection from the
    loads, and `inner` gives it from the stepped u, v and b."""

    stepped: Integers
    basis: csr_array
    flexibility: csr_array
    inner: csr_array
    matrices: list[csr_array]


@remembered
def _reduction(
    mass: csr_array, damping: csr_array, stiffness: csr_array, nodes: Integers, touched: Integers, step: float
) -> _Reduction | None:
    """Nonlinear forces act on the `touched` degrees of freedom, so these are always stepped."""
    size, owner = len(nodes), csr_array((np.ones(len(nodes)), (nodes, np.arange(len(nodes)))))
    in_chain = np.diff((owner @ abs(stiffness) @ owner.T).indptr) == 3
    loose = np.setdiff1d(np.flatnonzero(in_chain[nodes]), touched)
    dynamic = csr_array(stiffness - (LOWEST_FREQUENCY / step) ** 2 * mass)[loose][:, loose]
    if (band := lower_band(dynamic)) is None:
        return None
    followers = loose[_fast_stretches(band, nodes[loose])]
    if len(followers) < LEAST_GAIN * size:
        return None
    stepped, whole = np.setdiff1d(np.arange(size), followers), eye_array(size, format="csr")
    flexibility = csr_array(
        whole[:, followers] @ _inverse(stiffness[followers][:, followers]) @ whole[followers]
    )
    basis = csr_array(whole[:, stepped] - flexibility @ stiffness[:, stepped])
    moved = [matrix @ basis for matrix in (mass, damping)]
    inner = hstack([csr_array(basis.shape), -flexibility @ moved[1], -flexibility @ moved[0]], "csr")
    matrices = [*(basis.T @ each for each in moved), stiffness[stepped] @ basis]
    return _Reduction(
        stepped, basis, flexibility, inner, [csr_array((each + each.T) / 2) for each in matrices]
    )


def _fast_stretches(band: Floats, nodes: Integers) -> Integers:
    """Places in the band of K - w^2 M, on which it is positive definite.

    A stretch grows node by node. The node at which its factoring fails is stepped, and the next starts after it.
    """
    starts = np.append(np.flatnonzero(np.diff(nodes, prepend=-1)), len(nodes))
    fast, node = np.zeros(len(nodes), bool), 0
    while node < len(starts) - 1:
        end = min(node + LONGEST_STRETCH, len(starts) - 1)
        if failed := dpbtrf(band[:, starts[node] : starts[end]], lower=1)[1]:
            end = int(np.searchsorted(starts, starts[node] + failed - 1, "right")) - 1
        fast[starts[node] : starts[end]] = True
        node = end + 1
    return np.flatnonzero(fast)


def _inverse(matrix: csr_array) -> csr_array:
    """Of a positive definite matrix that has only small blocks on its diagonal. They share one right-hand side."""
    places = np.arange(matrix.shape[0])
    reach = np.maximum.accumulate(np.maximum.reduceat(matrix.indices, matrix.indptr[:-1]))
    first = np.maximum.accumulate(np.where(np.append(True, reach[:-1] == places[:-1]), places, 0))
    units = np.eye((places - first).max() + 1)[places - first]
    blocks = dpbtrs(dpbtrf(lower_band(matrix), lower=1)[0], units, lower=1)[0]
    rows, columns = np.nonzero(blocks)
    return csr_array((blocks[rows, columns], (rows, first[rows] + columns)), shape=matrix.shape)
