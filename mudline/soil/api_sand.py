"""The p-y curve for sand, after API RP 2GEO (O'Neill and Murchison 1983).

Fitted to tests on piles up to about 1 m across, for friction angles of about 25 to 40 degrees.
"""

from math import cos, radians, sin, tan

import numpy as np

from mudline.soil.curve import NO_RESISTANCE, Curve, Ground

# Where tanh is sampled: the chords stay within 1e-4 of it, relative, and the first has its slope to 1e-5.
_ARGUMENTS = np.concatenate(
    [[0, 0.005], 0.75 * np.expm1(np.linspace(0.02, 1.6, 96)), np.geomspace(3.05, 8, 24)]
)
_TANH = np.tanh(_ARGUMENTS)


def subgrade_modulus(friction_angle: float) -> float:
    """API's table for submerged sand, in N/m3, interpolated between 25 and 40 degrees."""
    return float(np.interp(friction_angle, [25, 30, 35, 40], [5.4e6, 11e6, 22e6, 45e6]))


def coefficients(friction_angle: float) -> tuple[float, float, float]:
    """C1, C2 and C3 of the wedge and the flow-round failure."""
    phi = radians(friction_angle)
    a, b = phi / 2, radians(45) + phi / 2
    k0, ka = 0.4, tan(radians(45) - phi / 2) ** 2
    wedge = tan(b - phi)
    c1 = tan(b) ** 2 * tan(a) / wedge + k0 * (
        tan(phi) * sin(b) / (cos(a) * wedge) + tan(b) * (tan(phi) * sin(b) - tan(a))
    )
    return c1, tan(b) / wedge - ka, ka * (tan(b) ** 8 - 1) + k0 * tan(phi) * tan(b) ** 4


def api_sand(ground: Ground, friction_angle: float, modulus: float | None, cyclic: bool) -> Curve:
    """p = A pu tanh(k z y / (A pu)), per metre of pile."""
    z, diameter, stress = ground
    if z <= 0 or stress <= 0:
        return NO_RESISTANCE
    c1, c2, c3 = coefficients(friction_angle)
    loading_factor = 0.9 if cyclic else max(0.9, 3 - 0.8 * z / diameter)
    capacity = loading_factor * min(c1 * z + c2 * diameter, c3 * diameter) * stress
    slope = (subgrade_modulus(friction_angle) if modulus is None else modulus) * z
    return Curve(_ARGUMENTS * (capacity / slope), _TANH * capacity)
