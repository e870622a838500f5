"""Natural modes, their labels, and the buckling mode."""

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csc_array, csr_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from mudline.arrays import Floats, Integers

FAMILIES = ("fore-aft", "side-side", "axial", "torsion")
_FAMILY_OF_DIRECTION = np.array([0, 1, 2, 1, 0, 3])
_CLEAR_SHARE = 2 / 3


def natural_modes(stiffness: csr_array, mass: csr_array, count: int) -> tuple[Floats, Floats]:
    """The lowest angular frequencies, and their shapes as rows of unit modal mass.

    Parts of the matrices that share no entry are solved apart. So the equal fore-aft and side-side
    frequencies of a round column are both found, and come out unmixed, in the order of their parts.
    """
    parts, part_of = connected_components(abs(stiffness) + abs(mass), directed=False)
    members = [np.flatnonzero(part_of == part) for part in range(parts)]
    pencils = [(stiffness[inside][:, inside], mass[inside][:, inside]) for inside in members]
    # Each part is first asked for a fair share of the modes, and for all of them only if it may hold more.
    share = count if parts == 1 else count // 2 + 1
    solved = [_lowest(*pencil, share) for pencil in pencils]
    found = np.sort(np.concatenate([values for values, _ in solved]))
    highest = found[count - 1] if len(found) >= count else np.inf
    squares, shapes = [], []
    for inside, pencil, (values, vectors) in zip(members, pencils, solved, strict=True):
        if share < count and values.max() < highest:
            values, vectors = _lowest(*pencil, count)
        whole = np.zeros((len(values), len(part_of)))
        whole[:, inside] = vectors.T
        squares.append(values)
        shapes.append(whole)
    frequencies = np.sqrt(np.concatenate(squares))
    order = np.argsort(frequencies)
    rising = frequencies[order]
    cluster = np.cumsum(np.diff(rising, prepend=0) > 1e-6 * rising)
    picked = np.concatenate(shapes)[order[np.lexsort((order, cluster))][:count]]
    return rising[:count], picked / np.sqrt(modal(mass, picked))[:, None]


def _lowest(stiffness: csr_array, mass: csr_array, count: int) -> tuple[Floats, Floats]:
    size = stiffness.shape[0]
    if size > max(4 * count, 60):
        solve = LinearOperator(stiffness.shape, splu(csc_array(stiffness)).solve, dtype=float)
        weigh = LinearOperator(mass.shape, mass.dot, dtype=float)
        return eigsh(stiffness, count, weigh, sigma=0, OPinv=solve, v0=_start(size), tol=1e-9)
    # Inverted, so that it is the low modes that are exact when the masses differ by orders of magnitude.
    inverse, vectors = eigh(
        mass.toarray(), stiffness.toarray(), subset_by_index=(max(size - count, 0), size - 1)
    )
    return 1 / inverse[inverse > 0], vectors[:, inverse > 0]


def _start(size: int) -> Floats:
    return np.random.default_rng(0).random(size)


def modal(matrix: csr_array, shapes: Floats) -> Floats:
    """The diagonal of a matrix in the basis of these shapes."""
    return np.einsum("mi,im->m", shapes, matrix @ shapes.T)


def label_modes(shapes: Floats, mass: csr_array, directions: Integers) -> list[str]:
    """Name each mode after the family of motion that holds most of its kinetic energy.

    Where two families share a pair of modes almost evenly, each family gets one of them.
    """
    energy = shapes * (mass @ shapes.T).T
    shares = energy @ np.eye(len(FAMILIES))[_FAMILY_OF_DIRECTION[directions]]
    counts, owed = np.zeros(len(FAMILIES), int), np.zeros(len(FAMILIES))
    labels = []
    for share in shares:
        family = np.argmax(share)
        if share[family] < _CLEAR_SHARE:
            owed += share
            family = np.argmax(np.where(share >= share.max() / 2, owed, -np.inf))
            owed[family] -= 1
        counts[family] += 1
        labels.append(f"{FAMILIES[family]} {counts[family]}")
    return labels


def buckling(elastic: csr_array, geometric: csr_array) -> tuple[float, Floats]:
    """The axial load as a multiple of the critical one, and the shape that it buckles in."""
    values, vectors = eigsh(
        -geometric, 1, csc_array(elastic), which="LA", v0=_start(elastic.shape[0]), tol=1e-6
    )
    return float(values[0]), vectors[:, 0]
