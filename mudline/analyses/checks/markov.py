"""Markov matrices: the cycles of the loads at the tower base and the mudline, by range and mean."""

from collections.abc import Mapping

import numpy as np

from mudline.arrays import Floats
from mudline.case.blocks.fatigue import MarkovBins
from mudline.design.rainflow import rainflow
from mudline.design.sn_curves import MEGAPASCAL, YEAR
from mudline.model.structure.checked_sections import Walls
from mudline.output.tables import Table

CHANNELS = tuple(
    f"{station}_{load}_{axis}"
    for station in ("tower_base", "mudline")
    for load in ("moment", "force")
    for axis in "xy"
)
MEAN_WIDTHS = 5
"""A bin of means is this many bins of ranges wide."""

_MOST_BLOCKS = 16

_NOTES = {
    "range": "the middle of a bin of ranges, peak to trough, with no factor; the first bin starts at 0",
    "mean": "the middle of a bin of means; one bin is centred on 0",
    "cycles": "by rainflow counting, with the residue counted as half cycles; empty bins have no row",
    "axes": "the global x and y of the cases as they ran, not rotated with a wind rose",
}


class MarkovCounter:
    """The bins depend on the structure alone, never on the loads, so the matrices of a campaign's cases add up."""

    def __init__(self, asked: MarkovBins, walls: Walls, units: Mapping[str, str]) -> None:
        self._units = {name: units[name] for name in CHANNELS if name in units}
        self._rows = [list(units).index(name) for name in self._units]
        moment = walls.section_modulus.max() * MEGAPASCAL
        lever = max(np.ptp(walls.z), walls.diameter.max())
        self._widths = {"N m": asked.moment or _round(moment), "N": asked.shear or _round(2 * moment / lever)}
        self._turns: list[list[Floats]] = [[] for _ in self._rows]
        self._blocks: list[Floats] = []

    def read(self, channels: Floats) -> None:
        if len(self._blocks) == _MOST_BLOCKS:
            self._keep_reversals()
        self._blocks.append(channels[self._rows])

    def _keep_reversals(self) -> None:
        """And both ends of the blocks that have gathered."""
        joined, self._blocks = np.concatenate(self._blocks, axis=1), []
        for turns, series in zip(self._turns, joined, strict=True):
            rises, kept = series[1:] > series[:-1], np.ones(len(series), bool)
            kept[1:-1] = rises[1:] != rises[:-1]
            turns.append(series[kept])

    def table(self, span: float) -> Table:
        if self._blocks:
            self._keep_reversals()
        pieces = [
            self._matrix(name, np.concatenate(turns), span)
            for name, turns in zip(self._units, self._turns, strict=True)
        ]
        columns = {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
        return Table(columns, {"cycles": "1/year"}, _NOTES)

    def _matrix(self, channel: str, series: Floats, span: float) -> dict[str, np.ndarray]:
        unit, cycles = self._units[channel], rainflow(series)
        width, mean_width = self._widths[unit], MEAN_WIDTHS * self._widths[unit]
        real = cycles.ranges > 1e-6 * width  # The rest is rounding, in a plane that nothing loads.
        places = np.floor(cycles.ranges / width) + 1j * np.floor(cycles.means / mean_width + 0.5)
        bins, which = np.unique(places[real], return_inverse=True)
        return {
            "channel": np.full(len(bins), channel, object),
            "range": (bins.real + 0.5) * width,
            "mean": bins.imag * mean_width,
            "cycles": np.bincount(which, cycles.counts[real], len(bins)) * YEAR / span,
            "range_width": np.full(len(bins), width),
            "mean_width": np.full(len(bins), mean_width),
            "unit": np.full(len(bins), unit, object),
        }


def _round(size: float) -> float:
    """The largest of 1, 2 or 5 times a power of ten that does not exceed `size`."""
    decade = 10.0 ** np.floor(np.log10(size))
    return float(decade * (5 if size >= 5 * decade else 2 if size >= 2 * decade else 1))
