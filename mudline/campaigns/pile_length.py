"""A campaign's embedment check: once for each different pile and soil, under the governing loads of its cases."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

from mudline.campaigns.governing_rows import merged_checks, worst_checks
from mudline.case.rules.embedment import LIMITS, embedment_limits
from mudline.case.schema import Case
from mudline.output.tables import Row, Table, table_of

_Loads = tuple[float, float, float, str]
"""The shear, the moment, the load factor and the case's label."""


def without_embedment_limits(case: Case) -> Case:
    """What a worker runs, since the summary checks these."""
    if not (case.design and case.design.limits and (given := embedment_limits(case))):
        return case
    limits = case.design.limits.model_copy(update=dict.fromkeys(given))
    return case.model_copy(update={"design": case.design.model_copy(update={"limits": limits})})


class PileLoads:
    """Keeps the concurrent loads at the maximum shear and at the maximum moment, with load factors and without."""

    def __init__(self) -> None:
        self._cases: dict[str, dict[str, Any]] = {}
        self._loads: dict[str, dict[tuple[str, bool], tuple[float, _Loads]]] = {}

    def add(self, label: str, case: dict[str, Any], extremes: Table, load_factor: float) -> None:
        design: Mapping[str, Any] = case.get("design", {})
        limits = [design.get("limits", {}).get(key) for key in LIMITS]
        if not any(limits):
            return
        pile = [case["structure"][key] for key in ("column", "materials")]
        key = json.dumps(
            [case["site"]["depth"], case["foundation"], pile, design.get("soil_factors"), limits]
        )
        self._cases.setdefault(key, case)
        kept = self._loads.setdefault(key, {})
        for row in extremes:
            if row["station"] == "mudline" and (load := row["load"]) in ("shear", "moment"):
                for factored in (True, False):
                    size = row[load] * (load_factor if factored else 1)
                    if (load, factored) not in kept or size > kept[load, factored][0]:
                        kept[load, factored] = size, (row["shear"], row["moment"], load_factor, label)

    def rows(self, has_factors: bool) -> list[Row]:
        """Without load factors in the campaign, the case's own applies."""
        worst = worst_checks()
        for row in self._each(has_factors):
            worst.add(row.get("case", ""), table_of([row]))
        return merged_checks(worst.table())

    def _each(self, has_factors: bool) -> Iterator[Row]:
        for key, case in self._cases.items():
            # This loads the solvers, which a campaign's parent process otherwise does without.
            from mudline.analyses.checks.pile_length import MudlineLoads, embedment_rows

            loads = [
                MudlineLoads(shear, moment, factor if has_factors else None, label)
                for _, (shear, moment, factor, label) in self._loads[key].values()
            ]
            yield from embedment_rows(Case(**case), loads)
