"""`mudline size` against closed-form optima, and what it says when there is none."""

import json
import pickle
import runpy
from math import pi
from pathlib import Path

import numpy as np
import pytest
from ruamel.yaml import YAML
from scipy.optimize import brentq
from typer.testing import CliRunner

import mudline
from mudline.campaigns.processes import Processes
from mudline.case import examples
from mudline.cli import app
from mudline.model.structure.meshing import build_mesh
from mudline.studies.sizing.plan import SizingPlan

from cases import HEIGHT, TOP_MASS, E, changed, four_legs, oscillator, push, table

ROOT = Path(__file__).parents[2]
SECTION = {"members": "column.0", "diameter": [3, 9], "thickness": [0.02, 0.2]}
WALL = {"members": "column.0", "thickness": [0.01, 0.2]}
PERIOD = {"frequency": [0.5, 0.6], "diameter_to_thickness": 100}
API = {
    "structure.materials.steel.yield_strength": 250e6,
    "design.members": {"code": "api_wsd", "condition": "operating"},
}


@pytest.fixture
def study(tmp_path):
    """Writes a sizing file, by default on one mass on a massless cantilever."""

    def write(case=None, **keys):
        case = case or oscillator(structure__element_length=25)
        (tmp_path / "base.yaml").write_text(json.dumps(case.to_dict()))
        yaml = YAML()
        yaml.dump({"base": "base.yaml", **keys}, path := tmp_path / "study.yaml")
        return path

    return write


def command(*words):
    done = CliRunner().invoke(app, ["size", *map(str, words), "--json"], catch_exceptions=False)
    return done.exit_code, json.loads(done.stdout)


def binding(found):
    return {(row["check"], row["case"]) for row in found.checks if row["binds"]}


def modulus(diameter, wall):
    return pi / 32 * (diameter**4 - (diameter - 2 * wall) ** 4) / diameter


def test_a_frequency_and_a_wall_ratio(study, verify):
    found = mudline.size(study(free=SECTION, limits=PERIOD))
    inertia = (2 * pi * 0.5) ** 2 * TOP_MASS * HEIGHT**3 / (3 * E)
    diameter = (64 * inertia / pi / (1 - 0.98**4)) ** 0.25
    source = "closed form: 3 E I / L^3 = m w^2, at D/t = 100"
    verify("least diameter for a frequency (m)", found.sizes["value"][0], diameter, 3e-4, source)
    verify("its steel (m3)", found.volume, HEIGHT * pi * 0.0099 * diameter**2, 5e-4, source)
    assert binding(found) == {("frequency_least", "base"), ("diameter_to_thickness", "")}
    assert (found.status, found.verdict) == ("optimum", "pass")


def test_a_stress_ratio(study):
    changes = {"structure.materials.steel.yield_strength": 250e6, "design.limits.stress_ratio": 0.5}
    changes["loads"] = [{"z": oscillator().structure.column[-1].z[1], "force": [2e6, 0, 0]}]
    found = mudline.size(study(set=changes, free=WALL, limits={"diameter_to_thickness": 500}))
    diameter = found.case.structure.column[0].diameter
    assert 2e6 * HEIGHT / modulus(np.max(diameter), found.sizes["value"][0]) == pytest.approx(125e6, rel=1e-3)
    assert binding(found) == {("stress_ratio", "base")}


def test_the_rotors_margin_from_inside_its_band(study):
    rotor = {"diameter": 100, "hub_height": 80, "rpm": [10, 28]}
    changes = {"rotor": rotor, "design.limits.frequency_margin": 0.02, "rotor.blades": 4}
    found = mudline.size(study(set=changes, free=WALL))
    assert mudline.modes(found.case).frequencies[0] == pytest.approx(1.02 * 28 / 60, rel=3e-4)
    assert binding(found) == {("frequency_margin_1p", "base")}


def test_each_wall_is_fully_stressed_by_its_own_load_case(study, verify):
    tubes = [{"z": z, "diameter": 2, "thickness": 0.1, "material": "steel"} for z in ([-20, 30], [30, 80])]
    loads = {"top": [push(80, 6e5)], "middle": [push(30, 1.5e6)]}
    found = mudline.size(
        study(
            set={**API, "structure.column": tubes, "structure.materials.steel.youngs_modulus": 10 * E},
            free=[{**WALL, "members": f"column.{at}"} for at in (0, 1)],
            load_cases={name: {"set": {"loads": each}} for name, each in loads.items()},
        )
    )
    for wall, moment in zip(found.sizes["value"], (75e6, 30e6), strict=True):
        expected = brentq(lambda t, moment=moment: moment / modulus(2, t) - 0.75 * 250e6, 0.01, 0.5)
        verify("fully stressed wall (m)", wall, expected, 3e-4, "closed form: M / W = 0.75 Fy")
    assert binding(found) == {("utilisation", "top"), ("utilisation", "middle")}


def test_the_penetration_of_a_rigid_pile(study, verify):
    soil = {"model": "soil", "layers": [table([0, 1], [0, 2e7], (0, 60))]}
    case = oscillator(structure__column__0__z=[-70, 0], structure__materials__steel__youngs_modulus=1e5 * E)
    case = changed(case, foundation=soil, loads=[push(0, 1e6)], structure__element_length=7)
    found = mudline.size(
        study(case, set={"design.limits.mudline_rotation": 0.25}, free={"penetration": [10, 60]})
    )
    expected = brentq(lambda L: 1e6 * (12 * 20 + 6 * L) / (2e7 * L**3) - np.radians(0.25), 10, 60)
    source = "closed form: a rigid pile on uniform springs turns by H (12 e + 6 L) / k L^3"
    verify("least penetration for a rotation (m)", found.sizes["value"][0], expected, 3e-4, source)
    assert found.case.structure.column[0].z[0] == pytest.approx(-20 - expected, abs=0.01)


def test_fatigue_adds_up_by_probability(study, verify):
    """The top is so light that it follows the load, and each run holds two whole cycles."""
    history = {"time": [0, 2, 4, 6, 8], "factor": [0, 1, 0, 1, 0]}
    changes = {
        "structure.rna.mass": 10,
        "structure.damping": {"stiffness": 1e-5},
        "solver": {"duration": 8, "time_step": 0.25},
        "design": {
            "fatigue": {"curve": {"slope": 3, "log_intercept": 12}, "points": 4},
            "limits": {"life": 20},
        },
    }
    states = {"calm": (0.9, 2e5), "rough": (0.1, 5e5)}
    cases = {
        name: {"probability": share, "set": {"loads": [push(80, force, history=history)]}}
        for name, (share, force) in states.items()
    }
    found = mudline.size(study(set=changes, free=WALL, load_cases=cases), workers=1)
    cubes = sum(share * (force * HEIGHT / 1e6) ** 3 for share, force in states.values())
    needed = (20 * 365.25 * 86400 / 4 * cubes / 1e12) ** (1 / 3)
    expected = brentq(lambda t: modulus(6, t) - needed, 0.01, 0.2)
    verify("least wall for a life (m)", found.sizes["value"][0], expected, 1e-3, "closed form: Miner's sum")
    assert binding(found) == {("life", "")} and found.verdict == "pass"


def test_a_held_mesh_stretches_and_battered_piles_keep_their_line(study):
    case = four_legs()
    free = {
        "members": [f"tip{leg}-mud{leg}" for leg in range(4)],
        "diameter": [1, 2],
        "penetration": [15, 25],
    }
    plan = SizingPlan(study(case, free=free, limits={"frequency": [0.1, 1]}))
    other = case.with_changes(plan.unknowns.changes([1.7, 20]))
    radius = 5 + 0.15 * 48
    assert other.structure.joints["tip0"] == pytest.approx((radius / 2**0.5, radius / 2**0.5, -40))
    steel = 4 * 21 * np.hypot(1, 0.15) * pi * 0.04 * 1.66
    assert plan.unknowns.steel([1.7, 20]) == pytest.approx((7850 * steel, steel))
    first = build_mesh(case)
    assert len(build_mesh(other).mesh.nodes) < len(first.mesh.nodes)
    assert np.array_equal(build_mesh(other, first.counts).mesh.elements, first.mesh.elements)


def test_the_written_case_runs_from_its_own_folder(study, tmp_path):
    (tmp_path / "push.csv").write_text("time,factor\n0,0\n10,1\n")
    (target := tmp_path / "out" / "sized.yaml").parent.mkdir()
    changes = {**API, "loads": [push(80, 2e6, history={"file": "push.csv"})], "solver.duration": 2}
    code, found = command(
        study(set=changes, free=WALL), "-o", target, "--set", "design.limits.utilisation=0.5"
    )
    checks = mudline.simulate(mudline.load_case(target)).tables["checks"]
    assert code == 0 and "../push.csv" in target.read_text()
    assert checks["value"][0] == found["checks"][0]["value"] == pytest.approx(0.5, rel=1e-3)
    assert checks["status"][0] == "pass"


def test_workers_find_the_same_design(study, monkeypatch):
    """The pool's threads stand in for its processes, which are slow to start."""
    asked = []

    def ask(pool, request, meanwhile):
        meanwhile()
        asked.append(request)
        work, argument, files = pickle.loads(request)
        return pickle.loads(pickle.dumps(work(argument, files)))

    monkeypatch.setattr(Processes, "_ask", ask)
    path = study(free={**SECTION, "diameter": [3, 7]}, limits={"frequency": [0.5, 0.6]})
    assert mudline.size(path, workers=2).case == mudline.size(path).case and asked


def test_limits_that_no_design_meets(study, tmp_path):
    code, found = command(study(free=SECTION, limits={"frequency": [5, 6]}), "-o", tmp_path / "sized.yaml")
    assert (code, found["status"], found["verdict"]) == (1, "infeasible", "fail")
    assert [(row["value"], row["at_bound"]) for row in found["sizes"]] == [(9, "most"), (0.2, "most")]
    assert "The closest design does not meet frequency_least" in found["error"]
    assert not (tmp_path / "sized.yaml").exists()
    assert "No design" in (tmp_path / "sized.nearest.yaml").read_text()


def test_a_search_that_is_cut_short_says_so(study):
    with pytest.raises(mudline.AnalysisError, match="did not converge") as raised:
        mudline.size(study(free=SECTION, limits={"frequency": [0.5, 0.6]}, iterations=1))
    assert raised.value.result.status == "not_converged"


def test_a_flagged_section_stays_flagged(study):
    path = study(set={**API, "design.members.code": "iso_19902", "loads": [push(80, 1e6)]}, free=WALL)
    done = CliRunner().invoke(app, ["size", str(path)])
    assert done.exit_code == 0
    assert "Verdict: FLAGGED" in done.stdout and "D/t is over the 120" in done.stdout


def test_a_start_that_buckles_is_left_for_the_upper_bounds(study):
    changes = {"structure.self_weight": True, "structure.column.0.diameter": 1}
    found = mudline.size(study(set=changes, free={**SECTION, "diameter": [1, 9]}, limits=PERIOD))
    assert mudline.modes(found.case).frequencies[0] == pytest.approx(0.5, rel=3e-4)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"free": {**WALL, "members": "colum.0"}}, "study.yaml:2: free.0.members.0: there is no member"),
        ({"free": {**WALL, "thickness": [0.2, 0.1]}}, "thickness: [0.2, 0.1] is reversed or too narrow"),
        ({"free": {**WALL, "thickness": [20, 80]}}, "in metres, not millimetres"),
        ({"free": [WALL, SECTION]}, "free in item 0 too"),
        ({"free": {"penetration": [10, 20]}}, "only a pile in soil layers"),
        ({"free": {"diameter": [1, 2]}}, "say which tubes"),
        ({"set": {"structure.column.0.thickness": [0.06, 0.03]}}, "name it in first_ends"),
        ({"limits": {}}, "there is no limit to size for"),
        ({"limits": {"life": 20}}, "as design.limits.life"),
        ({"set": {"design.limits.utilisation": 1}}, "without design.members"),
        ({"load_cases": {"a": {"probability": 1}}}, "load_cases.a.probability: counts only towards a life"),
        ({"load_cases": {"a": {"set": {"structure.column.0.diameter": 5}}}}, "all load cases share"),
        ({"load_cases": {"a": {"set": {"sede": 2}}}}, "study.yaml:15: sede: unknown key"),
        ({"set": {"design": {"fatigue": {"curve": "D"}, "limits": {"life": 9}}}}, "solver.duration"),
    ],
)
def test_bad_input(study, keys, message):
    code, found = command(study(**{"free": WALL, "limits": PERIOD, **keys}))
    assert code == 2 and message in found["error"]


def test_the_input_is_not_overwritten(study, tmp_path):
    assert command(study(free=WALL, limits=PERIOD), "-o", tmp_path / "base.yaml")[0] == 2


def test_the_example_solves_its_steady_case_statically():
    plan = SizingPlan(examples.sizings()["monopile-sizing"])
    assert [loading.search for loading in plan.loadings] == ["static", "run", "run", "run"]


def test_aydins_study(verify):
    scenario = runpy.run_path(str(ROOT / "scenarios" / "pile_sizing.py"))
    diameter, _, _, volume = scenario["figures"](scenario["sized"]({"structure.element_length": 5}))
    verify("Aydin's pile, least steel (m3)", volume, 87.2, 0.005, "an independent beam model")
    verify("Aydin's pile, diameter (m)", diameter, 6.23, 0.01, "Aydin 2011, table 5.2")
