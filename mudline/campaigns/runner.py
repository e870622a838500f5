"""Running a campaign: check every case, run those that are not finished, and sum them all up."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from os import PathLike
from pathlib import Path
from typing import Any

from mudline.campaigns.campaign import Campaign, write_summary
from mudline.campaigns.identity import key_of
from mudline.campaigns.outcome import Outcome, run_case
from mudline.campaigns.plan import Plan
from mudline.campaigns.pool import Job, Lost, Pool, answers
from mudline.campaigns.processes import Processes, usable_cores
from mudline.campaigns.shared_winds import SharedWinds
from mudline.campaigns.store import Store
from mudline.campaigns.summing import Summing
from mudline.campaigns.travel import files_to_send
from mudline.campaigns.validation import checked_keys
from mudline.case import examples
from mudline.case.blocks.fields import Block
from mudline.case.files import linked_files
from mudline.case.schema import Case
from mudline.errors import InputError, coded, warn_again

Progress = Callable[[int, int], object]


def run_campaign(
    path: str | PathLike[str],
    folder: str | PathLike[str],
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Campaign:
    """Run the cases of a campaign file that are not yet finished in `folder`, and write the summary there.

    `path` may also be the name of a shipped campaign. The cases run on `workers` processes, by default one per core,
    or on the Dask cluster whose `scheduler` has that address. `progress` is called with how many have run and how
    many there are to run. A failed case raises nothing: see `failed`.
    """
    require_one_pool(workers, scheduler)
    plan, store = Plan(examples.file_or(Path(path), examples.campaigns())), Store(Path(folder))
    if plan.table and Path(plan.table).resolve().parent == store.folder.resolve():
        raise plan.refusal(
            f"{plan.table} lies in the output folder, whose tables are rewritten; move it", "cases"
        )
    run = _Run(plan, store)
    with store.held():
        try:
            summing = Summing(plan, run.keys, store, due := run.due())
            if due:
                with closing(open_pool(workers, scheduler)) as pool:
                    run.work(pool, due, summing, progress or (lambda done, total: None))
            campaign = run.summed_up(due, summing)
            store.mark(finished=True)
        except OSError as error:
            message = f"{error.strerror or error}. The finished cases are kept, and the same command resumes"
            raise OSError(error.errno, message) from None
    warn_again(campaign.warnings)
    return campaign


def require_one_pool(workers: int | None, scheduler: str | None) -> None:
    if workers is not None and scheduler is not None:
        raise InputError("workers contradicts scheduler, whose cluster has its own workers; give one of them")
    if workers is not None and (type(workers) is not int or workers < 1):
        raise InputError(f"workers: found {workers!r}; give a whole number from 1 up")


def open_pool(workers: int | None, scheduler: str | None) -> Pool:
    if scheduler is None:
        return Processes(workers or usable_cores())
    from mudline.campaigns.cluster import Cluster

    return Cluster(scheduler)


class _Run:
    def __init__(self, plan: Plan, store: Store) -> None:
        self.plan, self.store = plan, store
        self.winds = SharedWinds()
        self.keys = checked_keys(plan, self.winds.add)
        self.warnings = plan.warnings

    def due(self) -> set[str]:
        """Cases with the same inputs share a key, and run once. A case that failed is tried again."""
        return {key for key in set(self.keys) if not self._is_finished(key)}

    def work(self, pool: Pool, due: set[str], summing: Summing, progress: Progress) -> None:
        progress(0, len(due))
        for done, ((key, case), outcome) in enumerate(answers(pool, run_case, self._jobs(set(due))), start=1):
            if isinstance(outcome, Lost):
                outcome = Outcome(case.to_dict(), failure=outcome.cause)
            if linked_files(outcome.case):
                _require_unchanged(case, key)
            self.store.save(key, outcome)
            progress(done, len(due))
            summing.take(key, outcome)

    def summed_up(self, due: set[str], summing: Summing) -> Campaign:
        tables, notes = summing.finish()
        counts = Counter(
            "failed" if key in summing.failed else "completed" if key in due else "skipped"
            for key in self.keys
        )
        campaign = Campaign(
            folder=self.store.folder,
            name=self.plan.path.stem,
            base=self._base(),
            tables=tables,
            warnings=(*self.warnings, *notes),
            completed=counts["completed"],
            failed=counts["failed"],
            skipped=counts["skipped"],
            project=_given(self.plan.file.project),
            conditions=_given(self.plan.file.iec),
            _files=summing.files,
        )
        write_summary(campaign)
        return campaign

    def _base(self) -> Case:
        with suppress(InputError):
            return self.plan.base
        return self.plan.case(next(iter(self.plan)))

    def _is_finished(self, key: str) -> bool:
        if not self.store.record(key).exists():
            return False
        try:
            self.store.load(key)
        except InputError:
            self.warnings.append(
                coded("record-damaged", f"{self.store.record(key)} was damaged, so its case ran again")
            )
            return False
        return not self.plan.file.series or self.store.series(key).exists()

    def _jobs(self, due: set[str]) -> Iterator[Job]:
        for wind, (planned, key) in self.winds.grouped(zip(self.plan, self.keys, strict=True)):
            if key in due:
                due.remove(key)
                case = self.plan.case(planned)
                _require_unchanged(case, key)
                data = case.to_dict()
                yield Job((key, case), (data, self.plan.file.series), files_to_send(data), wind)


def _given(block: Block | None) -> dict[str, Any]:
    """The keys that the file gives, each with the defaults within it."""
    return block.model_dump(mode="json", include=block.model_fields_set, exclude_none=True) if block else {}


def _require_unchanged(case: Case, key: str) -> None:
    if key_of(case) != key:
        raise InputError(
            f"a file that case '{case.name}' reads changed while the campaign ran; the same command resumes"
        )
