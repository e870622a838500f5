"""The wind as the rotor and the tower meet it."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

import mudline
from mudline.errors import collecting, warned
from mudline.formats.turbsim import TurbSimFile, write_turbsim
from mudline.loads.wind.grid import WindGrid
from mudline.model.structure.assembly import build_model
from mudline.model.wind.inflow import build_inflow
from mudline.model.wind.turbulence import wind_field

from cases import changed, oscillator

DISC = {"diameter": 126, "hub_height": 80, "rpm": [6.9, 12.1], "thrust_coefficient": 0.8}
BLADES = {"preset": "nrel-5mw", "hub_height": 80}
GUSTY = {"speed": 12, "height": 80, "shear": 0.2, "turbulence": {"intensity": 0.15}}
GUST = {"gust": {"time": 5}, "category": "B", "turbine_class": "I"}


def turbine(rotor=BLADES, wind=GUSTY, **changes):
    return changed(oscillator(wind=wind, **({"rotor": rotor} if rotor else {})), **changes)


def inflow(case, duration=30):
    return build_inflow(build_model(case), duration)


def departures(wind, time, heights):
    heights, flows = np.array(heights, float), np.empty((len(time), 2, len(heights)))
    wind.on_axis(heights, 0 * heights, np.eye(2)[:, :, None])(time, flows)
    return flows.transpose(1, 0, 2)


def on_axis(time, z, x=0.0):
    return np.broadcast_to(np.array([[x, 0.0, each] for each in z]), (len(time), len(z), 3))


def with_file(folder, u, v=0.0, rotor=DISC, half=70, periodic=True, tower=None, lowest=None, **changes):
    """A case driven by 20 s of u(t, y, z) and a steady v, on 4 by 5 points about a hub at 80 m."""
    t, y = 0.1 * np.arange(200), np.linspace(-half, half, 4)
    z = np.linspace(lowest or 80 - half, 80 + half, 5)
    velocity = np.zeros((200, 5, 4, 3), np.float32)
    velocity[..., 0], velocity[..., 1] = u(t[:, None, None], y, z[:, None]), v
    grid = WindGrid(y, z, 0.1, velocity, periodic, 10.0)
    if tower:
        grid = replace(grid, tower=np.zeros((200, 3, 3), np.float32))
        grid.tower[..., 0] = tower(t[:, None], 0, grid.tower_z)
    write_turbsim(TurbSimFile(grid, 80, "a test"), folder / "wind.bts")
    return turbine(rotor, {"file": str(folder / "wind.bts")}, **changes)


def wave(t):
    return np.sin(2 * np.pi * t / 20)


def steady(t, y, z):
    return 10 + 0 * t


def test_moving_points_against_scipy(verify):
    case, random = turbine(), np.random.default_rng(0)
    grid = wind_field(case, 30).grid
    record = grid.velocity.astype(float)
    record[..., 0] -= 12 * (grid.z[:, None] / 80) ** 0.2
    times = grid.step * np.arange(len(record) + 1)
    between = RegularGridInterpolator((times, grid.z, grid.y), np.concatenate([record, record[:1]]))
    time = np.linspace(0, 30, 100)
    place = 64 * np.sqrt(random.random((100, 54))) * np.exp(2j * np.pi * random.random((100, 54)))
    x, y, z = random.uniform(-64, 64, place.shape), place.real, 80 + place.imag
    expected = between(((time[:, None] - x / 12) % 30, z, y))
    expected[..., 0] += 12 * (z / 80) ** 0.2
    found = inflow(case).at(time, np.stack([x, y, z], axis=-1))
    source = "scipy's interpolation of the whole field"
    verify("wind at moving points, worst m/s off", abs(found - expected).max(), 0, 2e-5, source)


@pytest.mark.parametrize("rotor", [BLADES, DISC], ids=["grid", "line"])
def test_the_hub_and_the_tower_meet_the_same_wind_as_the_blades(rotor):
    wind = inflow(turbine(rotor, GUSTY | GUST, rotor__diameter=126, rotor__hub_height=110))
    time, heights = np.linspace(0, 30, 217), np.array([2.0, 17, 33, 61, 80])
    assert wind.at(time, on_axis(time, [110]))[:, 0, 0] == pytest.approx(wind.hub(time), abs=1e-4)
    u, v = departures(wind, time, heights)
    there = wind.at(time, on_axis(time, heights))
    assert there[..., 0] == pytest.approx(12 * (heights / 80) ** 0.2 + u, abs=1e-4)
    assert there[..., 1] == pytest.approx(v, abs=1e-4)
    assert not v.any() if rotor is DISC else (v.std(axis=0) > 0.5).all()


def test_a_gust_is_added_everywhere_and_left_out_of_the_mean_wind():
    case, time = turbine(wind=GUSTY | GUST), np.linspace(0, 20, 81)
    points = on_axis(time, [30, 140], x=-20)
    gust = inflow(case).mean.gust(time)
    added = inflow(case).at(time, points) - inflow(turbine()).at(time, points)
    assert gust.max() > 3 and added == pytest.approx(gust[:, None, None] * [[1, 0, 0]] * np.ones((2, 1)))
    assert inflow(case).disc(time) - inflow(turbine()).disc(time) == pytest.approx(gust)
    written = wind_field(case, 30).grid.velocity - wind_field(turbine(), 30).grid.velocity
    assert written[:401:5, 0, 0, 0] == pytest.approx(gust, abs=1e-5) and not written[..., 1:].any()
    mean = inflow(case, None)
    assert mean.hub(time) == pytest.approx(12) and mean.disc(time) == pytest.approx(12)
    assert mean.at(time, points)[41] == pytest.approx(np.outer(12 * (points[0, :, 2] / 80) ** 0.2, [1, 0, 0]))


def test_the_disc_on_a_grid_against_the_disc_without_one(verify):
    def deviation(rotor):
        model, time = build_model(turbine(rotor, wind__speed=40)), np.arange(0, 20, 0.05)
        models = (replace(model, case=model.case.with_changes({"seed": seed})) for seed in range(30))
        return np.sqrt(np.mean([build_inflow(each, 20).disc(time).var() for each in models]))

    source = "the coherence integrated over the disc, 30 seeds"
    verify("deviation of the disc's average on a grid", deviation(BLADES), deviation(DISC), 0.1, source)


@pytest.mark.parametrize(
    ("wind", "duration", "mean", "deviation", "table"),
    [
        ({"profile": "froya", "speed": 38.1, "turbulence": {"spectrum": "froya"}}, 3600, 50.75, 4.91, "2.30"),
        (
            {"speed": 42.5, "height": 10, "shear": 0.11, "turbulence": {"intensity": 0.11}},
            600,
            54.39,
            5.98,
            "2.31",
        ),
    ],
)
@collecting()
def test_the_hub_in_a_hurricane(wind, duration, mean, deviation, table, verify):
    source = f"Yu et al. (2011), table {table}"
    case = turbine(DISC, wind, rotor__hub_height=93.55)
    record = inflow(case, duration).hub(np.arange(0, duration, 0.013))
    verify(f"mean at the hub over {duration} s", record.mean(), mean, 2e-3, source)
    verify(f"deviation at the hub over {duration} s", record.std(), deviation, 2e-3, source)
    field = wind_field(case.with_changes({"wind.turbulence.grid": 3}), duration)
    assert field.achieved == pytest.approx(field.target, rel=1e-5) and not warned()
    assert field.target == pytest.approx(deviation / mean * np.array([1, 0.8, 0.5]), rel=2e-3)


@collecting()
def test_a_repair_warns():
    sea = {"profile": "froya", "speed": 38, "turbulence": {"spectrum": "froya"}}
    wind = inflow(turbine(wind=sea, rotor__hub_height=66), 600)
    assert len(warned()) == 1 and "not positive definite" in warned()[0]
    assert np.isfinite(wind.grid.velocity).all()


def test_grids_that_cannot_be_made():
    with pytest.raises(
        mudline.InputError, match=r"turbulence.grid: 51 points per side for 10800 s take 9.\d+ GB"
    ):
        inflow(turbine(wind__turbulence__grid=51), 10_800)
    with pytest.raises(mudline.InputError, match=r"rotor.hub_height: 60 puts .* 3 m under still water"):
        wind_field(turbine(DISC, rotor__hub_height=60), 30)


def test_a_file_drives_the_disc_through_its_average(tmp_path, verify):
    """The mean shear and a slope average to nothing, and a crease at the hub to 4 / (3 pi) of the radius."""
    case = with_file(tmp_path, lambda t, y, z: 6 + z / 20 + wave(t) * (1 + y / 50 + abs(z - 80) / 63))
    wind, time = inflow(case, 20), np.linspace(0, 20, 41)
    assert wind.hub(time) == pytest.approx(10 + wave(time), abs=1e-3)
    peak = wind.disc(np.array([5.0]))[0]
    verify("a file's gust averaged over the disc", peak - 10, 1 + 4 / (3 * np.pi), 1e-3, "closed form")
    stiff = {"structure__rna__mass": 1000, "structure__damping": {"ratio": 0.5}, "solver__duration": 10}
    thrust = mudline.simulate(changed(case, **stiff)).statistics["rotor_thrust"].max
    assert thrust == pytest.approx(0.5 * 1.225 * np.pi * 63**2 * 0.8 * peak**2, rel=3e-3)


@pytest.mark.parametrize("direction", [0, 120])
def test_the_tower_feels_the_cross_wind(tmp_path, direction, verify):
    case = with_file(tmp_path, steady, 4.0, None, wind__direction=direction, solver__duration=1)
    result = mudline.simulate(case)
    force = result["mudline_force_x"][-1] + 1j * result["mudline_force_y"][-1]
    force *= np.exp(-1j * np.radians(direction))
    factor = 0.5 * 1.225 * 0.5 * 6 * 80 * np.hypot(10, 4)
    verify(f"drag to the left of a wind to {direction} degrees", force.imag, 4 * factor, 1e-4, "closed form")
    assert (force.real, result["tower_drag"][-1]) == pytest.approx((10 * factor, 10 * factor), rel=1e-4)


def test_the_tower_below_a_grid(tmp_path):
    def u(t, y, z):
        return 10 + wave(t) * z / 50

    time, heights, small = np.array([5.0]), np.array([10.0, 35, 50]), DISC | {"diameter": 40}
    for tower, expected in ((u, [40, 40, 50]), (None, [60, 60, 60])):
        wind = inflow(with_file(tmp_path, u, rotor=small, half=20, tower=tower), 20)
        assert departures(wind, time, heights)[0][0] == pytest.approx(np.array(expected) / 50, abs=1e-3)
        there = wind.at(time, on_axis(time, heights))[0, :, 0]
        assert there == pytest.approx(10 + np.array(expected) / 50, abs=1e-3)


def test_blades_start_half_a_grid_into_a_record_that_does_not_repeat(tmp_path):
    case = with_file(tmp_path, lambda t, y, z: 10 + wave(t), rotor=BLADES, periodic=False)
    wind, time = inflow(case, 6), np.linspace(0, 6, 13)
    assert wind.hub(time) == pytest.approx(10 + wave(time + 7), abs=1e-3)
    for x in (-60, 60):
        there = wind.at(time, on_axis(time, [80], x))[:, 0, 0]
        assert there == pytest.approx(10 + wave(time + 7 - x / 10), abs=1e-3)
    with pytest.raises(mudline.InputError, match=r"wind.file: .*19.9 s long, of which 13.3 s .* run of 7 s"):
        inflow(case, 7)


@pytest.mark.parametrize(("periodic", "length"), [(True, 20), (False, 19.9)])
def test_a_short_record_is_refused(tmp_path, periodic, length):
    case = with_file(tmp_path, steady, periodic=periodic)
    assert inflow(case, length).hub(np.array([length])) == pytest.approx(10, abs=1e-3)
    with pytest.raises(mudline.InputError, match=rf"wind.file: its record is {length} s long, too short"):
        mudline.simulate(case.with_changes({"solver.duration": length + 0.05}))


@pytest.mark.parametrize(
    "changes",
    [{"half": 62}, {"lowest": 18}, {"rotor__hub_height": 88}, {"half": 63, "rotor": BLADES}],
    ids=["small", "high", "low", "overhang"],
)
def test_a_grid_that_misses_the_rotor_is_refused(tmp_path, changes):
    with pytest.raises(
        mudline.InputError, match=r"wind.file: its grid is \d+ m wide, .* the rotor needs 126"
    ):
        inflow(with_file(tmp_path, steady, **changes), 5)
    assert inflow(with_file(tmp_path, steady, half=63), 5).hub_speed == pytest.approx(10, abs=1e-3)


@pytest.mark.parametrize("step", [0.013, 0.05, 0.08, 0.37, -0.02])
def test_the_tower_reads_a_grid_alike_at_any_step(step):
    wind, heights = inflow(turbine(), 4), np.array([3.0, 41, 80])
    time = np.append(np.arange(0, 4, abs(step)), 4)[:: int(np.sign(step))]
    there = wind.at(time, on_axis(time, heights)) - np.outer(12 * (heights / 80) ** 0.2, [1, 0, 0])
    assert departures(wind, time, heights) == pytest.approx(there.transpose(2, 0, 1)[:2], abs=1e-5)
