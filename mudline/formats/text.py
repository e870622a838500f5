"""The one place where users' text files are opened."""

import codecs
import gzip
import io
import zlib
from pathlib import Path

from mudline.errors import InputError, warn
from mudline.inputs import note_input

LARGEST_FILE = 200_000_000
MOST_LINES = 25_000_000
_SMALL = 2_000_000
"""A gzip file that holds more is unpacked twice: first only to find its size."""


def read_text(path: Path) -> str:
    """UTF-8, UTF-16 or UTF-32, or with a warning a Windows code page; any line ends; gzipped or not."""
    text = _decoded(read_bytes(path), path).replace("\r\n", "\n").replace("\r", "\n")
    if (lines := text.count("\n")) > MOST_LINES:
        raise InputError(
            f"{path}: has {lines:,} lines, and the limit is {MOST_LINES:,}; split it, or keep fewer rows"
        )
    return text


def read_bytes(path: Path, guarded: bool = True) -> bytes:
    """Unpacked if it is gzipped. A file past the limit is refused before it is held.

    The command that reads a `guarded` file may not write it.
    """
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            raw = b"" if size > LARGEST_FILE else file.read(size or LARGEST_FILE + 1)  # A pipe has no size.
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({cause}); check the path") from None
    require_small(path, max(size, len(raw)))
    if guarded:
        note_input(path)
    return _unzipped(raw, path) if raw.startswith(b"\x1f\x8b") else raw


def require_small(path: Path, size: int, verb: str = "is", limit: int = LARGEST_FILE) -> None:
    if size > limit:
        raise InputError(
            f"{path}: {verb} {-(-size // 10**6):,} MB, larger than the limit of {limit // 10**6:,} MB; "
            "check that it is the right file"
        )


def _unzipped(raw: bytes, path: Path) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(raw)) as file:
            if len(start := file.read(_SMALL)) < _SMALL:
                return start
            require_small(path, file.seek(LARGEST_FILE + 1), "unpacks to at least")
            file.seek(0)
            return file.read()
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: is a damaged gzip file ({error}); download or compress it again") from None


def _decoded(raw: bytes, path: Path) -> str:
    encoding = _encoding(raw)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        place = f"{path}:{raw[: error.start].count(10) + 1}"
        if encoding != "utf-8" or raw.startswith(codecs.BOM_UTF8):
            raise InputError(f"{place}: is not valid {encoding.upper()} text; save the file again") from None
        text = raw.decode("cp1252", "replace")
        if "\0" not in text:
            warn(
                "text-encoding",
                f"{place}: byte {raw[error.start]:#04x} is not UTF-8, so the file is read as Windows-1252. "
                "Numbers are not affected; if a name looks wrong, save the file as UTF-8",
            )
    if "\0" in text:
        raise InputError(f"{path}: is not a text file; check the path, and save a table as CSV or xlsx")
    return text.lstrip("\ufeff").rstrip("\x1a")


def _encoding(raw: bytes) -> str:
    """By the byte-order mark, or by the zeros that a plain first letter has in UTF-16."""
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return {0: "utf-16-be", 1: "utf-16-le"}.get(raw.find(0, 0, 2), "utf-8")
