"""`mudline size` on a file that takes its loads from a campaign."""

import signal
from contextlib import AbstractContextManager
from pathlib import Path

from mudline.campaigns.runner import Progress
from mudline.cli.common import Report, figure, tell
from mudline.cli.printing.progress import case_counter, compile_notice
from mudline.errors import AnalysisError, InputError
from mudline.formats.whole_file import check_writable
from mudline.output.tables import json_rows
from mudline.report.writing import report_on
from mudline.studies.sizing.cans.outcome import CanSizing, can_sizing
from mudline.studies.sizing.cans.passes import Pass, Watcher, run_passes
from mudline.studies.sizing.cans.pile import Design
from mudline.studies.sizing.cans.plan import CansPlan, campaign_beside
from mudline.studies.sizing.result import concluded


class _Printer(Watcher):
    def running(self, number: int, design: Design, mass: float) -> AbstractContextManager[Progress | None]:
        free = [f"{name} {size:g} m" for name, size in design.geometry._asdict().items() if size]
        tell(f"Pass {number}: {', '.join([*free, f'{len(design.plates)} cans', f'{mass / 1e3:,.1f} t'])}.")
        return case_counter()

    def finished(self, done: Pass) -> None:
        failed = [row["check"] for row in done.campaign.tables.get("checks", ()) if row["status"] == "fail"]
        which = f" ({', '.join(failed).replace('_', ' ')})" if failed else ""
        tell(f"Pass {done.number}: {done.campaign.verdict}{which}. Resizing from its loads.")


def size_cans(
    plan: CansPlan, output: Path | None, workers: int | None, scheduler: str | None, report: Report
) -> None:
    if output is None:
        raise InputError(f"{plan.path}: keeps its passes beside the sized case; name that with -o CASE.yaml")
    check_writable(output)
    nearest = output.with_suffix(f".nearest{output.suffix}")
    for path in (output, nearest, campaign_beside(output), campaign_beside(nearest)):
        if path.resolve() in [each.resolve() for each in plan.inputs]:
            raise InputError(
                f"--output {output}: would write {path}, which this sizing reads; choose another name"
            )
    with compile_notice():
        try:
            passes = run_passes(
                plan, output.with_name(f"{output.stem}-passes"), workers, scheduler, _Printer()
            )
        except KeyboardInterrupt:
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            tell("The finished cases are kept, and the same command resumes.")
            raise
        found = can_sizing(plan, passes)
        _describe(found, report)
        _write(found, output if found.status == "optimum" else nearest, report)
    concluded(found)


def _write(found: CanSizing, output: Path, report: Report) -> None:
    found.save(output)
    campaign, table, page = (
        campaign_beside(output),
        output.with_suffix(".cans.csv"),
        output.with_suffix(".html"),
    )
    found.cans.to_csv(table)
    report.data |= {"file": str(output), "campaign_file": str(campaign), "folder": str(found.campaign.folder)}
    report.say(
        f"Wrote {output}, its campaign {campaign} and {table}. Its results are in {found.campaign.folder}."
    )
    try:
        report_on(found, page, None, tell)
    except (
        AnalysisError,
        InputError,
    ) as error:  # The design is saved, and its verdict does not depend on this.
        tell(f"The report was not written: {error}")
    else:
        report.data["report"] = str(page)
        report.say(f"Wrote the report {page}.")


def _describe(found: CanSizing, report: Report) -> None:
    names = "status", "verdict", "summary", "mass", "volume", "start_mass", "designs"
    report.data |= {name: getattr(found, name) for name in names}
    report.data |= {name: json_rows(getattr(found, name)) for name in ("sizes", "cans", "checks", "passes")}
    passes = [
        [
            str(row["pass"]),
            row["verdict"],
            f"{row['diameter']:g}",
            f"{row['penetration']:g}",
            f"{row['mass'] / 1e3:,.1f}",
        ]
        for row in found.passes
    ]
    report.table(["pass", "verdict", "diameter (m)", "penetration (m)", "steel (t)"], passes, 2)
    report.say()
    numbers = {
        "bottom": ("bottom (m)", 1),
        "top": ("top (m)", 1),
        "diameter_bottom": ("diameter (m)", 1),
        "thickness": ("wall (mm)", 1e3),
        "mass": ("mass (t)", 1e-3),
        "utilisation": ("utilisation", 1),
        "life": ("life (years)", 1),
    }
    numbers = {name: each for name, each in numbers.items() if name in found.cans.columns}
    cans = [
        [
            row["name"],
            row["one_step_less"],
            *(f"{row[name] * scale:.4g}" for name, (_, scale) in numbers.items()),
        ]
        for row in found.cans
    ]
    report.table(
        ["can", "a wall one step thinner gives", *(title for title, _ in numbers.values())], cans[::-1], 2
    )
    report.say()
    checks = [
        [
            *(row["check"].replace("_", " "), row["status"], row.get("place") or row["where"], row["unit"]),
            *(f"{row[name]:.5g}" for name in ("value", "limit")),
        ]
        for row in found.checks
    ]
    report.table(["check", "status", "where", "unit", "value", "limit"], checks, 4)
    report.say()
    for row in found.checks:
        if row["status"] == "flagged":
            report.say(f"{row['check']}: {row['note']}.")
    parts = found.cans["part"]
    each = ", ".join(
        f"{part.replace('_', ' ')} {found.cans['mass'][parts == part].sum() / 1e3:,.1f} t"
        for part in dict.fromkeys(parts)
    )
    report.say(f"The cans have {found.mass / 1e3:,.1f} t of steel ({figure(found.volume)} m3): {each}.")
    if found.status == "optimum":
        report.say(found.summary)
    report.say(f"Verdict: {found.verdict if found.verdict == 'pass' else found.verdict.upper()}.")
