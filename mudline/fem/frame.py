"""Assembly of a 3D frame.

Matrices and loads are first laid out unassembled, in *slots*: twelve for each element, then six for what
each node carries (masses, point loads), then six for what holds each node from outside (discrete springs).
`gather` copies the free degrees of freedom into the slots, and its transpose assembles.
Keeping the slots apart is what lets a section force be read off exactly; see `section_forces`.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Booleans, Floats, Integers
from mudline.fem.mesh import Mesh
from mudline.fem.timoshenko import WEIGHTS, Beams, shapes


def sparse_rows(values: Floats, columns: Integers, width: int) -> csr_array:
    """A matrix with a row for each run along the last axis of `values`, and no stored zeros."""
    values, columns = np.broadcast_arrays(values, columns)
    kept = values != 0
    starts = np.concatenate([[0], np.cumsum(kept.sum(axis=-1).ravel())])
    return csr_array((values[kept], columns[kept], starts), shape=(len(starts) - 1, width))


@dataclass(frozen=True)
class Frame:
    """A mesh with its supports. `held` marks the fixed ones among each node's six motions."""

    mesh: Mesh
    held: Booleans

    @cached_property
    def _spans(self) -> Floats:
        ends = self.mesh.nodes[self.mesh.elements]
        return ends[:, 1] - ends[:, 0]

    @cached_property
    def beams(self) -> Beams:
        return Beams(self.mesh.tubes, np.linalg.norm(self._spans, axis=1))

    @cached_property
    def axes(self) -> Floats:
        """Rows of local x, y and z for each element. A rising vertical element has the global axes."""
        axis = self._spans / self.beams.length[:, None]
        guide = np.where(abs(axis[:, 1:2]) < 0.9, [0.0, 1.0, 0.0], [0.0, 0.0, 1.0])
        across = np.cross(guide, axis)
        across /= np.linalg.norm(across, axis=1, keepdims=True)
        return np.stack([across, np.cross(axis, across), axis], axis=1)

    @cached_property
    def _to_local(self) -> Floats:
        return np.kron(np.eye(4), self.axes)

    @cached_property
    def free(self) -> Integers:
        """For each free degree of freedom, six times its node plus its direction."""
        return np.flatnonzero(~self.held)

    @property
    def slots(self) -> int:
        return 12 * (len(self.mesh.elements) + len(self.mesh.nodes))

    def element_slots(self, elements: Integers) -> Integers:
        return 12 * elements[..., None] + np.arange(12)

    def node_slots(self, nodes: Integers | int) -> Integers:
        return 12 * len(self.mesh.elements) + 6 * np.asarray(nodes)[..., None] + np.arange(6)

    def support_slots(self, nodes: Integers | int) -> Integers:
        return self.node_slots(nodes) + 6 * len(self.mesh.nodes)

    @cached_property
    def gather(self) -> csr_array:
        nodes = np.concatenate([self.mesh.elements.ravel(), *[np.arange(len(self.mesh.nodes))] * 2])
        number = (np.cumsum(~self.held) - 1).reshape(-1, 6)
        return sparse_rows(1.0 - self.held[nodes, :, None], number[nodes, :, None], len(self.free))

    def assemble(self, matrix: csr_array) -> csr_array:
        """From slots to the free degrees of freedom."""
        return csr_array(self.gather.T @ (matrix @ self.gather))

    def slot_matrix(self, elements: Floats, nodes: Floats | None = None) -> csr_array:
        """Lay out 12 x 12 element matrices, given in local axes, and 6 x 6 nodal ones."""
        rotated = self._to_local.mT @ elements @ self._to_local
        count = len(self.mesh.nodes)
        values = np.zeros((self.slots, 12))
        columns = np.zeros((self.slots, 12), int)
        split = 12 * len(elements)
        values[:split] = rotated.reshape(-1, 12)
        columns[:split] = np.repeat(self.element_slots(np.arange(len(elements))), 12, axis=0)
        if nodes is not None:
            values[split : split + 6 * count, :6] = nodes.reshape(-1, 6)
            columns[split : split + 6 * count, :6] = np.repeat(self.node_slots(np.arange(count)), 6, axis=0)
        return sparse_rows(values, columns, self.slots)

    def lateral_motion(self, elements: Integers, positions: Floats) -> csr_array:
        """Two rows a point: its displacement along the element's local x and y.

        The transpose turns forces at the points into consistent loads.
        """
        local = shapes(positions, self.beams.length[elements], self.beams.shear_ratio[elements])[:, :2]
        return sparse_rows(
            local @ self._to_local[elements], self.element_slots(elements)[:, None], self.slots
        )

    def vertical_load(self, line_load: Floats) -> Floats:
        """The consistent load, in slots, of an upward force per metre given at the beams' Gauss points."""
        force = line_load * self.beams.length[:, None] * WEIGHTS
        local = np.einsum("ep,ei,epij->ej", force, self.axes[:, :, 2], self.beams.point_shapes[:, :, :3])
        load = np.zeros(self.slots)
        load[: local.size] = np.einsum("ej,ejk->ek", local, self._to_local).ravel()
        return load

    def tension(self, end_loads: Floats) -> Floats:
        """The axial force at both ends of each element, from the loads that the elements put on their nodes."""
        ends = end_loads[: 12 * len(self.axes)].reshape(-1, 2, 6)[:, :, :3]
        return np.einsum("eni,ei->en", ends, self.axes[:, 2]) * [1, -1]

    def at_nodes(self, values: Floats) -> Floats:
        """Spread values over the free degrees of freedom, on the last axis, to (..., nodes, 6)."""
        spread = np.zeros((*values.shape[:-1], self.held.size))
        spread[..., self.free] = values
        return spread.reshape(*values.shape[:-1], -1, 6)

    def unheld_motion(self, restraint: csr_array) -> Floats | None:
        """A rigid motion, as (nodes, 6), that neither the supports nor this stiffness in slots resists."""
        offsets = self.mesh.nodes - self.mesh.nodes[0]
        size = np.linalg.norm(offsets, axis=1).max()
        rigid = np.tile(np.eye(6), (len(offsets), 1, 1))
        rigid[:, :3, 3:] = np.cross(np.eye(3), offsets[:, None]).mT
        rigid = rigid.reshape(-1, 6) / [1, 1, 1, size, size, size]
        moved, blocked = self.gather @ rigid[self.free], rigid[self.held.ravel()]
        resisted = moved.T @ (restraint @ moved)
        blocked /= np.linalg.norm(blocked, axis=1, keepdims=True)
        work, motions = np.linalg.eigh(resisted / (np.trace(resisted) or 1) + blocked.T @ blocked)
        return (rigid @ motions[:, 0]).reshape(-1, 6) if work[0] < 1e-13 else None
