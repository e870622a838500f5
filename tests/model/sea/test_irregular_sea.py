"""Irregular seas as a case gives them: spectra, seeds, records, spreading, embedding and refusals."""

import json

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.signal import welch

import mudline
from mudline.loads.waves import linear_wavenumber, spectra, stream_function_wave
from mudline.model.sea.waves import solve_waves
from mudline.model.structure.assembly import build_model

from cases import changed, four_legs, stiff_pile

pytestmark = pytest.mark.filterwarnings("ignore::mudline.MudlineWarning")
SEA = {"model": "irregular", "significant_height": 4, "peak_period": 9}
AIRY = {"model": "airy", "height": 3, "period": 8.3}
SWELL = {"significant_height": 2, "peak_period": 15, "shape": 4}


def case(duration=120, **changes):
    water = {"drag": 0, "inertia": 2}
    pile = stiff_pile(waves=SEA, hydrodynamics=water, solver={"duration": duration, "time_step": 0.1})
    return changed(pile, **changes)


def state(case):
    return solve_waves(build_model(case))


def said(case, words):
    return [warning for warning in mudline.simulate(case).warnings if words in warning]


def moskowitz(f, height=4, period=9):
    return 5 / 16 * height**2 / period**4 / f**5 * np.exp(-1.25 / (f * period) ** 4)


def peaked(f):
    """With DNV's own normalising factor, which is good to half a per cent."""
    width = np.where(f <= 1 / 9, 0.07, 0.09)
    return (1 - 0.287 * np.log(3.3)) * moskowitz(f) * 3.3 ** np.exp(-0.5 * ((9 * f - 1) / width) ** 2)


def shallow(f):
    """Kitaigorodskii's factor as it is defined: k^-3 dk/df over its value in deep water."""
    k, faster = (np.array([linear_wavenumber(1 / each, 20) for each in at]) for at in (f, f * (1 + 1e-6)))
    shape = peaked(f) * k**-3 * (faster - k) / 1e-6 / (2 * ((2 * np.pi * f) ** 2 / 9.81) ** -2)
    return shape / np.trapezoid(shape, f)


def two_peaks(f):
    """Ochi and Hubble's formula in radians a second, with Gamma(2) = 1 and Gamma(4) = 6."""
    omega, total = 2 * np.pi * f, 0
    for height, period, shape, gamma in ((4, 9, 2, 1), (2, 15, 4, 6)):
        rate = (4 * shape + 1) / 4 * (2 * np.pi / period) ** 4
        total += rate**shape / gamma * height**2 / 4 / omega ** (4 * shape + 1) * np.exp(-rate / omega**4)
    return 2 * np.pi * total


@pytest.mark.parametrize(
    ("keys", "target", "variance"),
    [
        ({"spectrum": "pierson_moskowitz"}, moskowitz, 1),
        ({"spectrum": "jonswap", "gamma": 3.3}, peaked, 1),
        ({"spectrum": "tma", "gamma": 3.3, "highest_frequency": 1.5}, shallow, 1),
        ({"spectrum": "ochi_hubble", "shape": 2, "second_peak": SWELL}, two_peaks, 1.25),
    ],
)
def test_the_realised_spectrum_meets_its_target(verify, keys, target, variance):
    elevation = state(case(10800, waves=SEA | keys)).elevation(np.arange(0, 10800, 0.25))
    f, density = (row[1:] for row in welch(elevation, 4, nperseg=4096, noverlap=3584))
    name, edges = keys["spectrum"], [0.06, 0.09, 0.105, 0.12, 0.15, 0.2, 0.3, 0.45]
    found, expected = (np.histogram(f, edges, weights=each)[0] for each in (density, target(f)))
    verify(f"{name}: variance of three hours", elevation.var(), variance, 2e-3, "Hs^2 / 16")
    worst = abs(found / expected - 1).max()
    verify(
        f"{name}: worst of seven bands of the realised spectrum", worst, 0, 0.04, "DNV-RP-C205, from memory"
    )


def test_gamma_follows_the_steepness_unless_given():
    assert [spectra.usual_gamma(4, period) for period in (6, 8.6, 12)] == pytest.approx(
        [5, 2.237, 1], abs=1e-3
    )
    assert state(case()).irregular.amplitude == pytest.approx(
        state(case(waves__gamma=np.exp(5.75 - 1.15 * 4.5))).irregular.amplitude
    )


def test_the_sea_never_repeats_in_the_run():
    elevation = state(case(3600)).elevation(np.arange(0, 3600, 0.25))
    overlap = np.arange(len(elevation), 0, -1)
    likeness = np.correlate(elevation, elevation, "full")[len(elevation) - 1 :] / overlap / elevation.var()
    assert abs(likeness[240:-1200]).max() < 0.6


def test_the_sea_is_the_seeds_alone_whatever_the_step_or_mesh():
    first, finer = mudline.simulate(case()), mudline.simulate(case(solver__time_step=0.025))
    for name in ("wave_elevation", "wave_force_x"):
        assert finer[name][::4] == pytest.approx(first[name], abs=1e-9 * first[name].max())
    meshed = mudline.simulate(case(structure__element_length=0.7))
    assert (meshed["wave_elevation"] == first["wave_elevation"]).all()
    other = mudline.simulate(case(seed=2))
    assert abs(np.corrcoef(other["wave_elevation"], first["wave_elevation"])[0, 1]) < 0.6
    assert not [warning for warning in other.warnings if "seed" in warning]


def test_the_inertia_load_has_the_spectrums_variance(verify):
    run = case(3600, waves__spectrum="pierson_moskowitz", waves__stretching="none", solver__ramp=0)

    def density(f):
        return moskowitz(f) * (2 * 1025 * np.pi * 9 * 9.81 * np.tanh(20 * linear_wavenumber(1 / f, 20))) ** 2

    found = mudline.simulate(run).statistics["wave_force_x"].std
    verify(
        "inertia load in a sea", found, quad(density, 0.02, 5 / 9)[0] ** 0.5, 1e-3, "the spectral integral"
    )


@pytest.mark.parametrize("exponent", [2, 8])
def test_spreading_shares_the_load_between_the_axes(verify, exponent):
    """The mean of cos^2 under the density cos^n is (n + 1) / (n + 2)."""
    linear = {"waves__stretching": "none", "waves__direction": 90, "solver__ramp": 0}
    spread = mudline.simulate(case(1800, waves__spreading=exponent, **linear))
    straight = mudline.simulate(case(1800, **linear))
    assert spread["wave_elevation"] == pytest.approx(straight["wave_elevation"])
    along, across = (spread.statistics[f"wave_force_{axis}"].std ** 2 for axis in "yx")
    assert along + across == pytest.approx(straight.statistics["wave_force_y"].std ** 2, rel=1e-3)
    share = along / (along + across)
    verify(
        f"load's variance along a cos^{exponent} sea",
        share,
        (exponent + 1) / (exponent + 2),
        0.01,
        "closed form",
    )
    assert spread.statistics["mudline_moment_y"].std > 0.2 * spread.statistics["mudline_moment_x"].std


def test_turning_sea_current_and_frame_together_changes_nothing():
    def moment(turn):
        blocks = {"waves": SEA | {"direction": turn, "spreading": 4}, "solver": {"duration": 6, "ramp": 3}}
        current = {"speed": 1, "direction": turn + 50, "profile": "power_law"}
        frame = four_legs(turn, site__water_density=1025, current=current, solver__time_step=0.05)
        return mudline.simulate(changed(frame, **blocks, solver__time_step=0.05))["mudline_moment"]

    assert moment(70) == pytest.approx(moment(0), rel=2e-3, abs=100)


def write_record(path, time, elevation):
    np.savetxt(path, np.column_stack([time, elevation]), delimiter=",", header="time,elevation", comments="")
    return {"model": "irregular", "file": str(path)}


def test_a_measured_record_is_followed_and_loads_as_its_waves_do(tmp_path, verify):
    time = np.arange(0, 130, 0.25)
    waves = write_record(tmp_path / "buoy.csv", time + 5000, 0.4 + 1.5 * np.cos(2 * np.pi * time / 8.3))
    measured = mudline.simulate(case(waves=waves, solver__ramp=16, hydrodynamics__drag=1))
    regular = mudline.simulate(case(waves=AIRY, solver__ramp=16, hydrodynamics__drag=1))
    offset = np.mean(1.5 * np.cos(2 * np.pi * time / 8.3))
    late = measured.time > 16
    assert measured["wave_elevation"][late] + offset == pytest.approx(
        regular["wave_elevation"][late], abs=1e-3
    )
    error = abs(measured["wave_force_x"] - regular["wave_force_x"]).max() / regular["wave_force_x"].max()
    verify("worst error of the load under a recorded sine", error, 0, 0.01, "Airy's wave")
    assert any("mean of 0.3" in warning for warning in measured.warnings)

    measured.save(tmp_path / "run.h5")
    (tmp_path / "buoy.csv").unlink()
    assert mudline.open_result(tmp_path / "run.h5").case == measured.case


@pytest.mark.parametrize("phase", [0, 1, np.pi / 2, np.pi])
def test_a_record_is_continued_by_its_own_waves_wherever_it_ends(tmp_path, phase):
    time, beyond = np.arange(0, 160.1, 0.25), np.arange(0, 24, 0.25)
    waves = write_record(tmp_path / "buoy.csv", time, np.cos(2 * np.pi * time / 8 + phase))
    sea = solve_waves(build_model(case(waves=waves))).irregular
    outside = np.concatenate([160 + beyond, -beyond])
    assert abs(sea.elevation(outside)).max() < 1.02
    near = outside[np.tile(beyond < 2, 2)]
    assert sea.elevation(near) == pytest.approx(np.cos(2 * np.pi * near / 8 + phase), abs=0.02)
    assert 0.9 < sea.significant_height / np.sqrt(8) < 1


def test_a_records_path_is_relative_to_its_case_file(tmp_path):
    write_record(tmp_path / "buoy.csv", np.arange(200.0), np.sin(np.arange(200.0)))
    blocks = case().to_dict() | {"waves": {"model": "irregular", "file": "buoy.csv"}}
    (tmp_path / "case.yaml").write_text(json.dumps(blocks))
    assert len(mudline.load_case(tmp_path / "case.yaml").waves.record.time) == 200


@pytest.mark.parametrize(
    ("time", "words"),
    [
        (np.arange(0, 100, 0.5), "last 99.5 s, and the run 120 s"),
        (np.delete(np.arange(0, 130, 0.5), [40, 41]), "uneven: 21 s follows 19.5 s"),
    ],
)
def test_a_bad_record_is_refused(tmp_path, time, words):
    with pytest.raises(mudline.InputError, match=words):
        mudline.simulate(case(waves=write_record(tmp_path / "buoy.csv", time, np.sin(time))))


def test_an_impossible_record_is_refused(tmp_path):
    time = np.arange(0, 130, 0.5)
    with pytest.raises(mudline.InputError, match="no sea of"):
        mudline.simulate(case(waves=write_record(tmp_path / "feet.csv", time, 9 * np.sin(time))))


def test_the_sea_and_its_embedded_wave_each_have_their_own_coefficients():
    water = {"drag": "keulegan_carpenter", "inertia": "keulegan_carpenter", "roughness": 0.02}
    wave = {"height": 11, "period": 12}
    both, plain, alone = (
        mudline.simulate(case(hydrodynamics=water, waves=waves))["wave_force_x"]
        for waves in (SEA | {"embedded": wave | {"time": 72}}, SEA, wave | {"model": "stream_function"})
    )
    assert both[:600] == pytest.approx(plain[:600], abs=1e-3 * plain.max())
    assert both[660:780] == pytest.approx(alone[660:780], abs=1e-3 * alone.max())


def test_an_embedded_wave_arrives_on_time(verify):
    result = mudline.simulate(case(waves__embedded={"height": 11, "period": 12, "time": 70}))
    crest = result.statistics["wave_elevation"]
    verify(
        "crest of an embedded wave", crest.max, stream_function_wave(11, 12, 20).crest, 1e-6, "the wave alone"
    )
    assert crest.time_of_max == pytest.approx(70)
    outside = abs(result.time - 70) >= 12
    plain = mudline.simulate(case())
    assert result["wave_force_x"][outside] == pytest.approx(plain["wave_force_x"][outside], abs=100)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"waves__peak_period": 4}, r"significant_height: no sea of 4 m can exist"),
        ({"waves__significant_height": 17, "waves__peak_period": 16}, "a single wave breaks at"),
        ({"current": {"speed": -4}}, "blocked by an opposing current of 4"),
        ({"current": {"speed": -2.5}}, r"current.speed: .* blocks the short waves"),
        ({"waves__spectrum": "pierson_moskowitz", "waves__gamma": 2}, "gamma: belongs to jonswap or tma"),
        ({"waves__spectrum": "ochi_hubble"}, "shape: the ochi_hubble"),
        ({"waves__peak_period": None}, "peak_period: .* needs this"),
        ({"waves__record": {"time": [0, 200], "elevation": [0, 1]}}, "contradicts a measured record"),
        ({"waves__highest_frequency": 0.05}, "highest_frequency: .* lies outside"),
        ({"waves__highest_frequency": 1e-4}, "highest_frequency: .* lies outside"),
        ({"waves__highest_frequency": 1e5}, "the limit is 400,000"),
        ({"waves__embedded": {"height": 9, "period": 12, "time": 5}}, "make it at least 6 s"),
        (
            {
                "waves": {"model": "stokes", "height": 3, "period": 8},
                "hydrodynamics__diffraction": "maccamy_fuchs",
            },
            "a theory of linear waves",
        ),
    ],
)
def test_what_cannot_be_is_refused(changes, words):
    with pytest.raises(mudline.InputError, match=words):
        mudline.simulate(case(**changes))


def test_diffraction_on_a_frame_is_refused():
    with pytest.raises(mudline.InputError, match=r"diffraction: .* is a frame"):
        four_legs(waves=SEA, hydrodynamics={"diffraction": "maccamy_fuchs"})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"waves__peak_period": 6}, "that breaking allows"),
        ({"current": {"speed": -1.2}}, "blocks the short waves"),
        ({"waves__embedded": {"height": 2, "period": 12, "time": 15}}, "only lowers the waves"),
        ({"hydrodynamics__rainey": True}, "set waves.stretching to vertical"),
        (
            {"hydrodynamics__diffraction": "pressure_integration", "current": {"speed": 1}},
            "as in still water",
        ),
        (
            {"hydrodynamics__diffraction": "maccamy_fuchs", "structure__column__0__diameter": [12, 3.5]},
            "panel",
        ),
        (
            {"waves": AIRY, "slam": {"model": "wienke", "time": 20}},
            "can halve the force of a real breaking wave",
        ),
        ({"waves__highest_frequency": 0.2}, "lies outside the frequencies used"),
        ({"waves__significant_height": 1, "waves__peak_period": 4.5}, "over 0.2 of the wavelength"),
        ({"waves__embedded": {"height": 9, "period": 12, "time": 118}}, "before the wave embedded"),
        ({"hydrodynamics": {"diffraction": "maccamy_fuchs", "inertia": 1.6}}, "takes the place of"),
    ],
)
def test_what_is_doubtful_warns(changes, words):
    assert said(case(30, **changes), words)
    assert not said(case(30, waves__peak_period=13), words)
