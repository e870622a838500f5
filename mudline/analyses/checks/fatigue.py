"""Fatigue inside a run: the damage round every section, and the equivalent loads of the channels."""

from collections.abc import Mapping

import numpy as np

from mudline.analyses.checks.markov import MarkovCounter
from mudline.analyses.checks.weld_details import SectionDetails
from mudline.arrays import Floats
from mudline.case.blocks.fatigue import Fatigue, MarkovBins
from mudline.case.schema import Case, refusal
from mudline.design.damage_sums import BIN_RANGES, DamageSums
from mudline.design.rainflow import COUNTING
from mudline.design.sn_curves import EDITION, MEGAPASCAL, YEAR, remaining_life
from mudline.design.tubulars import SOFTEST_STEEL
from mudline.errors import warn
from mudline.model.structure.checked_sections import Walls
from mudline.output.tables import Table

TENSION_AND_MOMENTS = (2, 3, 4)
_MOST_MISSED = 0.1
"""The share of the damage that may fall between two points without a warning."""
_RANGE_SPAN = 64
"""A histogram ends this many times below its largest range."""


def is_resultant(channel: str) -> bool:
    """A resultant has no sign, so its cycles are not those of any stress."""
    return channel.endswith(("_shear", "_moment"))


def load_channels(units: Mapping[str, str]) -> list[str]:
    return [name for name, unit in units.items() if unit in ("N", "N m") and not is_resultant(name)]


class FatigueSections:
    """What is counted, and the tables that it goes into, however the cycles are found.

    `laws` are those of `SectionDetails`: (sections, faces, periods, 4).
    """

    def __init__(self, case: Case, fatigue: Fatigue, walls: Walls, units: Mapping[str, str]) -> None:
        self._details = details = SectionDetails(case, fatigue, walls)
        self._walls, self.laws = details.walls, details.laws
        self._angles = 360 * np.arange(fatigue.points) / fatigue.points
        self._units = {name: units[name] for name in load_channels(units)}
        self.rows = [list(units).index(name) for name in self._units]
        self._slopes = np.unique(fatigue.slopes)
        self.load_laws = np.array([[m, 1, m, 1] for m in self._slopes])
        _doubts(case, fatigue.points, details)

    def stresses(self) -> Floats:
        """(sections, points, 3): the nominal stress on the outer surface, in MPa, for a unit of each load."""
        walls, angles = self._walls, np.radians(self._angles)
        area, modulus = walls.area, walls.section_modulus
        sizes = 1 / np.column_stack([area, modulus, modulus]) / MEGAPASCAL
        return sizes[:, None] * np.column_stack([np.ones_like(angles), np.sin(angles), -np.cos(angles)])

    def tables(self, damage: Floats, loads: Floats, span: float, counted: dict[str, str]) -> dict[str, Table]:
        """From Miner's sums over `span` seconds, as (sections, points, faces, periods) and (load channels, slopes)."""
        damage = damage.sum(axis=3).transpose(2, 0, 1).reshape(-1, len(self._angles))
        equivalent = self._load_table(loads, span, counted)
        return self._damage_tables(damage, span, counted) | {"equivalent_loads": equivalent}

    def _damage_tables(self, damage: Floats, span: float, counted: dict[str, str]) -> dict[str, Table]:
        walls, details, points = self._walls, self._details, len(self._angles)
        notes = counted | {
            "stress": f"axial force and bending on the outer surface, at {points} points around each section; no "
            "shear, no load factor" + ", no corrosion allowance" * ("corrosion" not in walls.notes),
            "angle": "anticlockwise from the element's own x, which for the column is the global x",
            "damage": "Miner's sum times the design fatigue factor (DFF), so the life includes that factor too",
            "life": "the time until that damage reaches 1, in years of 365.25 days, under the counted loading "
            "alone",
            **details.notes(),
        }
        worst = damage.max(axis=1)
        described = details.columns()
        sections = {
            **{name: described[name] for name in ("member", "position", "z")},
            # Opposite points often tie, and rounding must not choose between them.
            "angle": self._angles[(damage >= worst[:, None] * (1 - 1e-9)).argmax(axis=1)],
            **described,
            "damage": worst,
            "life": remaining_life(worst * YEAR / span, described.get("driving_damage", 0.0)),
        }
        each = {
            "section": np.repeat(np.arange(len(worst)), points),
            "angle": np.tile(self._angles, len(worst)),
            "damage_rate": damage.ravel() * YEAR / span,
        }
        return {
            "fatigue": Table(
                sections, details.units() | {"angle": "deg", "life": "years"}, notes | walls.notes
            ),
            "fatigue_points": Table(each, {"angle": "deg", "damage_rate": "1/year"}, notes),
        }

    def _load_table(self, sums: Floats, span: float, counted: dict[str, str]) -> Table:
        slopes = self._slopes
        columns = {
            "channel": np.repeat(np.array(list(self._units), object), len(slopes)),
            "slope": np.tile(slopes, len(self._units)),
            "equivalent_range": ((sums / span) ** (1 / slopes)).ravel(),
            "unit": np.repeat(np.array(list(self._units.values()), object), len(slopes)),
        }
        meaning = (
            "the damage-equivalent load (DEL): the range that does the same damage at 1 Hz on an S-N curve "
            "of one slope, with no factor"
        )
        return Table(columns, {}, counted | {"equivalent_range": meaning})


class FatigueMonitor:
    components: tuple[int, ...] = TENSION_AND_MOMENTS

    def __init__(self, case: Case, fatigue: Fatigue, walls: Walls, units: Mapping[str, str]) -> None:
        self._case = case
        self._sections = sections = FatigueSections(case, fatigue, walls, units)
        self._damage = DamageSums(
            (0, 1, 2), sections.stresses(), sections.laws.reshape(len(walls.z), 1, -1, 4)
        )
        itself = np.tile([1.0, 0, 0], (len(sections.rows), 1, 1))
        self._loads = DamageSums((0, 0, 0), itself, sections.load_laws[None, None])
        self._markov = MarkovCounter(fatigue.markov_bins or MarkovBins(), walls, units)
        self._start, self._end = np.inf, -np.inf

    def read(self, time: Floats, forces: Floats, channels: Floats) -> None:
        self._start, self._end = min(self._start, time[0]), time[-1]
        self._damage.add(forces)
        self._loads.add(channels[self._sections.rows, None])
        self._markov.read(channels)

    def tables(self) -> dict[str, Table]:
        if not (span := self._end - self._start) > 0:
            message = "leaves no step after the ramp in which to count fatigue; lengthen it"
            raise refusal(self._case, message, "solver", "duration")
        counted = {"counting": COUNTING, "time": "every solver step after the ramp"}
        sums = self._damage.sums()
        damage = sums.reshape(*sums.shape[:2], *self._sections.laws.shape[1:3])
        tables = self._sections.tables(damage, self._loads.sums()[:, 0], span, counted)
        ranges = _range_table(self._damage.histograms(), span)
        return tables | {"stress_ranges": ranges, "markov": self._markov.table(span)}


def _range_table(histograms: Floats, span: float) -> Table:
    """From the cycles of every point, as (sections, points, bins)."""
    counts = histograms[np.arange(len(histograms)), (histograms @ BIN_RANGES**4).argmax(axis=1)]
    largest = ((counts > 0) * BIN_RANGES).max(axis=1, keepdims=True)
    section, place = np.nonzero((counts > 0) & (largest <= _RANGE_SPAN * BIN_RANGES))
    columns = {"section": section, "range": BIN_RANGES[place], "cycles": counts[section, place] * YEAR / span}
    notes = {
        "section": "the index, counted from 0, of the row in the table fatigue for the outer surface of the section",
        "range": "the nominal stress on the outer surface, with no factor, at the most loaded point of the "
        "section in a run. Each value is the middle of a bin, and there are four bins for each doubling "
        f"of the range. Ranges below 1/{_RANGE_SPAN} of a run's maximum range are left out",
    }
    return Table(columns, {"range": "MPa", "cycles": "1/year"}, notes)


def _doubts(case: Case, points: int, details: SectionDetails) -> None:
    """Where the life comes out too long. An odd number of points counts twice, as bending acts on both sides."""
    walls, welds = details.walls, [periods[0][0] for periods in details.periods]
    slope = details.laws[..., 2].max()
    if (missed := 1 - np.cos(np.pi / (points * (1 + points % 2))) ** slope) > _MOST_MISSED:
        warn(
            "fatigue-points",
            f"design.fatigue.points of {points} can miss {missed:.0%} of the damage, where the worst "
            "direction falls between two of them; give more points",
        )
    moduli = {name: each.youngs_modulus for name, each in case.structure.materials.items()}
    for name in dict.fromkeys(
        name
        for name, weld in zip(walls.material * len(details.faces), welds, strict=True)
        if weld.source == EDITION and weld.stress_concentration * moduli[name] < SOFTEST_STEEL
    ):
        warn(
            "fatigue-material",
            f"design.fatigue compares the stress of '{name}' with an S-N curve for steel, but its Young's "
            f"modulus is {moduli[name] / 1000000000.0:.4g} GPa; if it is an equivalent tube, put the ratio of "
            "steel's modulus to that into a zone's stress_concentration, or the life is too long",
        )
