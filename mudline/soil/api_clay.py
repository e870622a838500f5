"""The p-y curve for soft clay, after API RP 2GEO (Matlock 1970), and its variant for stiff clay.

Fitted to tests on slender piles in clay with an undrained strength below about 100 kPa.
The tabulated form is used, so the initial slope is finite: 2.3 pu / y50.
"""

import numpy as np

from mudline.soil.curve import Curve, Ground


def api_clay(ground: Ground, undrained_strength: float, strain_50: float, j: float, cyclic: bool) -> Curve:
    """Resistance per metre of pile. Under cyclic loading it softens above the transition depth."""
    z, diameter, stress = ground
    su = undrained_strength
    capacity = min((3 * su + stress) * diameter + j * su * z, 9 * su * diameter)
    y50 = 2.5 * strain_50 * diameter
    last = (15.0, 0.72 * min(1.0, _share_of_transition_depth(ground, su, j))) if cyclic else (8.0, 1.0)
    return Curve(
        y50 * np.array([0, 0.1, 0.3, 1, 3, last[0]]),
        capacity * np.array([0, 0.23, 0.33, 0.5, 0.72, last[1]]),
    )


def stiff_clay(ground: Ground, undrained_strength: float, strain_50: float, j: float, cyclic: bool) -> Curve:
    """The modified Matlock curve, as openpile gives it, for a strength above about 100 kPa.

    The static curve is Matlock's. The cyclic one is more brittle: it leaves that at y50, with half the capacity.
    """
    static = api_clay(ground, undrained_strength, strain_50, j, cyclic=False)
    if not cyclic:
        return static
    y, p = static.displacement[:4], static.resistance[:4]
    left = min(1.0, _share_of_transition_depth(ground, undrained_strength, j))
    return Curve(np.append(y, 15 * y[-1]), np.append(p, left * p[-1]))


def _share_of_transition_depth(ground: Ground, su: float, j: float) -> float:
    """z / zR, where zR = max(6 D / (g' D / su + J), 2.5 D) and g' is the mean effective unit weight."""
    z, diameter, stress = ground
    wedge = (stress * diameter / su + j * z) / (6 * diameter) if su else np.inf
    return min(wedge, z / (2.5 * diameter))
