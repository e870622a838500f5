"""The whole case, and the checks that span its blocks."""

import json
from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Self

from pydantic import PrivateAttr, StrictStr, ValidationError, model_validator

from mudline.case.document import Document
from mudline.case.environment import Current, Hydrodynamics, Rotor, Site, Slam, Waves, Wind
from mudline.case.faults import CaseError, Fault, KeyPath, faults_of
from mudline.case.fields import SAME_HEIGHT, Block, whole
from mudline.case.foundation import Foundation, Soil
from mudline.case.run import Output, PointLoad, Solver
from mudline.case.structure import Structure

DEFAULT_SEED = 1


class Case(Block):
    """One validated, immutable case. Its arguments are the blocks of a case file, as dicts and lists."""

    name: StrictStr = "case"
    site: Site
    structure: Structure
    foundation: Foundation
    hydrodynamics: Hydrodynamics | None = None
    waves: Waves | None = None
    current: Current | None = None
    slam: Slam | None = None
    wind: Wind | None = None
    rotor: Rotor | None = None
    loads: tuple[PointLoad, ...] = ()
    solver: Solver = Solver.model_construct()
    output: Output = Output.model_construct()
    seed: Annotated[int, whole(0, 2**63 - 1)] = DEFAULT_SEED

    _origins: dict[KeyPath, str] = PrivateAttr(default_factory=dict)

    def __init__(self, /, **blocks: Any) -> None:
        try:
            super().__init__(**blocks)
        except ValidationError as error:
            raise CaseError(faults_of(error, blocks)) from None

    def __eq__(self, other: object) -> bool:
        """Cases are equal by what they say, wherever they were read from."""
        return isinstance(other, Case) and self.__dict__ == other.__dict__

    def to_dict(self) -> dict[str, Any]:
        """The case as plain dicts and lists, with its defaults filled in."""
        return json.loads(self.model_dump_json(exclude_none=True))

    def with_changes(self, changes: Mapping[str, Any]) -> "Case":
        """A new case with dotted keys set, as `--set` does: a list item by its index, and None removes."""
        document = Document(self.to_dict(), dict(self._origins))
        for key, value in changes.items():
            document.set(key, value, origin="")
        return validated(document)

    @model_validator(mode="after")
    def _blocks_agree(self) -> Self:
        _check_footing(self)
        bottom, top = self.structure.bottom, self.structure.top
        for path, z in heights(self):
            if not bottom - SAME_HEIGHT <= z <= top + SAME_HEIGHT:
                raise Fault(
                    f"{z:g} is off the column, which runs from {bottom:g} to {top:g}; "
                    "z is measured up from mean sea level",
                    *path,
                )
        _check_slam(self)
        _check_rotor(self)
        _check_stored_step(self)
        return self


def validated(document: Document) -> Case:
    """The case that a document holds. Its mistakes are reported with their file and line."""
    try:
        case = Case(**document.data)
    except CaseError as error:
        raise CaseError(error.faults, document.locate) from None
    case._origins = document.origins
    return case


def refusal(case: Case, message: str, *path: str | int) -> CaseError:
    """The error for a mistake that shows only when the case is put to work."""
    return CaseError([Fault(message, *path)], Document({}, case._origins).locate)


def heights(case: Case) -> Iterator[tuple[KeyPath, float]]:
    """Every height on the column that the case names, with its key."""
    if case.structure.tower_base is not None:
        yield ("structure", "tower_base"), case.structure.tower_base
    for index, mass in enumerate(case.structure.masses):
        yield ("structure", "masses", index, "z"), mass.z
    for index, load in enumerate(case.loads):
        yield ("loads", index, "z"), load.z
    for name, z in case.output.stations.items():
        yield ("output", "stations", name), z
    if isinstance(case.foundation, Soil):
        for index, spring in enumerate(case.foundation.springs):
            yield ("foundation", "springs", index, "z"), spring.z


def _check_footing(case: Case) -> None:
    mudline, bottom, top = -case.site.depth, case.structure.bottom, case.structure.top
    foot = ("structure", "column", 0, "z")
    if bottom > mudline + SAME_HEIGHT or top <= mudline + SAME_HEIGHT:
        raise Fault(
            f"the column, from {bottom:g} to {top:g}, does not stand on the mudline at {mudline:g}; "
            "extend it or change site.depth",
            *foot,
        )
    if isinstance(case.foundation, Soil) and case.foundation.layers:
        penetration, reach = mudline - bottom, case.foundation.layers[-1].depth[1]
        if penetration <= SAME_HEIGHT:
            raise Fault(
                f"the column starts at {bottom:g}, so none of it is in the soil; "
                f"extend it below the mudline at {mudline:g}, or use foundation model clamped",
                *foot,
            )
        if penetration > reach + SAME_HEIGHT:
            raise Fault(
                f"the soil ends {reach:g} m below the mudline but the pile reaches {penetration:g} m; "
                "deepen this layer, add another, or shorten the pile",
                *("foundation", "layers", len(case.foundation.layers) - 1, "depth"),
            )


def _check_slam(case: Case) -> None:
    if case.slam is None:
        return
    if case.waves is None:
        for key in ("celerity", "crest"):
            if getattr(case.slam, key) is None:
                raise Fault("there are no waves to take this from; give it, or add waves", "slam", key)
    elif case.slam.time < (case.solver.ramp or 0):
        raise Fault(
            f"{case.slam.time:g} s falls within the {case.solver.ramp:g} s ramp, which the statistics leave "
            "out; slam later or shorten solver.ramp",
            *("slam", "time"),
        )


def _check_rotor(case: Case) -> None:
    if case.wind is None:
        return
    if case.rotor is None:
        if case.structure.top <= case.site.water_level + SAME_HEIGHT:
            raise Fault("the column ends below still water, so no wind reaches it; remove this block", "wind")
        return
    if case.rotor.thrust_coefficient is None:
        raise Fault("a rotor in wind needs this; add it (0 for no thrust)", "rotor", "thrust_coefficient")
    if case.rotor.hub_height <= case.site.water_level:
        raise Fault(
            f"{case.rotor.hub_height:g} is not above still water at {case.site.water_level:g}; give the hub's z",
            *("rotor", "hub_height"),
        )


def _check_stored_step(case: Case) -> None:
    stored, step = case.output.time_step, case.solver.time_step
    if stored and step and (stored < 0.5 * step or abs(stored / step - round(stored / step)) > 1e-6):
        raise Fault(
            f"{stored:g} s is not a whole number of solver steps of {step:g} s; "
            f"use {max(1, round(stored / step)) * step:g}, or leave solver.time_step out",
            *("output", "time_step"),
        )
