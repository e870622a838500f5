"""Feeding the summary while the workers run, so that little is left to do on one core at the end."""

from collections import deque
from collections.abc import Iterable, Sequence

from mudline.campaigns.outcome import Outcome
from mudline.campaigns.plan import Plan
from mudline.campaigns.store import Store, as_loaded
from mudline.campaigns.summary import Summary
from mudline.case.files import linked_files
from mudline.output.tables import Table

MOST_HELD = 24_000_000
"""Bytes of the tables that finished before their turn. Others are read from their records when it comes."""

_OTHER_BYTES = 60_000
"""An allowance for each held outcome's case and texts."""

_AT_ONCE = 4
"""No more are added for each case that finishes, so that the workers do not run out of jobs meanwhile."""


class Summing:
    """Cases are added in the order of the plan, so that no figure depends on which finished first.

    `files` has the linked files of each case by its key, and `failed` the keys of those that failed.
    """

    def __init__(self, plan: Plan, keys: Sequence[str], store: Store, due: Iterable[str]) -> None:
        self._plan, self._planned, self._keys = plan, iter(plan), deque(keys)
        self._store, self._due, self._summary = store, set(due), Summary()
        self._held, self._bytes = dict[str, Outcome](), 0
        self.failed, self.files = set[str](), dict[str, dict[str, str]]()

    def take(self, key: str, outcome: Outcome) -> None:
        """A case that has just been saved."""
        self._due.remove(key)
        if outcome.failure:
            self.failed.add(key)
        if self._bytes < MOST_HELD:
            self._held[key] = as_loaded(outcome)
            self._bytes += _size(self._held[key])
        for _ in range(_AT_ONCE):
            if self._keys and self._keys[0] not in self._due:
                self._add_next()

    def finish(self) -> tuple[dict[str, Table], list[str]]:
        while self._keys:
            self._add_next()
        return self._summary.finish()

    def _add_next(self) -> None:
        planned, key = next(self._planned), self._keys.popleft()
        if outcome := self._held.pop(key, None):
            self._bytes -= _size(outcome)
        else:
            outcome = self._store.load(key, key in self.failed)
        self._summary.add(planned, key, outcome)
        if linked_files(outcome.case):  # They may have moved since the case ran.
            self.files[key] = linked_files(self._plan.case(planned).to_dict())


def _size(outcome: Outcome) -> int:
    columns = (column for table in outcome.tables.values() for column in table.columns.values())
    return _OTHER_BYTES + sum(column.nbytes for column in columns)
