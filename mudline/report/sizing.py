"""What a sizing adds to the page of the campaign that ran its design."""

from dataclasses import replace

from mudline.campaigns.campaign import Campaign
from mudline.output.tables import Row, table_of
from mudline.report.blocks import Block, Section, Text, counted, grid
from mudline.report.given import facts
from mudline.report.page import Page
from mudline.studies.sizing.cans.outcome import CanSizing
from mudline.studies.sizing.result import in_a_sentence

_BOUNDS = {"least": "minimum", "most": "maximum", "": ""}
_FIGURES = {"value": "value", "start": "start", "least": "minimum", "most": "maximum"}
_NOTES = {"on its bound": "the size equals a bound of the sizing, so a wider bound may give a better design"}


def with_own_checks(found: CanSizing) -> Campaign:
    """Its campaign, whose checks include the limits that only the sizing file has."""
    campaign = found.campaign
    notes = campaign.tables["checks"].notes if "checks" in campaign.tables else {}
    return replace(campaign, tables={**campaign.tables, "checks": replace(found.checks, notes=notes)})


def with_sizing(page: Page, found: CanSizing) -> Page:
    """The section on the sizing follows the design basis, and the verdict says what ended on a bound."""
    reasons = [*page.verdict.reasons, *([] if found.status == "optimum" else [found.summary]), _bounds(found)]
    basis, *others = page.sections
    return page._replace(
        verdict=page.verdict._replace(reasons=reasons), sections=[basis, _section(found), *others]
    )


def _bounds(found: CanSizing) -> str:
    held = [
        f"the {_BOUNDS[row['at_bound']]} {row['quantity']} of {row['of']}"
        for row in found.sizes
        if row["at_bound"]
    ]
    return f"The sizing ended on {in_a_sentence(held) or 'none of its bounds'}."


def _section(found: CanSizing) -> Section:
    blocks: list[Block] = [
        Text(f"{found.summary} The sizing tried {counted(found.designs, 'design')}."),
        facts("Limits of the sizing", _limits(found)),
    ]
    whole = [row for row in found.sizes if row["quantity"] != "thickness"]
    walls = [row for row in found.sizes if row["quantity"] == "thickness"]
    for title, rows, unit, scale in (
        ("Sizes of the pile and their bounds", whole, "m", 1),
        ("Wall thicknesses and their bounds, from the top down", walls[::-1], "mm", 1e3),
    ):
        if rows:
            table = table_of((_size(row, scale) for row in rows), dict.fromkeys(_FIGURES.values(), unit))
            blocks.append(grid(title, replace(table, notes=_NOTES if any(table["on_its_bound"]) else {})))
    return Section("Sizing", blocks)


def _size(row: Row, scale: float) -> Row:
    name = {"can": row["of"]} if row["quantity"] == "thickness" else {"size": row["quantity"]}
    figures = {title: scale * float(row[key]) for key, title in _FIGURES.items()}
    return name | figures | {"on_its_bound": _BOUNDS[row["at_bound"]]}


def _limits(found: CanSizing) -> dict[str, str]:
    cans, limits = found._plan.file.cans, found._plan.file.limits

    def given(value: float | tuple[float, float] | None, unit: str = "", scale: float = 1) -> str:
        values = value if isinstance(value, tuple) else (value,)
        return f"{' to '.join(f'{scale * each:g}' for each in values if each)} {unit}" if value else ""

    return {
        "first natural frequencies": given(limits.frequency, "Hz"),
        "maximum ratio of diameter to wall thickness": given(limits.diameter_to_thickness),
        "wall thickness": given(cans.thickness, "mm", 1e3),
        "step of the wall thickness": given(cans.plate_step, "mm", 1e3),
        "maximum change of thickness between two cans": given(cans.thickness_change, "mm", 1e3),
        "length of a can": given(cans.length, "m"),
        "maximum mass of a can": given(cans.mass, "t", 1e-3),
        "diameter": given(cans.diameter, "m"),
        "step of the diameter": given(cans.diameter and cans.diameter_step, "m"),
        "penetration": given(cans.penetration, "m"),
        "step of the penetration": given(cans.penetration and cans.penetration_step, "m"),
    }
