from types import SimpleNamespace

import numpy as np
import pytest
from scipy.sparse import csr_array

import mudline
from mudline.model.loading import Loads
from mudline.model.point_loads import steady_part
from mudline.model.structure.assembly import build_model
from mudline.solvers.schedule import schedule
from mudline.solvers.springs import tabulate
from mudline.solvers.static import equilibrium
from mudline.solvers.system import Loading, System
from mudline.solvers.transient import Integrator

from cases import (
    OMEGA,
    STIFFNESS,
    TOP_MASS,
    column,
    orders,
    oscillator,
    patterns_only,
    push,
    sand,
    storm,
    table,
)


def states(system, loading, alpha, start, step, steps):
    integrator = Integrator(system, loading, alpha)
    blocks = [
        block.states.copy()
        for block in integrator.run(schedule(step * steps, step, np.zeros(steps, int)), start)
    ]
    history = np.zeros((steps + 1, len(start)))
    history[:, integrator.columns] = np.concatenate(blocks)
    return history


def spectral_radius(alpha, omega_step):
    one, none = csr_array(np.ones((1, 1))), csr_array((0, 1))
    system = System(one, 0 * one, omega_step**2 * one, tabulate([]), none, np.full(1, np.inf))
    loading = Loading(one, none, np.zeros(0, bool), lambda time, _: patterns_only(np.zeros((len(time), 1))))
    u = states(system, loading, alpha, np.array([1, 0, -(omega_step**2), 0.0]), 1.0, 8)[:, 0]
    # A three-state scheme obeys a three-term recurrence, whose roots are its eigenvalues.
    recurrence = np.linalg.lstsq(np.column_stack([u[3:8], u[2:7], u[1:6]]), u[4:9])[0]
    return abs(np.roots([1, *-recurrence])).max()


@pytest.mark.parametrize("alpha", [-0.05, -0.15, -0.3])
def test_spectral_radius(verify, alpha):
    source = "Hilber, Hughes and Taylor 1977"
    verify(
        f"HHT spectral radius at infinity, alpha {alpha}",
        spectral_radius(alpha, 1e4),
        (1 + alpha) / (1 - alpha),
        1e-4,
        source,
    )
    beta, gamma = (1 - alpha) ** 2 / 4, 0.5 - alpha
    d = 1 + (1 + alpha) * beta
    a1 = 1 - ((1 + alpha) * (gamma + 0.5) - alpha * beta) / (2 * d)
    a2, a3 = 1 - (gamma - 0.5 + 2 * alpha * (gamma - beta)) / d, alpha * (beta - gamma + 0.5) / d
    expected = abs(np.roots([1, -2 * a1, a2, -a3])).max()
    verify(
        f"HHT spectral radius at omega h = 1, alpha {alpha}",
        spectral_radius(alpha, 1.0),
        expected,
        1e-9,
        source,
    )


def released(case, alpha, step, steps):
    """Kinetic plus stored energy, after the case's steady load is let go."""
    model = build_model(case)
    system, loading = model.system(), Loads(model.frame, [steady_part(model)]).loading
    load = loading.patterns @ np.ones(1)
    u, n, springs = equilibrium(system, load), len(load), system.springs
    unloaded = Loading(
        loading.patterns,
        loading.drag_motion,
        loading.driven,
        lambda time, _: patterns_only(np.zeros((len(time), 1))),
    )
    start = np.concatenate(
        [u, np.zeros(n), -np.linalg.solve(system.mass.toarray(), load), np.zeros(2 * len(springs.knots) + 1)]
    )
    history = states(system, unloaded, alpha, start, step, steps)
    u, v = history[:, :n].T, history[:, n : 2 * n].T
    energy = (v * (system.mass @ v) + u * (system.stiffness @ u)).sum(axis=0) / 2
    deflections = np.linalg.norm((system.spring_motion @ u).reshape(-1, 2, steps + 1), axis=1)
    for knots, intercept, slope, y in zip(*springs[:3], deflections, strict=True):
        reach = np.minimum(knots[:, None], y)
        energy += (
            intercept[:-1] @ np.diff(reach, axis=0) + (slope[:-1] - slope[0]) @ np.diff(reach**2, axis=0) / 2
        )
    return energy / energy[0]


def test_newmark_conserves_energy_and_hht_only_loses_it(verify):
    case = column(
        structure__self_weight=False, structure__rna={"mass": 3e5, "offset": [1, 2, 3]}, loads=[push(80, 1e6)]
    )
    drift = abs(released(case, 0.0, 0.05, 2000) - 1).max()
    verify("energy drift of Newmark, linear, 2,000 steps", drift, 0, 1e-7, "conservation")
    damped = released(case, -0.1, 0.05, 2000)
    assert damped.max() <= 1 + 1e-9 and damped[-1] < 0.99


def test_energy_is_kept_on_nonlinear_soil(verify):
    case = sand(structure__element_length=4, loads=[{"z": 87.6, "force": [2.4e6, 1.8e6, 0]}])
    verify(
        "energy drift of Newmark, sand, 5,000 steps",
        abs(released(case, 0.0, 0.002, 5000) - 1).max(),
        0,
        1e-4,
        "conservation",
    )


@pytest.mark.parametrize("method", ["newmark", "hht"])
def test_second_order_in_time(verify, method):
    def error(step):
        solver = {"duration": 8, "time_step": step, "method": method}
        result = mudline.simulate(oscillator(loads=[push(80, 1e6, history={"period": 5})], solver=solver))
        ratio, t = 2 * np.pi / 5 / OMEGA, result.time
        exact = 1e6 / STIFFNESS / (1 - ratio**2) * (np.sin(ratio * OMEGA * t) - ratio * np.sin(OMEGA * t))
        return abs(result["top_displacement_x"] - exact).max()

    verify(
        f"order in time, {method}", orders([error(h) for h in (0.04, 0.02, 0.01)])[-1], 2, 0.01, "closed form"
    )


def test_second_order_in_time_on_nonlinear_soil(verify):
    def sway(step):
        loads = [push(10, 8e6, history={"period": 4})]
        return mudline.simulate(
            sand(loads=loads, solver={"duration": 4, "time_step": step}, output__time_step=0.04)
        )["top_displacement_x"]

    runs = [sway(step) for step in (0.02, 0.01, 0.005)]
    changes = abs(np.diff(runs, axis=0)).max(axis=1)
    verify("order in time, sand", orders(changes)[-1], 2, 0.1, "successive halvings")


def test_monopile_in_sand_against_opensees(verify):
    result = mudline.simulate(sand())
    source = "OpenSeesPy 3.7, 0.25 m mesh"
    for time, name, expected in (
        (12.5, "top_displacement_x", 1.036425),
        (12.55, "mudline_displacement_x", 3.243456e-2),
        (12.6, "mudline_moment_y", 1.640720e8),
        (12.9, "mudline_moment_y", 1.379233e8),
    ):
        verify(
            f"sand monopile, {name} at {time} s",
            np.interp(time, result.time, result[name]),
            expected,
            5e-3,
            source,
        )


def test_free_decay_has_the_ratio_asked_for(verify):
    release = push(80, 1e6, history={"time": [0, 0.01], "factor": [1, 0]})
    result = mudline.simulate(
        oscillator(structure__damping={"ratio": 0.02}, loads=[release], solver__duration=30)
    )
    sway = result["top_displacement_x"]
    peaks = sway[1:-1][(sway[1:-1] > sway[:-2]) & (sway[1:-1] > sway[2:])]
    found = np.log(peaks[0] / peaks[10]) / (20 * np.pi)
    verify(
        "damping ratio from a free decay", found, 0.02 / np.sqrt(1 - 0.02**2), 3e-3, "logarithmic decrement"
    )


def test_a_run_starts_in_equilibrium():
    case = storm(waves=None, slam=None, wind__turbulence=None, loads=[push(10, 4e6)], solver__duration=10)
    result, rest = mudline.simulate(case), mudline.static(case)
    for name in ("top_displacement_x", "mudline_moment_y", "mudline_force_z"):
        assert result[name] == pytest.approx(rest[name], rel=1e-7)


@pytest.mark.parametrize("alpha", [0, -0.3])
def test_section_forces_balance_inertia_at_every_step(alpha):
    case = oscillator(
        loads=[push(80, 1e6, history={"period": 0.7})],
        solver={"duration": 3, "time_step": 0.03, "alpha": alpha},
    )
    result = mudline.simulate(case)
    applied = 1e6 * np.sin(2 * np.pi * result.time / 0.7) - TOP_MASS * result["top_acceleration_x"]
    assert result["mudline_force_x"] == pytest.approx(applied, abs=5)
    assert result["mudline_moment_y"] == pytest.approx(100 * applied, abs=500)


def test_the_free_tip_carries_nothing_in_a_storm():
    result = mudline.simulate(storm(waves__direction=40, wind__direction=-70))
    for name in ("shear", "moment"):
        assert result.envelopes[name].max[0] < 1e-7 * result.envelopes[name].max.max()


def gap_case(step):
    """Soil that is soft for a millimetre and then a thousand times stiffer, so that plain iteration diverges."""
    layers = [table([0, 0.001, 0.1], [0, 2e4, 2e9])]
    loads = [{"z": 10, "force": [3e6, 2e6, 0], "history": {"period": 5}}]
    return sand(
        foundation__layers=layers,
        structure__element_length=4,
        loads=loads,
        solver={"duration": 1.5, "time_step": step},
    )


def test_fall_backs_reach_the_answer_of_a_fine_step():
    coarse, fine = mudline.simulate(gap_case(0.02)), mudline.simulate(gap_case(0.0005))
    assert coarse.run.refactors > 0 and fine.run.refactors == 0
    expected = np.interp(coarse.time, fine.time, fine["top_displacement_x"])
    assert abs(coarse["top_displacement_x"] - expected).max() < 0.02 * abs(expected).max()


def test_halving_alone_reaches_it_too(monkeypatch):
    monkeypatch.setattr("mudline.solvers.transient.MOST_REFACTORS", 0)
    coarse, fine = mudline.simulate(gap_case(0.02)), mudline.simulate(gap_case(0.0005))
    assert coarse.run.halvings > 0 and coarse.run.steps == 75 + coarse.run.halvings
    assert coarse.time == pytest.approx(0.02 * np.arange(76))
    assert [any("had to be halved" in line for line in run.warnings) for run in (coarse, fine)] == [
        True,
        False,
    ]
    expected = np.interp(coarse.time, fine.time, fine["top_displacement_x"])
    assert abs(coarse["top_displacement_x"] - expected).max() < 0.02 * abs(expected).max()


def test_default_step_and_mesh_are_converged(verify):
    default = mudline.simulate(storm())
    fine = mudline.simulate(storm(solver__time_step=0.0025, structure__element_length=0.5))
    for name in ("mudline_shear", "mudline_moment", "tower_base_moment", "top_displacement_x"):
        found, expected = default.statistics[name].max, fine.statistics[name].max
        verify(
            f"default step and mesh, peak {name}",
            found,
            expected,
            0.01,
            "an eighth of the step, a quarter of the mesh",
        )


@pytest.mark.parametrize("model", ["rigid", "aeroelastic"])
def test_work_done_ahead_on_a_second_core_gives_the_same_run(monkeypatch, model):
    case, found = mudline.example("operating").with_changes({"solver.duration": 80, "rotor.model": model}), []
    monkeypatch.setattr("mudline.solvers.ahead.FEWEST_STEPS", 1)
    for threads in (1, 2):
        monkeypatch.setattr("mudline.solvers.ahead.config", SimpleNamespace(NUMBA_NUM_THREADS=threads))
        found.append(mudline.simulate(case))
    assert all(np.array_equal(found[0][name], found[1][name]) for name in found[0].channels)
    assert np.array_equal(found[0].deflection, found[1].deflection) and found[0].warnings == found[1].warnings


def test_a_part_that_is_held_reads_as_if_it_were_stepped():
    cases = (storm(rotor__thrust_coefficient=0.02, output__energy=asked) for asked in (False, True))
    held, stepped = map(mudline.simulate, cases)
    assert not held["top_acceleration_z"].any() and stepped["top_acceleration_z"].any()
    for name in ("mudline_force_z", "top_displacement_z", "mudline_moment"):
        assert held[name] == pytest.approx(stepped[name], rel=1e-4, abs=1e-5 * abs(held[name]).max())
    assert held.deflection == pytest.approx(stepped.deflection, rel=1e-4)


def test_the_mean_slopes_change_only_the_speed(monkeypatch):
    case = mudline.example("operating").with_changes({"solver.duration": 40})
    retuned = mudline.simulate(case)["mudline_displacement_x"]
    monkeypatch.setattr("mudline.solvers.transient.SLOW", np.inf)
    plain = mudline.simulate(case)["mudline_displacement_x"]
    assert 0 < abs(retuned - plain).max() < 1e-4 * plain.max()
