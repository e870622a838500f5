"""The free decay: pull the structure aside, let go, and measure how its first mode dies away."""

from math import isfinite
from numbers import Integral, Real

import numpy as np
from scipy.sparse import csr_array

from mudline.analyses.notices import notices
from mudline.analyses.statics import state_at_rest, steady_statement
from mudline.analyses.transient.energy_balance import DAMPERS, Balance, channels_of
from mudline.arrays import Floats
from mudline.case.fixity import held_statement
from mudline.case.rotor_statements import trim_statement
from mudline.case.schema import Case, refusal
from mudline.errors import AnalysisError, InputError, warn, warned
from mudline.model import extreme_values
from mudline.model.channels import build_outputs
from mudline.model.load_sources import Conditions, load_parts
from mudline.model.loading import Loads, Part, heading
from mudline.model.structure import diagnosis
from mudline.model.structure.assembly import build_model
from mudline.model.structure.natural_modes import solve_modes
from mudline.output.decay import Decay, Turns, damping_ratio
from mudline.solvers.cholesky import factor
from mudline.solvers.schedule import schedule
from mudline.solvers.system import Breakdown
from mudline.solvers.transient import Integrator

STEPS_PER_PERIOD = 200
MOST_CYCLES = 200
LONGEST_PERIOD = 5
"""How long to wait for each cycle, in periods of the structure at rest."""

LEAST_DAMPING = 1e-4
"""Below this ratio, too little energy is lost to say where it went."""

_TAKERS = {name: f"work_{name}" for name in ("structure", "soil", "water", "air")} | {"dampers": DAMPERS}


def decay(
    case: Case, displacement: float | None = None, direction: float | None = None, cycles: int = 10
) -> Decay:
    """Pull the top `displacement` metres from its static position towards `direction` (degrees), then release it.

    By default it is pulled downwind, or else along x, by a thousandth of its height above the mudline.
    """
    with notices(case):
        _check(displacement, direction, cycles)
        if not case.structure.column:
            raise refusal(
                case,
                "a free-decay test displaces the top of the column, and this structure has no column; add one",
                "structure",
                "column",
            )
        if displacement is None:
            displacement = (case.structure.top + case.site.depth) / 1000
        if direction is None:
            direction = case.wind.direction if case.wind else 0.0
        test = _Test(case, direction)
        turns, series = test.release(test.pull_to(displacement), cycles)
        amplitudes, periods, decrements = turns.cycles(cycles)
        if not len(periods):
            raise AnalysisError(
                "the structure creeps back without a whole cycle to measure, as it does above about 80 % of "
                "critical damping; check structure.damping and any dashpots"
            )
        if len(periods) < cycles:
            warn(
                "decay-died-out", f"the motion died out after {len(periods)} of the {cycles} cycles asked for"
            )
        if case.structure.dampers:
            warn(
                "decay-with-dampers",
                "a tuned damper splits the first mode into two modes that beat, so the cycles differ and the "
                "overall figures depend on how many are measured; mudline modes gives each mode's frequency "
                "and damping",
            )
        ratio = float(damping_ratio(decrements.mean()))
        shares = _shares(turns, len(periods), series) if ratio > LEAST_DAMPING else {}
        if not shares:
            warn(
                "decay-undamped",
                "too little energy is lost to divide the damping between its sources; give structure.damping",
            )
        return Decay(
            frequency=float(1 / periods.mean()),
            damping_ratio=ratio,
            shares=shares,
            amplitudes=amplitudes,
            frequencies=1 / periods,
            damping_ratios=damping_ratio(decrements),
            displacement=float(displacement),
            direction=float(direction),
            time=np.array(turns.time),
            sway=series["sway"],
            includes=steady_statement(case, "weight and buoyancy", "Left out")
            + f"{trim_statement(case, True)} {held_statement(case)}",
            warnings=warned(),
        )


def _check(displacement: object, direction: object, cycles: object) -> None:
    def is_number(value: object) -> bool:
        return isinstance(value, Real) and not isinstance(value, bool) and isfinite(value)

    if displacement is not None and not (is_number(displacement) and displacement >= 1e-6):  # type: ignore[operator]
        raise InputError(
            f"displacement: {displacement!r} cannot be used; give at least 1e-6 m, and set its sense with "
            "direction"
        )
    if direction is not None and not is_number(direction):
        raise InputError(f"direction: {direction!r} cannot be used; give an angle from x in degrees")
    if not (is_number(cycles) and isinstance(cycles, Integral) and 1 <= int(cycles) <= MOST_CYCLES):
        raise InputError(f"cycles: {cycles!r} cannot be used; give a whole number from 1 to {MOST_CYCLES}")


class _Test:
    """The pull is shaped as the first mode's inertia, so that letting go hardly stirs the other modes.

    That is the mode of the structure's own mass. Dampers are not pulled, and start with no stroke.
    """

    def __init__(self, case: Case, direction: float) -> None:
        self.model = build_model(case)
        model, frame = self.model, self.model.frame
        self.rayleigh = solve_modes(model, 1).rayleigh
        self.system = system = model.system(self.rayleigh)
        parts = load_parts(model, Conditions(), without=["slam"])
        outputs = build_outputs(model, Loads(frame, parts), None)
        rows = outputs.matrix[[outputs.channels[f"top_displacement_{axis}"] for axis in "xy"]]
        self.top = heading(direction) @ rows[:, : len(system.limits)].toarray()

        # A few inverse iterations lose the higher modes, and keep the heading between two that nearly tie.
        stiffness = factor(system.stiffness)
        if stiffness is None:
            raise diagnosis.ill_conditioned()
        shape, self.mass = stiffness.solve(self.top), frame.assemble(model.slots.own_mass)
        for _ in range(4):
            shape = stiffness.solve(self.mass @ shape)
            shape /= self.top @ shape
        self.shape, self.modal_mass = shape, float(shape @ (self.mass @ shape))
        self.omega = float(np.sqrt(shape @ (system.stiffness @ shape) / self.modal_mass))

        def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
            factors[:] = self.pull

        self.pull = 0.0
        pattern = csr_array((model.slots.own_mass @ (frame.gather @ shape))[None])
        self.loads = Loads(frame, [*parts, Part(fill, patterns=pattern)])
        self.rest = self._held(0.0)

    def _held(self, pull: float) -> Floats:
        self.pull = pull
        try:
            return state_at_rest(self.model, self.system, self.loads.loading, np.array([0.0, 1.0]))
        finally:
            self.pull = 0.0

    def pull_to(self, displacement: float) -> Floats:
        """The state that holds the top there: secant steps on the pull, kept within a bracket."""
        low, high, before, reached = 0.0, np.inf, (0.0, 0.0), 0.0
        pull, failures = self.omega**2 * displacement, 0
        for _ in range(40):
            try:
                state = self._held(pull)
            except AnalysisError:
                if (failures := failures + 1) > 8:
                    break
                high, pull = pull, (low + pull) / 2
                continue
            moved = float(self.top @ (state - self.rest)[: len(self.top)])
            if abs(moved - displacement) < 1e-5 * displacement:
                outputs = build_outputs(self.model, self.loads, None)
                values = outputs.of(state)
                extreme_values.near_failure(self.model, outputs, values, values)
                return state
            low, high, reached = (pull, high, moved) if moved < displacement else (low, pull, reached)
            secant = pull + (displacement - moved) * (pull - before[0]) / (moved - before[1] or np.nan)
            before, pull = (pull, moved), secant if low < secant < high else min((low + high) / 2, 2 * pull)
        held = f"it held at {reached:.3g} m, so " if reached else ""
        raise AnalysisError(
            f"the soil or the structure fails before the top is displaced by {displacement:g} m; {held}give a "
            "smaller displacement"
        )

    def release(self, held: Floats, cycles: int) -> tuple[Turns, dict[str, Floats]]:
        """The turns of the first mode; and the energy channels, the sway and the mode's restoring force.

        All are taken about the static state, which nets out what the steady loads do.
        """
        system, size, case = self.system, len(self.top), self.model.case
        start = held.copy()
        frame, released = self.model.frame, self.shape.copy()
        # At first no force acts on a damper, so its mass stays behind.
        released[frame.strokes] = -frame.at_nodes(self.shape)[list(frame.carriers), :2].ravel()
        start[2 * size : 3 * size], start[-1] = -held[-1] * released, 0.0
        integrator = Integrator(system, self.loads.loading, case.solver.hilber_alpha)
        balance = Balance(self.model, self.loads, self.rayleigh, integrator)
        rows = np.zeros((3, len(start)))
        rows[:, :size] = self.mass @ self.shape / self.modal_mass, self.top, system.stiffness @ self.shape
        rows[2, 3 * size : 3 * size + system.spring_motion.shape[0]] = -(system.spring_motion @ self.shape)
        rows, rest = rows[:, integrator.columns], self.rest[integrator.columns]
        step = 2 * np.pi / self.omega / STEPS_PER_PERIOD
        steps = LONGEST_PERIOD * (cycles + 1) * STEPS_PER_PERIOD
        turns, pieces = Turns(), []
        try:
            for block in integrator.run(schedule(step * steps, step, np.zeros(steps, int)), start):
                states = block.states - rest
                signals = rows @ states.T
                turns.add(block.time, signals[0])
                pieces.append(np.vstack([signals[1:], balance.read(states)]))
                if turns.faded or len(turns.times) >= 2 * cycles + 2:
                    break
        except Breakdown as breakdown:
            raise diagnosis.broke_down(self.model.layout, breakdown) from None
        return turns, dict(
            zip(("sway", "restoring", *channels_of(case, self.loads)), np.hstack(pieces), strict=True)
        )


def _shares(turns: Turns, cycles: int, series: dict[str, Floats]) -> dict[str, float]:
    """Between two moments when the restoring force is zero, so that what the soil only stores drops out."""
    time, ends = np.array(turns.time), []
    for swing in (0, 2 * cycles):
        within = (turns.times[swing] <= time) & (time <= turns.times[swing + 1])
        ends.append(np.interp(0, np.maximum.accumulate(-series["restoring"][within]), time[within]))
    lost = {name: -series[channel] for name, channel in _TAKERS.items() if channel in series}
    lost["numerical"] = series["energy_residual"]
    taken = {name: float(np.diff(np.interp(ends, time, values))[0]) for name, values in lost.items()}
    return {name: energy / sum(taken.values()) + 0.0 for name, energy in taken.items()}
