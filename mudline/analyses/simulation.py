"""The run in time."""

from collections.abc import Callable

import numpy as np

from mudline.analyses.notices import notices
from mudline.analyses.statics import near_failure, state_at_rest
from mudline.case.schema import Case, refusal
from mudline.model import diagnosis, timing
from mudline.model.air import air_parts
from mudline.model.channels import build_outputs, unit_of
from mudline.model.loading import Loads
from mudline.model.point_loads import history_parts, steady_part
from mudline.model.sea import slam_parts, solve_wave, water_parts
from mudline.model.structure import build_model
from mudline.model.vibration import solve_modes
from mudline.output.recorder import Recorder
from mudline.output.records import Envelope, Run
from mudline.output.result import Result
from mudline.solvers.observer import Observer
from mudline.solvers.system import Breakdown
from mudline.solvers.transient import Integrator

STORED_MODES = 10


def simulate(case: Case, progress: Callable[[float], object] | None = None) -> Result:
    """Run the case from static equilibrium. `progress` is called now and then with the share that is done.

    If the run fails midway, the `AnalysisError` carries what was computed as its `result`.
    So does a `KeyboardInterrupt`.
    """
    with notices(case) as warnings:
        simulation = _Simulation(case, warnings)
        try:
            simulation.run(progress)
        except Breakdown as breakdown:
            error = diagnosis.broke_down(case, simulation.model.frame, breakdown)
            error.result = simulation.result(str(error))
            raise error from None
        except KeyboardInterrupt as interrupt:
            if simulation.recorder.count:
                interrupt.result = simulation.result("interrupted")  # type: ignore[attr-defined]
            raise
        return simulation.result(None)


class _Simulation:
    def __init__(self, case: Case, warnings: list[str]) -> None:
        duration = case.solver.duration
        if duration is None:
            raise refusal(case, "a run needs this; add it, in seconds", "solver", "duration")
        wave = solve_wave(case, warnings)
        self.warnings, self.model = warnings, build_model(case)
        model = self.model
        self.modes = solve_modes(model, STORED_MODES)
        warnings += self.modes.warnings
        if not any(self.modes.rayleigh):
            warnings.append(
                "the structure has no damping of its own and may ring; give structure.damping.ratio"
            )
        self.ramp = timing.choose_ramp(case, wave, duration, warnings)
        self.step = timing.choose_step(case, self.modes, wave, duration, warnings)
        parts = [
            steady_part(model),
            *history_parts(model, self.step, warnings),
            *water_parts(model, wave, self.ramp),
            *slam_parts(model, wave, self.step, warnings),
            *air_parts(model, duration, warnings),
        ]
        loads = Loads(model.frame, parts)
        self.outputs = outputs = build_outputs(model, loads, self.modes.rayleigh)
        self.schedule, stored = timing.plan(case, duration, self.step, loads.events, len(outputs.channels))
        system = model.system(self.modes.rayleigh)
        self.start = state_at_rest(model, system, loads.loading, self.schedule.edges(0, 0))
        self.integrator = Integrator(system, loads.loading, case.solver.hilber_alpha)
        kept = np.array(list(outputs.channels.values()))
        self.observer = Observer(outputs.matrix[:, self.integrator.columns], outputs.pairs, kept)
        self.recorder = Recorder(len(kept), stored, self.ramp)

    def run(self, progress: Callable[[float], object] | None) -> None:
        for block in self.integrator.run(self.schedule, self.start):
            series = self.observer.read(block.states, self.recorder.in_ramp(block.time))
            self.recorder.add(block.time, series, block.first)
            if progress:
                progress(float(block.time[-1] / self.schedule.time[-1]))

    def result(self, failure: str | None) -> Result:
        outputs, recorder, (low, high) = self.outputs, self.recorder, self.observer.extremes()
        model, names = self.model, list(outputs.channels)
        statistics = recorder.statistics(outputs.units)
        envelopes = {}
        if statistics:
            envelopes = {
                name: Envelope(low[at], high[at], unit_of(name)) for name, at in outputs.envelopes.items()
            }
            if failure is None:
                self.warnings += near_failure(model, outputs, low, high)
                damping = model.case.structure.damping
                if damping and damping.include_soil and self.modes.rayleigh[1]:
                    self.warnings += diagnosis.overdamped_soil(
                        model.frame, model.springs, envelopes["displacement"].max
                    )
        time, series = recorder.stored()
        integrator = self.integrator
        return Result(
            case=self.model.case,
            time=time,
            channels=dict(zip(names, series, strict=True)),
            units=outputs.units,
            statistics=statistics,
            z=self.modes.z,
            envelopes=envelopes,
            modes=self.modes,
            run=Run(self.step, self.ramp, recorder.count - 1, integrator.refactors, integrator.halvings),
            slam_impulse=float(recorder.integral[names.index("slam_force")])
            if "slam_force" in names
            else None,
            warnings=tuple(self.warnings),
            failure=failure,
        )
