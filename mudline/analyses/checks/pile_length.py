"""The embedment's rows of the table `checks`, from the concurrent loads at the mudline."""

from collections.abc import Iterator, Sequence
from functools import cache
from math import isinf
from typing import NamedTuple

import numpy as np

from mudline.analyses.checks.limits import check_row
from mudline.analyses.embedment import FAILURE_DISPLACEMENT, Embedment, embedment
from mudline.arrays import Floats
from mudline.case.rules.embedment import embedment_limits, is_monopile
from mudline.case.schema import Case
from mudline.design.tubulars import Code
from mudline.errors import AnalysisError
from mudline.output.tables import Row

_UNITS = {"lateral_utilisation": "", "permanent_rotation": "degrees"}


class MudlineLoads(NamedTuple):
    """The resultant shear and moment of one instant, which are taken to act in one plane and the same way.

    `factor` is a campaign's load factor, and `case` its label.
    """

    shear: float
    moment: float
    factor: float | None = None
    case: str = ""


class PeakLoads:
    """The loads at the instants of the maximum moment and of the maximum shear."""

    def __init__(self, channels: list[str]) -> None:
        self._rows = [
            channels.index(f"mudline_{load}_{axis}") for load in ("force", "moment") for axis in "xy"
        ]
        self.peaks = [MudlineLoads(0.0, 0.0)] * 2

    def read(self, channels: Floats) -> None:
        resultants = np.linalg.norm(channels[self._rows].reshape(2, 2, -1), axis=1)
        for load, series in enumerate(resultants):
            if series.max() > self.peaks[load][load]:
                self.peaks[load] = MudlineLoads(*resultants[:, series.argmax()].tolist())


def embedment_rows(case: Case, loads: Sequence[MudlineLoads]) -> Iterator[Row]:
    """A row for each of the case's limits on the embedment, for the worst of these loads, which it holds."""
    loaded = [each for each in dict.fromkeys(loads) if each.shear or each.moment]
    usual = _load_factor(case)

    @cache
    def solved(each: MudlineLoads) -> Embedment:
        factor = each.factor or usual or 1.0
        return embedment(
            case, each.shear, each.moment, design_loads=(factor * each.shear, factor * each.moment)
        )

    for check, limit in embedment_limits(case).items():
        try:
            if not is_monopile(case):
                raise AnalysisError("it needs a single pile in soil")
            if not loaded:
                raise AnalysisError("there is no lateral load at the mudline")
            field = check.removeprefix("lateral_")
            worst = max(loaded, key=lambda each: getattr(solved(each), field))
        except AnalysisError as error:
            yield check_row(check, "", np.nan, limit, _UNITS[check], False, f"not checked: {error}", True)
            continue
        value, factor = getattr(solved(worst), field), worst.factor or usual
        note = f"{worst.shear / 1e6:.4g} MN and {worst.moment / 1e6:.4g} MN m at the mudline"
        unfactored = check == "lateral_utilisation" and factor is None
        if check == "lateral_utilisation":
            note += (
                f", times {factor or 1:g}, against {solved(worst).capacity_moment / 1e6:.4g} MN m in factored soil at "
                f"a displacement of {FAILURE_DISPLACEMENT:g} diameters"
            )
            note += "; no load factor is given, so add design.soil_factors.load" * unfactored
        elif isinf(value):
            note += " exceed the soil's capacity"
        else:
            note += (
                f", unfactored, rotate the pile by {solved(worst).rotation:.3g} degrees; the value is the "
                "permanent rotation after one loading"
            )
        row = check_row(check, "mudline", value, limit, _UNITS[check], value > limit, note, unfactored)
        row |= {"mudline_shear": worst.shear, "mudline_moment": worst.moment, "load_factor": factor or 1.0}
        yield row | ({"case": worst.case} if worst.case else {})


def _load_factor(case: Case) -> float | None:
    if not case.design:
        return None
    if case.design.soil_factors and case.design.soil_factors.load:
        return case.design.soil_factors.load
    if not (members := case.design.members):
        return None
    # A working-stress code keeps its safety in the steel's allowable stresses, and has no load factor to lend.
    factor = Code(members.code, members.condition, members.load_factor).load_factor
    return factor if members.load_factor or factor != 1 else None
