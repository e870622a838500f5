"""Warnings: their codes, their collection in threads, and their filters."""

import ast
import json
import re
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest
from typer.testing import CliRunner

import mudline
from mudline.cli import app
from mudline.errors import code_of, collecting, remarked, subject, warn, warned
from mudline.solvers import ahead


def test_codes_are_well_formed_and_none_vanishes():
    """Add a new code to warning_codes.txt. Remove none, since users filter by them."""
    codes = {
        ast.literal_eval(node.args[0])
        for path in Path(mudline.__file__).parent.rglob("*.py")
        if path.name != "errors.py"
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("warn", "coded")
    }
    assert all(re.fullmatch("[a-z]+(-[a-z]+){0,3}", code) for code in codes)
    assert codes == set(Path(__file__).with_name("warning_codes.txt").read_text().split())


def test_two_threads_keep_their_own_warnings():
    both = Barrier(2, timeout=10)

    @collecting()
    def job(code):
        both.wait()
        warn(code, "text")
        both.wait()
        return warned()

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(job, "ab")) == [("text [a]",), ("text [b]",)]


def test_the_thread_that_looks_ahead_warns_its_run():
    with collecting() as found:
        assert list(ahead.ahead(warn("a", f"{i}") or i for i in range(20))) == list(range(20))
    assert found == [f"{i} [a]" for i in range(20)]


def test_a_failure_still_warns_at_the_callers_line():
    with pytest.warns(mudline.MudlineWarning) as caught, pytest.raises(mudline.InputError):
        mudline.simulate(mudline.example("hurricane-slam").with_changes({"solver.duration": None}))
    assert {each.filename for each in caught} == {__file__}


def test_python_filters_by_code():
    with warnings.catch_warnings(record=True, action="always") as caught:
        warnings.filterwarnings("ignore", r"(?s).*\[api-large-diameter\]")
        found = mudline.static(mudline.example("hurricane-slam"))
    assert "api-large-diameter" in map(code_of, found.warnings)
    assert not any("p-y" in str(each.message) for each in caught)


def test_the_command_line_filters_by_code():
    for flags, shown in ((["--ignore-warning", "api-large-diameter"], False), ([], True)):
        data = json.loads(CliRunner().invoke(app, [*flags, "static", "hurricane-slam", "--json"]).stdout)
        assert ("api-large-diameter" in map(code_of, data["warnings"])) == shown


@collecting()
def test_what_holds_for_many_items_is_said_once():
    for index in range(8):
        warn("a", f"layers.{index}.j is {index + 0.5}")
    warn("a", "layers.0.strain_50 is 2")
    others = ", ".join(f"layers.{index}.j" for index in range(1, 6))
    assert warned() == (
        f"layers.0.j is 0.5 (likewise {others} and 2 more) [a]",
        "layers.0.strain_50 is 2 [a]",
    )


def test_subjects_ignore_figures_and_keep_names():
    assert subject("at -1.5e+03 m, of 2. [a]") == subject("at 7 m, of 0.25. [a]")
    assert subject("in the 1P band [a]") != subject("in the 3P band [a]") != subject("in the 3P band [b]")


def test_a_text_stored_without_a_code_takes_a_remark():
    assert (code_of("z is [0, 1]"), remarked("old", "twice")) == ("", "old (twice)")
