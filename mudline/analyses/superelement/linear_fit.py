"""What a superelement takes from a run: loads on the substructure at rest, and linear laws for its soil and drag."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array, vstack

from mudline.analyses.superelement.substructure import Substructure
from mudline.analyses.transient.followers import Follower, Setting, Stretch
from mudline.arrays import Floats
from mudline.model.structure.inertia import weight
from mudline.output.spool import Spool
from mudline.solvers.linearisation import linear_springs
from mudline.solvers.springs import spring_stiffness
from mudline.solvers.system import Sample, drag_at_rest

_BLOCK_ROWS = 2000
_UNEXCITED = 1e-3
"""A spring's direction with less than about this fraction of its variance has too little motion to be fitted."""


class LinearSoil(NamedTuple):
    """On the free degrees of freedom: the change from the stiffness at rest, the dashpots for hysteresis,
    and the constant load that keeps the mean forces. `misfit` is the root mean square of the force that they miss,
    over that of the force's variation. Each spring's squares are weighted by its flexibility at rest.
    """

    softening: csr_array
    damping: csr_array
    offset: Floats
    misfit: float


class LinearFit(Follower):
    """Means are taken over time, after the ramp. `first` is the displacement at time 0."""

    reads_whole_state = True

    def __init__(self, part: Substructure, scratch: Path) -> None:
        self._part, self._scratch, self._time = part, scratch, 0.0
        self._sample: Sample | None = None

    def start(self, run: Setting) -> None:
        self.run, part, model, loads = run, self._part, run.model, run.loads
        size, self._springs = len(model.frame.free), csr_array(model.springs.motion @ model.frame.gather)
        springs, drags = self._springs.shape[0], loads.drag_motion.shape[0]
        state = run.integrator.expansion
        self._displacement, velocity = state[:size], state[size : 2 * size]
        self._applied = state[3 * size + springs :]
        motion, initial = self._springs @ self._displacement, np.repeat(model.springs.tables.initial, 2)
        force = diags_array(initial) @ motion - state[3 * size : 3 * size + springs]
        self._soil = vstack([motion, force, self._springs @ velocity], "csr")
        self._sums, self._products = np.zeros((springs // 2, 6)), np.zeros((springs // 2, 6, 6))

        # The first pattern is the steady load, whose weight has a place of its own in the superelement.
        steady = csr_array((model.steady_load - weight(model.case, model.layout, model.wetted))[None])
        on_slots = vstack([loads.drag_motion, steady, loads.patterns[1:]], "csr")
        water = 1.0 * (np.array(loads.sources) == "water")
        on_free = csr_array(
            diags_array(water) @ on_slots @ part.with_rigid_tower
            + diags_array(1 - water) @ on_slots @ part.gather
        )
        self._loaded = np.unique(on_free.nonzero()[1])
        self._spread, self._drag = csr_array(on_free[:, self._loaded].T), csr_array(on_free[:drags])
        self._velocity = loads.loading.drag_motion @ velocity
        self._slopes = np.zeros((drags // 2, 2, 2))
        self._spool = Spool(len(self._loaded), len(run.times), self._scratch)
        self._steps = np.gradient(run.times)

    def follow(self, stretch: Stretch) -> None:
        if (first := stretch.block.first) is None:
            return
        states, count = stretch.block.states.T, len(stretch.block.time)
        soil = (self._soil @ states).reshape(3, -1, 2, count).transpose(1, 0, 2, 3).reshape(-1, 6, count)
        if stretch.block.loads is None:
            self.first: Floats = self._displacement @ states[:, 0]
            self._origin = soil[:, :, :1]  # Sums about the start keep a small variance clear of rounding.
            self._spool.add(self._spread @ (self._applied @ states))
            return
        if stretch.block.loads is not self._sample:
            self._sample, self._sampled_from = stretch.block.loads, first - 1
        factors, drag, _ = stretch.block.loads.rows(slice(row := first - self._sampled_from, row + count))
        at_rest = drag_at_rest(drag.reshape(-1, 5)).reshape(count, -1)
        self._spool.add(self._spread @ np.hstack([at_rest, factors]).T)

        steps = self._steps[first : first + count] * (np.arange(count) >= stretch.skipped)
        soil = soil - self._origin
        self._time += steps.sum()
        self._sums += soil @ steps
        self._products += (soil * steps) @ soil.mT
        flow = drag[:, :, 1:3].transpose(1, 2, 0) - (self._velocity @ states).reshape(-1, 2, count)
        speed, weights = np.hypot(flow[:, 0], flow[:, 1]), drag[:, :, 0].T * steps
        self._slopes += (weights * speed).sum(axis=1)[:, None, None] * np.eye(2)
        self._slopes += (flow * (weights / np.where(speed > 0, speed, 1))[:, None]) @ flow.mT

    def drag_damping(self) -> csr_array:
        """The mean slope of c |w| w against the relative flow w. It holds for a structure slower than the flow."""
        return spring_stiffness(self._drag, self._slopes / self._time)

    def soil(self, at_rest: bool) -> LinearSoil:
        """Each spring gets the symmetric stiffness that fits its force best, in least squares about the mean.

        That is the tangent for a small motion about a mean load, and close to the secant for a large motion about none.
        A direction that hardly moved keeps the slope of the stochastic linearisation.
        """
        tables, shift = self.run.model.springs.tables, self._sums / self._time
        mean = self._origin[:, :, 0] + shift
        covariance = self._products / self._time - shift[:, :, None] * shift[:, None]
        initial: Floats = tables.initial[:, None, None] * np.eye(2)
        slope, dashpots = initial, np.zeros_like(initial)
        if len(mean) and not at_rest:
            moved = covariance[:, :2, :2]
            slope = linear_springs(tables, mean[:, :2], moved).slope
            variances, axes = np.linalg.eigh(moved)
            missed = axes.mT @ (covariance[:, 2:4, :2] - slope @ moved) @ axes
            floor = _UNEXCITED * abs(variances).sum(axis=1) + 1e-10 * (mean[:, :2] ** 2).sum(axis=1) + 1e-24
            divisor = variances[:, :, None] + variances[:, None] + floor[:, None, None]
            slope = slope + axes @ ((missed + missed.mT) / divisor) @ axes.mT
            power = _trace(covariance[:, 2:4, 4:] - slope @ covariance[:, :2, 4:]).clip(0) * tables.hysteretic
            dashpots = (power / (_trace(covariance[:, 4:, 4:]) + 1e-24))[:, None, None] * np.eye(2)
        residual = np.concatenate([-slope, np.broadcast_to(np.eye(2), slope.shape), -dashpots], axis=2)
        flexibility = np.divide(1, tables.initial, out=np.zeros(len(mean)), where=tables.initial > 0)
        error = flexibility @ _trace(residual @ covariance @ residual.mT).clip(0)
        varying = flexibility @ (_trace(covariance[:, 2:4, 2:4]) + 1e-10 * (mean[:, 2:4] ** 2).sum(axis=1))
        offset = (slope @ mean[:, :2, None])[:, :, 0] - mean[:, 2:4]
        return LinearSoil(
            spring_stiffness(self._springs, slope - initial),
            spring_stiffness(self._springs, dashpots),
            self._springs.T @ offset.ravel(),
            float(np.sqrt(error / varying)) if varying > 0 else 0.0,
        )

    def forcing(self, shapes: Floats, offset: Floats) -> Iterator[Floats]:
        """Blocks of rows, each of a time and its reduced loads. They can be read once."""
        table, times = self._spool.table(), self.run.times
        for start in range(0, len(times), _BLOCK_ROWS):
            rows = slice(start, start + _BLOCK_ROWS)
            yield np.column_stack([times[rows], table[:, rows].T @ shapes[self._loaded] + offset @ shapes])


def _trace(blocks: Floats) -> Floats:
    return np.asarray(blocks[:, 0, 0] + blocks[:, 1, 1])
