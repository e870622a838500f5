"""Section forces by equilibrium.

In slots, applied load less stiffness, damping and inertia forces is what each element and each nodal mass
puts on its node. A section force is the sum of that over everything above the cut, so it balances the loads
exactly, on any mesh. A discrete spring or a support at the node belongs to the part below.

Each function returns six rows a cut, force and then moment, over the slots.
"""

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats, Integers
from mudline.fem.frame import Frame, sparse_rows
from mudline.fem.rigid_body import link


def column_cuts(frame: Frame) -> csr_array:
    """Just below each node of the column: what the node carries, and the element that starts there."""
    nodes = np.arange(frame.mesh.column)
    slots = np.stack([frame.node_slots(nodes), frame.element_slots(nodes)[:, :6]], axis=-1)
    weights = np.ones(slots.shape)
    weights[-1:, :, 1] = 0
    return sparse_rows(weights, slots, frame.slots)


def end_cuts(frame: Frame, elements: Integers, ends: Integers, local: bool) -> csr_array:
    """At end 0 or 1 of each element: the load of the side towards end 1 on the side towards end 0.

    In local axes, the third row is then the tension and the sixth the torsion.
    """
    turn = np.kron(np.eye(2), frame.axes[elements]) if local else np.eye(6)
    slots = 12 * elements[:, None] + 6 * ends[:, None] + np.arange(6)
    return sparse_rows(turn * (1.0 - 2 * ends)[:, None, None], slots[:, None], frame.slots)


def level_cut(frame: Frame, nodes: Integers, above: Integers, centre: Floats) -> csr_array:
    """Just below these nodes together, about a centre: what they carry, and the elements `above` on them."""
    element, end = np.nonzero(np.isin(frame.mesh.elements[above], nodes))
    at = np.concatenate([nodes, frame.mesh.elements[above[element], end]])
    slots = np.concatenate([frame.node_slots(nodes), (12 * above[element] + 6 * end)[:, None] + np.arange(6)])
    transfer = np.hstack([link(offset).T for offset in frame.mesh.nodes[at] - centre])
    return sparse_rows(transfer, slots.ravel(), frame.slots)
