"""The kinds of value that a case holds, and the base of every block."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise
from numbers import Integral, Real
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainSerializer, model_validator

from mudline.faults import Fault, shown, suggestion

LARGEST = 1e20
"""No quantity in SI units comes near this, and products of such numbers stay finite."""

TALLEST = 2000

SAME_HEIGHT = 1e-3
"""Heights closer than this, in metres, share a node."""

_FORTRAN = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)[dD][+-]?\d+", re.ASCII)
"""YAML takes 2.1D+11 for text, and so it stays wherever a name belongs."""


_Check = TypeVar("_Check", bound=Callable[..., Any])
_Block = TypeVar("_Block", bound="Block")


class Block(BaseModel):
    """A block of a case: immutable, and with no keys but its own."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        if isinstance(data, Mapping):
            known = cls.model_fields
            for key, value in data.items():
                if key not in known:
                    raise Fault(f"unknown key '{key}' (set to {shown(value)}); {suggestion(key, known)}", key)
        return data


def lacking(block: _Block, keys: Iterable[str]) -> _Block:
    """A copy in which reading any of these keys raises `AttributeError`."""
    copy = block.model_copy()
    for key in keys:
        del copy.__dict__[key]
        copy.model_fields_set.discard(key)
    return copy


def accepts(schema: dict[str, Any]) -> Callable[[_Check], _Check]:
    """Marks a check with the JSON Schema of what it takes, where its type does not tell."""

    def mark(check: Any) -> Any:
        check.accepts = schema
        return check

    return mark


def _taken_by(check: Callable[..., Any]) -> dict[str, Any]:
    return getattr(check, "accepts", {"type": "number"})


def number(low: float = -LARGEST, high: float = LARGEST, *, strict: bool = False) -> Callable[[Any], float]:
    """A check for one finite number from `low` (left out if `strict`) to `high`."""
    bounds = {"exclusiveMinimum" if strict else "minimum": low, "maximum": high}

    @accepts({"type": "number"} | {word: bound for word, bound in bounds.items() if abs(bound) < LARGEST})
    def check(value: Any) -> float:
        if type(value) is float and low < value <= high and 1 / LARGEST < abs(value) < LARGEST:
            return value  # Nearly every number ends here, and a case can have thousands.
        if isinstance(value, str) and _FORTRAN.fullmatch(value):
            value = float(value.lower().replace("d", "e"))
        if isinstance(value, bool) or not isinstance(value, Real):
            raise Fault(f"found {shown(value)} where a number belongs; {_number_remedy(value)}")
        size: Any = abs(value)
        if not size < math.inf:
            raise Fault(f"{value} is not a finite number; give its value")
        if size > LARGEST or 0 < size < 1 / LARGEST**2:
            raise Fault(f"{shown(value)} is far outside any physical range; check its exponent")
        found = float(value)
        if found < low or (strict and found == low):
            raise Fault(f"{found:g} is too small; it must be {'above' if strict else 'at least'} {low:g}")
        if found > high:
            raise Fault(f"{found:g} is too large; it must be at most {high:g}")
        return found

    return check


def _number_remedy(value: Any) -> str:
    if isinstance(value, str):
        if "\N{MINUS SIGN}" in value or "\N{EN DASH}" in value:
            return "retype its minus sign as a plain -"
        if re.fullmatch(r"[+-]?\d[\d.]*[,\s]\d[\d,.\seEdD+-]*", value):
            return "write it with a decimal point and no thousands separator"
        if re.fullmatch(r"\s*[+-]?\d+(\.\d*)?([eE][+-]?\d+)?\s*", value, re.ASCII):
            return "take it out of its quotes"
    return "write it as 1.5 or 2.1e+11, with no unit"


def whole(low: int, high: int) -> BeforeValidator:
    @accepts({"type": "integer", "minimum": low, "maximum": high})
    def check(value: Any) -> int:
        if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
            raise Fault(f"found {shown(value)}; write a whole number from {low} to {high}")
        return int(value)

    return BeforeValidator(check)


def plain(value: Any) -> Any:
    """Numpy arrays, from cases made in Python, count as lists."""
    return value.tolist() if hasattr(value, "tolist") else value


def numbers(check: Callable[[Any], float], count: int | None = None) -> BeforeValidator:
    """A list of numbers: exactly `count`, or two or more."""
    length = {"minItems": count, "maxItems": count} if count else {"minItems": 2}

    @accepts({"type": "array", "items": _taken_by(check), **length})
    def check_all(values: Any) -> tuple[float, ...]:
        values = plain(values)
        if not isinstance(values, list | tuple) or len(values) < 2 or count not in (None, len(values)):
            raise Fault(f"found {shown(values)} where a list of {count or 'two or more'} numbers belongs")
        checked = []
        for index, value in enumerate(values):
            try:
                checked.append(check(value))
            except Fault as fault:
                raise Fault(str(fault), index) from None
        return tuple(checked)

    return BeforeValidator(check_all)


def varying(check: Callable[[Any], float]) -> BeforeValidator:
    """One number, or a pair for the two ends. Either way it is held as a pair."""
    pair: Callable[..., Any] = numbers(check, 2).func

    @accepts({"anyOf": [_taken_by(check), _taken_by(pair)]})
    def check_either(value: Any) -> Any:
        return pair(value) if isinstance(plain(value), list | tuple) else (check(value),) * 2

    return BeforeValidator(check_either)


def listed(value: Any) -> Any:
    """One item may stand without its brackets."""
    items = value if isinstance(value, list | tuple) else [value]
    if not items:
        raise Fault("the list is empty; fill it, or remove the key")
    return items


_pair: Callable[..., Any] = numbers(number(), 2).func


def _rising_pair(values: Any) -> tuple[float, ...]:
    first, second = _pair(values)
    if not second - first > 2 * SAME_HEIGHT:
        raise Fault(f"[{first:g}, {second:g}] must increase by more than 2 mm; put the smaller number first")
    return first, second


def require_table(block: Block, abscissa: str, ordinate: str) -> None:
    """Two lists of one length, the first rising."""
    first: Sequence[float] = getattr(block, abscissa)
    count = len(getattr(block, ordinate))
    if len(first) != count:
        raise Fault(f"has {count} values and {abscissa} has {len(first)}; give one for each", ordinate)
    for index, (before, value) in enumerate(pairwise(first), start=1):
        if value <= before:
            raise Fault(
                f"{value:g} follows {before:g}; each value must exceed the one before it", abscissa, index
            )


def require_stack(spans: Sequence[tuple[float, float]], name: str, key: str) -> None:
    """Each span starts where the one before it ends."""
    for index, ((_, end), (start, _)) in enumerate(pairwise(spans), start=1):
        if abs(start - end) > 1e-9:
            kind = "a gap" if start > end else "an overlap"
            raise Fault(
                f"starts at {start:g} but the one before ends at {end:g}, {kind} of {abs(start - end):g} m; "
                f"list them in ascending order of {key} and start this one at {end:g}",
                *(name, index, key),
            )


def require_apart(spans: Sequence[tuple[float, float]], name: str) -> None:
    """No two ranges of z overlap."""
    for (_, before), (index, span) in pairwise(sorted(enumerate(spans), key=lambda item: item[1])):
        if span[0] < before[1]:
            raise Fault(
                f"overlaps [{before[0]:g}, {before[1]:g}]; start it at {before[1]:g}", name, index, "z"
            )


ONE_IF_EQUAL = PlainSerializer(lambda pair: pair[0] if pair[0] == pair[1] else list(pair))

Number = Annotated[float, BeforeValidator(number())]
Positive = Annotated[float, BeforeValidator(number(0, strict=True))]
NonNegative = Annotated[float, BeforeValidator(number(0))]
Vector = Annotated[tuple[float, float, float], numbers(number(), 3)]
Series = Annotated[tuple[float, ...], numbers(number())]
NonNegativeSeries = Annotated[tuple[float, ...], numbers(number(0))]
Span = Annotated[tuple[float, float], BeforeValidator(_rising_pair)]
PositivePair = Annotated[tuple[float, float], varying(number(0, strict=True)), ONE_IF_EQUAL]
NonNegativePair = Annotated[tuple[float, float], varying(number(0)), ONE_IF_EQUAL]
