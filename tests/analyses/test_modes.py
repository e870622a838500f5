import numpy as np
import pytest

import mudline
from mudline.solvers.campbell import campbell

from cases import AREA, HEIGHT, INERTIA, OMEGA, E, G, column, orders, oscillator, sand, storm

OPENSEES = "OpenSeesPy 3.7, 0.25 m mesh"


def by_label(case, count=10):
    found = mudline.modes(case, count)
    return dict(zip(found.labels, found.frequencies, strict=True))


def test_uniform_column(verify):
    found = by_label(column(structure__element_length=0.5))
    verify("first torsion mode of a tube", found["torsion 1"], np.sqrt(G / 7850) / 400, 1e-5, "closed form")
    verify("first axial mode of a tube", found["axial 1"], np.sqrt(E / 7850) / 400, 1e-5, "closed form")
    verify(
        "mass on a light cantilever",
        by_label(oscillator())["fore-aft 1"],
        OMEGA / 2 / np.pi,
        1e-6,
        "closed form",
    )


def pinned(length, **changes):
    springs = [{"z": z, "displacement": [0, 1], "force": [0, 1e18]} for z in (-20, 80)]
    case = column(
        foundation={"model": "soil", "springs": springs}, structure__element_length=length, **changes
    )
    return 2 * np.pi * by_label(case)["fore-aft 3"]


def test_timoshenko_frequency_and_its_order_in_space(verify):
    k, shear, bending, line, rotary = (
        3 * np.pi / HEIGHT,
        0.5 * G * AREA,
        E * INERTIA,
        7850 * AREA,
        7850 * INERTIA,
    )
    middle = line * (bending * k**2 + shear) + rotary * shear * k**2
    exact = np.sqrt(min(np.roots([line * rotary, -middle, shear * bending * k**4])))
    found = [pinned(length, structure__shear_coefficient=0.5) for length in (2, 1, 0.5)]
    verify("third mode of a pinned Timoshenko beam", found[-1], exact, 5e-5, "Timoshenko 1921")
    verify(
        "order in space, with shear", orders([f - exact for f in found])[-1], 2, 0.03, "constant shear strain"
    )
    exact = np.sqrt(bending * k**4 / (line + rotary * k**2))
    errors = [pinned(length, structure__shear_coefficient="rigid") - exact for length in (10, 5, 2.5)]
    verify("order in space, rigid in shear", orders(errors)[-1], 4, 0.03, "cubic shape functions")


def test_monopile_in_sand(verify):
    found = by_label(sand())
    for order, expected in enumerate((0.25381, 1.74854, 4.64976), start=1):
        verify(f"monopile in sand, fore-aft {order}", found[f"fore-aft {order}"], expected, 1e-3, OPENSEES)
    softened = by_label(sand(structure__self_weight=True))["fore-aft 1"]
    verify("the same with gravity, fore-aft 1", softened, 0.24796, 1e-3, OPENSEES)


def test_off_centre_rna(verify):
    rna = {"mass": 350e3, "offset": [-0.41378, 0, 1.96699], "inertia": [43.70e6, 23.53e6, 25.42e6]}
    found = by_label(
        sand(structure__column__0__z=[-20, 10], structure__rna=rna, foundation={"model": "clamped"})
    )
    subdyn = {
        "side-side 1": 0.27632,
        "fore-aft 1": 0.2786,
        "torsion 1": 1.3336,
        "side-side 2": 1.5755,
        "fore-aft 2": 1.847,
    }
    for label, expected in subdyn.items():
        tolerance = 2e-3 if expected < 1 else 1e-2
        verify(f"OC3 monopile, {label}", found[label], expected, tolerance, "SubDyn of OpenFAST 5.0")


@pytest.mark.parametrize(("flooded", "bore"), [(False, 0), (True, 5.88)])
def test_water_adds_mass_across_the_pile_only(flooded, bore):
    light = {"structure__rna": None, "structure__flooded": flooded, "hydrodynamics": {"added_mass": 0.8}}
    water = 1025 * np.pi / 4 * (0.8 * 6**2 + bore**2)
    case = oscillator(site={"depth": 20, "water_level": 80}, **light)
    expected = 1.875104**2 * np.sqrt(E * INERTIA / (water * HEIGHT**4)) / (2 * np.pi)
    assert by_label(case)["fore-aft 1"] == pytest.approx(expected, rel=1e-5)
    wet = column(site={"depth": 20}, structure__flooded=flooded)
    assert by_label(wet, 14)["axial 1"] == pytest.approx(by_label(column(), 14)["axial 1"])
    assert mudline.modes(wet).mass == pytest.approx(7850 * AREA * HEIGHT)


def test_speeds_alone_do_not_free_the_rotors_spin_inertia():
    rna, speeds = (
        {"mass": 350e3, "inertia": [38e6, 23e6, 25e6]},
        {"diameter": 126, "hub_height": 82, "rpm": [7, 12]},
    )
    bare, held, free = (
        mudline.modes(column(structure__rna=rna, **rotor))
        for rotor in ({}, {"rotor": speeds}, {"rotor": speeds | {"preset": "nrel-5mw"}})
    )
    assert held.frequencies == pytest.approx(bare.frequencies) and "held to the tower" in held.includes
    second = [each.frequencies[each.labels.index("side-side 2")] for each in (held, free)]
    assert second[1] > 1.05 * second[0] and "a free shaft" in free.includes


def test_an_equal_pair_comes_out_unmixed():
    found = mudline.modes(sand())
    assert found.labels[:4] == ("fore-aft 1", "side-side 1", "fore-aft 2", "side-side 2")
    assert not found.shapes[0, :, 1].any() and not found.shapes[1, :, 0].any()
    assert found.shapes[0, -1, 0] == 1


def test_a_diagonal_offset_still_names_one_mode_for_each_direction():
    labels = mudline.modes(column(structure__rna={"mass": 350e3, "offset": [3, 3, 2]})).labels
    assert set(labels[:2]) == {"fore-aft 1", "side-side 1"}


def test_fewer_modes_are_the_start_of_more():
    few, many = mudline.modes(storm(), 3), mudline.modes(storm(), 40)
    assert few.labels == many.labels[:3]
    assert few.frequencies == pytest.approx(many.frequencies[:3])
    assert (np.diff(many.frequencies) >= 0).all()


def test_each_form_of_damping():
    found = mudline.modes(storm())
    assert [found.damping_ratios[found.labels.index(f"fore-aft {n}")] for n in (1, 2)] == pytest.approx(
        [0.01, 0.01]
    )
    given = mudline.modes(oscillator(structure__damping={"mass": 0.1, "stiffness": 0.002}))
    assert given.damping_ratios[0] == pytest.approx(0.05 / OMEGA + 0.001 * OMEGA)
    tuned = mudline.modes(
        oscillator(structure__damping={"ratio": 0.02, "frequencies": [OMEGA / 2 / np.pi, 5]})
    )
    assert tuned.damping_ratios[0] == pytest.approx(0.02)


def test_the_statement_says_what_is_in_the_modes():
    inside, outside = mudline.modes(storm()).includes.split("leave out")
    assert all(effect in inside for effect in ("soil", "gravity", "added mass"))
    assert "water inside" in outside
    assert "gravity" in mudline.modes(sand()).includes.split("leave out")[1]


@pytest.mark.parametrize(
    ("frequency", "regime"),
    [(0.08, "soft-soft"), (0.15, "resonant"), (0.25, "soft-stiff"), (0.5, "resonant"), (0.7, "stiff-stiff")],
)
def test_campbell_regimes(frequency, regime):
    assert campbell({"fore-aft 1": frequency, "side-side 1": frequency}, (6, 12), 3).regime == regime


def test_the_second_modes_against_blade_passing_and_its_multiples():
    first = {"fore-aft 1": 0.25, "side-side 1": 0.25}
    check = campbell(first | {"fore-aft 2": 1.26, "side-side 2": 1.5}, (9, 12), 3)
    assert [each.order for each in check.harmonics] == [3, 6, 9]
    assert [each.margin for each in check.harmonics] == pytest.approx([1.1, 0.05, -0.1 / 0.9])
    assert not campbell(first, (9, 12), 3).harmonics
    # One mode is asked for, and the second modes are found all the same.
    (warning,) = (each for each in mudline.modes(storm(), 1).warnings if "second-mode-resonance" in each)
    assert "inside the 9P band of 1.035 to 1.815 Hz" in warning


@pytest.mark.parametrize("state", ["parked", "idling", "operating"])
def test_only_a_rotor_in_power_production_is_said_to_excite_the_second_modes(state):
    warnings = mudline.modes(storm(rotor__state=state, wind__speed=12), 1).warnings
    (warning,) = (each for each in warnings if "second-mode-resonance" in each)
    assert ("rotor speeds that excite them" in warning) == (state == "operating")
    assert (f"the {state} rotor of this case does not excite them" in warning) == (state != "operating")


def test_campbell_margins_take_the_worse_direction():
    check = campbell({"side-side 1": 0.24, "fore-aft 1": 0.27, "torsion 1": 0.5}, (6, 12), 3)
    assert (check.margin_1p, check.margin_3p) == pytest.approx((0.2, 0.1))
    assert check.modes_in_bands == ("torsion 1",)
    assert "inside the 3P band" in mudline.modes(storm(rotor__rpm=[5, 7])).warnings[-1]
