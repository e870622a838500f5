"""A rigid body fixed to a node, at an offset from it."""

import numpy as np
from numpy.typing import ArrayLike

from mudline.arrays import Floats


def arm(offset: ArrayLike) -> Floats:
    """The displacement of the offset point per unit of the node's six motions, for small rotations."""
    x, y, z = np.asarray(offset, float)
    return np.array([[1, 0, 0, 0, z, -y], [0, 1, 0, -z, 0, x], [0, 0, 1, y, -x, 0]])


def link(offset: ArrayLike) -> Floats:
    """All six motions of the offset point, per unit of the node's."""
    return np.vstack([arm(offset), np.eye(6)[3:]])


def body_mass(mass: float, offset: ArrayLike, inertia: ArrayLike) -> Floats:
    """The 6 x 6 mass at the node. `inertia` is about the body's own centre, on the global axes."""
    centre = arm(offset)
    return mass * centre.T @ centre + np.diag(np.concatenate([np.zeros(3), np.asarray(inertia, float)]))


def body_geometric_stiffness(weight: float, offset: ArrayLike) -> Floats:
    """A weight above the node tips it further as it tilts."""
    tipping = -weight * np.asarray(offset, float)[2]
    return np.diag([0, 0, 0, tipping, tipping, 0])
