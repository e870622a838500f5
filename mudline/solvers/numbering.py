"""Which degrees of freedom the time loop steps, and in what order."""

from heapq import heapify, heappop, heappush
from itertools import count

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from mudline.arrays import Integers
from mudline.solvers.system import Loading, System


def stepping_order(system: System, loading: Loading) -> tuple[Integers, int]:
    """The degrees of freedom in the order of elimination, and the place of the first nonlinear one.

    A part of the matrices that shares no entry with a loaded one stays exactly at rest, and is left out:
    the side-side bending and the torsion of a round column under fore-aft loads, for example.
    """
    pattern = csr_array(abs(system.stiffness) + abs(system.mass) + abs(system.damping))
    _, part = connected_components(pattern, directed=False)
    driven = csr_array(loading.drag_motion[np.flatnonzero(loading.driven)])
    loaded = np.concatenate([loading.patterns.nonzero()[0], driven.nonzero()[1]])
    stepped = np.flatnonzero(np.isin(part, part[loaded]) if len(loaded) else part >= 0)[::-1]
    nonlinear = np.isin(stepped, np.concatenate([system.spring_motion.indices, loading.drag_motion.indices]))

    # A node's linear degrees of freedom are eliminated together, and so are its nonlinear ones.
    node = stepped if system.nodes is None else system.nodes[stepped]
    keys, group = np.unique(2 * node + nonlinear, return_inverse=True)
    members = csr_array((np.ones(len(group)), (stepped, group)), shape=(len(part), len(keys)))
    rank = _minimum_degree(csr_array(members.T @ pattern @ members), (keys % 2).tolist())
    return stepped[np.argsort(rank[group], kind="stable")], int((~nonlinear).sum())


def _minimum_degree(graph: csr_array, stages: list[int]) -> Integers:
    """Each vertex's turn: stage by stage, always the one with the fewest neighbours, which keeps fill-in low.

    Ties go to the one that has waited longest. So a chain is eliminated from both of its ends at once, with no
    fill-in, and the processor has two independent sums to work on.
    """
    neighbours = [
        set(row.tolist()) - {vertex} for vertex, row in enumerate(np.split(graph.indices, graph.indptr[1:-1]))
    ]
    clock = count()
    waiting = [(stages[vertex], len(near), next(clock), vertex) for vertex, near in enumerate(neighbours)]
    heapify(waiting)
    turns: dict[int, int] = {}
    while waiting:
        _, degree, _, vertex = heappop(waiting)
        if vertex in turns or degree != len(neighbours[vertex]):
            continue
        turns[vertex] = len(turns)
        for other in neighbours[vertex]:
            neighbours[other] |= neighbours[vertex]
            neighbours[other] -= {other, vertex}
            heappush(waiting, (stages[other], len(neighbours[other]), next(clock), other))
    return np.array([turns[vertex] for vertex in range(len(stages))])
