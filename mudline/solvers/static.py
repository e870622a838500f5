"""Nonlinear statics: Newton's method, with the load applied in smaller steps where it fails."""

import numpy as np

from mudline.arrays import Floats
from mudline.solvers.cholesky import factor
from mudline.solvers.springs import respond, spring_stiffness
from mudline.solvers.system import Breakdown, System

TOLERANCE = 1e-11
MOST_ITERATIONS = 40
SMALLEST_STEP = 1e-3


def equilibrium(system: System, load: Floats) -> Floats:
    """The displacements under a load, on a stable path from rest."""
    displacement = np.zeros_like(load)
    carried, step = 0.0, 1.0
    while carried < 1:
        share = min(carried + step, 1.0)
        found = _newton(system, share * load, displacement)
        if found is not None and (abs(found) <= system.limits).all():
            displacement, carried = found, share
        elif (step := step / 2) < SMALLEST_STEP * max(carried, 1e-9):
            raise Breakdown("no equilibrium" if found is None else "limit", displacement, share=carried)
    return displacement


def _newton(system: System, load: Floats, displacement: Floats) -> Floats | None:
    """The equations are linear but for the springs, so it is their forces that must settle."""
    points = system.spring_motion
    motion = points @ displacement
    shortfall, change = respond(system.springs, motion)
    for _ in range(MOST_ITERATIONS):
        tangent = factor(system.stiffness + spring_stiffness(points, change))
        if tangent is None:
            return None
        offset = shortfall + _times(change, motion)
        displacement = tangent.solve(load + points.T @ offset)
        if not (abs(displacement) < 1e50).all():
            return None
        motion = points @ displacement
        assumed = offset - _times(change, motion)
        shortfall, change = respond(system.springs, motion)
        size = np.repeat(system.springs.slope[:, 0], 2) @ abs(motion) + abs(shortfall).sum()
        if abs(shortfall - assumed).sum() <= TOLERANCE * size:
            return displacement
    return None


def _times(blocks: Floats, motion: Floats) -> Floats:
    return (blocks @ motion.reshape(-1, 2, 1)).ravel()
