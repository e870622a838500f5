"""Where compiled code is kept between runs, and how several processes share it.

Left to itself, numba writes into the install, where pip leaves its files behind. It also fails if it finds no place to
write, misses a change in another file that a kernel draws on, and lets two processes file different code under one
name.
"""

import hashlib
import inspect
import os
import re
import shutil
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import config
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from mudline.errors import MudlineWarning, coded

KEPT_DAYS = 30
"""A folder of compiled code that is not used for this long is removed."""
KEPT_FOLDERS = 500
"""So are the least recently used beyond this number. An install needs one for each file of kernels."""

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(r"from (mudline[\w.]*) import (\([^)]*\)|.*)|import (mudline[\w.]*)")
_NAME = re.compile(r"(\w+)(?: as \w+)?")
_FOLDER = re.compile(r".+-[0-9a-f]{16}")


def cached(dispatcher: Any, *pieces: Any) -> Any:
    """Of processes that start at once, one compiles, and the others wait for its code.

    `pieces` are those that the kernel calls although its file does not import them.
    """
    compile_or_load, prepared = dispatcher.compile, False
    # Named on import, because the files may be edited or upgraded before the first call.
    name = _folder_name(*(Path(inspect.getfile(each.py_func)) for each in (dispatcher, *pieces)))

    def in_turn(signature: Any) -> Any:
        nonlocal prepared
        with global_compiler_lock:
            if (folder := _folder(name)) is None:
                return compile_or_load(signature)
            with _locked(folder / f"{dispatcher.__name__}.lock"):
                if not prepared:
                    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
                    try:
                        dispatcher.enable_caching()
                    finally:
                        config.CACHE_DIR, prepared = usual, True
                    _load_lightly(dispatcher)
                return compile_or_load(signature)

    dispatcher.compile = in_turn
    return dispatcher


def _load_lightly(dispatcher: Any) -> None:
    """numba sets up its whole compiler before it looks in the cache, which takes a tenth of a short run.

    Compiled code needs only numba's runtime, and on a miss the compiler sets itself up. These are numba's private
    names, so a release that lacks them loads in its usual way.
    """
    stored = getattr(dispatcher, "_cache", None)
    if stored is None or not hasattr(stored, "_load_overload"):
        return

    def load(signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with suppress(PermissionError):
            return stored._load_overload(signature, context)

    stored.load_overload = load


@cache
def _folder_name(file: Path, *others: Path) -> str:
    """It differs with the install, the compiler, and the text of every file that the kernels in `file` can draw on."""
    parts = [str(file), sys.version, numba.__version__, np.__version__]
    parts += [_text(source) for source in sorted(_sources(file).union(*map(_sources, others)))]
    digest = hashlib.sha256("\0".join(parts).encode(errors="backslashreplace"))
    return f"{file.stem}-{digest.hexdigest()[:16]}"


def _sources(file: Path) -> set[Path]:
    """A file, and those of Mudline that it imports, directly or through others."""
    found, waiting = {file}, [file]
    while waiting:
        new = _imported(waiting.pop()) - found
        found |= new
        waiting += new
    return found


@cache
def _imported(file: Path) -> set[Path]:
    """Found by pattern, because parsing the files would slow every start."""
    found = set()
    for parent, names, module in _IMPORT.findall(re.sub("#.*", "", _text(file))):
        found.add(_file(module) if module else None)
        if parent and (home := _file(parent)) and home.stem != "__init__":
            found.add(home)  # Only a package's names can be files.
        else:
            found |= {_file(f"{parent}.{name}") or _file(parent) for name in _NAME.findall(names)}
    return {path for path in found if path}


@cache
def _file(module: str) -> Path | None:
    stem = _ROOT.joinpath(*module.split("."))
    return next((path for path in (stem / "__init__.py", stem.with_suffix(".py")) if path.is_file()), None)


@cache
def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="surrogateescape")


@cache
def _folder(name: str) -> Path | None:
    for place in _places():
        with suppress(OSError):
            is_new = not (folder := place / name).exists()
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            with suppress(OSError):
                os.utime(folder)
                if is_new:
                    _remove_unused(place)
            return folder
    _warn_of_no_place()
    return None


def _places() -> Iterator[Path]:
    """Never the install, nor a temporary folder, where another user could leave code."""
    if config.CACHE_DIR:
        yield Path(config.CACHE_DIR, "mudline", "kernels")
    if own := os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA"):
        yield Path(own, "mudline", "kernels")
    with suppress(RuntimeError):
        yield Path.home() / ".cache" / "mudline" / "kernels"


def _remove_unused(place: Path) -> None:
    """A process that still uses a removed folder makes it again, and compiles what it has not yet loaded."""
    used = [(folder.stat().st_mtime, folder) for folder in place.iterdir() if _FOLDER.fullmatch(folder.name)]
    for rank, (when, folder) in enumerate(sorted(used, reverse=True)):
        if rank >= KEPT_FOLDERS or time.time() - when > KEPT_DAYS * 86400:
            shutil.rmtree(folder, ignore_errors=True)


@cache
def _warn_of_no_place() -> None:
    warnings.warn(
        coded(
            "no-compile-cache",
            "there is no place to keep compiled code, so every run compiles anew; "
            "set NUMBA_CACHE_DIR to a folder of yours",
        ),
        MudlineWarning,
        stacklevel=2,
    )


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """The system releases it if its holder dies. Some network disks have no locks."""
    with ExitStack() as stack:
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            if sys.platform == "win32":
                from filelock import FileLock  # Slow to import, so other systems do without it.

                stack.enter_context(FileLock(path))
            else:
                import fcntl

                fcntl.flock(stack.enter_context(path.open("a")), fcntl.LOCK_EX)
        yield
