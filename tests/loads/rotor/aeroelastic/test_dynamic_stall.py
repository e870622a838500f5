"""Unsteady airfoils: the lift after a step, the static polar in steady flow, and the stall's hysteresis."""

import numpy as np
import pytest

from mudline.case.blocks.presets import nrel_5mw
from mudline.kernels.compiled import kernel
from mudline.kernels.lanes import LANES, lanes_of, store
from mudline.loads.rotor.aeroelastic.dynamic_stall import (
    ATTACK,
    FLOW_ROWS,
    LIFT,
    STATES,
    TRAVEL,
    airfoils,
    coefficients,
)
from mudline.loads.rotor.blade import ANGLES, Polar, cut_blade, limited_polar


@kernel
def _lifts(foils, attacks, travels):
    lifts, flow = np.empty(len(attacks)), np.empty((FLOW_ROWS, LANES))
    for step in range(len(attacks)):
        store(flow, ATTACK * LANES, lanes_of(attacks[step]))
        store(flow, TRAVEL * LANES, lanes_of(travels[step]))
        coefficients(foils, 0, LANES, flow)
        lifts[step] = flow[LIFT, 0]
    return lifts


def lifts(polar, attacks, travel, unsteady=True):
    """From steady flow at the first angle."""
    blade = cut_blade(np.array([1.0, 2.0]), np.ones(2), np.zeros(2), [polar, polar], 3, 0.0)
    travels = np.where(np.arange(len(attacks)) == 0, 1e30, travel)
    return _lifts(airfoils(blade, unsteady, np.zeros(STATES * LANES)), np.asarray(attacks, float), travels)


PLATE = Polar(np.array([-0.5, 0.5]), np.array([-np.pi, np.pi]), np.zeros(2), np.zeros(2))
_GIVEN = nrel_5mw.polars()[-1]
AIRFOIL = Polar(np.radians(_GIVEN.angle), *map(np.array, (_GIVEN.lift, _GIVEN.drag, _GIVEN.moment)))


def test_the_lift_after_a_step(verify):
    travel, step = 0.01, np.radians(2)
    found = lifts(PLATE, np.append(0, np.full(3000, step)), travel) / (2 * np.pi * step)
    for distance in (1, 5, 20):
        expected = 1 - 0.3 * np.exp(-0.14 * distance) - 0.7 * np.exp(-0.53 * distance)
        lift = np.interp(distance, travel * (np.arange(len(found)) - 0.5), found)
        verify(
            f"lift {distance} half-chords after a step", lift, expected, 1e-4, "Beddoes's indicial function"
        )


def test_the_lags_are_of_second_order():
    def lift(count):
        return lifts(AIRFOIL, 0.15 + 0.2 * np.sin(np.linspace(0, 2, count + 1)), 20 / count)[-1]

    coarse, fine, finest = lift(40), lift(80), lift(1280)
    assert np.log2((coarse - finest) / (fine - finest)) == pytest.approx(2, abs=0.3)


@pytest.mark.parametrize(("travel", "unsteady"), [(1e9, True), (0.1, False)])
def test_steady_flow_gives_the_static_polar_all_round(travel, unsteady):
    angles = np.random.default_rng(1).choice(ANGLES[1:-1], 300)
    assert lifts(AIRFOIL, angles, travel, unsteady) == pytest.approx(
        np.interp(angles, *AIRFOIL[:2]), abs=1e-6
    )


def test_stall_is_delayed_on_the_way_up_and_lasts_on_the_way_down():
    phase = np.linspace(0, 6 * np.pi, 1201)
    attack = np.radians(18 + 10 * np.sin(phase))
    found = lifts(AIRFOIL, attack, (phase[1] - phase[0]) / 0.1)
    static = np.interp(np.radians(18), *AIRFOIL[:2])
    assert found[800] > static + 0.05 and found[1000] < static - 0.05
    assert found[800:].max() > max(_GIVEN.lift) + 0.05


def test_a_limited_polar_has_no_more_normal_force_than_attached_flow(verify):
    zero_lift, slope = np.radians(-4.432), 6.0031
    limited = limited_polar(AIRFOIL, zero_lift, slope)
    verify(
        "limited lift of the NACA 64 at -8 degrees",
        lifts(limited, [np.radians(-8)], 1e9)[0],
        slope * np.radians(-8 + 4.432) / np.cos(np.radians(8)),
        1e-3,
        "Kirchhoff's normal force with fully attached flow",
    )
    static = np.interp(limited.angle, AIRFOIL.angle, AIRFOIL.lift)
    stalled = abs(limited.angle) > np.radians(15)
    assert (limited.lift[stalled] == static[stalled]).all()
    assert (abs(limited.lift) <= abs(static) + 0.05).all() and (abs(limited.lift) < abs(static) - 0.03).any()
