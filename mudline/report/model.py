"""The sections on what was modelled: the structure, its soil, its modes and the inputs."""

import warnings
from collections.abc import Mapping, Sequence
from functools import partial
from math import isfinite, nan
from typing import Any

from mudline.analyses.embedment import embedment_curve
from mudline.analyses.soil import soil_curves
from mudline.case.blocks.foundation import Soil
from mudline.case.rotor_statements import rotor_statement
from mudline.case.rules.embedment import embedment_limits, is_monopile
from mudline.case.schema import Case
from mudline.errors import AnalysisError, InputError, MudlineWarning, code_of, collecting
from mudline.output.decay import log_decrement
from mudline.output.records import Modes
from mudline.output.tables import Table, table_of
from mudline.output.yaml_text import yaml_lines
from mudline.plots import campbell, embedment, modes, profiles, soil, structure
from mudline.report import cans
from mudline.report.blocks import Block, Code, Items, Picture, Section, Text, grid, quantity

_MOST_LETTERS = 6000
"""A longer case is folded."""


def structure_section(
    case: Case, found: Modes | None, tables: Mapping[str, Table], failure: str | None = None
) -> Section:
    """A structure that has no modes gets no drawing."""
    blocks: list[Block] = []
    if found:
        blocks.append(
            Picture("The structure, to scale", partial(structure.draw, case, found.geometry, failure))
        )
    if rotor := rotor_statement(case):
        blocks.append(Text(rotor))
    blocks += [*cans.masses(case), *cans.can_tables(case, tables)]
    if any(tube.thickness for tube in case.structure.column):
        blocks.append(Picture("Steel sections against elevation", partial(profiles.steel, case, tables)))
    return Section("Structure", blocks)


def soil_section(case: Case, tables: Mapping[str, Table]) -> Section:
    if not isinstance(ground := case.foundation, Soil):
        return Section("Soil", [Text(f"The foundation is '{ground.model}', which has no soil curves.")])
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", MudlineWarning)  # The run gave these, and the page lists them.
            first, *others = soil_curves(case, None, None)
    except InputError as error:
        return Section("Soil", [Text(f"The soil's curves could not be made: {error}")])
    blocks: list[Block] = [Picture("Soil reaction curves", partial(soil.draw, case.name, first))]
    if others:
        blocks.append(Text("This is the first pile; 'mudline soil --pile NAME' draws the others."))
    return Section("Soil", [*blocks, *_embedment(case, tables)])


def _embedment(case: Case, tables: Mapping[str, Table]) -> list[Block]:
    """The curve of rotation against length, under the loads that govern the checks of the embedment."""
    checked = {
        row["check"]: row for row in tables.get("checks", ()) if isfinite(row.get("mudline_moment", nan))
    }
    if not (checked and embedment_limits(case) and is_monopile(case)):
        return []
    service = checked.get("permanent_rotation") or checked["lateral_utilisation"]
    ultimate = checked.get("lateral_utilisation") or service
    loads = {
        basis: (factor * row["mudline_shear"], factor * row["mudline_moment"])
        for basis, row, factor in (
            ("unfactored", service, 1),
            ("factored", ultimate, ultimate["load_factor"]),
        )
    }
    try:
        with collecting():
            curve = embedment_curve(case, *loads["unfactored"], design_loads=loads["factored"])
    except (AnalysisError, InputError) as error:
        return [Text(f"There is no curve of rotation against length: {error}")]
    pairs = (
        f"{basis} loads of {quantity(shear, 'N')} and {quantity(moment, 'N m')}"
        for basis, (shear, moment) in loads.items()
    )
    note = f"Under the loads of the embedment checks: {', and '.join(pairs)}. {curve.statement}"
    length = -case.site.depth - case.structure.bottom
    draw = partial(embedment.draw, case.name, curve.table, length, curve.critical_length, note)
    return [Picture("Rotation against embedded length", draw)]


def modes_section(case: Case, found: Modes, failure: str | None = None) -> Section:
    if obstacle := campbell.obstacle(case):
        diagram: Block = Text(f"There is no diagram: {obstacle}.")
    else:
        diagram = Picture("Campbell diagram", partial(campbell.draw, case, found, failure))
    rows = [
        {"mode": label, "frequency": frequency, "period": 1 / frequency, "damping": 100 * ratio}
        | {"log_decrement": log_decrement(ratio)}
        for label, frequency, ratio in zip(found.labels, found.frequencies, found.damping_ratios, strict=True)
    ]
    table = table_of(rows, {"frequency": "Hz", "period": "s", "damping": "%"})
    shapes = Picture("Mode shapes", partial(modes.draw, case, found, failure))
    return Section("Campbell diagram", [diagram, grid("Natural modes", table), Text(found.includes), shapes])


def warnings_section(messages: Sequence[str]) -> Section:
    texts = [text.removesuffix(f" [{code_of(text)}]").rstrip(".") + "." for text in messages]
    return Section("Warnings", [Items(texts) if texts else Text("There were none.")])


def case_text(title: str, case: Case, folded: bool = False) -> Code:
    text = _yaml(case.to_dict())
    return Code(title, text, folded=folded or len(text) > _MOST_LETTERS)


def _yaml(data: dict[str, Any]) -> str:
    return "\n".join(yaml_lines(data))
