"""The controller's estimate of the wind over the rotor, from the shaft's speed, the pitch and the generator's torque.

It is the extended Kalman filter of ROSCO (Abbas et al. 2022), with ROSCO's noise constants. Its model is
the shaft's torque balance with the rotor's steady torque. The wind is a slowly wandering mean and a gust that decays.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_continuous_are

from mudline.arrays import Floats
from mudline.kernels.compiled import inlined, kernel

SPEED, GUST, MEAN, COVARIANCE = range(4)
STATES = COVARIANCE + 6
"""The covariance is kept as its upper triangle, row by row."""

SPEED_NOISE, MEAN_NOISE, SAMPLE_VARIANCE = 1e-5, 4 / 600, 0.02
"""The variances that the speed and the mean wind gain in a second, and the variance of one sample of the speed."""

TURBULENCE, LENGTH_SCALE = 0.18, 6.0
"""The gust's intensity, and its length scale in rotor radii."""

RATIOS = np.arange(1.5, 20.1, 0.5)
PITCHES = np.radians(np.arange(-4.0, 46.1, 2.0))


class TorqueTable(NamedTuple):
    """The steady torque over the squared wind speed, at each of `RATIOS` and `PITCHES`. It is empty if nothing
    needs it. `sample_time` is the time between the samples of the real controller, which sets the filter's gain."""

    torque: Floats
    radius: float
    inertia: float
    sample_time: float


@inlined
def table_torque(table: TorqueTable, wind: float, speed: float, pitch: float) -> float:
    """Bilinear, with the edges held."""
    across = min(
        max((speed * table.radius / wind - RATIOS[0]) / (RATIOS[1] - RATIOS[0]), 0.0), len(RATIOS) - 1.001
    )
    along = min(max((pitch - PITCHES[0]) / (PITCHES[1] - PITCHES[0]), 0.0), len(PITCHES) - 1.001)
    row, column, torque = int(across), int(along), table.torque
    low = torque[row, column] + (along - column) * (torque[row, column + 1] - torque[row, column])
    high = torque[row + 1, column] + (along - column) * (
        torque[row + 1, column + 1] - torque[row + 1, column]
    )
    return float((low + (across - row) * (high - low)) * wind**2)


@kernel
def _linearised(
    table: TorqueTable, gust: float, mean: float, speed: float, pitch: float
) -> tuple[float, float, float, float, float]:
    """The rotor's torque, the slopes of the shaft's acceleration with the speed and with the wind, the gust's rate of
    decay, and the variance that the gust gains in a second."""
    wind, nudge = max(gust + mean, 1.0), 0.01 * speed + 1e-6
    torque = table_torque(table, wind, speed, pitch)
    with_speed = min((table_torque(table, wind, speed + nudge, pitch) - torque) / nudge, 0.0)
    # The power coefficient is taken as constant. The lower limit keeps the filter working where there is no torque.
    with_wind = max(3 * torque / wind, 0.005 * table.radius**3 * wind)
    decay = np.pi * mean / (2 * LENGTH_SCALE * table.radius)
    noise = 2 * decay * (TURBULENCE * mean) ** 2
    return torque, with_speed / table.inertia, with_wind / table.inertia, decay, noise


def start_estimator(table: TorqueTable, wind: float, speed: float, pitch: float) -> Floats:
    """The `STATES` after a long time in this wind."""
    _, own, drive, decay, noise = _linearised(table, 0.0, wind, speed, pitch)
    slopes = np.array([[own, drive, drive], [0, -decay, 0], [0, 0, 0]])
    covariance = solve_continuous_are(
        slopes.T,
        np.eye(3, 1),
        np.diag([SPEED_NOISE, noise, MEAN_NOISE]),
        [[SAMPLE_VARIANCE * table.sample_time]],
    )
    return np.array([speed, 0.0, wind, *covariance[np.triu_indices(3)]])


@inlined
def estimate_wind(
    table: TorqueTable, state: Floats, at: int, speed: float, pitch: float, torque: float, step: float
) -> float:
    """Advance the `STATES` that start at the place `at`, and return the wind.

    A sample's variance is scaled with the step, so that the estimate converges as the step shrinks.
    """
    gust, mean, first = state[at + GUST], state[at + MEAN], at + COVARIANCE
    if not abs(speed) + abs(state[at + SPEED]) < np.inf:
        return float(gust + mean)
    driving, own, drive, decay, noise = _linearised(table, gust, mean, speed, pitch)
    expected = state[at + SPEED] + step * (driving - torque) / table.inertia

    # The covariances of the speed (s), the gust (g) and the mean (m).
    ss, sg, sm, gg, gm, mm = (
        state[first],
        state[first + 1],
        state[first + 2],
        state[first + 3],
        state[first + 4],
        state[first + 5],
    )
    stretch = decay * gust / mean
    ss, sg, sm, gg, gm, mm = (
        ss + step * (2 * own * ss + 2 * drive * (sg + sm) + SPEED_NOISE),
        sg + step * ((own - decay) * sg + drive * (gg + gm) - stretch * sm),
        sm + step * (own * sm + drive * (gm + mm)),
        gg + step * (noise - 2 * decay * gg - 2 * stretch * gm),
        gm - step * (decay * gm + stretch * mm),
        mm + step * MEAN_NOISE,
    )
    weight = 1 / (ss + SAMPLE_VARIANCE * table.sample_time / step)
    state[first], state[first + 1] = ss - weight * ss * ss, sg - weight * ss * sg
    state[first + 2], state[first + 3] = sm - weight * ss * sm, gg - weight * sg * sg
    state[first + 4], state[first + 5] = gm - weight * sg * sm, mm - weight * sm * sm

    miss = weight * (speed - expected)
    mean = min(max(mean + sm * miss, 1.0), 100.0)
    wind = min(max(mean + gust * (1 - step * decay) + sg * miss, 1.0), 100.0)
    state[at + SPEED], state[at + GUST], state[at + MEAN] = expected + ss * miss, wind - mean, mean
    return float(wind)
