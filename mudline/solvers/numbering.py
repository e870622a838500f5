"""Which degrees of freedom the time loop steps, and in what order."""

from heapq import heapify, heappop, heappush
from itertools import count, pairwise

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from mudline.arrays import Booleans, Integers
from mudline.reuse import remembered
from mudline.solvers.system import Loading, System


def stepping_order(system: System, loading: Loading) -> tuple[Integers, int, Integers]:
    """The degrees of freedom in the order of elimination, the place of the first at a stiff point, and those held.

    A part of the matrices that shares no entry with a loaded one stays exactly at rest, and is left out:
    the side-side bending and the torsion of a round column under fore-aft loads, for example. A linear part that only
    steady loads act on is held where they put it, as that column's shortening is.
    """
    pattern = csr_array(abs(system.stiffness) + abs(system.mass) + abs(system.damping))
    _, part = connected_components(pattern, directed=False)
    driven = csr_array(loading.drag_motion[np.flatnonzero(loading.driven)])
    patterns, touched = (
        coo_array(loading.patterns),
        [system.spring_motion.indices, loading.drag_motion.indices],
    )
    on_points, acts = np.isin(np.arange(len(part)), np.concatenate(touched)), patterns.data != 0
    loaded, varied = (
        np.isin(
            part, part[np.concatenate([patterns.row[acts & (patterns.col >= first)], driven.nonzero()[1]])]
        )
        for first in (0, loading.steady)
    )
    held = loaded & ~varied & ~np.isin(part, part[on_points]) & varied.any()
    stepped = np.flatnonzero(loaded & ~held if loaded.any() else part >= 0)[::-1]
    nonlinear = np.isin(stepped, np.append(touched[0], loading.drag_motion[loading.stiff_rows].indices))
    order = _elimination(pattern, stepped, nonlinear, system.nodes)
    return order, int((~nonlinear).sum()), np.flatnonzero(held)


@remembered
def _elimination(
    pattern: csr_array, stepped: Integers, nonlinear: Booleans, nodes: Integers | None
) -> Integers:
    """Those of a node's degrees of freedom that share a neighbour are eliminated together: a bending plane's two, say.

    The linear and the nonlinear ones are kept apart.
    """
    pattern = pattern[stepped][:, stepped]
    key = 2 * (stepped if nodes is None else nodes[stepped]) + nonlinear
    shared = coo_array(pattern @ pattern)
    shared.data[key[shared.row] != key[shared.col]] = 0
    shared.eliminate_zeros()
    groups, group = connected_components(shared, directed=False)
    members = csr_array((np.ones(len(group)), (np.arange(len(group)), group)), shape=(len(group), groups))
    stages = np.zeros(groups, int)
    stages[group] = nonlinear
    parents = _minimum_degree(csr_array(members.T @ pattern @ members), stages.tolist())
    # A group of odd size would shift all later pairs across their tiles, so it goes first if it waits for no other.
    later = np.bincount(group) % 2 == 0
    for vertex, parent in parents.items():
        if parent is not None and stages[parent] == stages[vertex]:
            later[parent] |= later[vertex]
    return stepped[np.lexsort((_by_branches(parents)[group], later[group], nonlinear))]


def branch_ranks(graph: csr_array) -> Integers:
    """Each vertex's turn in an elimination with little fill-in."""
    return _by_branches(_minimum_degree(graph, [0] * graph.shape[0]))


def _by_branches(parents: dict[int, int | None]) -> Integers:
    """Turns with the same fill-in, in which each branch of the tree stays together. Neighbours then share tiles."""
    children: dict[int | None, list[int]] = {vertex: [] for vertex in (None, *parents)}
    for vertex, parent in parents.items():
        children[parent].append(vertex)
    rank, waiting = np.zeros(len(parents), int), children[None]
    for turn in range(len(parents), 0, -1):
        rank[vertex := waiting.pop()] = turn
        waiting += children[vertex]
    return rank


def _minimum_degree(graph: csr_array, stages: list[int]) -> dict[int, int | None]:
    """Eliminate stage by stage, always the vertex with the fewest neighbours, which keeps fill-in low.

    Returns each vertex's parent, which is the next to go of the neighbours that it had at its turn.
    Ties go to the one that has waited longest. So a chain is eliminated from both of its ends at once, with no
    fill-in, and the processor has two independent sums to work on.
    """
    indices, bounds = graph.indices.tolist(), pairwise(graph.indptr.tolist())
    neighbours = [set(indices[start:end]) - {vertex} for vertex, (start, end) in enumerate(bounds)]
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
    return {vertex: min(neighbours[vertex], key=turns.__getitem__, default=None) for vertex in turns}
