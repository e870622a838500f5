"""A run's model and its modes at rest, which do not depend on the weather. A campaign's worker makes them once."""

from dataclasses import replace
from typing import NamedTuple

from mudline.case.blocks.fields import lacking
from mudline.case.schema import Case
from mudline.model.structure.assembly import Model, build_model
from mudline.model.structure.natural_modes import solve_modes, with_flaps
from mudline.output.records import Modes
from mudline.reuse import remembered

STORED_MODES = 10


class RestModes(NamedTuple):
    """Those with `rigid` blades are a basis for the motion. The `stored` ones have the blades' flap modes too."""

    rigid: Modes
    stored: Modes


def stored_count(model: Model) -> int:
    """Each damper adds two modes."""
    return STORED_MODES + len(model.frame.strokes)


def rest_modes(model: Model) -> RestModes:
    count = stored_count(model)
    rigid = solve_modes(model, count)
    return RestModes(rigid, with_flaps(model, rigid, count))


def model_and_modes(case: Case) -> tuple[Model, RestModes]:
    """They are made from a case that lacks the other keys, so code that came to read one would fail at once."""
    structural = lacking(case, ("name", "seed", "waves", "current", "solver"))
    if wind := case.wind:  # It turns the nacelle.
        structural = structural.model_copy(update={"wind": lacking(wind, dict(wind).keys() - {"direction"})})
    model, modes = _made(structural)
    return replace(model, case=case), modes


@remembered
def _made(case: Case) -> tuple[Model, RestModes]:
    model = build_model(case)
    modes = rest_modes(model)
    model.slots.damping(modes.rigid.rayleigh)  # It is kept with the matrices.
    return model, modes
