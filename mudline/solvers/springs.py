"""Force-deflection tables that act along the resultant of two displacements, as ANSYS's COMBIN39 does.

They are nonlinear elastic: unloading retraces the curve.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import bsr_array, csr_array

from mudline.arrays import Floats


class SpringTables(NamedTuple):
    """A row for each spring. From knot i to the next, the force is intercept[i] + slope[i] times deflection.

    Past a table's last point its force is held, and the knots are infinite.
    """

    knots: Floats
    intercept: Floats
    slope: Floats


def tabulate(curves: Sequence[tuple[Floats, Floats]]) -> SpringTables:
    """From pairs of deflections and forces that start at the origin."""
    shape = (len(curves), 1 + max((len(deflection) for deflection, _ in curves), default=1))
    tables = SpringTables(np.full(shape, np.inf), np.zeros(shape), np.zeros(shape))
    for row, (deflection, force) in enumerate(curves):
        count = len(deflection)
        tables.knots[row, :count] = deflection
        tables.slope[row, : count - 1] = (force[1:] - force[:-1]) / (deflection[1:] - deflection[:-1])
        tables.intercept[row, :count] = force - tables.slope[row, :count] * deflection
    return tables


def respond(tables: SpringTables, motion: Floats) -> tuple[Floats, Floats]:
    """How far each spring's force falls short of its initial slope's, and how its 2 x 2 tangent differs."""
    pairs = motion.reshape(-1, 2)
    deflection = np.linalg.norm(pairs, axis=1)
    rows, segment = np.arange(len(pairs)), (tables.knots <= deflection[:, None]).sum(axis=1) - 1
    inverse = np.divide(1, deflection, out=np.zeros_like(deflection), where=segment > 0)
    turning = tables.intercept[rows, segment] * inverse
    secant_change = tables.slope[rows, segment] + turning - tables.slope[:, 0]
    direction = pairs * inverse[:, None]
    along = direction[:, :, None] * direction[:, None, :]
    tangent_change = secant_change[:, None, None] * np.eye(2) - turning[:, None, None] * along
    return (-secant_change[:, None] * pairs).ravel(), tangent_change


def spring_stiffness(motion: csr_array, tangents: Floats) -> csr_array:
    """The stiffness matrix of springs with these 2 x 2 tangents."""
    index = np.arange(len(tangents) + 1)
    blocks = csr_array(
        bsr_array((tangents, index[:-1], index), shape=(2 * len(tangents),) * 2, blocksize=(2, 2))
    )
    blocks.eliminate_zeros()
    return csr_array(motion.T @ (blocks @ motion))
