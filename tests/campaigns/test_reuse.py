"""What a worker keeps between cases changes no number and no warning, and takes bounded memory."""

import weakref
from contextlib import closing

import numpy as np
import pytest
from scipy.sparse import csr_array

import mudline
from mudline import reuse
from mudline.campaigns.outcome import run_case
from mudline.campaigns.pool import Job, answers
from mudline.campaigns.processes import Processes
from mudline.campaigns.shared_winds import SharedWinds
from mudline.errors import collecting, warn
from mudline.model.structure import at_rest
from mudline.model.wind import inflow

from campaign_files import obey

pytestmark = pytest.mark.filterwarnings("ignore::mudline.MudlineWarning")


@pytest.fixture(autouse=True)
def nothing_kept(monkeypatch):
    monkeypatch.setattr(reuse, "_kept", {})


def operating(**changes):
    usual = {"solver.duration": 8, "solver.ramp": 2, "seed": 77, "design.fatigue.curve": "D"}
    return mudline.example("operating").with_changes(
        usual | {key.replace("__", "."): value for key, value in changes.items()}
    )


@pytest.mark.parametrize("model", ["rigid", "aeroelastic"])
def test_a_case_is_the_same_whatever_ran_before_it(model, monkeypatch):
    made, make = [], inflow.turbulence
    monkeypatch.setattr(inflow, "turbulence", lambda *args, **keys: made.append(args) or make(*args, **keys))
    built, build = [], at_rest.build_model
    monkeypatch.setattr(at_rest, "build_model", lambda case: built.append(1) or build(case))
    changes = [{}, {"waves__direction": 75}, {"structure__rna__mass": 4e5}, {"wind__direction": 20}]
    changes += [{"wind__speed": 9}, {}]
    cases = [operating(rotor__model=model, **each) for each in changes]
    outcomes = [run_case((case.to_dict(), False), ()) for case in cases]
    assert len(made) <= 3 and len(built) == 3
    for case, outcome in zip(cases[1:], outcomes[1:], strict=True):
        alone = mudline.simulate(case)
        assert outcome.warnings == alone.warnings and "[turbulence-scaled]" in " ".join(alone.warnings)
        assert outcome.tables["statistics"]["std"].tolist() == [
            each.std for each in alone.statistics.values()
        ]
        for name, table in alone.tables.items():
            for title, cells in table.columns.items():
                np.testing.assert_array_equal(outcome.tables[name][title], cells, f"{name}: {title}")


@pytest.mark.parametrize("keep", [reuse.remembered, reuse.latest])
def test_equal_contents_are_found_and_warn_again(keep):
    calls = []

    @keep
    def doubled(values):
        calls.append(1)
        warn("no-damping", "a warning")
        return 2 * values

    with reuse.reusing():
        for value, count in [(1.0, 1), (1.0, 1), (np.nextafter(1, 2), 2)]:
            with collecting() as texts:
                assert doubled(np.full(3, value))[0] == 2 * value
            assert (len(calls), texts) == (count, ["a warning [no-damping]"])
    doubled(np.full(3, value))
    assert len(calls) == 3


def test_a_call_that_changes_its_argument_is_always_made():
    sort = reuse.remembered(lambda matrix: matrix.sort_indices())
    with reuse.reusing():
        for _ in range(2):
            sort(matrix := csr_array(([1.0, 2.0], [1, 0], [0, 2])))
            assert matrix.indices.tolist() == [0, 1]


def test_callers_get_copies_and_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(reuse, "MOST_BYTES", 30_000)
    filled, large = reuse.remembered(lambda value: np.full(1000, value)), reuse.latest(np.ones)
    with reuse.reusing():
        for value in range(10):
            for _ in range(3):
                found = filled(value)
                assert (found == value).all()
                found[:] = -1
        first = weakref.ref(large(5))
        assert first() is not None
        large(6)
    assert len(reuse._kept) == 3 and first() is None


def test_cases_with_one_wind_follow_each_other():
    winds = SharedWinds()
    for changes in [{}, {"seed": 2}, {"wind__speed": 9}, {"wind__direction": 30}, {"seed": 2, "waves": None}]:
        winds.add(operating(**changes))
    assert list(winds.grouped("abcde")) == [(0, "a"), (0, "d"), (1, "b"), (1, "e"), (None, "c")]


def test_a_worker_stays_with_its_affinity():
    with closing(Processes(1)) as pool:
        pool.room = lambda: 6
        order = [tag for tag, _ in answers(pool, obey, [Job(n, "live", (), n % 2) for n in range(6)])]
    assert order == [0, 2, 4, 1, 3, 5]
