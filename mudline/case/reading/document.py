"""A case before validation: plain data, and where each key came from."""

import copy
import pickle
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from mudline.case.files import named_files
from mudline.case.reading.tubes_and_layers import STACKS, read_stack
from mudline.errors import InputError
from mudline.faults import CaseError, Fault, KeyPath, dotted, shown, suggestion


@dataclass
class Document:
    data: Any
    origins: dict[KeyPath, str] = field(default_factory=dict)

    def locate(self, path: KeyPath) -> str:
        """Where the key stands, or else the nearest block round it."""
        for length in range(len(path), -1, -1):
            if path[:length] in self.origins:
                return self.origins[path[:length]]
        return ""

    def refusal(self, message: str, *path: str | int) -> CaseError:
        return CaseError([Fault(message, *path)], self.locate)

    def copied(self) -> "Document":
        """Several times as fast as `deepcopy`, and a campaign makes two for each case."""
        return Document(pickle.loads(pickle.dumps(self.data)), dict(self.origins))

    def set(self, key: str, value: Any, origin: str, folder: Path = Path()) -> None:
        """Set a dotted key. A list item goes by its index, one past the end appends, and None removes.

        To set an item of a list that is in a file, the file is read, from `folder`.
        """
        prefix = f"{origin}: " if origin else ""
        words = key.split(".")
        if not all(words):
            raise InputError(f"{prefix}'{key}' is not a key; write it as block.key, such as solver.duration")
        if tuple(words[:2]) in STACKS and words[2:] and words[2].isdecimal():
            self._fold(words[0], words[1], folder)
        holder: Any = self.data
        path: KeyPath = ()
        for word in words:
            step = _step(holder, word, f"{prefix}{dotted(path)}")
            present = step in holder if isinstance(holder, dict) else step < len(holder)
            if not present and value is None:
                remedy = suggestion(word, holder) if isinstance(holder, dict) and holder else "check the key"
                raise InputError(f"{prefix}{dotted((*path, step))}: is not in the case to remove; {remedy}")
            path = (*path, step)
            if not present:
                self.origins[path] = origin
                if isinstance(holder, list):
                    holder.append({})
                else:
                    holder[step] = {}
            if len(path) < len(words):
                if holder[step] is None:
                    holder[step] = {}
                holder = holder[step]
        if isinstance(holder, list) or (present and not isinstance(holder[step], str | int | float)):
            self.origins = {known: at for known, at in self.origins.items() if known[: len(path)] != path}
        if value is None:
            del holder[step]
        else:
            holder[step] = _lists(value)
        self.origins[path] = origin

    def fold_tables(self) -> None:
        """Put the rows of the tubes' and the layers' files in their place. Each keeps its own file and line."""
        for block, key in STACKS:
            self._fold(block, key, Path())

    def _named_table(self, block: str, key: str) -> dict[str, Any] | None:
        given = holder.get(key) if isinstance(holder := self.data.get(block), dict) else None
        return given if isinstance(given, dict) and "file" in given else None

    def _fold(self, block: str, key: str, folder: Path) -> None:
        if (given := self._named_table(block, key)) is None:
            return
        if isinstance(given["file"], str):
            given = given | {"file": str(folder / given["file"])}
        try:
            items, places = read_stack(STACKS[block, key], given)
        except Fault as fault:
            raise self.refusal(str(fault), block, key, *fault.path) from None
        self.data[block] = self.data[block] | {key: items}
        self.origins |= {
            (block, key, *path): at or self.locate((block, key, path[1])) for path, at in places.items()
        }

    def anchor_files(self, folder: Path) -> None:
        """Make the paths in the document relative to a folder."""
        self.change_files(lambda name: str(folder / name))

    def change_files(self, change: Callable[[str], str]) -> None:
        """Put every path in the document through a function."""
        rotor = self.data.get("rotor")
        if isinstance(rotor, dict) and isinstance(polars := rotor.get("polars"), list):
            rotor["polars"] = [
                {"file": each} if isinstance(each, str) else copy.copy(each) for each in polars
            ]
        for _, block, key in named_files(self.data):
            block[key] = change(block[key])


def _step(holder: Any, word: str, place: str) -> Any:
    if isinstance(holder, dict):
        return word
    if not isinstance(holder, list):
        raise InputError(f"{place}: is {shown(holder)}, which has no '{word}' in it; set it as a whole")
    if not word.isdecimal() or int(word) > len(holder):
        raise InputError(f"{place}: is a list of {len(holder)} and has no item '{word}'; count from 0")
    return int(word)


def _lists(value: Any) -> Any:
    """A copy that later changes can edit without touching the caller's own."""
    return list(value) if isinstance(value, tuple) else copy.deepcopy(value)
