"""Short lengths of elements, on which distributed loads and springs are integrated."""

from dataclasses import dataclass

import numpy as np

from mudline.arrays import Floats, Integers
from mudline.fem.mesh import Mesh
from mudline.fem.sections import along


@dataclass(frozen=True)
class Strips:
    """One row a strip. `position` along its element, `z` and `diameter` have a column for each end."""

    element: Integers
    position: Floats
    z: Floats
    diameter: Floats

    @property
    def height(self) -> Floats:
        return self.z[:, 1] - self.z[:, 0]

    def points(self, fractions: Floats) -> tuple[Integers, Floats]:
        """The element and the position on it of points at these fractions of each strip, strip by strip."""
        positions = along(self.position, fractions)
        return np.repeat(self.element, positions.shape[1]), positions.ravel()


def strips_between(mesh: Mesh, low: float, high: float, longest: float) -> Strips:
    """Cover the rising elements between two heights with strips no taller than `longest`."""
    heights = mesh.heights
    ends = np.clip(heights, low, max(low, high))
    counts = np.ceil((ends[:, 1] - ends[:, 0]) / longest - 1e-9).astype(int)
    element = np.repeat(np.arange(len(counts)), counts)
    index = np.arange(len(element)) - np.repeat(np.cumsum(counts) - counts, counts)
    z = along(ends[element], (index[:, None] + np.arange(2)) / counts[element, None])
    position = (z - heights[element, :1]) / np.diff(heights[element])
    return Strips(element, position, z, along(mesh.tubes.diameter[element], position))
