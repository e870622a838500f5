"""The modal analysis."""

from dataclasses import replace

from mudline.analyses.notices import notices
from mudline.case.schema import Case
from mudline.errors import InputError
from mudline.model.structure import build_model
from mudline.model.vibration import solve_modes
from mudline.output.records import Modes

MOST_MODES = 200


def modes(case: Case, count: int = 10) -> Modes:
    """The lowest natural modes, with their labels, their damping and, given a rotor, the Campbell check."""
    if not 1 <= count <= MOST_MODES:
        raise InputError(f"count: {count} modes cannot be given; ask for 1 to {MOST_MODES}")
    with notices(case) as warnings:
        found = solve_modes(build_model(case), count)
        warnings += found.warnings
        if len(found.labels) < count:
            warnings.append(f"the mesh has only {len(found.labels)} modes; shorten structure.element_length")
        return replace(found, warnings=tuple(warnings))
