"""Tuned mass dampers: their matrices, their part in the modes, and their best tuning.

A damper's two degrees of freedom are its stroke: its displacement along x and y relative to the node that carries it.
Its spring and dashpot then act on the stroke alone, and its whole inertial force stands in that node's slots, where
every section force finds it.
"""

from math import pi, sqrt
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from mudline.arrays import Floats
from mudline.case.blocks.structure import PointMass
from mudline.case.schema import Case
from mudline.fem.frame import Frame, sparse_rows


class DamperMatrices(NamedTuple):
    """In slots. `mass` is the horizontal inertia; vertically a damper is a point mass."""

    mass: csr_array
    stiffness: csr_array
    dashpots: csr_array


def damper_matrices(case: Case, frame: Frame) -> DamperMatrices | None:
    """A linear spring m w^2 and a viscous dashpot 2 zeta m w in each direction, for any stroke."""
    if not (dampers := case.structure.dampers):
        return None
    mass, omega, ratio = np.repeat(
        [(each.mass, 2 * pi * each.frequency, each.damping_ratio) for each in dampers], 2, axis=0
    ).T
    stroke = sparse_rows(np.ones(1), frame.stroke_slots[:, None], frame.slots)
    carrier = frame.node_slots(np.array(frame.carriers))[:, :2].reshape(-1, 1)
    absolute = stroke + sparse_rows(np.ones(1), carrier, frame.slots)
    terms = (absolute, mass), (stroke, mass * omega**2), (stroke, 2 * ratio * mass * omega)
    return DamperMatrices(*(csr_array(rows.T @ diags_array(values) @ rows) for rows, values in terms))


def locked(case: Case, fraction: float = 1.0) -> Case:
    """The case with this fraction of each damper's mass as a point mass in its place. The mesh stays the same."""
    if not (structure := case.structure).dampers:
        return case
    masses = (*structure.masses, *(PointMass(z=at.z, mass=fraction * at.mass) for at in structure.dampers))
    return case.model_copy(
        update={"structure": structure.model_copy(update={"masses": masses, "dampers": None})}
    )


def without_dampers(case: Case) -> Case:
    return locked(case, 0.0)


def coupled_ratios(omega: Floats, damping: Floats) -> Floats:
    """The damping ratios of the complex modes, each given to the undamped mode that holds most of its energy.

    `damping` is the full matrix in modes of unit mass. A dashpot couples the modes, so the diagonal alone would credit
    the structure with the damping of a damper that hardly moves. A mode that does not oscillate keeps the diagonal's
    ratio, and has at least 1.
    """
    from scipy.optimize import linear_sum_assignment  # Slow to import, and few structures have dampers.

    count = len(omega)
    roots, vectors = np.linalg.eig(np.block([[0 * damping, np.diag(omega)], [-np.diag(omega), -damping]]))
    roots, energy = roots[roots.imag > 0], abs(vectors[:, roots.imag > 0]) ** 2
    modes, matches = linear_sum_assignment(energy[:count] + energy[count:], maximize=True)
    found: Floats = np.maximum(damping.diagonal() / (2 * omega), 1.0)
    found[modes] = np.maximum(-roots.real / abs(roots), 0.0)[matches]
    return found


def den_hartog(frequency: float, mass_ratio: float) -> tuple[float, float]:
    """The damper's frequency and damping ratio that minimise the peak response of a mode of this `frequency`.

    Den Hartog's equal peaks (Mechanical Vibrations, from memory), with the ratio taken on the damper's own frequency.
    It holds for a harmonic force on one undamped mode, and is close for the few per cent that a turbine has.
    """
    return frequency / (1 + mass_ratio), sqrt(3 * mass_ratio / (8 * (1 + mass_ratio)))
