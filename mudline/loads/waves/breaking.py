"""The highest steady wave."""

_A1, _A2, _A3 = 0.141063, 0.0095721, 0.0077829
_B1, _B2, _B3 = 0.0788340, 0.0317567, 0.0093407


def highest_wave(length: float, depth: float) -> float:
    """The height at which a steady wave of this length breaks on a level seabed.

    Fenton's (1990, "Nonlinear wave theories") rational fit to the limiting waves of Williams (1981).
    Valid at any depth: it tends to 0.141 of the length in deep water and 0.833 of the depth in shallow.
    """
    r = length / depth
    return length * (_A1 + r * (_A2 + r * _A3)) / _denominator(r)


def highest_wave_slope(length: float, depth: float) -> float:
    """The derivative of `highest_wave` with respect to the length."""
    r = length / depth
    numerator_slope = _A1 + r * (2 * _A2 + 3 * r * _A3)
    denominator_slope = _B1 + r * (2 * _B2 + 3 * r * _B3)
    return (numerator_slope - highest_wave(r, 1.0) * denominator_slope) / _denominator(r)


def _denominator(r: float) -> float:
    return 1 + r * (_B1 + r * (_B2 + r * _B3))
