"""Writing a file whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mudline.errors import InputError


def check_writable(path: Path) -> None:
    """Refuse a path that cannot take a file, before any work is done for it."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: is a folder or a device; name a file")
        if not path.parent.is_dir():
            raise InputError(f"{path}: there is no folder {path.parent}; make it, or choose another")
        probe = _scratch(path)
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}); choose another place") from None


@contextmanager
def whole_file(path: Path) -> Iterator[Path]:
    """A scratch path beside `path`, which takes its place once it is written and on the disk."""
    check_writable(path)
    target = path.resolve()
    scratch = _scratch(target)
    try:
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(target)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise OSError(
            error.errno, f"{path} was not written ({cause}); any earlier file is untouched"
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink(missing_ok=True)


def _scratch(path: Path) -> Path:
    return path.with_name(f".mudline-{secrets.token_hex(6)}.part")
