"""Curves as backbones for Masing's rule, which needs them concave and pays for each of their points."""

import numpy as np

from mudline.soil.curve import Curve

TOLERANCE = 0.005
FEW_ENOUGH = 48
"""More than any built-in law is left with, so a curve that was exported is not thinned twice."""


def flaw(curve: Curve) -> tuple[str, float] | None:
    """Whether the curve "softens" or "stiffens", and from which displacement."""
    slopes = np.diff(curve.resistance) / np.diff(curve.displacement)
    for word, found in (
        ("softens", slopes < 0),
        ("stiffens", np.diff(slopes, prepend=np.inf) > 1e-9 * slopes[0]),
    ):
        if found.any():
            return word, float(curve.displacement[found.argmax()])
    return None


def thinned(curve: Curve) -> Curve:
    """Fewer of a concave curve's points: its first segment, its end, and chords within the tolerance of it."""
    x, y = curve
    if len(x) <= FEW_ENOUGH or not y.any():
        return curve
    kept = [0, 1]
    while (start := kept[-1]) < len(x) - 1:
        run, rise = x[start + 1 :] - x[start], y[start + 1 :] - y[start]
        flattest_allowed = np.maximum.accumulate((rise - TOLERANCE * y[start + 1 :]) / run)
        too_far = np.append(rise / run < flattest_allowed, True)
        kept.append(start + int(too_far.argmax()))
    return Curve(x[kept], y[kept])
