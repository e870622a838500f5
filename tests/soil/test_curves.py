import numpy as np
import pytest

from mudline.soil.api_clay import api_clay
from mudline.soil.api_sand import api_sand, coefficients, subgrade_modulus
from mudline.soil.curve import Ground

API = "API RP 2GEO's formulas as openpile gives them, evaluated apart"


def test_sand(verify):
    for name, found, expected in zip(
        ("C1", "C2", "C3"), coefficients(35), (2.970, 3.419, 53.793), strict=True
    ):
        verify(f"sand {name} at 35 degrees", found, expected, 2e-4, API)
    for cyclic, expected in ((False, 1074.66e3), (True, 952.89e3)):
        curve = api_sand(Ground(5, 6, 50e3), 35, 22e6, cyclic)
        verify(
            f"{'cyclic' if cyclic else 'static'} sand at 10 mm", np.interp(0.01, *curve), expected, 1e-4, API
        )


def test_sand_table_follows_tanh_everywhere():
    curve = api_sand(Ground(5, 6, 50e3), 35, None, cyclic=True)
    y, capacity = np.geomspace(1e-7, 5, 5000), 0.9 * 1768.37e3
    assert np.interp(y, *curve) == pytest.approx(capacity * np.tanh(22e6 * 5 * y / capacity), rel=1e-4)


def test_sand_modulus_and_surface():
    assert subgrade_modulus(32.5) == 16.5e6
    assert not api_sand(Ground(0, 6, 0), 35, None, cyclic=False).resistance.any()


def test_clay(verify):
    # su 50 kPa, D 2 m, 8 kN/m3, J 0.5, strain 0.01: y50 = 0.05 m, zR = 12 / (0.32 + 0.5) = 14.634 m.
    def at(depth, y, cyclic):
        return np.interp(y, *api_clay(Ground(depth, 2, 8e3 * depth), 50e3, 0.01, 0.5, cyclic))

    shallow, deep = (150e3 + 32e3) * 2 + 0.5 * 50e3 * 4, 9 * 50e3 * 2
    verify("static clay at y50", at(4, 0.05, False), 0.5 * shallow, 1e-12, API)
    verify("static clay, deep, ultimate", at(20, 1, False), deep, 1e-12, API)
    verify("cyclic clay, deep, ultimate", at(20, 1, True), 0.72 * deep, 1e-12, API)
    verify("cyclic clay, shallow, softened", at(4, 1, True), 0.72 * shallow * 4 / 14.634, 1e-4, API)
    assert at(4, 0.45, True) == pytest.approx((at(4, 0.15, True) + at(4, 0.75, True)) / 2)


def test_clay_transition_is_at_least_two_and_a_half_diameters():
    curve = api_clay(Ground(10, 8, 80e3), 5e3, 0.01, 0.5, cyclic=True)
    assert curve.resistance[-1] == pytest.approx(0.72 * 9 * 5e3 * 8 * 10 / 20)
