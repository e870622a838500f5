"""One of OpenFAST's input files: values by their keys, tables by their headers, and a record of what was read."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from math import inf
from pathlib import Path

from mudline.case.blocks.fields import LARGEST
from mudline.errors import InputError
from mudline.exchange.openfast.lines import FLAGS, lines_of
from mudline.faults import shown
from mudline.formats.cells import number_in
from mudline.formats.text import read_text

_DECIMAL_COMMA = re.compile(r"\d,\d")
_OPENED: ContextVar[dict[Path, "Module"]] = ContextVar("opened")


@contextmanager
def recording() -> Iterator[dict[Path, "Module"]]:
    """The files that are opened within it. A file that is opened twice has one record of what was read."""
    token = _OPENED.set({})
    try:
        yield _OPENED.get()
    finally:
        _OPENED.reset(token)


def plain(key: str) -> str:
    """`BldFile(1)` and `BldFile1` are one key, and so are `WakeMod` and `Wake_Mod`."""
    return key.replace("(", "").replace(")", "").replace("_", "").lower()


@dataclass(frozen=True)
class Value:
    """A word of a file, which can say where it stands."""

    place: str
    key: str
    word: str

    def error(self, message: str) -> InputError:
        return InputError(f"{self.place}: {self.key}: {message}")

    @property
    def text(self) -> str:
        return self.word.strip("\"'").strip()

    @property
    def number(self) -> float:
        value = None if "," in self.text or "%" in self.text else number_in(self.text)
        if value is None or abs(value) > LARGEST:
            raise self.error(f"found {shown(self.text)} where a number belongs; write it as 1.5 or 2.1E+11")
        return value

    @property
    def positive(self) -> float:
        if self.number < 1 / LARGEST:
            raise self.error(f"is {self.number:g}; it must be above 0")
        return self.number

    @property
    def size(self) -> float:
        if self.number < 0:
            raise self.error(f"is {self.number:g}; it must be at least 0")
        return self.number

    @property
    def whole(self) -> int:
        if not self.size.is_integer():
            raise self.error(f"is {self.number:g}; write a whole number")
        return int(self.number)

    @property
    def is_true(self) -> bool:
        if (word := self.text.lower().strip(".")) in FLAGS:
            return FLAGS[word]
        if word not in ("0", "1", "2"):  # Some flags have since become switches.
            raise self.error(f"found {shown(self.text)}; write True or False")
        return word != "0"


@dataclass(frozen=True)
class Row:
    place: str
    header: list[str]
    words: list[str]
    read: set[str] = field(default_factory=set, compare=False)

    def get(self, column: str) -> Value | None:
        self.read.add(column.lower())
        cells = zip(self.header, self.words, strict=False)
        return next(
            (Value(self.place, name, word) for name, word in cells if name.lower() == column.lower()), None
        )

    def __getitem__(self, column: str) -> Value:
        if (value := self.get(column)) is None:
            raise InputError(f"{self.place}: has no {column}; check the row and its table's header")
        return value

    def number(self, column: str, default: float = 0.0) -> float:
        """For a column that older layouts lack."""
        return default if (value := self.get(column)) is None else value.number


class Module:
    """`marked` is for ROSCO's files, which put a `!` between a value and its keyword.

    `read` has the index of each line whose values were asked for. For a header, it has the columns.
    """

    def __init__(self, path: Path, marked: bool = False) -> None:
        self.path = path
        self.lines = list(lines_of(read_text(path), marked))
        first = _OPENED.get({}).setdefault(path.resolve(), self)
        self.read: dict[int, set[str]] = {} if first is self else first.read
        self._keys: dict[str, tuple[int, list[str]]] = {}
        self._columns: dict[str, int] = {}
        for index, line in sorted(enumerate(self.lines), key=lambda each: not each[1].sure):
            for key, words in line.keys.items():
                self._keys.setdefault(plain(key), (index, words))
            for word in line.words if line.may_be_header else ():
                self._columns.setdefault(word.lower(), index)

    def __contains__(self, key: str) -> bool:
        return plain(key) in self._keys

    def _take(self, index: int, key: str, words: list[str]) -> list[Value]:
        self.read.setdefault(index, set())
        return [Value(self._place(index), key, word) for word in words]

    def _place(self, index: int) -> str:
        return f"{self.path}:{self.lines[index].number}"

    def peek(self, key: str) -> str | None:
        """A key's first word, which does not count as read."""
        return self._keys[plain(key)][1][0] if key in self else None

    def peek_number(self, key: str, default: float = inf) -> float:
        """A key's number, or the `default` if it has none. The key does not count as read."""
        value = number_in(self.peek(key) or "")
        return default if value is None else value

    def values(self, key: str) -> list[Value]:
        if key not in self:
            raise InputError(
                f"{self.path}: has no {key}; check that it is the right file, and that it is complete"
            )
        index, words = self._keys[plain(key)]
        return self._take(index, key, words)

    def __getitem__(self, key: str) -> Value:
        first, *rest = self.values(key)
        written = self.lines[self._keys[plain(key)][0]].text.split()
        word = next((word for word in written if word.startswith(first.word)), "")
        if rest and _DECIMAL_COMMA.search(word):
            raise first.error(f"found '{word}', which OpenFAST reads as {first.word}; write a decimal point")
        return first

    def each(self, key: str) -> list[Value]:
        """The values of a keyword that a file has several times."""
        return [
            self._take(index, key, words)[0]
            for index, line in enumerate(self.lines)
            for name, words in line.keys.items()
            if plain(name) == plain(key)
        ]

    def get(self, key: str) -> Value | None:
        """None if this layout lacks the key, or the file leaves it to its default."""
        return self[key] if key in self and self[key].text.lower() != "default" else None

    def number(self, key: str, default: float = 0.0) -> float:
        return default if (value := self.get(key)) is None else value.number

    def flag(self, key: str, default: bool = False) -> bool:
        return default if (value := self.get(key)) is None else value.is_true

    def below(self, key: str, count: int) -> list[list[Value]]:
        """The values of a keyword's line, and of the lines that carry it on."""
        first, top = self.values(key), self._keys[plain(key)][0]
        if top + count > len(self.lines):
            raise first[0].error(f"the file ends before its {count} lines; check that it is complete")
        return [first, *(self._take(at, key, self.lines[at].words) for at in range(top + 1, top + count))]

    def has_table(self, column: str) -> bool:
        return column.lower() in self._columns

    def table(self, column: str, count: str | int | None = None, required: bool = True) -> list[Row]:
        """The first table with this column. Its length is `count`, a key or a number, or stands just above it."""
        if not self.has_table(column):
            if required:
                raise InputError(f"{self.path}: has no table with {column}; check that the file is complete")
            return []
        return self._rows(self._columns[column.lower()], count)

    def table_after(self, key: str) -> list[Row]:
        """The table under the key that counts its rows, for one whose columns other tables have too."""
        self.below(key, 2)
        return self._rows(self._keys[plain(key)][0] + 1, key)

    def _count(self, top: int, count: str | int | None) -> Value:
        if isinstance(count, str):
            return self[count]
        if isinstance(count, int):
            return Value(self._place(top), self.lines[top].words[0], str(count))
        above = self.lines[top - 1]
        key, words = next(iter(above.keys.items()), ("", above.words))
        return self._take(top - 1, key, words)[0]

    def _rows(self, top: int, count: str | int | None) -> list[Row]:
        if not (stated := self._count(top, count)).whole:
            return []
        header, rows = self.lines[top].words, list[Row]()
        for index in range(top + 1, len(self.lines)):
            line, place = self.lines[index], self._place(index)
            if line.is_units and not rows:
                continue
            if not line.is_row:
                break
            too_long = len(line.words) > len(header) and header[0].lower() != "fillnumm"
            if too_long and _DECIMAL_COMMA.search(line.text):
                raise InputError(
                    f"{place}: has more values than its header; write decimal points, not commas"
                )
            rows.append(Row(place, header, line.words, self.read.setdefault(top, set())))
        if header[0].lower() == "blspn":  # AeroDyn reads no further, and its blade files often go on.
            rows = rows[: stated.whole]
        if len(rows) != stated.whole:
            raise stated.error(
                f"calls for {stated.whole} rows, and the table has {len(rows)}; make them agree"
            )
        return rows


def by_id(rows: list[Row]) -> dict[int, Row]:
    """Rows by the number in their first column."""
    found: dict[int, Row] = {}
    for row in rows:
        value = row[row.header[0]]
        if found.setdefault(value.whole, row) is not row:
            raise value.error(f"{value.whole} is used twice; give each row its own number")
    return found


def named_by(value: Value, rows: dict[int, Row]) -> Row:
    if value.whole not in rows:
        raise value.error(f"{value.whole} is not in its table; check the number")
    return rows[value.whole]
