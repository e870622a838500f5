"""YAML text to plain data, with the line of every key. Nothing in the text is ever executed."""

from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from mudline.case.document import Document
from mudline.case.faults import KeyPath, dotted
from mudline.errors import InputError

DEEPEST = 30
MOST_VALUES = 2_000_000
_TAG = "tag:yaml.org,2002:"


def parse_yaml(text: str, source: str, numbered: bool = True) -> Document:
    """`source` names the text in messages, followed by a line number if it is `numbered`."""
    reader = _Reader(source, numbered)
    try:
        root = reader.yaml.compose(text)
        return Document(None if root is None else reader.convert(root, ()), reader.origins)
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        begun = error.context_mark
        context = f" ({error.context} from line {begun.line + 1})" if begun and numbered else ""
        raise InputError(
            f"{reader.place(mark.line)}: not valid YAML: {error.problem}{context}; "
            "check the brackets and colons, and indent with spaces"
        ) from None
    except (YAMLError, AssertionError) as error:
        raise InputError(f"{source}: not YAML text ({str(error).splitlines()[0]}); check the file") from None
    except RecursionError:
        raise InputError(f"{source}: nested more than {DEEPEST} deep; check the brackets") from None


class _Reader:
    def __init__(self, source: str, numbered: bool) -> None:
        self.yaml = YAML(typ="safe", pure=True)
        self.source, self.numbered = source, numbered
        self.origins: dict[KeyPath, str] = {(): source}
        self.values = 0

    def place(self, line: int) -> str:
        return f"{self.source}:{line + 1}" if self.numbered else self.source

    def refuse(self, node: Node, path: KeyPath, message: str) -> InputError:
        parts = (self.place(node.start_mark.line), dotted(path), message)
        return InputError(": ".join(part for part in parts if part))

    def convert(self, node: Node, path: KeyPath, depth: int = 0) -> Any:
        self.values += 1
        if depth > DEEPEST or self.values > MOST_VALUES:
            limits = f"{DEEPEST} levels or {MOST_VALUES:,} values"
            raise self.refuse(node, path[:3], f"more than {limits}; check for aliases that repeat each other")
        kind = str(node.tag).removeprefix(_TAG)
        if isinstance(node, MappingNode) and kind == "map":
            return self.mapping(node, path, depth + 1)
        if isinstance(node, SequenceNode) and kind == "seq":
            for index, item in enumerate(node.value):
                self.origins[(*path, index)] = self.place(item.start_mark.line)
            return [self.convert(item, (*path, index), depth + 1) for index, item in enumerate(node.value)]
        if isinstance(node, ScalarNode) and kind in ("str", "timestamp"):
            return str(node.value)
        if isinstance(node, ScalarNode) and kind in ("int", "float", "bool", "null"):
            try:
                return self.yaml.constructor.construct_object(node)
            except (ValueError, LookupError):
                raise self.refuse(
                    node, path, f"'{node.value[:60]}' is not a valid {kind}; retype it"
                ) from None
        raise self.refuse(node, path, f"the YAML tag '{node.tag}' is not allowed; write a plain value")

    def mapping(self, node: MappingNode, path: KeyPath, depth: int) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for key_node, value_node in node.value:
            if not isinstance(key_node, ScalarNode):
                raise self.refuse(key_node, path, "a key must be one word; check the brackets")
            key, line = str(key_node.value), key_node.start_mark.line
            if key in lines:
                message = f"duplicate key, first given on line {lines[key] + 1}; keep one of them"
                raise self.refuse(key_node, (*path, key), message)
            lines[key] = line
            if key != "<<":
                self.origins[(*path, key)] = self.place(line)
                own[key] = self.convert(value_node, (*path, key), depth)
                continue
            for base in value_node.value if isinstance(value_node, SequenceNode) else [value_node]:
                if not isinstance(base, MappingNode):
                    raise self.refuse(key_node, path, "'<<' merges blocks of keys only; remove it")
                merged = {**self.convert(base, (*path, key), depth), **merged}
        return {**merged, **own}
