"""Short lengths of elements, on which distributed loads and springs are integrated."""

from dataclasses import dataclass

import numpy as np

from mudline.arrays import Floats, Integers
from mudline.fem.mesh import Mesh
from mudline.fem.sections import along


@dataclass(frozen=True)
class Strips:
    """One row a strip. `position` along its element and `diameter` have a column for each of its ends.

    `ends` holds their coordinates, as (strips, 2, 3). The second end is never the lower.
    """

    element: Integers
    position: Floats
    ends: Floats
    diameter: Floats

    @property
    def z(self) -> Floats:
        return self.ends[:, :, 2]

    @property
    def length(self) -> Floats:
        return np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)

    def points(self, fractions: Floats) -> tuple[Integers, Floats]:
        """The element and the position on it of points at these fractions of each strip, strip by strip."""
        positions = along(self.position, fractions)
        return np.repeat(self.element, positions.shape[1]), positions.ravel()


def strips_between(
    mesh: Mesh, low: float, high: float, longest: float, elements: Integers | None = None
) -> Strips:
    """Cover what lies between two heights, of all elements or of some, with strips no longer than `longest`.

    A level element at `low` is inside, and one at `high` is not.
    """
    elements = np.arange(len(mesh.elements)) if elements is None else elements
    corners = mesh.nodes[mesh.elements[elements]]
    spans, bottom = corners[:, 1] - corners[:, 0], corners[:, :1, 2]
    level = spans[:, 2:] < 1e-9
    sloping = (np.clip(corners[:, :, 2], low, max(low, high)) - bottom) / np.where(level, 1, spans[:, 2:])
    covered = np.where(level, ((low <= bottom) & (bottom < high)) * np.arange(2), sloping)
    counts = np.ceil(np.diff(covered)[:, 0] * np.linalg.norm(spans, axis=1) / longest - 1e-9).astype(int)
    owner = np.repeat(np.arange(len(counts)), counts)
    index = np.arange(len(owner)) - np.repeat(np.cumsum(counts) - counts, counts)
    position = along(covered[owner], (index[:, None] + np.arange(2)) / counts[owner, None])
    ends = corners[owner, :1] + position[:, :, None] * spans[owner, None]
    return Strips(elements[owner], position, ends, along(mesh.tubes.diameter[elements[owner]], position))
