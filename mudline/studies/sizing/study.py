"""`mudline.size`."""

from collections.abc import Iterable, Iterator
from contextlib import closing, nullcontext
from os import PathLike
from pathlib import Path

from mudline.campaigns.file import read_keys
from mudline.campaigns.identity import files_unchanged
from mudline.campaigns.processes import Processes, usable_cores
from mudline.campaigns.runner import require_one_pool
from mudline.case import examples
from mudline.case.advice.usual_ranges import is_waiting
from mudline.case.schema import validated
from mudline.errors import InputError, coded, remarked
from mudline.output.tables import Row, Table, table_of
from mudline.studies.sizing.cans.outcome import can_sizing
from mudline.studies.sizing.cans.passes import Watcher, run_passes
from mudline.studies.sizing.cans.plan import CansPlan
from mudline.studies.sizing.judge import Judge, Progress, Verdict
from mudline.studies.sizing.margins import checks_table
from mudline.studies.sizing.plan import SizingPlan
from mudline.studies.sizing.result import Sizing, concluded, in_a_sentence
from mudline.studies.sizing.search import Search

_AT_BOUND = 1e-4


def size(
    path: str | PathLike[str],
    workers: int | None = None,
    progress: Progress | None = None,
    *,
    folder: str | PathLike[str] | None = None,
    scheduler: str | None = None,
) -> Sizing:
    """Find the design of minimum steel mass that meets the limits of a sizing file, or of a shipped one by its name.

    Time-domain runs use `workers` processes, by default one per core. `progress` is called with the number
    of designs tried and the mass of the latest. If no design meets the limits, or the search does not converge,
    the `AnalysisError` carries the closest design as its `result`.

    A sizing that takes its loads from a campaign needs a `folder` for its passes, from which it resumes. It may run
    on the Dask cluster whose `scheduler` has that address.
    """
    plan = read_plan(examples.file_or(Path(path), examples.sizings()), (), scheduler)
    if isinstance(plan, SizingPlan):
        if folder is not None:
            raise InputError(f"folder: {path} has no campaign, and so no passes to keep; remove it")
        return solve(plan, workers, progress)
    if folder is None:
        raise InputError(f"{path}: runs a campaign several times; give a folder for its results")
    found = run_passes(plan, Path(folder), workers, scheduler, Watcher(progress))
    return concluded(can_sizing(plan, found))


def read_plan(path: Path, settings: Iterable[str], scheduler: str | None) -> SizingPlan | CansPlan:
    """The keys `campaign` and `cans` tell the two kinds of sizing file apart."""
    source = read_keys(path, "base, free and limits")
    if {"campaign", "cans"} & set(source.data):
        return CansPlan(path, source, settings)
    if scheduler is not None:
        raise InputError(f"{path}: has no campaign to run on a cluster; give workers in place of scheduler")
    return SizingPlan(path, settings)


def solve(plan: SizingPlan, workers: int | None, progress: Progress | None) -> Sizing:
    require_one_pool(workers, None)
    jobs = len(plan.unknowns.each) * len(plan.loadings)
    slow = any(loading.search == "run" for loading in plan.loadings)
    count = min(workers or (usable_cores() if slow else 1), jobs)
    cases = (loading.case for loading in plan.loadings)
    with files_unchanged(*cases), closing(Processes(count)) if count > 1 else nullcontext() as pool:
        judge = Judge(plan, pool, progress)
        found = _sizing(plan, judge, *Search(plan, judge).run())
    return concluded(found)


def _sizing(plan: SizingPlan, judge: Judge, verdict: Verdict, doubt: str) -> Sizing:
    unknowns, checks = plan.unknowns, checks_table(verdict.figures)
    sizes = table_of(_sizes(plan, verdict), dict.fromkeys(("value", "start", "least", "most"), "m"))
    mass, volume = unknowns.steel(verdict.values)
    document = plan.document(verdict.values)
    worst = next(status for status in ("fail", "flagged", "pass") if status in checks["status"])
    return Sizing(
        status="not_converged" if doubt else "infeasible" if worst == "fail" else "optimum",
        verdict=worst,
        summary=_summary(checks, sizes, doubt, judge),
        mass=mass,
        volume=volume,
        start_mass=unknowns.steel([each.start for each in unknowns.each])[0],
        designs=judge.designs,
        sizes=sizes,
        checks=checks,
        case=validated(document),
        warnings=(*plan.warnings, *_warnings(plan, judge, verdict, checks)),
        _written=document.data,
    )


def _sizes(plan: SizingPlan, verdict: Verdict) -> Iterator[Row]:
    for each, value in zip(plan.unknowns.each, verdict.values, strict=True):
        bounds = {"least": each.low, "most": each.high}
        bound = next((name for name, at in bounds.items() if abs(value / at - 1) < _AT_BOUND), "")
        yield {
            "quantity": each.quantity,
            "of": each.label,
            "value": value,
            "start": each.start,
            **bounds,
            "at_bound": bound,
        }


def _summary(checks: Table, sizes: Table, doubt: str, judge: Judge) -> str:
    broken = in_a_sentence([_breach(row) for row in checks if row["status"] == "fail"])
    bounds = [f"the {row['at_bound']} {row['quantity']} of {row['of']}" for row in sizes if row["at_bound"]]
    if doubt:
        state = f"does not meet {broken}" if broken else "meets the limits, but may not be the lightest"
        cause = f" Some designs could not be analysed: {judge.failures[-1]}." if judge.failures else ""
        return (
            f"The search did not converge: {doubt}. Its best design {state}.{cause} "
            "Start again from that design, with more iterations or narrower bounds."
        )
    if broken:
        held = f" It has reached {in_a_sentence(bounds)}." if bounds else ""
        return (
            f"No design was found that meets the limits. The closest design does not meet {broken}.{held} "
            "Widen the bounds, free more sizes, or relax a limit."
        )
    binding = dict.fromkeys(row["check"] for row in checks if row["binds"])
    return f"The minimum steel mass is governed by {in_a_sentence([*binding, *bounds]) or 'no limit'}."


def _breach(row: Row) -> str:
    case, unit = f" in '{row['case']}'" if row["case"] else "", f" {row['unit']}".rstrip()
    return f"{row['check']} ({row['value']:.5g}{unit} against {row['limit']:g}, {row['where']}{case})"


def _warnings(plan: SizingPlan, judge: Judge, verdict: Verdict, checks: Table) -> Iterator[str]:
    """Those of the final design alone."""
    cases: dict[str, list[str]] = {}
    for loading, trial in zip(plan.loadings, verdict.trials, strict=True):
        for message in dict.fromkeys(trial.warnings):
            cases.setdefault(message, []).append(f"'{loading.name}'")
    for message, names in cases.items():
        if len(names) == len(plan.loadings):
            yield message
        elif not is_waiting(message):
            yield remarked(message, f"in {in_a_sentence(names)}")
    yield from dict.fromkeys(
        coded("life-incomplete", row["note"])
        for row in checks
        if row["check"] == "life" and row["status"] == "flagged"
    )
    if judge.failures:
        yield (
            coded(
                "designs-failed",
                f"{len(judge.failures)} of the {judge.designs} designs tried could not be analysed, and were "
                f"counted as not meeting the limits; the last: {judge.failures[-1]}",
            )
        )
