"""Drives the compiled time loop through a schedule, and steps in when its iteration stalls."""

from collections.abc import Generator, Iterator
from contextlib import closing
from copy import deepcopy
from functools import cache
from itertools import cycle, pairwise
from typing import Any, NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.kernels.compiled import with_pieces
from mudline.kernels.lanes import aligned
from mudline.solvers.ahead import ahead, gains_from_threads
from mudline.solvers.condensation import condensed
from mudline.solvers.observer import STEPS
from mudline.solvers.schedule import Schedule
from mudline.solvers.springs import loaded_from_rest, respond
from mudline.solvers.stepping import DONE, PAST_LIMIT, Factors, advance
from mudline.solvers.sweeps import Sweeps
from mudline.solvers.system import Breakdown, Loading, Sample, System

BLOCK_BYTES = 6_000_000
MOST_REFACTORS = 4
MOST_HALVINGS = 10

SLOW, SAMPLED_STATES = 3, 12
"""More iterations a step than this show soil that works far from its initial slope."""

SLOWER = 1.2
"""After one retuning, another is tried only when the iterations have grown by this factor."""

HALVED_ALPHA = -1 / 3
"""HHT's alpha inside a halved step. Changing the step at every impact pumps energy into modes too fast for
it to follow, and this takes it out again. Newmark, which was asked not to damp, stays as it is."""


DRIFT = 0.05
"""A coupled source's mass is factored again when it has changed by this fraction, as pitching blades make it."""


@cache
def _loop_with(begin: Any, end: Any) -> Any:
    return with_pieces(advance, begin_step=begin, end_step=end)


def _tangents(factors: Factors, springs: int) -> Floats:
    return np.asarray(factors.spring_change[[[0, 1], [1, 2]], :springs].transpose(2, 0, 1))


class Block(NamedTuple):
    """Successive states, a row each, with columns as in `Integrator.columns`. Valid until the next block.

    `first` is the schedule's index of the first row, or None for a state inside a halved step. `loads` are those of
    the whole span of steps that the block lies in.
    """

    time: Floats
    states: Floats
    first: int | None
    loads: Sample | None = None


class Integrator:
    """Newmark's average acceleration (alpha = 0) or HHT, with beta and gamma that keep second order.

    The effective stiffness is factored once for each step size, with the springs' initial slopes.
    If the iteration is slow, it is factored again with their mean slopes, but ever more rarely.
    When it stalls, it is factored again with their tangents; if that fails, the step is halved.
    """

    def __init__(self, system: System, loading: Loading, alpha: float, shortest_step: float = 0.0) -> None:
        """Given its `shortest_step`, a run condenses the nodes that are too stiff to vibrate in it."""
        self.alpha, self.sample, self.springs = alpha, loading.sample, system.springs
        smaller = condensed(system, loading, shortest_step)
        self._sweeps = sweeps = Sweeps(smaller.system, smaller.loading)
        self.order, self.size, self.columns = sweeps.order, len(system.limits), smaller.kept[sweeps.columns]
        """For each column of a block, its place in [u, v, b, spring forces, drag forces, load factors]."""
        self.expansion = smaller.expansion[:, sweeps.columns]
        """Gives that whole state from a row of a block."""
        self.shapes = smaller.shapes[:, sweeps.columns]
        """The same without the condensed nodes' local deflection. It is the motion whose energy is balanced."""
        self.refactors = self.halvings = self._steps_taken = self._retuned_at = 0
        self._usual = 1.0
        """The iterations a step in the first block after `_retune`."""
        source = loading.coupled
        self._loop: Any = _loop_with(source.begin, source.end) if source else advance
        self._source = source.state if source else None
        self._factors: dict[tuple[float, float], Factors] = {}
        self._acceleration = aligned(len(sweeps.equations.limits))
        self._sliders = loaded_from_rest(self.springs, np.zeros(system.spring_motion.shape[0]))

    def run(self, schedule: Schedule, start: Floats) -> Generator[Block, None, None]:
        """Step from a state in equilibrium, which is the first block, reached by loading from rest.

        With a second core, the loads are made ahead of the steps, and the steps ahead of their reader. The calls are
        the same, in the same order. A coupled source is not stepped ahead, because the reader may look at its states.
        """
        threaded = gains_from_threads(len(schedule.steps))
        blocks = self._blocks(schedule, start[self.columns], threaded)
        return ahead(blocks) if threaded and self._source is None else blocks

    def _blocks(self, schedule: Schedule, start: Floats, threaded: bool) -> Generator[Block, None, None]:
        size, longest = len(self.order), STEPS * int(np.clip(BLOCK_BYTES // (STEPS * start.nbytes), 1, 31))
        rooms = cycle(np.tile(start, (1 + threaded, min(longest, len(schedule.steps)) + 1, 1)))
        self._acceleration[:size] = start[2 * size : 3 * size]
        self._sliders = loaded_from_rest(self.springs, self._spring_motion(start))
        yield Block(schedule.time[:1], start[None], 0)
        ends = [*(np.flatnonzero(np.diff(schedule.steps)) + 1).tolist(), len(schedule.steps)]
        spans = [
            (first, min(first + longest, end))
            for begin, end in pairwise([0, *ends])
            for first in range(begin, end, longest)
        ]
        made = (
            self.sample(schedule.time[first : last + 1], schedule.edges(first, last)) for first, last in spans
        )
        # A sample lasts only until the next is made, so the thread hands over copies.
        with closing(ahead(deepcopy(each) for each in made) if threaded else made) as sampled:
            for (first, last), loads, states in zip(spans, sampled, rooms, strict=False):
                time, states[0] = schedule.time[first : last + 1], start
                yield from self._steps(float(schedule.steps[first]), time, loads, states[: len(time)], first)
                start = states[last - first]

    def _steps(self, step: float, time: Floats, loads: Sample, states: Floats, first: int) -> Iterator[Block]:
        """Fill the rows after the first, and hand over each run of them as soon as it is good."""
        row = 0
        while row < len(time) - 1:
            done, status = self._advance(step, 0, loads.rows(slice(row, None)), states[row:])
            if done:
                new = slice(row + 1, row + done + 1)
                yield Block(time[new], states[new], first + row + 1, loads)
            row += done
            if status != DONE:
                pair = slice(row, row + 2)
                for inner in self._rescue(status, step, time[pair], loads.rows(pair), states[pair], 0):
                    yield inner._replace(loads=loads)
                row += 1
                yield Block(time[row : row + 1], states[row : row + 1], first + row, loads)

    def _key(self, step: float, depth: int) -> tuple[float, float]:
        """The step and its alpha, after `depth` halvings."""
        return step, HALVED_ALPHA if depth and self.alpha else self.alpha

    def _advance(self, step: float, depth: int, loads: Sample, states: Floats) -> tuple[int, int]:
        if (key := self._key(step, depth)) in self._factors and self._source is not None:
            old, mass = self._factors[key], self._sweeps.equations.link.mass
            if abs(mass - old.linked_mass).max() > DRIFT * abs(mass).max():
                self._factors[key] = (
                    self._sweeps.factors(*key, _tangents(old, len(self.springs.knots))) or old
                )
        if key not in self._factors:
            initial = self._sweeps.factors(*key, np.zeros((0, 2, 2)))
            if initial is None:
                raise FloatingPointError("the effective stiffness is not positive definite")
            self._factors[key] = initial
        loads = Sample(
            *map(np.ascontiguousarray, (loads.factors, loads.drag.transpose(0, 2, 1), loads.damping))
        )
        memory = self._acceleration, self._sliders, self._source
        done, status, iterations = self._loop(
            self._sweeps.equations, self._factors[key], loads, states, *memory
        )
        self._steps_taken += done
        if done > SAMPLED_STATES:
            self._usual = self._usual or iterations / done
            slow = iterations > max(SLOW, SLOWER * self._usual) * done
            if slow and self._steps_taken > 2 * self._retuned_at:
                self._retune(key, states[: done + 1])
        return done, status

    def _retune(self, key: tuple[float, float], states: Floats) -> None:
        """Factor with each elastic spring's mean slope over these states. It speeds the iteration, and no more."""
        self._retuned_at, self._usual = self._steps_taken, 0.0
        sampled = states[:: len(states) // SAMPLED_STATES]
        change = np.mean([respond(self.springs, self._spring_motion(state))[1] for state in sampled], axis=0)
        change = np.maximum(change, -0.9 * self.springs.initial[:, None, None]) * np.eye(2)
        change[self.springs.hysteretic] = 0
        self._factors[key] = self._sweeps.factors(*key, change) or self._factors[key]

    def _rescue(
        self,
        status: int,
        step: float,
        time: Floats,
        loads: Sample,
        states: Floats,
        depth: int,
    ) -> Iterator[Block]:
        """Complete one step that failed, from the first of two rows to the second."""
        size, key = len(self.order), self._key(step, depth)
        for attempt in range(MOST_REFACTORS):
            tried = states[min(attempt, 1), :size]
            if status in (DONE, PAST_LIMIT) or not (abs(tried) < 1e50).all():
                break
            tangent = self._sweeps.factors(
                *key, respond(self.springs, self._spring_motion(tried), self._sliders)[1]
            )
            if tangent is None:
                break
            self._factors[key] = tangent
            self.refactors += 1
            _, status = self._advance(step, depth, loads, states)
        if status == DONE:
            return
        if status == PAST_LIMIT or depth == MOST_HALVINGS:
            displacement = self.shapes[: self.size, :size] @ states[0, :size]
            raise Breakdown("limit" if status == PAST_LIMIT else "no equilibrium", displacement, time=time[1])

        del self._factors[key]
        self.halvings += 1
        time, *halved = (np.stack([ends[0], ends.mean(axis=0), ends[1]]) for ends in (time, *loads))
        loads = Sample(*halved)
        inner = np.tile(states[0], (3, 1))
        for half in (slice(0, 2), slice(1, 3)):
            _, status = self._advance(step / 2, depth + 1, loads.rows(half), inner[half])
            if status != DONE:
                yield from self._rescue(
                    status, step / 2, time[half], loads.rows(half), inner[half], depth + 1
                )
            if half.start == 0:
                yield Block(time[1:2], inner[1:2], None)
        states[1] = inner[2]

    def _spring_motion(self, state: Floats) -> Floats:
        motion, size = self._sweeps.spring_motion, len(self.order)
        return np.asarray(motion @ np.pad(state[:size], (0, motion.shape[1] - size)))
