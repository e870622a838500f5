"""A campaign's folder. docs/reference/result-format.md describes it; a change to it needs a new format version."""

import gzip
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from filelock import FileLock, Timeout
from numpy.typing import NDArray
from pydantic_core import from_json, to_json

from mudline.campaigns.outcome import Outcome
from mudline.errors import InputError
from mudline.formats.scratch import PATTERN
from mudline.formats.text import read_bytes
from mudline.formats.whole_file import whole_file
from mudline.output.tables import Table
from mudline.version import VERSION

FORMAT_VERSION = 1
_LOCK = ".mudline-lock"


def require_known(version: int, path: Path) -> None:
    if version > FORMAT_VERSION:
        raise _newer(version, path)


def _newer(version: int, path: Path) -> InputError:
    return InputError(
        f"{path}: has format version {version}, and this Mudline reads up to {FORMAT_VERSION}; upgrade it"
    )


class Store:
    """Each case is kept under the key of its inputs, so one that changes is not found, and runs again."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.summary, self._state = folder / "summary.h5", folder / "campaign.json"

    @contextmanager
    def held(self) -> Iterator[None]:
        """Make the folder, and keep other commands out. The system frees the lock however we end."""
        lock = FileLock(self.folder / _LOCK, blocking=False)
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            others = [path.name for path in self.folder.iterdir() if not path.name.startswith(".")]
            if self.state() is None and others and not (self.folder / _LOCK).exists():
                raise InputError(
                    f"{self.folder}: holds {min(others)} and is not a campaign's folder; name a new folder"
                )
            lock.acquire()
        except Timeout:
            raise InputError(
                f"{self.folder}: another campaign is running in it; wait for that, or name another folder"
            ) from None
        except (OSError, NotImplementedError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{self.folder}: cannot be written ({cause}); choose another folder") from None
        try:
            for scratch in (*self.folder.glob(PATTERN), *self.folder.glob(f"cases/{PATTERN}")):
                scratch.unlink(missing_ok=True)
            self.mark(finished=False)
            (self.folder / "cases").mkdir(exist_ok=True)
            yield
        finally:
            lock.release()

    def state(self) -> dict[str, Any] | None:
        try:
            state = json.loads(self._state.read_bytes())
            version = int(state["mudline_campaign"])
        except (OSError, ValueError, LookupError, TypeError):
            return None
        require_known(version, self._state)
        return state

    def mark(self, finished: bool) -> None:
        """Whether the summary is that of the last command."""
        _write(self._state, json.dumps({"mudline_campaign": FORMAT_VERSION, "finished": finished}).encode())

    def record(self, key: str, failed: bool = False) -> Path:
        """A failure has a name of its own, so that it never takes the place of a result."""
        return self.folder / "cases" / f"{key}{'.failed' if failed else ''}.json.gz"

    def series(self, key: str) -> Path:
        return self.folder / "cases" / f"{key}.h5"

    def save(self, key: str, outcome: Outcome) -> None:
        """The record goes last: a case is finished once that is on the disk."""
        if outcome.series:
            _write(self.series(key), outcome.series)
        record = {
            "format_version": FORMAT_VERSION,
            "mudline_version": VERSION,
            "case": outcome.case,
            "failure": outcome.failure,
            "warnings": outcome.warnings,
            "tables": {name: _plain(table) for name, table in outcome.tables.items()},
        }
        _write(self.record(key, bool(outcome.failure)), gzip.compress(_encoded(record), 1, mtime=0))
        if not outcome.failure:
            self.record(key, failed=True).unlink(missing_ok=True)

    def load(self, key: str, failed: bool = False) -> Outcome:
        path = self.record(key, failed)
        try:
            record = _decoded(read_bytes(path, guarded=False))
            if (version := int(record["format_version"])) <= FORMAT_VERSION:
                tables = {name: _table(plain) for name, plain in record["tables"].items()}
                return Outcome(record["case"], tables, record["warnings"], record["failure"])
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
            cause = str(error).removeprefix(f"{path}: ").partition(";")[0]
            raise InputError(f"{path}: is missing or damaged ({cause}); run the campaign again") from None
        raise _newer(version, path)


def as_loaded(outcome: Outcome) -> Outcome:
    """What `load` would give after `save`, without the disk."""
    tables = {
        name: Table(
            {title: _as_loaded(cells) for title, cells in table.columns.items()}, table.units, table.notes
        )
        for name, table in outcome.tables.items()
    }
    return replace(outcome, tables=tables, series=None)


def _as_loaded(column: NDArray[Any]) -> NDArray[Any]:
    if len(column) and column.dtype in (np.float64, np.int64):
        return np.ascontiguousarray(column)
    return _column(column.tolist())


def _encoded(record: dict[str, Any]) -> bytes:
    """pydantic writes and reads numbers five times as fast as `json`, but refuses a path that is not valid Unicode."""
    try:
        return to_json(record, inf_nan_mode="constants")
    except ValueError:
        return json.dumps(record).encode()


def _decoded(content: bytes) -> Any:
    try:
        return from_json(content, allow_inf_nan=True)
    except ValueError:
        return json.loads(content)


def _write(path: Path, content: bytes) -> None:
    try:
        with whole_file(path) as scratch:
            scratch.write_bytes(content)
    except InputError as error:  # The folder was accepted, so the disk has failed, and not the input.
        raise OSError(None, str(error)) from None


def _plain(table: Table) -> dict[str, Any]:
    columns = {name: column.tolist() for name, column in table.columns.items()}
    return {"columns": columns, "units": dict(table.units), "notes": dict(table.notes)}


def _table(plain: dict[str, Any]) -> Table:
    columns = {name: _column(cells) for name, cells in plain["columns"].items()}
    return Table(columns, plain["units"], plain["notes"])


def _column(cells: list[Any]) -> NDArray[Any]:
    return np.array(cells, object if cells and isinstance(cells[0], str) else None)
