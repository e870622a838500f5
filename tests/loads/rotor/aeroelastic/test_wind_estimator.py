"""The Kalman filter for the wind, on a shaft whose torque goes with the squared wind speed."""

import numpy as np
import pytest

from mudline.kernels.compiled import kernel
from mudline.loads.rotor.aeroelastic import wind_estimator as filtering
from mudline.loads.rotor.aeroelastic.wind_estimator import (
    COVARIANCE,
    PITCHES,
    RATIOS,
    TorqueTable,
    estimate_wind,
    start_estimator,
)

PER_SQUARED_WIND, SPEED = 1.8e5, 0.6
TABLE = TorqueTable(np.full((len(RATIOS), len(PITCHES)), PER_SQUARED_WIND), 120.0, 3e8, 0.025)


@kernel
def _estimates(table, state, torque, step, count):
    winds = np.empty(count)
    for number in range(count):
        winds[number] = estimate_wind(table, state, 0, SPEED, 0.0, torque, step)
    return winds


def estimates(wind, seconds, step=0.02, table=TABLE):
    """From rest at 8 m/s, while the generator holds the speed in this wind. Also returns the last states."""
    state = start_estimator(table, 8.0, SPEED, 0.0)
    return _estimates(table, state, PER_SQUARED_WIND * wind**2, step, round(seconds / step)), state


def test_the_filter_rests_at_the_solution_of_riccatis_equation(verify):
    winds, state = estimates(8, 100, step=0.002)
    assert winds == pytest.approx(8, abs=1e-9)
    verify(
        "the wind estimator's variance of the speed after 100 s",
        state[COVARIANCE],
        (steady := start_estimator(TABLE, 8.0, SPEED, 0.0))[COVARIANCE],
        2e-3,
        "scipy's solution of the algebraic Riccati equation",
    )
    assert state == pytest.approx(steady, rel=2e-3, abs=1e-9)


def test_the_estimate_reaches_a_new_wind_without_a_lasting_error():
    winds, state = estimates(9, 1500)
    assert winds[1000] == pytest.approx(9, abs=0.15) and winds[-1] == pytest.approx(9, abs=1e-3)
    assert abs(state[filtering.GUST]) < 0.01


def test_the_estimate_converges_with_the_step_and_depends_on_the_sample_time():
    coarse, fine, finest = (estimates(9, 3, step)[0][-1] for step in (0.04, 0.02, 0.0005))
    assert np.log2((coarse - finest) / (fine - finest)) == pytest.approx(1, abs=0.1)
    assert abs(coarse - finest) < 0.01
    assert estimates(9, 3, table=TABLE._replace(sample_time=0.005))[0][-1] > fine + 0.1


@pytest.mark.parametrize("torque", [-1e8, 0.0, 1e12])
def test_a_torque_that_no_wind_gives_leaves_the_estimate_finite(torque):
    winds = _estimates(TABLE, start_estimator(TABLE, 8.0, SPEED, 0.0), torque, 0.05, 20_000)
    assert ((winds >= 1) & (winds <= 100)).all()
