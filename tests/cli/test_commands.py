import json
import os
import subprocess
import sys

import pytest
from typer.testing import CliRunner

import mudline
from mudline.cli import app

COLLAPSE = "loads=[{z: 10, force: [2.0e+8, 0, 0], history: {time: [0, 5], factor: [0, 1]}}]"


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*words, code=0):
    done = CliRunner().invoke(app, words, catch_exceptions=False)
    assert done.exit_code == code, done.output
    return done


def as_json(*words, code=0):
    data = json.loads(command(*words, "--json", code=code).stdout)
    assert isinstance(data["warnings"], list)
    return data


def test_the_main_job():
    done = command("run", "hurricane-slam", "-o", "storm.h5")
    result = mudline.open_result("storm.h5")
    assert result.complete and result.time[-1] == 600
    assert f"{result.statistics['mudline_moment'].max / 1e6:.4g}" in done.stdout
    assert "Slam impulse: 576.5 kN s" in done.stdout
    assert "breaks" in done.stderr


def test_json_of_each_command():
    run = as_json("run", "hurricane-slam", "--set", "solver.duration=45", "--set", "slam.time=30")
    assert set(run["channels"]["mudline_moment"]) >= {"max", "min", "mean", "std", "unit"}
    assert run["slam"]["impulse"] == pytest.approx(576472, rel=1e-4)
    modes = as_json("modes", "hurricane-slam", "--count", "4")
    assert len(modes["frequencies"]) == len(modes["labels"]) == len(modes["damping_ratios"]) == 4
    assert modes["campbell"]["regime"] == "soft-stiff"
    assert as_json("static", "hurricane-slam")["channels"]["wind_speed"] == pytest.approx(42.5 * 8.382**0.11)
    wave = as_json("wave", "--height", "12.75", "--period", "13", "--depth", "16.78")
    assert wave["height"] < 12.1 and "breaks" in wave["warnings"][0]


def test_tables_for_people():
    assert "margin +20.5 %" in command("modes", "hurricane-slam").stdout
    assert "Included only in a time-domain run: waves" in command("static", "hurricane-slam").stdout
    assert (
        "121.2"
        in command("wave", "--height", "1", "--period", "10", "--depth", "20", "--model", "airy").stdout
    )


def test_users_text_stays_text():
    shown = command("modes", "sand-monopile", "--set", r'name="[red]x\e[2J"').stdout
    assert r"[red]x\x1b[2J" in shown and "\x1b" not in shown


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (("run", "huricane-slam"), "did you mean 'hurricane-slam'"),
        (("run", "sand-monopile", "-o", "nowhere/out.h5"), "there is no folder nowhere"),
        (("run", "sand-monopile", "-o", "."), "is a folder"),
        (("run", "sand-monopile", "--set", "solver=null"), "solver.duration: a run needs this"),
        (("run", "hurricane-slam", "--set", "current.speed=-9"), "waves: "),
        (("modes", "sand-monopile", "--count", "0"), "ask for 1 to"),
        (("wave", "--height", "nan", "--period", "9", "--depth", "20"), "finite"),
        (("examples", "jacket!"), "no example"),
    ],
)
def test_bad_input_exits_2(words, message):
    assert message in command(*words, code=2).stderr
    assert message in as_json(*words, code=2)["error"]


def test_a_failed_run_exits_1_and_spares_an_earlier_result():
    failing = ("run", "sand-monopile", "--set", COLLAPSE, "-o", "out.h5")
    assert "soil is overloaded at t =" in command(*failing, code=1).stderr
    assert not mudline.open_result("out.h5").complete
    command("run", "sand-monopile", "-o", "out.h5")
    assert as_json(*failing, code=1)["file"] == "out.incomplete.h5"
    assert mudline.open_result("out.h5").complete
    assert not mudline.open_result("out.incomplete.h5").complete


def test_examples_are_listed_and_copied_but_never_over_a_file():
    assert "hurricane-slam" in as_json("examples")["examples"]
    command("examples", "hurricane-slam")
    assert mudline.load_case("hurricane-slam.yaml") == mudline.example("hurricane-slam")
    assert "iec-site" in as_json("examples")["campaigns"]
    assert "mudline campaign iec-site.yaml" in command("examples", "iec-site").stdout
    assert "exists already" in command("examples", "hurricane-slam", code=2).stderr
    assert "not a result file" in command("run", "sand-monopile", "-o", "hurricane-slam.yaml", code=2).stderr


def test_a_long_run_reports_its_progress(monkeypatch):
    monkeypatch.setattr("mudline.cli.printing.progress.PATIENCE", 0)
    done = command("run", "sand-monopile", "--set", "solver.duration=60", "--json")
    assert "Running: 50 %" in done.stderr
    assert json.loads(done.stdout)["complete"]


def test_the_first_compile_is_announced_and_the_second_is_not(tmp_path):
    script = (
        "from mudline.cli.printing.progress import compile_notice; from mudline.solvers import tiles; import numpy\n"
        "with compile_notice(): tiles._turns(numpy.ones(1, int), numpy.zeros(1, int), 2)"
    )
    environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
    said = [
        subprocess.run(
            [sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True
        ).stderr
        for _ in range(2)
    ]
    assert "Compiling" in said[0] and said[1] == ""


def test_a_bad_case_is_refused_without_loading_the_numerics():
    words = [
        sys.executable,
        "-X",
        "importtime",
        "-m",
        "mudline",
        "run",
        "sand-monopile",
        "--set",
        "site.dept=1",
    ]
    done = subprocess.run(words, capture_output=True, text=True)
    assert done.returncode == 2
    assert "Traceback" not in done.stderr and "numba" not in done.stderr and "scipy" not in done.stderr
