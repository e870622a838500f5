"""The Campbell check: natural frequencies against the bands that a turning rotor excites."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Campbell:
    """The first bending frequencies against the rotor's 1P and blade-passing (3P) bands, all in hertz.

    A margin is the distance from the band as a share of its nearer edge, and is negative inside it.
    `regime` and the margins go by the first fore-aft and side-side modes, whichever is worse.
    `modes_in_bands` names every mode, of those solved, that lies inside a band.
    """

    regime: str
    band_1p: tuple[float, float]
    band_3p: tuple[float, float]
    margin_1p: float
    margin_3p: float
    blades: int
    modes_in_bands: tuple[str, ...]


def campbell(frequencies: Mapping[str, float], rpm: tuple[float, float], blades: int) -> Campbell:
    """`frequencies` maps the modes' labels to hertz."""
    once = (rpm[0] / 60, rpm[1] / 60)
    passing = (blades * once[0], blades * once[1])
    first = [frequencies["fore-aft 1"], frequencies["side-side 1"]]
    margins = [min(_margin(frequency, band) for frequency in first) for band in (once, passing)]
    if min(margins) <= 0:
        regime = "resonant"
    else:
        regime = (
            "soft-soft"
            if min(first) < once[0]
            else "soft-stiff"
            if min(first) < passing[0]
            else "stiff-stiff"
        )
    inside = [label for label, at in frequencies.items() if min(_margin(at, once), _margin(at, passing)) <= 0]
    return Campbell(regime, once, passing, margins[0], margins[1], blades, tuple(inside))


def _margin(frequency: float, band: tuple[float, float]) -> float:
    return float(max(1 - frequency / band[0], frequency / band[1] - 1))
