"""The checks that a case's `design` block asks of a run. They see every solver step after the ramp."""

from typing import Protocol

import numpy as np

from mudline.analyses.checks.fatigue import FatigueMonitor
from mudline.analyses.checks.first_yield import YieldMonitor
from mudline.analyses.checks.limits import NOTES, Tilt, check_limits
from mudline.analyses.checks.named_sections import with_names
from mudline.analyses.checks.pile_length import PeakLoads, embedment_rows
from mudline.analyses.checks.second_modes import second_mode_rows
from mudline.analyses.checks.utilisation import MemberMonitor
from mudline.analyses.statics import state_at_rest, steady_loads
from mudline.arrays import Floats
from mudline.case.blocks.design import Design, Limits
from mudline.case.rules.embedment import embedment_limits
from mudline.model.channels import Outputs, build_outputs
from mudline.model.extreme_values import near_failure
from mudline.model.structure.assembly import Model
from mudline.model.structure.checked_sections import Walls, build_walls
from mudline.model.structure.corroded_walls import corroded
from mudline.output.records import Modes
from mudline.output.tables import Table, table_of

_TENSION = 2


class Monitor(Protocol):
    components: tuple[int, ...]
    """Which of the six forces in `Outputs.walls` it reads. The tension is always one of them."""

    def read(self, time: Floats, forces: Floats, channels: Floats) -> None:
        """`forces` is (sections, components, times), with the wall's tension. `channels` has a row for each."""

    def tables(self) -> dict[str, Table]: ...


class DesignChecks:
    """`outputs` must have been built with these `walls`. `rows` lists those of them that `read` needs."""

    def __init__(self, model: Model, walls: Walls, outputs: Outputs, units: dict[str, str]) -> None:
        self._case, self._end_pressure = model.case, walls.end_pressure[:, None]
        design = model.case.design or Design()
        self._limits, self._tilt = design.limits or Limits(), Tilt(list(units))
        self._peaks = PeakLoads(list(units)) if embedment_limits(model.case) else None
        self._monitors: list[Monitor] = []
        if design.members:
            self._monitors.append(MemberMonitor(model, corroded(model.case, walls), design.members))
        if self._limits.stress_ratio:
            self._monitors.append(YieldMonitor(model.case, corroded(model.case, walls)))
        if design.fatigue:
            self._monitors.append(FatigueMonitor(model.case, design.fatigue, walls, units))
        self.rows = [int(row) for each in self._monitors for row in outputs.walls[:, each.components].flat]

    def read(self, time: Floats, found: Floats, channels: Floats) -> None:
        """`found` has the series of `rows`, and is used up."""
        if not len(time):
            return
        if self._limits.mudline_rotation:
            self._tilt.read(time, channels)
        if self._peaks:
            self._peaks.read(channels)
        for monitor in self._monitors:
            count = len(self._end_pressure) * len(monitor.components)
            forces, found = found[:count].reshape(-1, len(monitor.components), len(time)), found[count:]
            forces[:, monitor.components.index(_TENSION)] += self._end_pressure
            monitor.read(time, forces, channels)

    def tables(self, modes: Modes) -> dict[str, Table]:
        tables = {name: table for monitor in self._monitors for name, table in monitor.tables().items()}
        tables = with_names(self._case, tables)
        rows = [
            *check_limits(self._limits, self._case, modes, tables, self._tilt).get("checks", ()),
            *second_mode_rows(self._case, modes),
            *(embedment_rows(self._case, self._peaks.peaks) if self._peaks else ()),
        ]
        if all(row["status"] == "reported" for row in rows):  # Then nothing shows that a limit is met.
            rows = [row | {"status": "flagged"} for row in rows]
        return tables | ({"checks": table_of(rows, notes=NOTES)} if rows else {})


def static_checks(model: Model, modes: Modes) -> dict[str, Table]:
    """The tables of a run in which nothing varies, from the static state alone. The case must count no fatigue."""
    loads, walls = steady_loads(model), build_walls(model)
    outputs = build_outputs(model, loads, None, walls)
    state = state_at_rest(model, model.system(), loads.loading, np.array([0.0, 1.0]))
    values = outputs.of(state)
    near_failure(model, outputs, values, values)
    checks = DesignChecks(model, walls, outputs, outputs.units)
    checks.read(np.zeros(1), values[checks.rows, None], values[list(outputs.channels.values()), None])
    return checks.tables(modes)
