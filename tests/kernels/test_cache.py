import ast
import os
import subprocess
import sys
import threading
import time
from importlib.util import resolve_name
from pathlib import Path
from types import SimpleNamespace

import pytest

from mudline import MudlineWarning
from mudline.kernels import cache

KERNEL = """
import sys
from mudline.kernels.compiled import kernel

@kernel
def half(value):
    return value / 2

print(half(eval(sys.argv[1])), sum(half.stats.cache_hits.values()), "numba.np.arraymath" in sys.modules)
"""


def test_of_processes_that_start_at_once_one_compiles_each_signature(tmp_path):
    (tmp_path / "script.py").write_text(KERNEL)
    settings = {
        "env": os.environ | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")},
        "stdout": subprocess.PIPE,
        "text": True,
    }
    runs = [
        subprocess.Popen([sys.executable, tmp_path / "script.py", given], **settings)
        for given in ("3", "3", "1.0")
    ]
    assert sorted(run.communicate()[0].strip() for run in runs) == ["0.5 0 True", "1.5 0 True", "1.5 1 False"]


def forget():
    for function in vars(cache).values():
        if hasattr(function, "cache_clear"):
            function.cache_clear()


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A user with no settings and an empty home folder, in a process that has looked at nothing yet."""
    monkeypatch.setattr(cache, "config", SimpleNamespace(CACHE_DIR=""))
    for name in ("XDG_CACHE_HOME", "LOCALAPPDATA"):
        monkeypatch.delenv(name, raising=False)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    forget()
    yield tmp_path
    forget()


def test_code_is_kept_in_the_first_place_that_can_be_written_and_never_in_the_install(home, monkeypatch):
    assert cache._folder("a") == home / ".cache/mudline/kernels/a"
    monkeypatch.setenv("XDG_CACHE_HOME", str(home / "own"))
    assert cache._folder("b") == home / "own/mudline/kernels/b"
    cache.config.CACHE_DIR = str(home / "chosen")
    assert cache._folder("c") == home / "chosen/mudline/kernels/c"
    # A file in a folder's place stops even the administrator from writing there.
    for place in ("chosen", "own", ".cache"):
        (home / place / "mudline/kernels/d").touch()
    with pytest.warns(MudlineWarning, match="no place to keep compiled code"):
        assert cache._folder("d") is None


def test_code_is_compiled_again_only_for_another_install_or_a_change_in_what_it_imports(home, monkeypatch):
    files = {
        "loop.py": "from mudline.parts import (  # (two)\n    piece as p,\n    STEP,\n)",
        "parts/__init__.py": "STEP = 1",
        "parts/piece.py": "import mudline.constants",
        "constants.py": "from mudline import loop",
        "other.py": "from mudline import constants",
    }

    def name(install, edited=None):
        for file, text in files.items():
            (path := home / install / "mudline" / file).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text + "\nMORE = 2" * (file == edited))
        monkeypatch.setattr(cache, "_ROOT", home / install)
        forget()
        return cache._folder_name(home / install / "mudline/loop.py")

    first = name("one")
    assert [file for file in files if name("one", file) == first] == ["other.py"]
    assert name("two") != first
    monkeypatch.setattr(cache.numba, "__version__", "0.1")
    assert name("one") != first


def test_the_pattern_finds_every_import_that_pythons_parser_finds():
    package = Path(cache.__file__).parents[1]
    with_kernels = [path for path in package.rglob("*.py") if "@kernel" in path.read_text(encoding="utf-8")]
    assert with_kernels
    for path in set().union(*map(cache._sources, with_kernels)):
        expected, here = set(), ".".join(path.parent.relative_to(package.parent).parts)
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                expected |= {cache._file(a.name) for a in node.names if a.name.startswith("mudline")}
            elif isinstance(node, ast.ImportFrom):
                parent = resolve_name("." * node.level + (node.module or ""), here)
                for alias in node.names if parent.startswith("mudline") else ():
                    expected.add(cache._file(f"{parent}.{alias.name}") or cache._file(parent))
        assert expected <= cache._imported(path), path


def test_old_and_surplus_folders_are_removed_and_nothing_else(home, monkeypatch):
    place, end = home / ".cache/mudline/kernels", "-" + "0" * 16
    for name, days in {f"old{end}": 31, f"used{end}": 31, f"idle{end}": 29, "notes": 99}.items():
        (place / name).mkdir(parents=True)
        os.utime(place / name, (time.time() - days * 86400,) * 2)

    def left_after(name):
        cache._folder(name + end)
        return {folder.name.removesuffix(end) for folder in place.iterdir()}

    assert left_after("used") == {"old", "used", "idle", "notes"}
    assert left_after("new") == {"used", "idle", "new", "notes"}
    monkeypatch.setattr(cache, "KEPT_FOLDERS", 3)
    assert left_after("newer") == {"used", "new", "newer", "notes"}


@pytest.mark.parametrize("platform", sorted({sys.platform, "win32"}))
def test_the_lock_makes_a_second_holder_wait(platform, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "sys", SimpleNamespace(platform=platform))
    path, entered = tmp_path / "removed" / "kernel.lock", threading.Event()

    def enter():
        with cache._locked(path):
            entered.set()

    with cache._locked(path):
        (second := threading.Thread(target=enter)).start()
        assert not entered.wait(0.1)
    second.join()
    assert entered.is_set()
