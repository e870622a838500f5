"""The turbine with states, in runs: its trim, its controller, its stops, its energy and its failures."""

import numpy as np
import pytest
from scipy.optimize import curve_fit

import mudline
from mudline.case.blocks.presets import nrel_5mw
from mudline.kernels.compiled import kernel
from mudline.loads.rotor.aeroelastic.blade_loads import place_elements
from mudline.loads.rotor.aeroelastic.turbine import FLAP
from mudline.loads.rotor.blade import ELEMENTS
from mudline.model.turbine import aeroelastic_rotor

from turbines import STIFF, stretch, turbine

RATED_SPEED, RATED_POWER, INERTIA = 12.1, 5e6, 38_759_227 + 97**2 * 534.116
TUNED = {"pitch_frequency": 0.1, "pitch_damping_ratio": 0.35, "speed_filter": {"frequency": 50}}
TURBULENCE = {"intensity": 0.15, "grid": 5}


@pytest.mark.parametrize(
    ("speed", "controller"),
    [
        (5, None),
        (8, None),
        (11.2, None),
        (16, None),
        (5, {"torque_constant": 2.1e6}),
        (8, {"tip_speed_ratio": 7.5}),
    ],
)
def test_a_run_starts_in_trim(speed, controller):
    result = mudline.simulate(
        turbine(wind__speed=speed, wind__shear=0.14, rotor__controller=controller or {})
    )
    assert np.ptp(result["rotor_speed"]) < 0.005 * result["rotor_speed"].mean()
    assert np.ptp(result["rotor_pitch"]) < np.radians(0.1)
    assert result.statistics["mudline_moment_y"].std < 0.02 * result.statistics["mudline_moment_y"].mean


def test_the_baseline_controllers_steady_states(verify):
    source = "Jonkman et al. 2009, section 7"
    above, below = (mudline.static(turbine(wind__speed=speed)) for speed in (16, 8))
    verify("speed above rated wind", above["rotor_speed"], RATED_SPEED, 1e-6, source)
    verify("power above rated wind", above["rotor_power"], RATED_POWER, 1e-5, source)
    constant = below["generator_torque"] / (below["rotor_speed"] * np.pi / 30) ** 2
    verify("torque over squared speed below rated wind", constant, 2.332287 * 97**3, 1e-3, source)
    assert below["rotor_torque"] == pytest.approx(below["generator_torque"], rel=2e-3)


def test_statics_are_the_mean_of_a_steady_run():
    case = turbine(wind__shear=0.14, solver__duration=10 * 60 / RATED_SPEED)
    steady, run = mudline.static(case), mudline.simulate(case)
    for name in (
        "mudline_moment_y",
        "top_moment_x",
        "rotor_thrust",
        "blade_root_moment",
        "blade_tip_deflection",
    ):
        assert steady[name] == pytest.approx(run.statistics[name].mean, rel=0.005), name


def test_the_pitch_loop_has_the_frequency_and_the_damping_that_it_is_tuned_to(verify):
    """On a stiff tower with rigid blades, after a weak gust."""
    case = turbine(STIFF, wind__speed=16, rotor__flexible_blades=False, rotor__unsteady_airfoils=False)
    case = case.with_changes(
        {"rotor.controller": TUNED, "rotor.tower_shadow": False, "solver.duration": 50}
        | {"wind.gust": {"time": 0}, "wind.turbine_class": "III", "wind.category": "C"}
    )
    result = mudline.simulate(case)
    time, speed = result.time[result.time >= 14] - 14, stretch(result, "rotor_speed", 14) - RATED_SPEED

    def ringing(time, frequency, ratio, cos, sin):
        angle = 2 * np.pi * frequency * time
        turned = angle * np.sqrt(1 - ratio**2)
        return np.exp(-ratio * angle) * (cos * np.cos(turned) + sin * np.sin(turned))

    (frequency, ratio, *_), _ = curve_fit(
        ringing, time, speed, [0.09, 0.3, 0, 0], bounds=([0, 0, -9, -9], [1, 1, 9, 9])
    )
    verify("pitch loop's frequency", frequency, 0.1, 0.03, "second-order closed form")
    verify("pitch loop's damping ratio", ratio, 0.35, 0.05, "second-order closed form")


def test_the_shafts_torques_turn_its_inertia(verify):
    case = turbine(STIFF, rotor__flexible_blades=False, rotor__shutdown={"time": 2}, solver__duration=6)
    result = mudline.simulate(case)
    gained = np.trapezoid(result["rotor_torque"] - result["generator_torque"], result.time)
    change = (result["rotor_speed"][-1] - result["rotor_speed"][0]) * np.pi / 30
    verify("shaft's angular momentum in a grid loss", INERTIA * change, gained, 1e-3, "Newton's law")


def test_the_energy_balance_with_the_shaft(verify):
    """Below rated wind, so that no pitch actuator does work."""
    case = turbine(wind__speed=8, wind__turbulence=TURBULENCE, output__energy=True, rotor__imbalance=500)
    result = mudline.simulate(case.with_changes({"solver.duration": 30, "solver.method": "newmark"}))
    stored = result["energy_kinetic"] + result["energy_strain"]
    assert result["energy_kinetic"][0] == pytest.approx(
        INERTIA / 2 * (result["rotor_speed"][0] * np.pi / 30) ** 2, rel=0.01
    )
    assert result["work_generator"][-1] == pytest.approx(
        -np.trapezoid(result["rotor_power"], result.time) / 0.944
    )
    residual = abs(result["energy_residual"]).max() / np.ptp(stored)
    verify(
        "energy residual with the shaft, over the energy's range",
        residual,
        0,
        2e-3,
        "invariant",
    )


def test_the_coupled_step_is_of_second_order():
    def sway(step):
        case = turbine(wind__speed=8, wind__gust={"time": 0}, wind__turbine_class="I", wind__category="A")
        result = mudline.simulate(
            case.with_changes({"solver": {"duration": 8, "time_step": step}, "rotor.tower_shadow": False})
        )
        return np.interp(np.arange(0, 8, 0.08), result.time, result["top_displacement_x"])

    coarse, fine, finest = map(sway, (0.08, 0.04, 0.005))
    assert np.log2(abs(coarse - finest).max() / abs(fine - finest).max()) > 1.6


def test_no_heading_is_special():
    case = turbine(wind__turbulence=TURBULENCE, rotor__yaw_error=10, solver__duration=10)
    along, turned = (mudline.simulate(case.with_changes({"wind.direction": angle})) for angle in (0, 123))
    for name in ("mudline_moment", "top_moment_z", "rotor_speed", "blade_root_moment"):
        assert turned[name] == pytest.approx(along[name], abs=2e-4 * abs(along[name]).max())


def test_a_blade_hangs_and_stands_under_its_own_weight(verify):
    """Parked at zero pitch in still air, a horizontal blade is bent only by the tilt's part of gravity."""
    case = turbine(
        STIFF, rotor__state="parked", rotor__pitch=0, rotor__azimuth=90, rotor__cone=0, wind__speed=0.01
    )
    found, load, length = mudline.static(case), 150 * case.site.gravity * np.sin(np.radians(5)), 61.5
    verify(
        "blade's root moment under gravity",
        found["blade_root_moment"],
        load * length**2 / 2,
        1e-3,
        "closed form",
    )
    tip = load * length**4 / (8 * 1.2e9)
    verify(
        "blade's tip deflection under gravity, by one mode",
        found["blade_tip_deflection"],
        tip,
        0.015,
        "closed form",
    )


def test_the_three_stops():
    runs = {
        kind: mudline.simulate(turbine(rotor__shutdown={"time": 1, "kind": kind}, solver__duration=30))
        for kind in ("normal", "grid_loss", "emergency")
    }
    peaks = {kind: run["rotor_speed"].max() for kind, run in runs.items()}
    assert max(peaks["normal"], peaks["emergency"]) < RATED_SPEED + 0.02 < peaks["grid_loss"] - 0.5
    assert stretch(runs["normal"], "rotor_power", 1, 2).min() > 0.9 * RATED_POWER
    assert not stretch(runs["grid_loss"], "rotor_power", 1.01).any()
    assert not stretch(runs["emergency"], "rotor_speed", 20).any()
    assert runs["grid_loss"]["rotor_pitch"][-1] == pytest.approx(np.pi / 2)
    assert np.diff(stretch(runs["normal"], "rotor_pitch", 2, 20)) == pytest.approx(np.radians(2) * 0.02)


@pytest.mark.parametrize("model", ["rigid", "aeroelastic"])
def test_an_idling_rotor_turns_until_the_air_gives_no_torque(model):
    case = turbine(rotor__state="idling", rotor__pitch=80, rotor__model=model, wind__speed=30)
    result = mudline.simulate(case)
    parked = mudline.static(case.with_changes({"rotor.state": "parked"}))["rotor_torque"]
    assert 0.3 < result["rotor_speed"].min() <= result["rotor_speed"].max() < 3
    assert abs(result.statistics["rotor_torque"].mean) < 0.02 * parked
    assert not result["generator_torque"].any()


def test_the_controller_keeps_to_its_limits():
    controller, limit = {"pitch_rate": 1.5, "torque_rate": 2e5}, {"speed": [3, 25], "pitch": [2, 3]}
    case = turbine(
        wind__speed=11.5,
        wind__turbulence=TURBULENCE,
        rotor__controller=controller,
        rotor__minimum_pitch=limit,
    )
    result = mudline.simulate(case.with_changes({"solver.duration": 120}))
    assert abs(np.diff(result["rotor_pitch"])).max() == pytest.approx(np.radians(1.5) * 0.02)
    assert abs(np.diff(result["generator_torque"])).max() == pytest.approx(2e5 * 0.02)
    assert 2.1 < np.degrees(result["rotor_pitch"].min()) < 2.5


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            {"rotor__shutdown": {"time": 5, "pitch_rate": 0.05}, "wind__speed": 12},
            r"runs away: at \d+\.?\d* s",
        ),
        ({"rotor__controller": {"pitch_frequency": 0.5}}, r"controller is unstable: by \d+\.?\d* s"),
        (
            {"rotor__controller": {"pitch_frequency": 0.1, "speed_filter": {"frequency": 0.02}}},
            "controller is unstable",
        ),
    ],
)
def test_a_failure_names_its_cause_and_keeps_what_it_had(changes, words):
    with pytest.raises(mudline.AnalysisError, match=words) as failure:
        mudline.simulate(
            turbine(wind__turbulence={"intensity": 0.03, "grid": 3}, solver__duration=400, **changes)
        )
    kept = failure.value.result
    assert not kept.complete and 5 < kept.time[-1] < 400 and np.isfinite(kept["mudline_moment"]).all()


def test_a_turning_rotors_spin_inertia_does_not_roll_with_the_tower():
    def side_side(**changes):
        modes = mudline.modes(turbine(rotor__model="rigid", **changes))
        return modes.frequencies[modes.labels.index("side-side 2")]

    released = 38_759_227**2 / INERTIA
    without = side_side(rotor__state="parked", structure__rna__inertia=[5e7 - released, 3e7, 3e7])
    assert side_side() == pytest.approx(without) and side_side() > 1.2 * side_side(rotor__state="parked")


def test_a_body_without_the_rotors_inertia_is_given_it():
    result = mudline.simulate(turbine(structure__rna__inertia=None, wind__turbulence=TURBULENCE))
    assert any("rna-inertia-raised" in warning for warning in result.warnings)
    assert abs(result["top_rotation_y"]).max() < 0.02


def test_a_lift_limit_lowers_the_thrust_only_where_a_polar_exceeds_it():
    def thrust(slope):
        polars = [dict(each) | {"attached_flow": slope and [-10, slope]} for each in nrel_5mw.polars()]
        airfoils = "limited" if slope else True
        case = turbine(
            wind__speed=8, rotor__polars=polars, rotor__unsteady_airfoils=airfoils, solver__duration=0.2
        )
        return mudline.simulate(case)["rotor_thrust"][0]

    assert thrust(3) < 0.95 * thrust(None) and thrust(9) == pytest.approx(thrust(None), rel=0.002)


@pytest.mark.parametrize(
    ("value", "words"), [("limited", "no polar has attached_flow"), ("yes", "true, false or limited")]
)
def test_an_airfoil_model_that_cannot_act_is_refused(value, words):
    with pytest.raises(mudline.InputError, match=words):
        turbine(rotor__unsteady_airfoils=value)


@kernel
def _place(machine):
    place_elements(machine, 0)


def test_a_prebent_blade_keeps_its_length_as_it_flaps(verify, monkeypatch):
    """Its arc is measured between the elements' places."""
    made, assemble = [], aeroelastic_rotor.assemble
    monkeypatch.setattr(
        aeroelastic_rotor,
        "assemble",
        lambda *given, **named: made.append(assemble(*given, **named)) or made[0],
    )
    blade = dict(nrel_5mw.blade(126))
    blade["prebend"] = (-3 * (np.array(blade["radius"]) / 63) ** 2).tolist()
    case = turbine(rotor__blade=blade, rotor__polars=nrel_5mw.polars(), rotor__state="parked", rotor__cone=0)
    mudline.static(case)
    (machine,) = made

    def length(flap):
        machine.blades[0, FLAP] = flap
        _place(machine)
        return np.linalg.norm(np.diff(machine.air.places[:, :ELEMENTS]), axis=0).sum()

    verify("length of a prebent blade at 3 m of flap", length(3), length(0), 2e-4, "an inextensible beam")
