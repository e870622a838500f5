"""From a file, or a shipped example, to a validated case."""

from collections.abc import Iterable
from pathlib import Path

from mudline.case import examples
from mudline.case.document import Document
from mudline.case.faults import shown, suggestion
from mudline.case.text import read_text
from mudline.case.yaml_reader import parse_yaml
from mudline.errors import InputError


def find_case(name: str | Path) -> Path:
    """A file of that name if there is one, or else the shipped example."""
    path, shipped = Path(name), examples.paths()
    try:
        is_file, exists = path.is_file(), path.exists()
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror}); check the path") from None
    if not is_file and str(name) in shipped:
        return shipped[str(name)]
    if not exists:
        raise InputError(
            f"{name}: no such file, and no such example; of the examples, {suggestion(name, shipped)}"
        )
    return path


def read_document(path: Path) -> Document:
    document = parse_yaml(read_text(path), str(path))
    if not isinstance(document.data, dict):
        raise InputError(
            f"{path}:1: found {shown(document.data)} where the blocks site, structure and foundation belong; "
            "'mudline examples' lists cases to start from"
        )
    document.data.setdefault("name", path.stem)
    document.anchor_files(path.parent)
    return document


def apply_settings(document: Document, settings: Iterable[str]) -> None:
    """Apply `--set dotted.key=YAML` options in order."""
    for setting in settings:
        key, equals, text = setting.partition("=")
        origin = f"--set {setting if len(setting) <= 60 else setting[:57] + '...'}"
        if not equals or not text.strip():
            raise InputError(f"{origin}: has no value; write dotted.key=value, or dotted.key=null to remove")
        document.set(key.strip(), parse_yaml(text, origin, numbered=False).data, origin)
