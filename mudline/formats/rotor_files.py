"""Readers of AeroDyn 15's blade and airfoil files, and of ROSCO's performance tables.

Each returns the keys of a block, so that the case is whole without the file.
"""

import math
import re
from collections.abc import Sequence
from itertools import pairwise, takewhile
from pathlib import Path
from typing import Any, NamedTuple

from mudline.errors import InputError
from mudline.faults import Fault, shown
from mudline.formats.text import read_text

_BLADE_COLUMNS = ("BlSpn", "BlChord", "BlTwist", "BlAFID")
_SECTIONS = {
    "pitch": "Pitch angle vector",
    "tip_speed_ratio": "TSR vector",
    "thrust": "Thrust coefficient",
    "torque": "Torque coefficient",
}


class _Line(NamedTuple):
    file: str
    number: int
    text: str

    @property
    def words(self) -> list[str]:
        """What stands before any comment, in lower case."""
        return re.split("[!#]", self.text, maxsplit=1)[0].replace(",", " ").lower().split()

    @property
    def values(self) -> list[float]:
        """Its numbers, with Fortran's exponents too; none unless every word is a finite number."""
        try:
            values = [float(word.replace("d", "e")) for word in self.words]
        except ValueError:
            return []
        return values if all(map(math.isfinite, values)) else []

    def fault(self, message: str) -> Fault:
        return Fault(f"{self.file}:{self.number}: {message}", "file")


def read_blade(name: str) -> dict[str, Any]:
    """The stations of an AeroDyn 15 blade file, with `radius` counted from the blade's root."""
    lines = [line for line in _lines(name) if line.words]
    start = _places(name, lines, "NumBlNds", "an AeroDyn 15 blade file")[0]
    count = _count(lines[start], 2)
    header = lines[min(start + 1, len(lines) - 1)]
    if missing := [column for column in _BLADE_COLUMNS if column.lower() not in header.words]:
        raise header.fault(f"no column {missing[0]} follows NumBlNds; check that the file is complete")
    rows, notes = _table(lines[start:], 3, count, len(header.words))
    columns = dict(zip(header.words, zip(*(row.values for row in rows), strict=True), strict=True))
    span, chord, twist, polar = (columns[column.lower()] for column in _BLADE_COLUMNS)
    _require_rising(rows, span, "BlSpn")
    _require_within(rows, span, "BlSpn", 0)
    _require_within(rows, chord, "BlChord", 0)
    _require_within(rows, twist, "BlTwist", -180, 180)
    for row, index in zip(rows, polar, strict=True):
        if index < 1 or not index.is_integer():
            raise row.fault(f"BlAFID is {index:g}; write the polar's place in the list, from 1")
    if (sweep := max(map(abs, columns.get("blswpac", (0,))))) > 0.01 * span[-1]:
        notes.append(f"the blade's {sweep:.3g} m of sweep are left out")
    blade = {"radius": span, "chord": chord, "twist": twist, "polar": list(map(int, polar))}
    prebend = {"prebend": columns["blcrvac"]} if any(columns.get("blcrvac", ())) else {}
    return blade | prebend | _note(name, notes)


def read_polar(name: str) -> dict[str, Any]:
    """The first table of an AirfoilInfo file, as AeroDyn takes by default: angle, lift, drag, any moment and any
    line of attached flow."""
    lines = [line for line in _lines(name) if line.words]
    kind = "an AeroDyn 15 airfoil file"
    declared = lines[_places(name, lines, "NumTabs", kind)[0]]
    starts = _places(name, lines, "NumAlf", kind)
    if len(starts) < (tables := _count(declared, 1)):
        raise lines[-1].fault(
            f"the file ends after {len(starts)} of its {tables} tables; check that it is complete"
        )
    below = lines[starts[0] :]
    width = max(3, len(below[1].words)) if below[1:] else 3
    rows, notes = _table(below, 1, _count(below[0], 1), width)
    columns = zip(*(row.values for row in rows), strict=True)
    polar = dict(zip(("angle", "lift", "drag", "moment"), columns, strict=False))
    _require_rising(rows, polar["angle"], "the angle")
    _require_within(rows, polar["angle"], "the angle", -180, 180)
    _require_within(rows, polar["drag"], "the drag", 0)
    if len(rows) == 1:  # AeroDyn's way to write coefficients that hold at every angle.
        polar = {key: column * 2 for key, column in polar.items()} | {"angle": (-180.0, 180.0)}
    if tables > 1:
        first = [line.words[0] for line in lines[: starts[0]] if line.words[1:2] == ["re"]]
        reynolds = f", at a Reynolds number of {first[0]} million" if first else ""
        notes.append(f"the first of {tables} tables is taken{reynolds}; put the one you want first")
    return polar | _attached_flow(lines[: starts[0]]) | _note(name, notes)


def _attached_flow(header: Sequence[_Line]) -> dict[str, Any]:
    """A cylinder's file has a slope of 0, and a file may leave both values to AeroDyn."""
    given = {line.words[1]: line._replace(text=line.words[0]).values for line in header if line.words[1:]}
    angle, slope = given.get("alpha0"), given.get("c_nalpha")
    return {"attached_flow": angle + slope} if angle and slope and slope[0] > 0 else {}


def read_performance(name: str) -> dict[str, Any]:
    """The thrust and torque coefficients of a Cp_Ct_Cq file. Its power coefficients follow from the torque's."""
    lines = _lines(name)
    pitch, ratio, thrust, torque = (_section(name, lines, title) for title in _SECTIONS.values())
    table: dict[str, Any] = {}
    for key, section in (("pitch", pitch), ("tip_speed_ratio", ratio)):
        line = section[-1]
        if len(section) != 2 or len(line.values) < 2:
            raise line.fault(
                f"found {shown(line.text)}; '{_SECTIONS[key]}' takes one line of two or more numbers"
            )
        table[key] = line.values
        _require_rising([line] * len(line.words), table[key], key)
    for key, section in (("thrust", thrust), ("torque", torque)):
        rows, _ = _table(section, 1, len(table["tip_speed_ratio"]), len(table["pitch"]))
        if len(section) > len(rows) + 1:
            raise section[len(rows) + 1].fault(
                f"there are more rows than the {len(rows)} tip-speed ratios; give one for each"
            )
        table[key] = [row.values for row in rows]
    return table


def _lines(name: str) -> list[_Line]:
    try:
        text = read_text(Path(name))
    except InputError as error:
        raise Fault(str(error), "file") from None
    return [_Line(name, number, line.strip()) for number, line in enumerate(text.split("\n"), start=1)]


def _places(name: str, lines: Sequence[_Line], key: str, kind: str) -> list[int]:
    """Where the lines 'value key' stand."""
    if places := [index for index, line in enumerate(lines) if line.words[1:2] == [key.lower()]]:
        return places
    last = lines[-1] if lines else _Line(name, 1, "")
    raise last.fault(f"the file ends with no {key} line; check that it is {kind}, and that it is complete")


def _section(name: str, lines: Sequence[_Line], title: str) -> list[_Line]:
    """A '# title' line, and the lines that are not blank from there to the next title."""
    written = [line for line in lines if line.text] or [_Line(name, 1, "")]
    for index, line in enumerate(written):
        if line.text.startswith("#") and line.text.lstrip("# \t").lower().startswith(title.lower()):
            return [line, *takewhile(lambda below: not below.text.startswith("#"), written[index + 1 :])]
    raise written[-1].fault(
        f"the file ends with no '# {title}' line; check that it is a ROSCO Cp_Ct_Cq table, and that it is "
        "complete"
    )


def _count(line: _Line, least: int) -> int:
    if not re.fullmatch("[0-9]{1,9}", line.words[0]) or int(line.words[0]) < least:
        raise line.fault(f"found {shown(line.words[0])} as a count; write a whole number from {least} up")
    return int(line.words[0])


def _table(lines: Sequence[_Line], skip: int, count: int, width: int) -> tuple[Sequence[_Line], list[str]]:
    """`count` rows of `width` numbers after `skip` lines, and a note if the rows run on unbroken."""
    rows = lines[skip : skip + count]
    for index, row in enumerate(rows, start=1):
        if len(row.values) != width:
            raise row.fault(
                f"found {shown(row.text)} as row {index} of {count}; write {width} finite numbers, and "
                "check that the file is complete"
            )
    if len(rows) < count:
        raise lines[-1].fault(
            f"the table ends after {len(rows)} of its {count} rows; check that it is complete"
        )
    after = lines[skip + count : skip + count + 1]
    if after and after[0].values and after[0].number == rows[-1].number + 1:
        return rows, [
            f"the rows from line {after[0].number} on are beyond the count of {count}, and left out"
        ]
    return rows, []


def _require_rising(rows: Sequence[_Line], values: Sequence[float], what: str) -> None:
    for row, (before, value) in zip(rows[1:], pairwise(values), strict=True):
        if value <= before:
            raise row.fault(f"{what} {value:g} follows {before:g}; each value must exceed the one before")


def _require_within(
    rows: Sequence[_Line], values: Sequence[float], what: str, low: float, high: float = math.inf
) -> None:
    for row, value in zip(rows, values, strict=True):
        if not low <= value <= high:
            limit = f"at least {low:g}" if value < low else f"at most {high:g}"
            raise row.fault(f"{what} is {value:g}; it must be {limit}")


def _note(name: str, notes: Sequence[str]) -> dict[str, str]:
    return {"note": f"from {Path(name).name}, {'; '.join(notes)}"} if notes else {}
