"""Condensed nodes: the bound on the periods, equilibrium at every node, and runs beside those of the whole model."""

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.sparse import hstack

import mudline
from mudline.analyses.transient.followers import Follower
from mudline.analyses.transient.simulation import solve
from mudline.model.loading import Loads
from mudline.model.point_loads import steady_part
from mudline.model.structure.assembly import build_model
from mudline.solvers import condensation
from mudline.solvers.condensation import LOWEST_FREQUENCY, condensed

from cases import changed, column, storm

pytestmark = pytest.mark.filterwarnings("ignore::mudline.MudlineWarning")

OPERATING = changed(mudline.example("operating"), solver__duration=30, wind__turbulence__grid=5)


def systems(case, step):
    model = build_model(case)
    whole = model.system()
    return whole, condensed(whole, Loads(model.frame, [steady_part(model)]).loading, step).system


def frequencies(system):
    return eigh(system.mass.toarray(), system.stiffness.toarray(), eigvals_only=True)[::-1][:12] ** -0.5


@pytest.mark.parametrize("seed", range(4))
def test_the_periods_keep_within_their_bound(seed):
    random = np.random.default_rng(seed)
    masses = [
        {"z": z, "mass": 10 ** random.uniform(3, 6)} for z in random.uniform(-10, 70, 2).round(1).tolist()
    ]
    step = random.choice([0.02, 0.05])
    whole, smaller = systems(column(structure__masses=masses, structure__element_length=1), step)
    exact, found = frequencies(whole), frequencies(smaller)
    assert len(smaller.limits) < 0.4 * len(whole.limits)
    rise = found / exact - 1
    assert (rise > -1e-7).all() and (rise < 1 / np.sqrt(1 - (exact * step / LOWEST_FREQUENCY) ** 2) - 1).all()


def test_a_shorter_step_condenses_less_and_at_last_nothing():
    sizes = [len(systems(OPERATING, step)[1].limits) for step in (0.02, 0.01, 0.001, 0)]
    assert sizes[0] < sizes[1] < sizes[2] == sizes[3]


class Residual(Follower):
    """Of the whole model's equation of motion, over the largest applied load."""

    worst = 0.0

    def follow(self, stretch):
        run = self.run
        system, loading = run.model.system(run.modes.rayleigh), run.loads.loading
        inner = hstack([system.stiffness, system.damping, system.mass])
        outer = hstack([system.spring_motion.T, loading.drag_motion.T, loading.patterns])
        states = run.integrator.expansion @ stretch.block.states.T
        applied = outer @ states[inner.shape[1] :]
        self.worst = max(
            self.worst, abs(inner @ states[: inner.shape[1]] - applied).max() / abs(applied).max()
        )
        self.fraction = len(run.integrator.order) / len(system.limits)


def test_every_node_is_in_equilibrium_and_a_slam_steps_them_all():
    solve(build_model(OPERATING), also=[operating := Residual()])
    solve(build_model(storm(solver__duration=15, slam__time=10)), also=[slammed := Residual()])
    assert operating.fraction < 0.4 and slammed.fraction == 1
    assert 0 < operating.worst < 1e-8


def test_a_run_agrees_with_that_of_the_whole_model(verify, monkeypatch):
    smaller = mudline.simulate(OPERATING)
    monkeypatch.setattr(condensation, "LEAST_GAIN", 2)
    whole = mudline.simulate(OPERATING)
    for name in ("mudline_moment_y", "mudline_force_y", "tower_base_moment_x"):
        found, expected = (mudline.rainflow(run[name]).equivalent_range(4, 30) for run in (smaller, whole))
        verify(f"equivalent range of {name}, condensed", found, expected, 1e-3, "the same run on every node")
        assert found != expected and smaller[name][0] == pytest.approx(whole[name][0], rel=1e-8)
    assert smaller.deflection == pytest.approx(whole.deflection, abs=1e-3 * abs(whole.deflection).max())
