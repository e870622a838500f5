"""Waves and current, as a part of the loading."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Booleans, Floats
from mudline.fem.strips import Strips, strips_between
from mudline.loads.fields.embedded import EmbeddedWaves
from mudline.loads.fields.regular import RegularWaves
from mudline.loads.morison import Morison, Sea
from mudline.loads.resampling import NODES_PER_PERIOD, Resampled
from mudline.loads.wetting import POINTS, section_height
from mudline.model.loading import Part, Reading, heading
from mudline.model.sea.current import build_current
from mudline.model.sea.morison_coefficients import coefficient_sets
from mudline.model.sea.periodic_loads import repeating
from mudline.model.sea.pile_loads import pile_forces
from mudline.model.sea.wave_in_deck import cut_at_deck, deck_parts, inside_deck
from mudline.model.sea.waves import SeaState
from mudline.model.structure.assembly import Model

LONGEST_STRIP = 2.0
LONGEST_FRAME_STRIP = 6.0
"""A frame's many members make strips dear. This keeps a jacket's summed loads within 0.1 %."""

STEADY_CYCLE = 256
"""Without waves any number of steps is a period. This many are few to work out, and enough to copy at once."""


def water_parts(
    model: Model, state: SeaState | None, ramp: float, step: float | None = None
) -> Iterator[Part]:
    """Morison's equation. In still water it is there for its drag on moving members, and has no channels.

    Given a run's `step`, a regular wave's loads are kept from one cycle for the next, and an irregular sea's
    are interpolated between fewer times.
    """
    case, site, wetted = model.case, model.case.site, model.wetted
    flowing = state is not None or case.current is not None
    if not site.wet or not (flowing or wetted.drag[wetted.exposed].any()):
        return
    direction = heading(case.waves.direction if case.waves else 0)
    waves = state.waves if state else None
    sea = Sea(site.water_depth, site.water_density, build_current(case), waves, direction, ramp)
    strips = water_strips(model, state)
    element = strips.element
    axes, ends = model.frame.axes[element, :2], strips.ends - [0, 0, site.water_level]
    sets, outside = coefficient_sets(model, state, strips), ~inside_deck(case, strips)
    morison, *design = (
        Morison(sea, ends, axes, strips.diameter, used.drag * outside, used.inertia) for used in sets
    )
    loads: Morison | Resampled = morison
    if step and state and state.irregular and len(element) > 1:
        highest = getattr(case.waves, "order", 1) * state.irregular.frequency[-1]
        spacing = 1 / (NODES_PER_PERIOD * highest)
        loads = Resampled(morison, spacing) if spacing > 2 * step else morison
    more = pile_forces(model, state, sea, strips, sets[0].inertia)

    def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        factors[:, 0] = sea.elevation(time)
        loads.fill(time, drag)
        if design and isinstance(waves, EmbeddedWaves) and (weight := waves.weight(time)).any():
            design[0].fill(time, its_own := np.empty_like(drag))
            drag += weight[:, None, None] * (its_own - drag)
        if more:
            drag[:, :, 3:] += more(time)

    readings = {"wave_elevation": Reading("m", factors=1.0)} if state else {}
    if flowing:
        forces = np.repeat(axes, len(POINTS), axis=0)
        levers = (strips.ends[:, :1] + np.diff(strips.ends, axis=1) * POINTS[:, None]) + [0, 0, site.depth]
        moments = np.cross(levers.reshape(-1, 1, 3), forces)
        for name, unit, weights in (("force", "N", forces), ("moment", "N m", moments)):
            for index, axis in enumerate("xyz" if weights[:, :, 2].any() else "xy"):
                readings[f"wave_{name}_{axis}"] = Reading(unit, weights[:, :, index])
    motion = model.frame.lateral_motion(*strips.points(POINTS))
    members = Part(fill, csr_array((1, model.frame.slots)), motion, morison.driven, readings, source="water")
    period = waves.wave.period if isinstance(waves, RegularWaves) else None
    if step and waves is None:
        period = STEADY_CYCLE * step
    for part in (members, *deck_parts(model, sea, state)):
        yield repeating(part, period, ramp, step) if step and period else part


def water_strips(model: Model, state: SeaState | None) -> Strips:
    """Up to the highest axis whose section the crest, or its run-up, can touch."""
    case, site, frame = model.case, model.case.site, model.frame
    widest = frame.mesh.tubes.diameter.max(axis=1) + 2 * model.wetted.growth
    reach = section_height(frame.axes, widest)[model.wetted.exposed].max(initial=0) / 2
    longest = LONGEST_FRAME_STRIP if case.structure.members else LONGEST_STRIP
    if state:
        longest = max(min(longest, state.length / 20), site.water_depth / 300)
        # An irregular crest is known only at the nodes and at sampled times.
        reach += max(state.crest * (1.1 if state.irregular else 1), 1.05 * state.run_up)
    return cut_at_deck(case, grown_strips(model, -site.depth, site.water_level + reach, longest))


def grown_strips(
    model: Model, low: float, high: float, longest: float, chosen: Booleans | bool = True
) -> Strips:
    """Strips of the chosen elements that are not buried, with marine growth in their diameters."""
    elements = np.flatnonzero(model.wetted.exposed & chosen)
    strips = strips_between(model.frame.mesh, low, high, longest, elements)
    return replace(strips, diameter=strips.diameter + 2 * model.wetted.growth[strips.element, None])
