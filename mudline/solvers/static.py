"""Nonlinear statics: Newton's method with a line search, and smaller load steps where that fails."""

import numpy as np
from scipy.sparse import csc_array, csr_array
from scipy.sparse.linalg import splu

from mudline.arrays import Floats
from mudline.reuse import remembered
from mudline.solvers.cholesky import factor
from mudline.solvers.springs import respond, scaling_stiffness, spring_stiffness
from mudline.solvers.system import Breakdown, System

TOLERANCE = 1e-9
MOST_ITERATIONS = 40
SMALLEST_STEP = 1e-3


@remembered
def equilibrium(system: System, load: Floats) -> Floats:
    """The displacements under a load, on a stable path from rest."""
    displacement = np.zeros_like(load)
    carried, step = 0.0, 1.0
    while carried < 1:
        share = min(carried + step, 1.0)
        found = _newton(system, share * load, displacement)
        if found is not None:
            displacement, carried, step = found, share, 1.5 * step
        elif (step := (share - carried) / 2) < SMALLEST_STEP * max(carried, 1e-9):
            at_limit = (abs(displacement) > 0.95 * system.limits).any()
            raise Breakdown("limit" if at_limit else "no equilibrium", displacement, share=carried)
    return displacement


def _newton(system: System, load: Floats, displacement: Floats) -> Floats | None:
    """The equations are linear but for the springs, so it is their forces that must settle."""
    points, slopes = system.spring_motion, np.repeat(system.springs.initial, 2)
    for _ in range(MOST_ITERATIONS):
        motion = points @ displacement
        shortfall, change = respond(system.springs, motion)
        tangent = factor(symmetric := system.stiffness + spring_stiffness(points, change))
        stable = tangent is not None
        if not stable:
            # An iterate may stray where the springs are flat or falling. Their secants lead back.
            change = secant_changes(shortfall, motion)
            tangent = factor(system.stiffness + spring_stiffness(points, change))
        if tangent is None:
            return None
        offset: Floats = shortfall + _times(change, motion)
        target = tangent.solve(load + points.T @ offset)
        if not (abs(target) < 1e50).all():
            return None
        if stable and len(system.springs.scaled):
            target, offset = _with_scaling(system, load, displacement, symmetric, target, offset)
        motion = points @ target
        shortfall, _ = respond(system.springs, motion)
        allowed = TOLERANCE * abs(slopes * motion - shortfall).sum() + 1e-14 * slopes @ abs(motion)
        if abs(shortfall - offset + _times(change, motion)).sum() <= allowed:
            return target if stable and (abs(target) <= system.limits).all() else None
        displacement = _line_search(system, load, displacement, target - displacement)
        if (abs(displacement) > 10 * system.limits).any():
            return None
    return None


def _with_scaling(
    system: System, load: Floats, start: Floats, symmetric: csr_array, target: Floats, offset: Floats
) -> tuple[Floats, Floats]:
    """Correct a Newton step that held the scaled springs' scales fixed, if it then still leads downhill."""
    points = system.spring_motion
    scaling = csr_array(scaling_stiffness(system.springs, points @ start) @ points)
    residual = load + points.T @ offset - symmetric @ start
    try:
        step = splu(csc_array(symmetric + points.T @ scaling)).solve(residual)
    except RuntimeError:
        return target, offset
    return (start + step, offset - scaling @ step) if step @ residual > 0 else (target, offset)


def _line_search(system: System, load: Floats, start: Floats, step: Floats) -> Floats:
    """Go along the step until the potential energy stops falling, or to its end."""
    origin, direction = system.spring_motion @ start, system.spring_motion @ step
    at_start, curvature = step @ (system.stiffness @ start - load), step @ (system.stiffness @ step)

    def slope(share: float) -> float:
        shortfall, _ = respond(system.springs, origin + share * direction)
        return float(at_start + share * curvature - direction @ shortfall)

    flat = 0.1 * abs(slope(0))
    low, share, high = 0.0, 1.0, 1.0
    for _ in range(60):
        here = slope(share)
        if abs(here) <= flat or (here < 0 and share == 1):
            break
        low, high = (share, high) if here < 0 else (low, share)
        share = (low + high) / 2
    return start + share * step


def secant_changes(shortfall: Floats, motion: Floats) -> Floats:
    lost, squares = (shortfall * motion).reshape(-1, 2).sum(axis=1), (motion**2).reshape(-1, 2).sum(axis=1)
    return -(lost / np.where(squares > 0, squares, 1))[:, None, None] * np.eye(2)


def _times(blocks: Floats, motion: Floats) -> Floats:
    return (blocks @ motion.reshape(-1, 2, 1)).ravel()
