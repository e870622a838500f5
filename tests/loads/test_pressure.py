"""Merz's pressure integration against its two limits, closed forms, and a plain sum of his equations."""

import numpy as np
import pytest
from scipy.special import h2vp, hankel2, jv, jvp
from wave_loads import GRAVITY, RHO, airy, cycle, gap, harmonic, run_and_sea

import mudline
from mudline.loads.waves import linear_wavenumber

from cases import changed, four_legs, stiff_pile

pytestmark = pytest.mark.filterwarnings("ignore::mudline.MudlineWarning")
PRESSURE = {"diffraction": "pressure_integration"}
SEA = {"model": "irregular", "significant_height": 4, "peak_period": 8}
PLAIN = "a plain sum of Merz 2015, equations 3.71 to 3.85"


def plain_sum(waves, time, depth=30, radius=4.5, current=(0, 0)):
    """Force along x and y and moment about y, in his own convention of exp(+i omega t) and with no tables.

    Each wave is its amplitude in exp(-i omega t), its frequency, its wavenumber and its direction.
    """
    theta, m = 2 * np.pi * np.arange(48) / 48, np.arange(20)
    nodes, weights = np.polynomial.legendre.leggauss(40)
    z, dz = depth * (nodes - 1) / 2, depth * weights / 2
    clocks, fields = [], []
    for amplitude, omega, k, direction in waves:
        kr, own = k * radius, omega - k * (current[0] * np.cos(direction) + current[1] * np.sin(direction))
        radial = jv(m, kr) - jvp(m, kr) / h2vp(m, kr) * hankel2(m, kr)
        terms = GRAVITY / own * 1j ** (m + 1) * (-1.0) ** m * np.where(m, 2, 1) * radial
        turn = np.outer(m, theta - direction)
        phi, around = terms @ np.cos(turn), -(m * terms) @ np.sin(turn) / radius
        cosh, sinh = (f(k * (np.append(z, 0) + depth)) / np.cosh(k * depth) for f in (np.cosh, np.sinh))
        fields.append([np.outer(1j * own * phi, cosh), np.outer(around, cosh), np.outer(k * phi, sinh)])
        clocks.append(np.conj(amplitude) * np.exp(1j * omega * time))
    rate, around, up = np.tensordot(clocks, fields, (0, 0)).real.transpose(1, 0, 2, 3)
    stretch = 1 - rate[:, :, -1:] / GRAVITY / depth
    push = RHO * (rate + (around**2 + up**2) / 2)[:, :, :-1] * stretch * dz * radius * 2 * np.pi / len(theta)
    force, moment = push.sum(axis=2), (push * (z + depth) * stretch).sum(axis=2)
    return force @ np.cos(theta), force @ np.sin(theta), moment @ np.cos(theta)


def one_wave(height, period, depth=30):
    return height / 2, 2 * np.pi / period, linear_wavenumber(period, depth), 0


@pytest.mark.parametrize("period", [2, 4, 9])
def test_a_low_wave_gives_maccamy_and_fuchs(verify, period):
    found = harmonic(cycle(airy(0.02, period), PRESSURE)["wave_force_x"], 1)
    k = linear_wavenumber(period, 30)
    expected = 4 * RHO * GRAVITY * 0.01 * np.tanh(30 * k) / k**2 / np.conj(h2vp(1, 4.5 * k))
    source = "MacCamy and Fuchs 1954"
    verify(f"pressure on a 9 m pile in a low {period} s wave", abs(found), abs(expected), 1e-3, source)
    verify("the error of its phase", np.angle(found / expected), 0, 1e-4, source)


def test_a_stepped_and_tapered_pile_is_loaded_height_by_height():
    tubes = [([-30, -12], 20), ([-12, -3], [12, 7]), ([-3, 16], 7)]
    column = [{"z": z, "diameter": d, "thickness": 1, "material": "steel"} for z, d in tubes]
    found, expected = (
        cycle(airy(0.01, 6), {"diffraction": method}, structure__column=column)
        for method in ("pressure_integration", "maccamy_fuchs")
    )
    for name in ("wave_force_x", "wave_moment_y"):
        assert gap(found[name], expected[name]) < 2e-3


def christchurch_bay(amplitude, **water):
    """The load on Level 3, as the difference of the shear across it, and the load on the whole pile."""
    tube = {"z": [-9.21, 3], "diameter": 0.48, "thickness": 0.2, "material": "steel"}
    stiff = {"youngs_modulus": 1e15, "poisson_ratio": 0.3, "density": 100}
    stations = {"under": -2.41 - 0.535 / 2, "over": -2.41 + 0.535 / 2}
    changes = {
        "structure__column": [tube],
        "structure__materials__steel": stiff,
        "output__stations": stations,
    }
    found = cycle(airy(2 * amplitude, 4.5), {"drag": 0.6, **water}, 9.21, 4, **changes)
    return found["under_force_x"] - found["over_force_x"], found["wave_force_x"]


def test_a_slender_pile_takes_morisons_load_to_first_order(verify):
    """Merz's figure 14. The low wave's gap is MacCamy and Fuchs's Cm of 2.007 and their lag. The rest grows with
    the steepness, since Morison's equation has no velocity-squared term and one surface for the whole section."""
    low, full = ((christchurch_bay(a, **PRESSURE), christchurch_bay(a)) for a in (0.014, 1.4))
    for name, found, expected in zip(("Level 3", "the whole pile"), *low, strict=True):
        what = f"gap to Morison on {name} at Christchurch Bay, in a low wave"
        verify(what, gap(found, expected), 0, 5e-3, "Merz 2015, figure 14")
    # What the manual quotes for his own wave, of k a = 0.29.
    pairs = list(zip(*full, strict=True))
    assert [gap(*pair) for pair in pairs] == pytest.approx([0.14, 0.10], abs=0.005)
    assert [ours.max() / his.max() for ours, his in pairs] == pytest.approx([1.065, 1.068], abs=0.005)


def test_the_double_frequency_load_of_a_slender_pile(verify):
    """Along it act rho A (2 w dw/dx + u du/dx) (Lighthill 1979, from memory). The stretch adds eta / d of the linear
    force, and as much again because the surface slopes across the pile."""
    a, omega, k, _ = one_wave(0.2, 8)
    tube = {"z": [-30, 5], "diameter": 0.1, "thickness": 0.04, "material": "steel"}
    found = harmonic(cycle(airy(0.2, 8), PRESSURE, structure__column=[tube])["wave_force_x"], 2)
    kd, mass = 30 * k, RHO * np.pi * 0.05**2
    squares = (a * omega / np.sinh(kd)) ** 2 * (np.sinh(2 * kd) / 8 - 3 * kd / 4)
    stretch = 2 * GRAVITY * a**2 * np.tanh(kd) / 30
    source = "closed form for a slender pile"
    verify(
        "double-frequency force by pressure integration",
        -found.imag,
        mass * (squares + stretch),
        1e-3,
        source,
    )


def test_a_steep_wave_on_a_wide_pile(verify):
    """Its run-up passes the crest by over a metre, and it crosses nodes 1 m apart."""
    found = cycle(airy(4, 5), PRESSURE, steps=400, structure__element_length=1)
    force, _, moment = plain_sum([one_wave(4, 5)], found["time"])
    verify("error of the force in a steep wave", gap(found["wave_force_x"], force), 0, 5e-4, PLAIN)
    verify("error of its moment", gap(found["wave_moment_y"], moment), 0, 5e-4, PLAIN)
    # A jump or a kink at a node would show in the second difference.
    assert gap(np.diff(found["wave_force_x"], 2), np.diff(force, 2)) < 0.02
    assert gap(found["mudline_moment_y"], moment) < 0.01
    low, lower = (abs(harmonic(cycle(airy(h, 5), PRESSURE)["wave_force_x"], 2)) for h in (1, 0.5))
    expected = abs(harmonic(plain_sum([one_wave(1, 5)], found["time"])[0], 2))
    verify("double-frequency force on a 9 m pile", low, expected, 2e-3, PLAIN)
    verify("its growth with twice the height", low / lower, 4, 1e-3, "second order")


def test_two_waves_load_the_pile_at_the_sum_of_their_frequencies(verify):
    time = np.arange(0, 240, 0.1)
    surface = 0.6 * np.cos(2 * np.pi * time / 8) + 0.4 * np.cos(2 * np.pi * time / 5)
    waves = {"model": "irregular", "record": {"time": time.tolist(), "elevation": surface.tolist()}}
    # The cut-off sets how finely the flow is tabulated. The difference force is 0.5 % of the main one, and the default
    # tables give it within 0.6 %, however long the record is.
    waves["highest_frequency"] = 2
    solver, water = {"duration": 140, "time_step": 0.1}, {"drag": 0, **PRESSURE}
    result = mudline.simulate(stiff_pile(30, 9, waves=waves, hydrodynamics=water, solver=solver))
    # In 40 s the waves are harmonics 5 and 8.
    found = result["wave_force_x"][1000:1400]
    expected = plain_sum([one_wave(1.2, 8), one_wave(0.8, 5)], result.time[1000:1400])[0]
    for name, order in (("sum", 13), ("difference", 3)):
        ratio = harmonic(found, order) / harmonic(expected, order)
        verify(f"error of the force at two waves' {name} frequency", abs(ratio - 1), 0, 5e-3, PLAIN)
    assert abs(harmonic(found, 13)) > 100 * abs(harmonic(found, 12))


@pytest.mark.parametrize("spreading", [None, 2])
def test_an_irregular_sea_on_a_current_from_the_side(verify, spreading):
    waves, current = SEA | {"spreading": spreading, "direction": 90}, {"speed": 0.5, "direction": 60}
    solver = {"duration": 60, "time_step": 0.25, "ramp": 10}
    case = stiff_pile(
        30, 9, waves=waves, current=current, hydrodynamics={"drag": 0, **PRESSURE}, solver=solver
    )
    result, sea = run_and_sea(case)
    waves = zip(sea.amplitude, 2 * np.pi * sea.frequency, sea.wavenumber, sea.direction, strict=True)
    along, left, moment = plain_sum(waves, result.time[40:], current=sea.current)
    found = np.array([result["wave_force_y"][40:], -result["wave_force_x"][40:]])
    name = f"error of the pressure's force in a {'spread' if spreading else 'long-crested'} sea"
    verify(name, gap(found, np.array([along, left])), 0, 1e-3, PLAIN)
    assert gap(-result["wave_moment_x"][40:], moment) < 1e-3


def test_the_ramp_grows_the_waves_and_not_the_load():
    solver = {"duration": 20, "ramp": 10, "time_step": 0.25}
    case = stiff_pile(30, 9, waves=airy(4, 5), hydrodynamics={"drag": 0, **PRESSURE}, solver=solver)
    force = mudline.simulate(case)["wave_force_x"]
    assert force[0] == 0
    assert force[20] == pytest.approx(plain_sum([one_wave(2, 5)], np.array([5.0]))[0][0], rel=1e-3)


def test_an_embedded_wave_takes_morisons_load_alone():
    embedded = {"height": 9, "period": 10, "time": 40}
    case = stiff_pile(30, 9, waves=SEA | {"embedded": embedded}, solver={"duration": 60, "time_step": 0.05})
    morison = mudline.simulate(changed(case, hydrodynamics={}))
    case = changed(case, hydrodynamics=PRESSURE)
    found, sea = (
        mudline.simulate(each)["wave_force_x"] for each in (case, changed(case, waves__embedded=None))
    )
    away = abs(morison.time - 40)
    assert gap(found[away <= 5], morison["wave_force_x"][away <= 5]) < 1e-4
    assert gap(found[away >= 10], sea[away >= 10]) < 1e-4
    assert abs(np.diff(found, 2)).max() < 1.5 * abs(np.diff(morison["wave_force_x"], 2)).max()


def test_run_up_over_the_top_warns():
    case = stiff_pile(30, 9, waves=airy(4, 5), hydrodynamics=PRESSURE, solver={"duration": 10})
    for top, warned in ((2.5, True), (4, False)):
        warnings = mudline.simulate(changed(case, structure__column__0__z=[-30, top])).warnings
        assert any("runs up the pile" in warning for warning in warnings) == warned


@pytest.mark.parametrize(
    ("waves", "message"),
    [
        (airy(2, 8, stretching="vertical"), r"waves.stretching: vertical contradicts"),
        (SEA | {"stretching": "none"}, r"waves.stretching: none contradicts"),
        ({"model": "stokes", "height": 2, "period": 8}, "theory of linear waves"),
        (airy(40, 4), "exposes the seabed"),
    ],
)
def test_refusals(waves, message):
    with pytest.raises(mudline.InputError, match=message):
        mudline.simulate(stiff_pile(30, 9, waves=waves, hydrodynamics=PRESSURE, solver={"duration": 10}))


def test_a_frame_is_refused():
    with pytest.raises(mudline.InputError, match="is a frame"):
        four_legs(waves=SEA, hydrodynamics=PRESSURE)
