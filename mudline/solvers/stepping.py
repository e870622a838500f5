"""The compiled time loop: Newmark and HHT steps on a factored effective stiffness.

HHT (Hilber, Hughes and Taylor 1977) is written here in terms of the balanced acceleration
b = (a + alpha b_before) / (1 + alpha), where a is the scheme's own. Its equation is then plain equilibrium
at the end of the step, M b + C v + K u = f, so section forces made with b balance the loads exactly.

The degrees of freedom that nonlinear forces act on are numbered last. A step sweeps the others once,
forward and back, and iterates on that trailing part alone.

A row of `states` holds u, v and b, two forces for each spring and each drag point, and the load factors.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64 as index

from mudline.arrays import Floats, Integers
from mudline.compiled import inlined, kernel
from mudline.solvers.springs import SpringTables

DONE, STALLED, PAST_LIMIT = range(3)

TOLERANCE = 1e-6
"""The nonlinear forces have settled when they change by less than this share of their summed size."""

MOST_ITERATIONS = 25


class Rows(NamedTuple):
    """A sparse matrix by rows."""

    starts: Integers
    columns: Integers
    values: Floats


class Equations(NamedTuple):
    """What stays the same for a whole run. `mass` and `damping_values` share one pattern."""

    mass: Rows
    damping_values: Floats
    patterns: Rows
    motion: Rows
    springs: SpringTables
    limits: Floats
    first_nonlinear: int


class Scheme(NamedTuple):
    step: float
    alpha: float
    beta: float
    gamma: float


class Factors(NamedTuple):
    """L D L^T of the effective stiffness, with `spring_change` added to the springs' initial slopes.

    `lower_linear` and `lower_nonlinear` are the leading and the trailing columns of L, less its diagonal.
    """

    scheme: Scheme
    lower_linear: Rows
    lower_nonlinear: Rows
    upper: Rows
    inverse_pivots: Floats
    spring_change: Floats


@inlined
def _dot(matrix: Rows, row: int, vector: Floats) -> float:
    total = 0.0
    entry, end = index(matrix.starts[index(row)]), index(matrix.starts[index(row + 1)])
    while entry < end:
        total += matrix.values[entry] * vector[matrix.columns[entry]]
        entry += index(1)
    return total


@inlined
def _scatter(matrix: Rows, weights: Floats, out: Floats) -> None:
    """Add the transpose of the matrix times `weights`."""
    for row in range(len(weights)):
        weight = weights[row]
        if weight != 0:
            for entry in range(index(matrix.starts[row]), index(matrix.starts[row + 1])):
                out[matrix.columns[entry]] += weight * matrix.values[entry]


@inlined
def _forward(lower: Rows, first: int, x: Floats) -> None:
    for row in range(index(first), index(len(x))):
        x[row] -= _dot(lower, row, x)


@inlined
def _backward(factors: Factors, first: int, end: int, x: Floats) -> None:
    for row in range(end - 1, first - 1, -1):
        x[index(row)] = x[index(row)] * factors.inverse_pivots[index(row)] - _dot(factors.upper, row, x)


@inlined
def _point_forces(
    springs: SpringTables, change: Floats, segments: Integers, drag: Floats, motion: Floats, forces: Floats
) -> float:
    """Replace `forces` by those that the factors leave out at this motion; return their change, over size."""
    moved, size = 0.0, 1e-9
    count = len(segments)
    for spring in range(count):
        x, y = motion[2 * spring], motion[2 * spring + 1]
        deflection = np.sqrt(x * x + y * y)
        if not deflection < 1e50:
            return np.inf
        segment = segments[spring]
        while deflection >= springs.knots[spring, index(segment + 1)]:
            segment += 1
        while deflection < springs.knots[spring, index(segment)]:
            segment -= 1
        segments[spring] = segment
        secant = springs.slope[spring, index(segment)]
        if segment > 0:
            secant += springs.intercept[spring, index(segment)] / deflection
        lost = springs.slope[spring, 0] - secant
        force_x = (lost + change[spring, 0, 0]) * x + change[spring, 0, 1] * y
        force_y = (lost + change[spring, 1, 1]) * y + change[spring, 1, 0] * x
        moved += abs(force_x - forces[2 * spring]) + abs(force_y - forces[2 * spring + 1])
        size += secant * deflection
        forces[2 * spring], forces[2 * spring + 1] = force_x, force_y
    for point in range(len(drag)):
        at = index(2 * (count + point))
        x, y = drag[point, 1] - motion[at], drag[point, 2] - motion[at + index(1)]
        speed = np.sqrt(x * x + y * y)
        force_x = drag[point, 3] + drag[point, 0] * speed * x
        force_y = drag[point, 4] + drag[point, 0] * speed * y
        moved += abs(force_x - forces[at]) + abs(force_y - forces[at + index(1)])
        size += drag[point, 0] * speed * speed + abs(drag[point, 3]) + abs(drag[point, 4])
        forces[at], forces[at + index(1)] = force_x, force_y
    return moved / size


@kernel
def advance(
    equations: Equations,
    factors: Factors,
    load_factors: Floats,
    drag: Floats,
    states: Floats,
    acceleration: Floats,
) -> tuple[int, int]:
    """Fill `states` from its first row, under the loads in the same rows; return a row and a status.

    The row is the last one filled. `acceleration` is the scheme's own, and is kept at that row.
    After a stall, the next row holds the last displacements tried.
    """
    n, split = len(acceleration), equations.first_nonlinear
    h, alpha, beta, gamma = factors.scheme
    to_acceleration = 1 / (beta * h * h)
    to_velocity, to_balanced = gamma * h * to_acceleration, to_acceleration / (1 + alpha)
    count = len(equations.springs.knots)
    points = len(equations.motion.starts) - 1
    segments = np.zeros(count, np.int64)
    # v = to_velocity u - velocity_lag, and b = to_balanced u - balanced_lag.
    velocity_lag, balanced_lag, swept = np.empty(n), np.empty(n), np.empty(n)
    motion, motion_lag = np.empty(points), np.zeros(points)
    trial, past = np.zeros(points), np.empty((3, points))
    for point in range(points):
        start = _dot(equations.motion, point, states[0] if point < 2 * count else states[0, n:])
        past[0, point] = past[1, point] = past[2, point] = start

    for row in range(1, len(states)):
        u0, v0, b0 = states[row - 1, :n], states[row - 1, n : 2 * n], states[row - 1, 2 * n : 3 * n]
        u, v, b = states[row, :n], states[row, n : 2 * n], states[row, 2 * n : 3 * n]
        forces = states[row, 3 * n : 3 * n + points]
        for i in range(n):
            coasting = u0[i] + h * v0[i] + h * h * (0.5 - beta) * acceleration[i]
            velocity_lag[i] = to_velocity * coasting - v0[i] - h * (1 - gamma) * acceleration[i]
            balanced_lag[i] = to_balanced * coasting - alpha / (1 + alpha) * b0[i]
        mass = equations.mass
        for i in range(n):
            total = 0.0
            entry, end = index(mass.starts[i]), index(mass.starts[i + 1])
            while entry < end:
                j = mass.columns[entry]
                total += (
                    mass.values[entry] * balanced_lag[j] + equations.damping_values[entry] * velocity_lag[j]
                )
                entry += index(1)
            u[i] = total
        _scatter(equations.patterns, load_factors[row], u)
        _forward(factors.lower_linear, 0, u)
        for i in range(index(split), index(n)):
            swept[i] = u[i]

        for point in range(2 * count, points):
            motion_lag[point] = _dot(equations.motion, point, velocity_lag)
        for point in range(points):
            motion[point] = 3 * (past[0, point] - past[1, point]) + past[2, point]
        before = np.inf
        for iteration in range(MOST_ITERATIONS + 1):
            moved = _point_forces(
                equations.springs, factors.spring_change, segments, drag[row], motion, trial
            )
            if iteration > 0 and moved <= TOLERANCE:
                break
            if iteration > 0 and (iteration == MOST_ITERATIONS or not moved < 2 * before):
                return row - 1, STALLED
            before = moved if iteration > 0 else np.inf
            for i in range(index(split), index(n)):
                u[i] = swept[i]
            for point in range(points):
                forces[point] = trial[point]
            _scatter(equations.motion, forces, u)
            _forward(factors.lower_nonlinear, split, u)
            _backward(factors, split, n, u)
            for point in range(points):
                gain = 1.0 if point < 2 * count else to_velocity
                motion[point] = gain * _dot(equations.motion, point, u) - motion_lag[point]
        _backward(factors, 0, split, u)

        outside = 0
        for i in range(n):
            outside += not abs(u[i]) <= equations.limits[i]
        if outside:
            return row - 1, PAST_LIMIT
        for i in range(n):
            v[i] = to_velocity * u[i] - velocity_lag[i]
            b[i] = to_balanced * u[i] - balanced_lag[i]
            acceleration[i] = (1 + alpha) * b[i] - alpha * b0[i]
        for spring in range(count):
            x, y, change = motion[2 * spring], motion[2 * spring + 1], factors.spring_change
            forces[2 * spring] -= change[spring, 0, 0] * x + change[spring, 0, 1] * y
            forces[2 * spring + 1] -= change[spring, 1, 0] * x + change[spring, 1, 1] * y
        for point in range(points):
            past[2, point], past[1, point], past[0, point] = past[1, point], past[0, point], motion[point]
        for pattern in range(load_factors.shape[1]):
            states[row, 3 * n + points + pattern] = load_factors[row, pattern]
    return len(states) - 1, DONE
