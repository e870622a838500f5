"""Run a case, reduce its substructure, and write it for OpenFAST's ExtPtfm."""

from collections.abc import Callable
from contextlib import ExitStack
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from mudline.analyses.notices import notices
from mudline.analyses.superelement.linear_fit import LinearFit, LinearSoil
from mudline.analyses.superelement.substructure import Substructure, soil_failed, substructure
from mudline.analyses.transient.simulation import solve
from mudline.arrays import Floats
from mudline.case.schema import Case
from mudline.errors import warn
from mudline.formats import extptfm
from mudline.formats.whole_file import whole_file
from mudline.model.structure.assembly import build_model, recorded_weight
from mudline.model.structure.inertia import weight
from mudline.solvers.cholesky import factor
from mudline.solvers.modal import natural_modes

FAR_FROM_LINEAR = 0.04
"""On a monopile in sand, the interface's motion was wrong by about half the misfit, so this stands for 2 %."""
POOR_REDUCTION = 0.01
_COMPARED = 4
"""Each damper adds two more, or its modes would take the place of the higher ones that a reduction gets wrong."""
_STABLE_RADIUS = 2.5
"""The fourth-order Runge-Kutta method is stable for every decaying root within this over the step."""


class Superelement(NamedTuple):
    """`start` is the interface's displacement at time 0, and `frequencies` are those of the whole structure."""

    interface_z: float
    start: list[float]
    mode_frequencies: list[float]
    maximum_time_step: float | None
    frequencies: dict[str, list[float]]
    soil_misfit: float
    rows: int
    includes: str


def export_superelement(
    case: Case,
    folder: Path,
    modes: int,
    soil_at_rest: bool,
    progress: Callable[[float], object] | None = None,
) -> Superelement:
    """Write `extptfm.FILES` in the folder. A run that fails writes none of them."""
    with notices(case):
        part = substructure(model := build_model(case))
        mass, stiffness = part.assemble(model.slots.mass), part.assemble(model.slots.stiffness)
        part.require_modes(modes)
        solve(model, progress, folder, [fit := LinearFit(part, folder)])
        soil = fit.soil(soil_at_rest)
        shapes, own = part.basis(csr_array(stiffness + soil.softening), mass, modes)
        reduced = _reduce(part, fit, soil, shapes)
        found = Superelement(
            part.z,
            fit.first[part.interface].tolist(),
            own.tolist(),
            _stable_step(reduced),
            _frequencies(part, soil, shapes),
            soil.misfit,
            len(fit.run.times),
            _statement(part, soil_at_rest),
        )
        _doubts(found, soil_at_rest)
        _check_steps(np.diff(fit.run.times))
        blocks = fit.forcing(shapes, soil.offset)
        first = next(blocks)
        start = (reduced.weight + first[0, 1:])[6:] / (2 * np.pi * own) ** 2
        title = f"Mudline's superelement of {case.name}, with its interface at z = {part.z:g} m."
        with ExitStack() as stack:
            main, matrices, forcing = (
                stack.enter_context(whole_file(folder / name)) for name in extptfm.FILES
            )
            extptfm.write_main(main, title, start)
            extptfm.write_matrices(matrices, reduced, f"{title}\n{found.includes}")
            extptfm.write_forcing(forcing, found.rows, chain([first], blocks), title)
        return found


def _reduce(part: Substructure, fit: LinearFit, soil: LinearSoil, shapes: Floats) -> extptfm.Reduced:
    """ExtPtfm adds the moment of the interface's force over the interface's displacement. The geometric stiffness
    already holds that of the tower's weight, so two unsymmetric terms of the weight stiffness take it off again.
    """
    model, slots, case = part.model, part.model.slots, part.model.case

    def project(matrix: csr_array) -> Floats:
        found = shapes.T @ (matrix @ shapes)
        return np.asarray(found + found.T) / 2

    elastic = model.stiffness_without_weight()
    geometric: Floats = np.zeros((shapes.shape[1],) * 2)
    if case.structure.self_weight:
        geometric = project(part.assemble(slots.stiffness - elastic))
        on_tower = (model.steady_load + recorded_weight(case, model.layout)) * ~part.below
        carried = -(model.frame.from_nodes.T @ on_tower)[2::6].sum()
        geometric[4, 0] += carried
        geometric[3, 1] -= carried
    return extptfm.Reduced(
        project(part.assemble(slots.mass)),
        project(part.assemble(elastic) + soil.softening),
        project(part.assemble(slots.damping(fit.run.modes.rayleigh)) + soil.damping + fit.drag_damping()),
        shapes.T @ (part.gather.T @ weight(case, model.layout, model.wetted)),
        geometric,
    )


def _frequencies(part: Substructure, soil: LinearSoil, shapes: Floats) -> dict[str, list[float]]:
    whole, basis = part.model.assembled, part.under_tower(shapes)
    if factor(softened := csr_array(whole.stiffness + soil.softening)) is None:
        raise soil_failed()
    pencils = {
        "at_rest": (whole.stiffness, whole.mass),
        "linearised": (softened, whole.mass),
        "reduced": (csr_array(basis.T @ softened @ basis), csr_array(basis.T @ whole.mass @ basis)),
    }
    count = _COMPARED + 2 * len(part.model.case.structure.dampers or ())
    return {name: (natural_modes(*each, count)[0] / (2 * np.pi)).tolist() for name, each in pencils.items()}


def _stable_step(reduced: extptfm.Reduced) -> float | None:
    """For the modes with the interface fixed, which is how ExtPtfm steps them. Their mass matrix is the identity."""
    if not (count := len(reduced.mass) - 6):
        return None
    stiffness, damping = (reduced.stiffness + reduced.weight_stiffness)[6:, 6:], reduced.damping[6:, 6:]
    roots = np.linalg.eigvals(np.block([[0 * damping, np.eye(count)], [-stiffness, -damping]]))
    return float(_STABLE_RADIUS / abs(roots).max())


def _doubts(found: Superelement, soil_at_rest: bool) -> None:
    if found.soil_misfit > FAR_FROM_LINEAR:
        remedy = "leave out --soil-at-rest, or " if soil_at_rest else ""
        warn(
            "superelement-soil",
            f"the soil was far from linear: linear springs miss {100 * found.soil_misfit:.3g} % of the "
            "variation of its forces, so the superelement will not reproduce this run's motion; "
            f"{remedy}check the loads that it gives with a run of the whole structure",
        )
    errors = abs(np.divide(found.frequencies["reduced"], found.frequencies["linearised"]) - 1)
    if errors.max() > POOR_REDUCTION:
        warn(
            "superelement-modes",
            f"with the tower on the superelement, one of the first {len(errors)} frequencies is in error by "
            f"{100 * errors.max():.3g} %; raise --modes",
        )


def _check_steps(steps: Floats) -> None:
    """A run refines its step by halving it. The last step is left out, as it can be a remainder of the duration."""
    if (shortest := steps[:-1].min(initial=np.inf)) < 0.75 * steps.max():
        warn(
            "superelement-step",
            f"this run refined its time step from {steps.max():.3g} to {shortest:.3g} s for a short load, such as "
            "a slam; ExtPtfm reads the forcing only at its own time steps, so a longer step changes the impulse. "
            f"Use a time step of about {shortest:.3g} s in OpenFAST, or check that halving yours changes nothing",
        )


def _statement(part: Substructure, soil_at_rest: bool) -> str:
    model = part.model
    soil = "The foundation is linear."
    if len(model.springs.z):
        law = (
            "their stiffness at rest"
            if soil_at_rest
            else "the stiffness that fits this run best, about its mean"
        )
        soil = f"The soil's springs have {law}. A constant load in the forcing keeps this run's mean soil forces."
    gravity = (
        "The weight terms include weight, buoyancy and the geometric stiffness under this case's tower."
        if model.case.structure.self_weight
        else "The weight terms are zero, because structure.self_weight is false."
    )
    return (
        f"The matrices include everything at and below z = {part.z:g} m, with its added mass, the water "
        f"inside, its damping and the linearised drag.\n{soil}\n{gravity}\nThe forcing includes all loads of "
        "the sea, and the wind and point loads at and below the interface, on the structure at rest. The "
        "other loads on the tower and the rotor are left out."
    )
