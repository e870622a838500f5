"""A monopile's lateral capacity, its rotation under load and after it, and its critical length."""

import gzip
import json
from math import atan, degrees, pi, radians, sqrt, tan

import numpy as np
import pytest
from typer.testing import CliRunner

import mudline
from mudline.analyses.embedment import embedment, embedment_curve
from mudline.campaigns.groups import Group
from mudline.campaigns.outcome import run_case
from mudline.campaigns.plan import Planned
from mudline.campaigns.summary import Summary
from mudline.cli import app
from mudline.report.model import soil_section

pytestmark = pytest.mark.filterwarnings("ignore::mudline.MudlineWarning")

LENGTH, STRENGTH, YIELDS_AT = 20.0, 2e6, 0.01
PLASTIC = {"model": "table", "displacement": [0, YIELDS_AT, 1], "resistance": [0, STRENGTH, STRENGTH]}
SAND = {"model": "api_sand", "loading": "static", "effective_unit_weight": 1e4, "subgrade_modulus": 2e7}
CLAY = {"model": "pisa_clay", "effective_unit_weight": 1e4, "shear_modulus": 8e7}


def pile(layer=PLASTIC, modulus=2e15, length=LENGTH, **blocks):
    """Rigid beside its soil, by default."""
    steel = {"youngs_modulus": modulus, "poisson_ratio": 0.3, "density": 7850}
    return mudline.Case(
        site={"depth": 10},
        structure={
            "materials": {"steel": steel},
            "column": [{"z": [-10 - length, 10], "diameter": 6, "thickness": 0.06, "material": "steel"}],
            "shear_coefficient": "rigid",
            "damping": {"ratio": 0.01},
        },
        foundation={"model": "soil", "layers": [{"depth": [0, 100], **layer}]},
        **blocks,
    )


def plastic_capacity(height):
    """The soil yields in front above the pivot and behind below it; the forces and the moments balance."""
    return STRENGTH * (sqrt((LENGTH + 2 * height) ** 2 + LENGTH**2) - LENGTH - 2 * height)


@pytest.mark.parametrize("height", [0, 20])
def test_a_rigid_pile_in_plastic_soil(height, verify):
    case = pile(design={"soil_factors": {"resistance": 1.25, "load": 1.35}})
    found, exact = embedment(case, 1e6, 1e6 * height), plastic_capacity(height) / 1.25
    name = f"Lateral capacity of a rigid pile, loaded {height} m above the mudline"
    verify(name, found.capacity_shear, exact, 2e-3, "the limit equilibrium in ideally plastic soil")
    assert found.utilisation == pytest.approx(1.35e6 / exact, rel=2e-3)


def test_rotation_and_what_remains_of_it(verify):
    """Under a pure moment the pile turns about its middle, as a rectangular section yields in bending."""
    first_yield, turn = STRENGTH * LENGTH**2 / 6, degrees(2 * YIELDS_AT / LENGTH)
    elastic = embedment(pile(), 0, 0.9 * first_yield)
    assert (elastic.rotation, elastic.permanent_rotation) == pytest.approx((0.9 * turn, 0), abs=1e-4)
    found, exact = embedment(pile(), 0, 1.375 * first_yield), turn / sqrt(3 - 2 * 1.375)
    source = "a rigid pile in elastic, ideally plastic soil"
    verify("Mudline rotation past first yield", found.rotation, exact, 2e-3, source)
    verify("Mudline rotation after unloading", found.permanent_rotation, exact - 1.375 * turn, 5e-3, source)
    assert embedment(pile(), 0, 1.6 * first_yield).rotation == np.inf


def test_a_softening_soil_has_its_capacity_at_the_peak():
    """Nearly all the soil yields before any of it softens, and it has lost much by a tenth of the diameter."""
    brittle = {
        "model": "table",
        "displacement": [0, 0.01, 0.15, 0.5, 1],
        "resistance": [0, 2e6, 2e6, 1e6, 1e6],
    }
    assert embedment(pile(brittle), 1e6, 2e7).capacity_shear == pytest.approx(plastic_capacity(20), rel=0.01)


@pytest.mark.parametrize(
    ("layer", "key", "strong", "weak", "factors"),
    [
        (SAND, "friction_angle", 35, degrees(atan(tan(radians(35)) / 1.15)), {"friction": 1.15}),
        (CLAY, "undrained_strength", 1e5, 8e4, {"undrained_strength": 1.25}),
    ],
)
def test_factors_act_on_the_strength_and_only_for_the_capacity(layer, key, strong, weak, factors):
    factored = embedment(pile(layer | {key: strong}, 210e9, design={"soil_factors": factors}), 2e6, 6e7)
    plain, weaker = (embedment(pile(layer | {key: each}, 210e9), 2e6, 6e7) for each in (strong, weak))
    assert factored.utilisation == pytest.approx(weaker.utilisation)
    assert factored.utilisation > 1.1 * plain.utilisation
    assert factored.rotation == pytest.approx(plain.rotation)


def test_the_critical_length_of_a_pile_in_linear_soil(verify):
    """Hetenyi's finite beam under an end moment turns by (sinh cosh + sin cos) / (sinh² - sin²) of a long one."""
    soil = {"model": "table", "displacement": [0, 10], "resistance": [0, 1e9]}
    beta = (1e8 / (4 * 210e9 * pi / 64 * (6**4 - 5.88**4))) ** 0.25
    x = np.linspace(1, 3, 2001)
    ratio = (np.sinh(x) * np.cosh(x) + np.sin(x) * np.cos(x)) / (np.sinh(x) ** 2 - np.sin(x) ** 2)
    found = embedment_curve(pile(soil, 210e9, 32), 0, 1e8)
    exact = x[(ratio < 1.1).argmax()] / beta
    verify("Critical embedded length", found.critical_length, exact, 0.01, "a finite beam on linear springs")
    assert found.table["rotation"][-1] == pytest.approx(degrees(4e8 * beta**3 / 1e8), rel=0.01)


def test_refusals():
    with pytest.raises(mudline.InputError, match="add 'resistance' for the table layers"):
        pile(design={"limits": {"lateral_utilisation": 1}})
    with pytest.raises(mudline.InputError, match="not both zero"):
        embedment(pile(), 0, 0)
    with pytest.raises(mudline.InputError, match="single pile in soil"):
        embedment(pile().with_changes({"foundation": {"model": "clamped"}}), 1, 1)


LIMITS = {
    "soil_factors": {"resistance": 1.25, "load": 1.2},
    "limits": {"lateral_utilisation": 1, "permanent_rotation": 0.001},
}


def pushed():
    """5 MN, 20 m above the mudline and along neither axis."""
    loads = [{"z": 10, "force": [3e6, -4e6, 0]}]
    case = pile(modulus=2e13, loads=loads, solver={"duration": 0.1, "time_step": 0.05}, design=LIMITS)
    return case.with_changes({"structure.self_weight": False})


def test_a_run_checks_the_limits():
    result = mudline.simulate(pushed())
    capacity, remaining = result.tables["checks"]
    assert capacity["value"] == pytest.approx(1.2 * 5e6 * 1.25 / plastic_capacity(20), rel=3e-3)
    assert (capacity["status"], remaining["status"]) == ("fail", "fail")
    whole = np.hypot(result["mudline_rotation_x"][-1], result["mudline_rotation_y"][-1])
    assert embedment(pushed(), 5e6, 1e8).rotation == pytest.approx(degrees(whole), rel=0.01)


def test_a_campaign_checks_the_factored_and_the_characteristic_loads(tmp_path):
    case = pushed().with_changes({"design.members": {}, "structure.materials.steel.yield_strength": 355e6})
    (tmp_path / "base.yaml").write_text(json.dumps(case.to_dict()))
    (tmp_path / "cases.csv").write_text(
        "name,design.members.load_factor,loads.0.force.1\nabnormal,1.1,-4e6\nnormal,1.35,-3.2e6\n"
    )
    (tmp_path / "all.yaml").write_text("base: base.yaml\ncases: cases.csv\n")
    *_, capacity, remaining = mudline.run_campaign(tmp_path / "all.yaml", tmp_path / "out", workers=1).tables[
        "checks"
    ]
    assert (capacity["case"], remaining["case"]) == ("normal", "abnormal")
    assert capacity["value"] == pytest.approx(
        1.35 * np.hypot(3e6, 3.2e6) * 1.25 / plastic_capacity(20), rel=3e-3
    )
    records = [gzip.decompress(path.read_bytes()) for path in tmp_path.glob("out/cases/*.json.gz")]
    assert len(records) == 2 and not any(b"factored soil" in record for record in records)


def assert_plot_agrees(case, tables):
    """At the pile's own length."""
    curve = soil_section(case, tables).blocks[-1].draw.args[1]
    (own,) = (row for row in curve if row["length"] == LENGTH)
    assert 0 < own["permanent_rotation"] < np.inf
    assert [own["utilisation"], own["permanent_rotation"]] == pytest.approx(list(tables["checks"]["value"]))


def test_the_reports_plot_has_the_load_factor_of_the_check():
    assert_plot_agrees(pushed(), mudline.simulate(pushed()).tables)


@pytest.mark.parametrize("factor", [1, 1.35])
def test_the_reports_plot_has_the_seeds_mean_like_the_check(factor):
    summary, group = Summary(), Group("storm", load_factor=factor, statistic="mean")
    for seed, force in enumerate((-3e6, -4e6)):
        outcome = run_case((pushed().with_changes({"loads.0.force.1": force}).to_dict(), False), ())
        summary.add(Planned(f"seed {seed}", group, seed), str(seed), outcome)
    tables = summary.finish()[0]
    assert tables["checks"]["mudline_shear"] == pytest.approx((np.hypot(3e6, 3e6) + 5e6) / 2, rel=1e-3)
    assert_plot_agrees(pushed(), tables)


def test_the_command(tmp_path):
    (tmp_path / "pile.yaml").write_text(json.dumps(pushed().to_dict()))
    words = ["foundation", str(tmp_path / "pile.yaml"), "--embedment", "--json"]
    assert CliRunner().invoke(app, words).exit_code == 2
    said = CliRunner().invoke(
        app, [*words, "--shear", "5e6", "--moment", "1e8", "-o", str(tmp_path / "curve.csv")]
    )
    found = json.loads(said.stdout)
    assert found["embedment"]["utilisation"] == pytest.approx(7.5e6 / plastic_capacity(20), rel=3e-3)
    assert found["curve"][0]["rotation"] is None and found["critical_length"] is None
    assert len((tmp_path / "curve.csv").read_text().splitlines()) == 1 + len(found["curve"])
