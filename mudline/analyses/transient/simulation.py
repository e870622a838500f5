"""The run in time."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from mudline.analyses.checks.vortex_shedding import check_shedding, lock_in_warnings
from mudline.analyses.notices import notices
from mudline.analyses.statics import state_at_rest
from mudline.analyses.transient import storage, timing
from mudline.analyses.transient.followers import (
    Checks,
    Energy,
    Follower,
    PeakDeflection,
    Progress,
    Setting,
    StalledBlades,
    Stretch,
    Supervised,
)
from mudline.analyses.transient.stall_vibration import StallVibration
from mudline.arrays import Floats
from mudline.case.schema import Case, refusal
from mudline.errors import AnalysisError, collecting, warn, warn_again, warned
from mudline.model import extreme_values
from mudline.model.channels import build_outputs
from mudline.model.load_sources import Conditions, load_parts
from mudline.model.loading import Loads, Part
from mudline.model.sea.cut_off import cut_off_advice
from mudline.model.sea.wave_advice import wave_advice
from mudline.model.sea.waves import solve_waves
from mudline.model.structure import diagnosis
from mudline.model.structure.assembly import Model
from mudline.model.structure.at_rest import RestModes, model_and_modes, rest_modes
from mudline.model.structure.checked_sections import Walls, build_walls
from mudline.model.wind.mean_wind import mean_wind
from mudline.output.recorder import Recorder
from mudline.output.records import Modes, Run
from mudline.output.result import Result
from mudline.solvers.observer import Observer
from mudline.solvers.system import Breakdown
from mudline.solvers.transient import Block, Integrator


def simulate(case: Case, progress: Callable[[float], object] | None = None) -> Result:
    """Run the case from static equilibrium. `progress` is called periodically with the fraction that is done.

    If the run fails midway, the `AnalysisError` carries what was computed as its `result`.
    So does a `KeyboardInterrupt`.
    """
    return simulate_in(None, case, progress)


def simulate_in(
    scratch: Path | None, case: Case, progress: Callable[[float], object] | None, series: bool = True
) -> Result:
    """Long series stream to a nameless file in the folder `scratch`. Without `series`, only time 0 is stored."""
    with notices(case):
        model, modes = model_and_modes(case)
        return solve(model, progress, scratch, series=series, modes=modes)


def solve(
    model: Model,
    progress: Callable[[float], object] | None = None,
    scratch: Path | None = None,
    also: Sequence[Follower] = (),
    series: bool = True,
    modes: RestModes | None = None,
) -> Result:
    followers = [*also, *([Progress(progress)] if progress else [])]
    simulation = _Simulation(model, modes or rest_modes(model), scratch, followers, series)
    try:
        simulation.run()
    except (Breakdown, AnalysisError) as stop:
        message = str(diagnosis.broke_down(model.layout, stop) if isinstance(stop, Breakdown) else stop)
        causes = [cause for each in simulation.followers if (cause := each.cause())]
        error = AnalysisError(". Before that, ".join([message, *causes]))
        error.result = simulation.result(str(error))
        raise error from None
    except KeyboardInterrupt as interrupt:
        if simulation.recorder.count:
            interrupt.result = simulation.result("interrupted")  # type: ignore[attr-defined]
        raise
    return simulation.result(None)


def _conditions(model: Model, modes: Modes, stored: Modes) -> Conditions:
    """The run's sea, ramp and step, with the advice that they draw. A run that is too large is refused."""
    case = model.case
    if (duration := case.solver.duration) is None:
        raise refusal(
            case, "a run needs this; add it in seconds, or --set solver.duration=600", "solver", "duration"
        )
    if given := case.solver.time_step or case.output.time_step:
        storage.require_room(model, duration, given)
    if case.wind:
        warn_again(mean_wind(case).warnings)
    if sea := solve_waves(model):
        wave_advice(model, sea)
    warn_again(stored.warnings)
    lock_in_warnings(check_shedding(model, modes))
    cut_off_advice(model, sea, modes)
    if not any(modes.rayleigh):
        warn(
            "no-damping",
            "the structure has no damping of its own and may vibrate without decay; give "
            "structure.damping.ratio",
        )
    ramp = timing.choose_ramp(model, sea, duration)
    step = timing.choose_step(case, modes, sea, duration)
    storage.require_room(
        model, duration, step, collecting()(lambda: load_parts(model, Conditions(sea=sea), without=["slam"]))
    )
    return Conditions(duration, step, ramp, sea)


def _followers(case: Case, parts: Sequence[Part], loads: Loads, walls: Walls | None) -> Iterator[Follower]:
    """Those that add channels come first."""
    if case.output.energy:
        yield Energy(case, loads)
    yield PeakDeflection()
    if loads.damping:
        yield StalledBlades()
    if case.wind and case.rotor and case.rotor.has_states and case.rotor.state != "operating":
        yield StallVibration()
    if walls:
        yield Checks(walls)
    yield from (Supervised(part.supervision) for part in parts if part.supervision)


class _Simulation:
    def __init__(
        self, model: Model, rest: RestModes, scratch: Path | None, also: Sequence[Follower], series: bool
    ) -> None:
        case = model.case
        self.conditions, modes = _conditions(model, *rest), rest.stored
        parts = load_parts(model, self.conditions)
        loads, walls = Loads(model.frame, parts), build_walls(model) if case.design else None
        outputs = build_outputs(model, loads, modes.rayleigh, walls)
        self.followers = [*_followers(case, parts, loads, walls), *also]
        units = outputs.units | {name: unit for each in self.followers for name, unit in each.units.items()}
        self.schedule, stored = storage.plan(case, self.conditions.step, loads.events, parts, len(units))
        stored[1:] &= series

        system = model.system(modes.rayleigh)
        self.start = state_at_rest(model, system, loads.loading, self.schedule.edges(0, 0))
        loading = replace(
            loads.loading, steady=int(not any(each.reads_whole_state for each in self.followers))
        )
        self.integrator = Integrator(system, loading, case.solver.hilber_alpha, self.schedule.shortest_step)

        self.setting = Setting(model, modes, loads, outputs, units, self.integrator, self.schedule.time)
        for follower in self.followers:
            follower.start(self.setting)
        kept = np.array([*outputs.channels.values(), *(row for each in self.followers for row in each.rows)])
        self.observer = Observer(outputs.matrix @ self.integrator.expansion, outputs.pairs, kept)
        self.recorder = Recorder(len(units), stored, self.conditions.ramp, scratch)

    def run(self) -> None:
        with closing(self.integrator.run(self.schedule, self.start)) as blocks:
            for block in blocks:
                self._read(block)

    def _read(self, block: Block) -> None:
        count, skipped = len(self.setting.outputs.channels), self.recorder.in_ramp(block.time)
        found = self.observer.read(block.states, skipped)
        stretch = Stretch(block, skipped, found[:count], found[count:])
        try:
            for follower in self.followers:
                follower.follow(stretch)
        finally:  # A follower that ends the run loses nothing of its last block.
            if len(stretch.channels) == len(self.setting.units):
                self.recorder.add(block.time, stretch.channels, block.first)

    def result(self, failure: str | None) -> Result:
        run, recorder, integrator, (low, high) = (
            self.setting,
            self.recorder,
            self.integrator,
            self.observer.extremes(),
        )
        model, outputs, names, (_, step, ramp, *_) = run.model, run.outputs, list(run.units), self.conditions
        statistics, (time, series) = recorder.statistics(run.units), recorder.stored()
        if statistics and failure is None:
            self._doubts(low, high)
        result = Result(
            case=model.case,
            time=time,
            channels=dict(zip(names, series, strict=True)),
            units=run.units,
            statistics=statistics,
            envelopes=extreme_values.envelopes(outputs.envelopes, low, high) if statistics else {},
            members=extreme_values.member_forces(model, outputs, low, high) if statistics else {},
            tables={"extremes": extreme_values.concurrent_loads(statistics, recorder.concurrent)}
            if statistics
            else {},
            deflection=np.zeros(0),
            modes=run.modes,
            run=Run(step, ramp, recorder.count - 1, integrator.refactors, integrator.halvings),
            slam_impulse=float(recorder.integral[names.index("slam_force")])
            if "slam_force" in names
            else None,
            warnings=(),
            failure=failure,
        )
        for follower in self.followers:
            result = follower.finish(result)
        return replace(result, warnings=warned())

    def _doubts(self, low: Floats, high: Floats) -> None:
        model, outputs, damping = (
            self.setting.model,
            self.setting.outputs,
            self.setting.model.case.structure.damping,
        )
        extreme_values.near_failure(model, outputs, low, high)
        if halved := self.integrator.halvings:
            warn(
                "steps-halved",
                f"{halved} steps had to be halved, so the step of {self.conditions.step:g} s is too long for "
                "the springs or the drag, and the peaks may be very inaccurate; shorten solver.time_step "
                "until the peaks converge",
            )
        if damping and damping.include_soil and self.setting.modes.rayleigh[1]:
            diagnosis.overdamped_soil(model.layout, model.springs, high[outputs.sway])
