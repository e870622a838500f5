"""One load case on one design: the work that a worker does."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from mudline.analyses.checks.design_checks import static_checks
from mudline.analyses.checks.limits import margin_rows
from mudline.analyses.checks.second_modes import second_mode_rows
from mudline.analyses.transient import simulation
from mudline.case.advice.general import advice
from mudline.case.schema import Case
from mudline.errors import AnalysisError, InputError, collecting, warn_again, warned
from mudline.model.structure.assembly import build_model
from mudline.model.structure.at_rest import rest_modes
from mudline.model.structure.meshing import Counts
from mudline.output.tables import Row, Table
from mudline.solvers.campbell import first_bending


class Request(NamedTuple):
    """`method` is `modes`, `static` or `run`. Without `counts` the mesh is the case's ordinary one."""

    case: Case
    method: str
    counts: Counts


class Trial(NamedTuple):
    """`bending` has the first fore-aft and side-side frequencies, and `margins` the rows of the Campbell check."""

    bending: Mapping[str, float]
    margins: list[Row]
    tables: Mapping[str, Table]
    time_step: float | None
    warnings: tuple[str, ...]


@collecting()
def analyse(request: Request, files: Sequence[Path] = ()) -> Trial | AnalysisError | InputError:
    case, step = request.case, None
    warn_again(advice(case))
    tables: Mapping[str, Table] = {}
    try:
        model = build_model(case, request.counts)
        if request.method == "run":
            result = simulation.solve(model)
            modes, tables, step = result.modes, result.tables, result.run.time_step
        else:
            modes = rest_modes(model).stored
            warn_again(modes.warnings)
        if request.method == "static":
            tables = static_checks(model, modes)
    except AnalysisError as error:
        return AnalysisError(str(error))  # Without the partial run, which is large.
    except InputError as error:
        return error
    bending = first_bending(dict(zip(modes.labels, modes.frequencies, strict=True)))
    margin = case.design.limits.frequency_margin if case.design and case.design.limits else None
    first = [] if margin is None else list(margin_rows(case, modes, margin))
    second = [row for row in second_mode_rows(case, modes) if row["status"] != "flagged"]
    return Trial(bending, first + second, tables, step, warned())
