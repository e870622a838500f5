"""Which times of a run are stored, and the limits on its size. Each is checked before its memory is taken."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from mudline.analyses.transient import energy_balance
from mudline.arrays import Booleans
from mudline.case.schema import Case, refusal
from mudline.model.channels import CHANNELS_PER_STATION
from mudline.model.loading import Part
from mudline.model.structure.assembly import Model
from mudline.model.structure.stations import station_places
from mudline.solvers.schedule import Events, Schedule, halvings, halvings_for_table, schedule

MOST_STEPS = 20_000_000
MOST_STORED_VALUES = 500_000_000
_MOST_LOAD_CHANNELS = 100

STORED_AFTER_SLAM = 1.0
"""During a slam and for this many seconds after it, every fine step is stored, whatever `output.time_step` says."""


def require_room(
    model: Model, duration: float, step: float, parts: Callable[[], Iterable[Part]] = list
) -> None:
    """Refuse a run that is too large, before its turbulence is made.

    `parts()` have the channels of the run's loads. They are made only if those channels could decide.
    """
    case, steps = model.case, duration / step
    channels = CHANNELS_PER_STATION * len(station_places(case, model.layout))
    channels += len(energy_balance.CHANNELS) if case.output.energy else 0
    if duration / (case.output.time_step or step) * (channels + _MOST_LOAD_CHANNELS) > MOST_STORED_VALUES:
        _require_room(case, duration, step, steps, channels)
        channels += len({name for part in parts() for name in part.readings})
    _require_room(case, duration, step, steps, channels)


def plan(
    case: Case, step: float, events: Events, parts: Sequence[Part], channels: int
) -> tuple[Schedule, Booleans]:
    """The solver's times, and which of them are stored. Refuses a run too large to hold, before making it."""
    duration = case.solver.duration or 0.0
    _require_room(case, duration, step, duration / step, channels)
    levels = halvings(duration, step, events)
    for table in (part.times for part in parts if part.times is not None):
        levels = np.maximum(levels, halvings_for_table(duration, step, table, len(levels)))
    steps = sum(count * 2.0**level for level, count in enumerate(np.bincount(levels).tolist()))
    _require_room(case, duration, step, steps, channels)
    times = schedule(duration, step, levels)
    stored = times.every(round((case.output.time_step or step) / step))
    if case.output.time_step is None:
        stored[:] = True
    for slam in (part.events for part in parts if part.events and part.source == "water"):
        spans = np.searchsorted(times.time[1:], [slam.start, slam.end + STORED_AFTER_SLAM])
        for first, after in np.unique(spans.T, axis=0):
            stored[first + 1 : after + 1] |= times.steps[first:after] < 0.75 * step
    _require_storable(case, int(stored.sum()) * channels)
    return times, stored


def _require_room(case: Case, duration: float, step: float, steps: float, channels: int) -> None:
    if steps > MOST_STEPS:
        raise refusal(
            case,
            f"{duration:g} s in steps of {step:g} s, and finer steps around any pulse, takes {steps:.3g} "
            f"steps, and the limit is {MOST_STEPS:.3g}; shorten the run or lengthen the step",
            *(("output", "time_step") if step == case.output.time_step else ("solver", "duration")),
        )
    spacing = case.output.time_step
    _require_storable(case, (duration / spacing if spacing else steps) * channels)


def _require_storable(case: Case, values: float) -> None:
    if values > MOST_STORED_VALUES:
        raise refusal(
            case,
            f"the series would take at least {8e-9 * values:.1f} GB, and the limit is "
            f"{8e-9 * MOST_STORED_VALUES:g} GB; store less often with a longer output.time_step",
            *("output", "time_step"),
        )
