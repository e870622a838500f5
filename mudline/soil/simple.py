"""Linear foundations, as 6 x 6 matrices at the mudline in global axes."""

import numpy as np

from mudline.arrays import Floats


def head_matrix(lateral: float, coupling: float, rocking: float, axial: float, torsion: float) -> Floats:
    """The same in every heading. `coupling` is the force in x for a unit rotation about y."""
    matrix = np.diag([lateral, lateral, axial, rocking, rocking, torsion])
    matrix[0, 4] = matrix[4, 0] = coupling
    matrix[1, 3] = matrix[3, 1] = -coupling
    return matrix


def fixity_springs(length: float, bending_stiffness: float) -> tuple[float, float, float]:
    """The lateral, coupling and rocking stiffness of a massless Euler-Bernoulli beam clamped that far down."""
    return (
        12 * bending_stiffness / length**3,
        -6 * bending_stiffness / length**2,
        4 * bending_stiffness / length,
    )


def apparent_fixity(
    shear: float, moment: float, displacement: float, rotation: float
) -> tuple[float, float] | None:
    """The length and bending stiffness of the cantilever whose end moves so under that load, if there is one.

    Aydin (2011), equations 3.7 to 3.9.
    """
    roots = np.roots(
        [2 * shear * rotation, 3 * (moment * rotation - shear * displacement), -6 * moment * displacement]
    )
    for length in sorted(roots[np.isreal(roots)].real, reverse=True):
        if length > 0 and (turning := shear * length**2 / 2 + moment * length) * rotation > 0:
            return float(length), float(turning / rotation)
    return None


def disc_springs(radius: float, shear_modulus: float, poisson_ratio: float) -> Floats:
    """A rigid disc on an elastic half-space: Smaling (2014), equation A.36, and Reissner and Sagoci's torsion.

    Valid for small strains and while the whole base stays in contact.
    """
    G, R, nu = shear_modulus, radius, poisson_ratio
    return head_matrix(
        8 * G * R / (2 - nu), 0, 8 * G * R**3 / (3 - 3 * nu), 4 * G * R / (1 - nu), 16 * G * R**3 / 3
    )


def disc_dashpots(
    radius: float, shear_modulus: float, poisson_ratio: float, density: float, tilt_inertia: float
) -> Floats:
    """Its radiation damping, from the same equation, which has none in torsion.

    `tilt_inertia` is that of the whole structure about its centre of gravity. The values do not depend on
    frequency, and overstate the damping of a slow rocking mode.
    """
    R, nu, impedance = radius, poisson_ratio, np.sqrt(density * shear_modulus)
    mass_ratio = 3 * (1 - nu) * tilt_inertia / (8 * density * R**5)
    rocking = 0.8 * R**4 / ((1 - nu) * (1 + mass_ratio))
    return impedance * head_matrix(4.6 * R**2 / (2 - nu), 0, rocking, 3.4 * R**2 / (1 - nu), 0)
