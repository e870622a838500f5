"""Sizing cans from a campaign, from the file to the verdict: a small pile in waves."""

import json

import pytest
from can_sizings import FILE, written
from typer.testing import CliRunner

import mudline
from mudline.campaigns import runner
from mudline.campaigns.plan import Plan
from mudline.case import examples
from mudline.cli import app
from mudline.studies.sizing.study import read_plan

from campaign_files import Here
from pages import Page

pytestmark = pytest.mark.filterwarnings("ignore::mudline.MudlineWarning")


@pytest.fixture(scope="module", autouse=True)
def in_this_process():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(runner, "open_pool", lambda workers, scheduler: Here())
        yield


@pytest.fixture(scope="module")
def sized(tmp_path_factory):
    path = written(tmp_path_factory.mktemp("cans"))
    return path, mudline.size(path, 1, folder=path.parent / "sized-passes")


def test_the_written_campaign_is_the_one_that_gave_the_verdict(sized, tmp_path):
    _, found = sized
    assert (found.status, found.verdict) == ("optimum", "pass") and found.designs <= 4
    assert found.mass < found.start_mass and all(found.cans["governed_by"])
    found.save(tmp_path / "sized.yaml")
    again = mudline.run_campaign(tmp_path / "sized.campaign.yaml", found.campaign.folder, workers=1)
    assert (again.completed, again.skipped, again.verdict) == (0, 2, "pass")


def test_a_run_with_one_plate_step_less_breaks_the_limit_that_was_named(sized):
    _, found = sized
    at = list(found.cans["governed_by"]).index("life")
    thinner = {f"structure.column.{at}.thickness": found.cans["thickness"][at] - 0.005}
    run = mudline.simulate(found.case.with_changes({"waves.height": 3, **thinner}))
    life = next(row["value"] for row in run.tables["checks"] if row["check"] == "life")
    assert life < 25 <= found.cans["life"].min()
    assert life == pytest.approx(float(found.cans["one_step_less"][at].split()[2]), rel=0.25)


def test_the_command_resumes_and_writes_every_file(sized, undrawn):
    path, found = sized
    records = {each: each.stat().st_mtime_ns for each in path.parent.glob("sized-passes/*/cases/*")}
    done = CliRunner().invoke(app, ["size", str(path), "-o", str(path.parent / "sized.yaml"), "--json"])
    said = json.loads(done.stdout)
    assert (done.exit_code, said["mass"], said["folder"]) == (0, found.mass, str(found.campaign.folder))
    assert records == {each: each.stat().st_mtime_ns for each in path.parent.glob("sized-passes/*/cases/*")}
    names = {"sized.yaml", "sized.campaign.yaml", "sized.cans.csv", "sized.html"}
    assert {each.name for each in path.parent.glob("sized.*")} == names
    assert ["Length of a can", "4 to 12 m"] in Page(path.parent / "sized.html").rows["sizing"]


def test_an_infeasible_sizing_names_the_limit_the_can_and_the_remedy(tmp_path, undrawn):
    text = FILE.replace("[0.02, 0.09]", "[0.02, 0.025]").replace(", mudline_rotation: 0.3", "")
    text += "limits: {diameter_to_thickness: 150}\n"
    path = written(tmp_path, text.replace("  penetration: [14, 30]\n  penetration_step: 2\n", ""))
    with pytest.raises(
        mudline.AnalysisError, match=r"'pile can \d'.* life of .*cans.thickness to about"
    ) as caught:
        mudline.size(path, 1, folder=tmp_path / "passes")
    assert (caught.value.result.status, caught.value.result.verdict) == ("infeasible", "fail")
    page = Page(mudline.write_report(caught.value.result, tmp_path / "nearest.html"))
    (own,) = (row for row in page.rows["verdict"] if "diameter to thickness" in row)
    assert own[0] == "fail" and {"200", "150"} <= set(own)
    assert "The sizing ended on the maximum thickness of pile can 1" in page.text["verdict"]
    assert page.rows["sizing"][-1][-3:] == ["20", "25", "maximum"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[0.02, 0.09]", "[20, 90]", r"design.yaml:2: cans.thickness: .*millimetres"),
        ("plate_step: 0.005", "diameter: [4, 6]", "cans.cone: a free diameter needs a cone"),
        ("[14, 30]", "[14, 50]", "design.yaml:6: cans.penetration: 50 m is below the soil"),
        ("[4, 12]", "[11, 12]", "cans.length: the can from"),
        ("depth: 20}", "deep: 20}", "design.yaml:12: site.deep"),
        ("cases: seas.csv", "seeds: none", "design.yaml:10: seeds"),
        (
            "curve: D,",
            "curve: D, zones: [{members: column.1, curve: E}],",
            "'column.1' would mean another tube",
        ),
    ],
)
def test_a_mistake_is_refused_before_any_pass(tmp_path, old, new, message):
    with pytest.raises(mudline.InputError, match=message):
        mudline.size(written(tmp_path, FILE.replace(old, new)), folder=tmp_path / "passes")
    assert not (tmp_path / "passes").exists()


def test_the_example_has_500_ten_minute_aeroelastic_cases(tmp_path):
    plan = read_plan(examples.sizings()["iea-15-design"], (), None)
    campaign = Plan(plan.write(plan.pile.start(), tmp_path / "first.yaml", ""))
    case = campaign.case(next(iter(campaign)))
    assert len(campaign) >= 500 and case.rotor.model == "aeroelastic"
    assert case.solver.duration - case.solver.ramp == 600


def test_the_functions_take_an_examples_name_unless_a_file_has_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(mudline.InputError, match="iea-15-design: runs a campaign several times"):
        mudline.size("iea-15-design")
    (tmp_path / "iea-15-design").write_text("base: operating\n")
    with pytest.raises(mudline.InputError, match="free"):
        mudline.size("iea-15-design")

    def stop(plan, store):
        raise InterruptedError(plan.path.name)

    monkeypatch.setattr(runner, "_Run", stop)
    with pytest.raises(InterruptedError, match="iec-site"):
        mudline.run_campaign("iec-site", tmp_path / "runs")
