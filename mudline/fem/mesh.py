"""Nodes and elements, and the mesher for a stack of tubes on the z axis."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import numpy as np

from mudline.arrays import Floats, Integers
from mudline.fem.sections import Tubes


@dataclass(frozen=True)
class Mesh:
    """`nodes` holds coordinates, `elements` the two nodes of each element, and `tubes` their sections."""

    nodes: Floats
    elements: Integers
    tubes: Tubes

    @property
    def heights(self) -> Floats:
        """The z of both ends of every element."""
        return self.nodes[self.elements, 2]

    def node_at(self, z: float) -> int:
        return int(np.argmin(abs(self.nodes[:, 2] - z)))


def column_mesh(
    joints: Floats,
    tubes: Tubes,
    wanted: Iterable[float],
    longest: Callable[[float], float],
    tolerance: float,
) -> Mesh:
    """Mesh the tubes that lie between rising `joints`, with elements at z no longer than `longest(z)`.

    A node falls on every joint, and within `tolerance` of every wanted height on the column.
    """
    fixed = list(joints)
    for z in wanted:
        if joints[0] < z < joints[-1] and min(abs(z - known) for known in fixed) > tolerance:
            fixed.append(z)
    stretches = []
    for low, high in pairwise(sorted(fixed)):
        count = ceil((high - low) / longest((low + high) / 2) * (1 - 1e-9))
        stretches.append(np.linspace(low, high, count + 1)[:-1])
    heights = np.concatenate([*stretches, joints[-1:]])
    elements = np.arange(len(heights) - 1)[:, None] + np.arange(2)
    ends = heights[elements]
    owner = np.searchsorted(joints, ends.mean(axis=1)) - 1
    positions = (ends - joints[owner, None]) / np.diff(joints)[owner, None]
    return Mesh(heights[:, None] * [0, 0, 1], elements, tubes.pieces(owner, positions))
