"""Section forces by equilibrium.

In slots, applied load less stiffness, damping and inertia forces is what each element and each nodal mass
puts on its node. The section force at a node is the sum of that over everything above it: the element
that starts there, and what the node itself carries. It therefore balances the loads exactly, on any mesh.
A discrete spring or a support at the node belongs to the part below.
"""

import numpy as np
from scipy.sparse import csr_array

from mudline.fem.frame import Frame


def section_cuts(frame: Frame) -> csr_array:
    """Six rows a node, that sum loads in slots to the force and moment of the part above on the part below."""
    nodes, elements = np.arange(len(frame.mesh.nodes)), np.arange(len(frame.mesh.elements))
    cut = np.concatenate([nodes, frame.mesh.elements[:, 0]])
    slots = np.concatenate([frame.node_slots(nodes), frame.element_slots(elements)[:, :6]])
    rows = 6 * cut[:, None] + np.arange(6)
    return csr_array((np.ones(rows.size), (rows.ravel(), slots.ravel())), shape=(6 * len(nodes), frame.slots))
