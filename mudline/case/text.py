"""The one place where users' text files are opened."""

import codecs
from pathlib import Path

from mudline.errors import InputError

LARGEST_FILE = 200_000_000


def read_text(path: Path) -> str:
    """UTF-8, or UTF-16 with its byte-order mark; any line ends."""
    try:
        with path.open("rb") as file:
            raw = file.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"{path}: cannot be read ({cause}); check the path") from None
    if len(raw) > LARGEST_FILE:
        raise InputError(
            f"{path}: is larger than {LARGEST_FILE // 10**6} MB; check that it is the right file"
        )
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{path}:{line}: byte {raw[error.start]:#04x} is not UTF-8 text; save the file as UTF-8"
        ) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
