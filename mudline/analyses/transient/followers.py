"""Whatever follows a run block by block: the protocol, and the followers that any run may have."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from types import MappingProxyType

import numpy as np

from mudline.analyses.checks.design_checks import DesignChecks
from mudline.analyses.transient.energy_balance import Balance, channels_of
from mudline.arrays import Floats
from mudline.case.schema import Case
from mudline.errors import warn
from mudline.model.channels import Outputs
from mudline.model.loading import Loads
from mudline.model.structure.assembly import Model
from mudline.model.structure.checked_sections import Walls
from mudline.model.turbine.galloping import Galloping
from mudline.output.records import Modes
from mudline.output.result import Result
from mudline.solvers.transient import Block, Integrator


@dataclass(frozen=True)
class Setting:
    """What a run is made of. `units` names its channels."""

    model: Model
    modes: Modes
    loads: Loads
    outputs: Outputs
    units: dict[str, str]
    integrator: Integrator
    times: Floats


@dataclass
class Stretch:
    """A block, of whose times the first `skipped` lie in the ramp. `channels` and `sections` have a column for each
    time, and a row for each channel and for each of the followers' `rows`.
    """

    block: Block
    skipped: int
    channels: Floats
    sections: Floats


class Follower:
    """It sees every solver step. It overrides what it needs, and can end the run by raising `AnalysisError`."""

    units: Mapping[str, str] = MappingProxyType({})
    """The channels that it appends to each stretch."""
    rows: Sequence[int] = ()
    """The outputs that it reads beside the channels, known once it has started."""
    reads_whole_state = False

    def start(self, run: Setting) -> None:
        self.run = run

    def follow(self, stretch: Stretch) -> None:
        pass

    def cause(self) -> str | None:
        """What it saw that may explain a breakdown."""

    def finish(self, result: Result) -> Result:
        return result


class Energy(Follower):
    reads_whole_state = True

    def __init__(self, case: Case, loads: Loads) -> None:
        self.units = dict.fromkeys(channels_of(case, loads), "J")

    def start(self, run: Setting) -> None:
        self._balance = Balance(run.model, run.loads, run.modes.rayleigh, run.integrator)

    def follow(self, stretch: Stretch) -> None:
        stretch.channels = np.vstack([stretch.channels, self._balance.read(stretch.block.states)])


class PeakDeflection(Follower):
    """The shape at the maximum mudline moment."""

    _peak, _state = -np.inf, None

    def follow(self, stretch: Stretch) -> None:
        moments = stretch.channels[list(self.run.units).index("mudline_moment"), stretch.skipped :]
        if self._state is None:
            self._state = stretch.block.states[0].copy()
        if moments.max(initial=-np.inf) > self._peak:
            self._peak, self._state = (
                moments.max(),
                stretch.block.states[stretch.skipped + moments.argmax()].copy(),
            )

    def finish(self, result: Result) -> Result:
        frame, state = self.run.model.frame, self.run.integrator.expansion @ self._state
        return replace(result, deflection=frame.at_nodes(state[: len(frame.free)]))


class Checks(Follower):
    def __init__(self, walls: Walls) -> None:
        self._walls = walls

    def start(self, run: Setting) -> None:
        self._checks = DesignChecks(run.model, self._walls, run.outputs, run.units)
        self.rows = self._checks.rows

    def follow(self, stretch: Stretch) -> None:
        after = slice(stretch.skipped, None)
        self._checks.read(stretch.block.time[after], stretch.sections[:, after], stretch.channels[:, after])

    def finish(self, result: Result) -> Result:
        if not result.complete:
            return result
        return replace(result, tables={**result.tables, **self._checks.tables(result.modes)})


class StalledBlades(Follower):
    def start(self, run: Setting) -> None:
        self.run, self._galloping = run, Galloping(run.model, run.modes, run.loads)

    def follow(self, stretch: Stretch) -> None:
        if stretch.block.loads:
            self._galloping.follow(float(stretch.block.time[-1]), stretch.block.loads.damping)

    def cause(self) -> str | None:
        return self._galloping.verdict()

    def finish(self, result: Result) -> Result:
        if result.complete and result.statistics and (verdict := self.cause()):
            warn("galloping", verdict)
        return result


class Supervised(Follower):
    def __init__(self, check: Callable[[Floats, Callable[[str], Floats]], None]) -> None:
        self._check = check

    def follow(self, stretch: Stretch) -> None:
        self._check(stretch.block.time, lambda name: stretch.channels[list(self.run.units).index(name)])


class Progress(Follower):
    def __init__(self, report: Callable[[float], object]) -> None:
        self._report = report

    def follow(self, stretch: Stretch) -> None:
        self._report(float(stretch.block.time[-1] / self.run.times[-1]))
