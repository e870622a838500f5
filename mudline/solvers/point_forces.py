"""The time loop's nonlinear forces: those of springs, drag points and the damper, for a trial motion.

A motion or a force has the first axes in its first half, and the second axes in the other. Among the stiff points, the
springs come first.
"""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy import uint64 as index

from mudline.arrays import Floats, Integers
from mudline.kernels.compiled import inlined
from mudline.kernels.lanes import LANES, copy, exceeding, lanes_of, load, root, size_of, store, total
from mudline.solvers.springs import Sliders, SpringTables
from mudline.solvers.system import Damper

# The rows of `lines`, which keeps each spring's present segment at hand, and the size of its table's force.
_LOW, _HIGH, _INTERCEPT, _SLOPE, _FIRST_SLOPE, _IS_PLAIN, _IS_ONE_SIDED, _FORCE = range(8)
# A scaled spring has the size of the force that scales it, and any other has 1.
_IS_SCALED, _SCALE, LINES = range(8, 11)


@inlined
def _find_segment(
    springs: SpringTables, spring: int, deflection: float, segments: Integers, lines: Floats
) -> None:
    """Walk from the spring's last segment."""
    segment = index(segments[spring])
    while deflection >= springs.knots[spring, segment + index(1)] and deflection < np.inf:
        segment += index(1)
    while deflection < springs.knots[spring, segment]:
        segment -= index(1)
    segments[spring] = segment
    lines[_LOW, spring], lines[_HIGH, spring] = (
        springs.knots[spring, segment],
        springs.knots[spring, segment + index(1)],
    )
    lines[_INTERCEPT, spring], lines[_SLOPE, spring] = (
        springs.intercept[spring, segment],
        springs.slope[spring, segment],
    )


@inlined
def first_lines(springs: SpringTables, segments: Integers, lines: Floats) -> None:
    """A plain spring is one whose table gives its force as it stands."""
    for spring in range(lines.shape[1]):
        lines[_HIGH, spring], lines[_SCALE, spring] = np.inf, 1.0
    for pair in range(len(springs.scaled)):
        lines[_IS_SCALED, springs.scaled[pair, 0]] = 1.0
    for spring in range(len(segments)):
        _find_segment(springs, spring, 0.0, segments, lines)
        first = lines[_FIRST_SLOPE, spring] = springs.slope[spring, 0]
        lines[_IS_PLAIN, spring] = springs.initial[spring] == first and not springs.hysteretic[spring]
        lines[_IS_ONE_SIDED, spring] = springs.one_sided[spring]


@inlined
def spring_forces(
    springs: SpringTables, segments: Integers, lines: Floats, motion: Floats, forces: Floats
) -> float:
    """How far the tables fall short of their first slopes; returns the summed size of the elastic forces."""
    size, count, second = lanes_of(0.0), lines.shape[1], len(motion) // 2
    for at in range(0, count, LANES):
        x, y = load(motion, at), load(motion, second + at)
        deflection = root(x * x + y * y)
        low, high = load(lines, _LOW * count + at), load(lines, _HIGH * count + at)
        left = exceeding(low, deflection) | (exceeding(high, deflection) ^ index(2**LANES - 1))
        store(forces, at, deflection)
        while left:
            spring = at + int(np.int64(trailing_zeros(left)))
            if spring < len(segments):
                _find_segment(springs, spring, forces[spring], segments, lines)
            left &= left - index(1)
        secant = load(lines, _SLOPE * count + at) + load(lines, _INTERCEPT * count + at) / (
            deflection + 1e-300
        )
        secant = secant - secant * load(lines, _IS_ONE_SIDED * count + at) * (x < 0.0)
        lost = load(lines, _FIRST_SLOPE * count + at) - secant
        store(forces, at, lost * x)
        store(forces, second + at, lost * y)
        store(lines, _FORCE * count + at, size_of(secant * deflection))
        size += load(lines, _IS_PLAIN * count + at) * secant * deflection
    return total(size)


@inlined
def slide(
    springs: SpringTables,
    segments: Integers,
    lines: Floats,
    sliders: Sliders,
    tried: Floats,
    motion: Floats,
    forces: Floats,
) -> float:
    """The same for the hysteretic springs. `tried` receives the centres that this motion would leave."""
    size, (centres, moved), second = 0.0, sliders, index(len(motion) // 2)
    for spring in range(index(len(segments) if centres.size else 0)):
        if not springs.hysteretic[spring]:
            continue
        x, y = motion[spring], motion[second + spring]
        lost_x = lost_y = 0.0
        for slider in range(index(max(moved[spring], segments[spring]))):
            knot = slider + index(1)
            centre_x, centre_y = centres[spring, slider, 0], centres[spring, slider, 1]
            stretch_x, stretch_y, radius = x - centre_x, y - centre_y, springs.knots[spring, knot]
            square = stretch_x * stretch_x + stretch_y * stretch_y
            if square > radius * radius:
                slip = 1 - radius / np.sqrt(square)
                centre_x, centre_y = centre_x + slip * stretch_x, centre_y + slip * stretch_y
            tried[spring, slider, 0], tried[spring, slider, 1] = centre_x, centre_y
            stiffness = springs.slope[spring, slider] - springs.slope[spring, knot]
            lost_x, lost_y = lost_x + stiffness * centre_x, lost_y + stiffness * centre_y
        forces[spring], forces[second + spring] = lost_x, lost_y
        first = lines[_FIRST_SLOPE, spring]
        lines[_FORCE, spring] = np.sqrt((first * x - lost_x) ** 2 + (first * y - lost_y) ** 2)
        size += lines[_FORCE, spring] if springs.initial[spring] > 0 else 0.0
    return size


@inlined
def commit(springs: SpringTables, segments: Integers, tried: Floats, sliders: Sliders) -> None:
    centres, moved = sliders
    for spring in range(index(len(segments) if centres.size else 0)):
        if springs.hysteretic[spring]:
            moved[spring] = max(moved[spring], segments[spring])
            first = 2 * centres.shape[1] * np.int64(spring)
            copy(tried, first, centres, first, 2 * moved[spring])


@inlined
def scale_springs(scaled: Integers, lines: Floats, motion: Floats, forces: Floats) -> float:
    """Turn the scaled springs' entries from their tables' into their own; returns their summed size."""
    size, count, second = lanes_of(0.0), lines.shape[1], len(motion) // 2
    for pair in range(len(scaled)):
        lines[_SCALE, index(scaled[pair, 0])] = lines[_FORCE, index(scaled[pair, 1])]
    for at in range(0, count if len(scaled) else 0, LANES):
        scale, is_scaled = load(lines, _SCALE * count + at), load(lines, _IS_SCALED * count + at)
        first = is_scaled * load(lines, _FIRST_SLOPE * count + at)
        for axis in (at, second + at):
            store(forces, axis, scale * (load(forces, axis) - first * load(motion, axis)))
        size += is_scaled * scale * load(lines, _FORCE * count + at)
    return total(size)


@inlined
def add_changes(change: Floats, sign: float, motion: Floats, forces: Floats) -> None:
    """`change` has a row for each entry of the springs' symmetric tangents: the first, the mixed and the second."""
    second, count = len(motion) // 2, change.shape[1]
    for at in range(0, count, LANES):
        x, y, mixed = sign * load(motion, at), sign * load(motion, second + at), load(change, count + at)
        store(forces, at, load(forces, at) + load(change, at) * x + mixed * y)
        store(forces, second + at, load(forces, second + at) + mixed * x + load(change, 2 * count + at) * y)


@inlined
def drag_forces(flow: Floats, velocity: Floats, forces: Floats) -> float:
    """`flow` has a row for each of a drag point's five numbers. Returns the forces' summed size."""
    size, count = lanes_of(0.0), flow.shape[1]
    for at in range(0, count, LANES):
        x = load(flow, count + at) - load(velocity, at)
        y = load(flow, 2 * count + at) - load(velocity, count + at)
        speed, given_x, given_y = root(x * x + y * y), load(flow, 3 * count + at), load(flow, 4 * count + at)
        pull = load(flow, at) * speed
        store(forces, at, given_x + pull * x)
        store(forces, count + at, given_y + pull * y)
        size += pull * speed + size_of(given_x) + size_of(given_y)
    return total(size)


@inlined
def damp(damper: Damper, damping: Floats, row: int, velocity: Floats, forces: Floats) -> float:
    """Set the damper's forces, less their usual part; returns their summed size."""
    size, (rows, usual) = 0.0, damper
    for i in range(len(rows)):
        force = 0.0
        for j in range(len(rows)):
            force += damping[row, i, j] * velocity[index(rows[j])]
        forces[index(rows[i])] = usual[i] * velocity[index(rows[i])] - force
        size += abs(force)
    return size
