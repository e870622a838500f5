"""The page of one run."""

import numpy as np

from mudline.campaigns.envelopes import along_column
from mudline.case.fixity import where_held
from mudline.case.schema import Case
from mudline.design.tubulars import Code
from mudline.output.records import Modes
from mudline.output.result import Result
from mudline.output.tables import Table, chosen_rows, table_of
from mudline.report import loads, model, steel
from mudline.report.basis import basis_section
from mudline.report.blocks import Block, Section, Text, amount, counted, grid, in_own_units, quantity
from mudline.report.page import Page
from mudline.report.response import response_sections
from mudline.report.verdict import judge
from mudline.report.wording import Wording

RESULTANTS = ("moment", "shear")


def run_page(result: Result) -> Page:
    case, tables, run, failure = (
        result.case,
        steel.named(result.case, result.tables),
        result.run,
        result.failure,
    )
    conditions = {key: block for key in ("wind", "waves", "current") if (block := case.to_dict().get(key))}
    stopped = [] if result.complete else [f"The run stopped at {result.time[-1]:g} s: {failure}"]
    stepping = (
        f"{counted(run.steps, 'step')} of up to {run.time_step:g} s, after a ramp of {run.ramp:g} s. Steps "
        f"that needed a new factorisation: {run.refactors:,}. Steps that were halved: {run.halvings:,}."
    )
    return Page(
        case.name,
        f"One run of {result.time[-1]:g} s with seed {case.seed}, by Mudline {result.version}.",
        judge(tables, stopped, len(result.warnings)),
        [*steel.steel_figures(tables), *_peaks(result), mode_figure(result.case, result.modes)],
        [
            basis_section(case, tables, conditions),
            model.structure_section(case, result.modes, tables, failure),
            model.soil_section(case, tables),
            model.modes_section(case, result.modes, failure),
            Section("Governing loads", _governing(result)),
            *response_sections(result),
            steel.utilisation_section(case, result.geometry, tables),
            steel.fatigue_section(case, result.geometry, tables),
            model.warnings_section(result.warnings),
            Section(
                "Inputs", [Text(stepping), model.case_text("The case, with its defaults filled in", case)]
            ),
        ],
        Wording(case),
    )


def mode_figure(case: Case, modes: Modes, where: str = "") -> tuple[str, str, str]:
    regime = f", {modes.campbell.regime}" if modes.campbell else ""
    return (
        "First mode",
        f"{amount(modes.frequencies[0])} Hz",
        f"{modes.labels[0]}{regime}{where}; {where_held(case)}",
    )


def concurrent_loads(extremes: Table) -> Block:
    main = chosen_rows(extremes, np.isin(extremes["load"], RESULTANTS))
    title = "Concurrent loads at each station's maximum shear and moment, unfactored"
    return grid(title, main, [name for name in extremes.columns if name != "extreme"])


def _peaks(result: Result) -> list[tuple[str, str, str]]:
    peaks = {load: result.statistics.get(f"mudline_{load}") for load in RESULTANTS}
    return [
        (
            f"Mudline {load}",
            quantity(peak.max, peak.unit),
            f"unfactored, at {amount(peak.time_of_max, 's')} s",
        )
        for load, peak in peaks.items()
        if peak
    ]


def _with_factors(result: Result) -> dict[str, Table]:
    """The tables of a campaign of this one run, whose load factor is that of its member check."""
    if not (extremes := result.tables.get("extremes")):
        return {}
    checks = result.case.design.members if result.case.design else None
    factor = Code(checks.code, checks.condition, checks.load_factor).load_factor if checks else 1
    factored = Table({**extremes.columns, "load_factor": np.full(len(extremes), factor)}, extremes.units)
    return {"extremes": extremes} | ({"governing_extremes": factored} if factor != 1 else {})


def _governing(result: Result) -> list[Block]:
    if not result.statistics:
        return [Text("There are none: the run stopped within its ramp.")]
    if extremes := result.tables.get("extremes"):
        shape = loads.pile_deflection(result.case, along_column(result))
        return [concurrent_loads(extremes), *loads.station_loads(result.case, _with_factors(result)), *shape]
    table = table_of(
        (
            {"channel": name, "max": figures.max, "unit": figures.unit, "time": figures.time_of_max}
            for name, figures in result.statistics.items()
            if name.endswith(("_shear", "_moment"))
        ),
        {"time": "s"},
    )
    return [
        Text("This file holds no concurrent loads. 'mudline run FILE.h5 -o NEW.h5' makes one that does."),
        grid("Maximum shear and moment, unfactored", in_own_units(table, table["unit"].tolist(), ["max"])),
    ]
