"""The models of the designs that the search tries, kept since every pass's loads are tried on each."""

from functools import cached_property, lru_cache

from mudline.model.structure.assembly import build_model
from mudline.model.structure.at_rest import stored_count
from mudline.model.structure.checked_sections import build_walls
from mudline.model.structure.natural_modes import solve_modes
from mudline.output.records import Modes
from mudline.studies.sizing.cans.pile import Design
from mudline.studies.sizing.cans.plan import CansPlan

_KEPT = 32


class Structure:
    """Raises `AnalysisError` if the design buckles under its weight."""

    def __init__(self, plan: CansPlan, design: Design) -> None:
        self.design, self.model = design, build_model(plan.case(design))
        self.walls = build_walls(self.model)

    @cached_property
    def modes(self) -> Modes:
        return solve_modes(self.model, stored_count(self.model))


class Structures:
    def __init__(self, plan: CansPlan) -> None:
        self.plan = plan
        self.of = lru_cache(_KEPT)(lambda design: Structure(plan, design))
