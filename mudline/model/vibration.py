"""The modes of a model, and the Rayleigh damping that rests on them."""

from collections.abc import Iterator

import numpy as np

from mudline.arrays import Floats
from mudline.case.foundation import Soil
from mudline.case.schema import Case
from mudline.model import inertia
from mudline.model.structure import Model
from mudline.output.records import Modes
from mudline.solvers.campbell import Campbell, campbell
from mudline.solvers.modal import label_modes, modal, natural_modes

USUAL_MARGIN = 0.1
_NEEDED = {"fore-aft 1", "fore-aft 2", "side-side 1"}


def solve_modes(model: Model, count: int) -> Modes:
    """The lowest `count` modes about the structure at rest."""
    case, frame, matrices = model.case, model.frame, model.assembled
    solved = max(count, 6)
    while True:
        omega, shapes = natural_modes(matrices.stiffness, matrices.mass, solved)
        labels = label_modes(shapes, matrices.mass, frame.free % 6)
        if _NEEDED.issubset(labels) or solved >= len(frame.free):
            break
        solved *= 2
    elastic = modal(matrices.elastic, shapes)
    rayleigh = _rayleigh(case, omega, elastic, labels)
    ratios = (rayleigh[0] + rayleigh[1] * elastic) / (2 * omega)
    frequencies = omega / (2 * np.pi)
    by_label = dict(zip(labels, frequencies.tolist(), strict=True))
    check = campbell(by_label, case.rotor.rpm, case.rotor.blades) if case.rotor else None
    return Modes(
        frequencies=frequencies[:count],
        labels=tuple(labels[:count]),
        damping_ratios=ratios[:count],
        shapes=_to_unit_size(frame.at_nodes(shapes[:count]), labels[:count]),
        z=frame.mesh.nodes[:, 2],
        mass=inertia.dry_mass(case, frame),
        rayleigh=rayleigh,
        includes=_statement(case),
        campbell=check,
        warnings=(*_heavy_damping(ratios[0]), *(_resonances(check) if check else ())),
    )


def _rayleigh(case: Case, omega: Floats, elastic: Floats, labels: list[str]) -> tuple[float, float]:
    """The coefficients on mass and on elastic stiffness; a mode's ratio is (a + b elastic) / (2 omega)."""
    damping = case.structure.damping
    if damping is None or damping.ratio is None:
        return (damping.mass or 0.0, damping.stiffness or 0.0) if damping else (0.0, 0.0)
    if damping.frequencies:
        first, second = 2 * np.pi * np.array(damping.frequencies)
        on_stiffness = 2 * damping.ratio / (first + second)
        return float(first * second * on_stiffness), float(on_stiffness)
    pair = [labels.index("fore-aft 1"), labels.index("fore-aft 2")]
    on_stiffness = 2 * damping.ratio * np.diff(omega[pair])[0] / np.diff(elastic[pair])[0]
    return float(2 * damping.ratio * omega[pair[0]] - on_stiffness * elastic[pair[0]]), float(on_stiffness)


def _to_unit_size(shapes: Floats, labels: list[str]) -> Floats:
    """Scale each shape so that the largest value of the motion it is named for is +1."""
    direction = {"fore-aft": 0, "side-side": 1, "axial": 2, "torsion": 5}
    for shape, label in zip(shapes, labels, strict=True):
        named = shape[:, direction[label.split()[0]]]
        shape /= named[abs(named).argmax()]
    return shapes


def _statement(case: Case) -> str:
    wet, structure = case.site.wet, case.structure
    effects = {
        "the soil's stiffness at rest": isinstance(case.foundation, Soil),
        "gravity softening": structure.self_weight,
        "added mass": wet and inertia.hydrodynamics(case).added_mass_coefficient > 0,
        "water inside the pile": wet and structure.flooded,
        "shear deformation": structure.shear_coefficient != "rigid",
        "a rigid RNA": structure.rna is not None,
        "rotary inertia": True,
        "blade flexibility": False,
    }
    inside = ", ".join(name for name, present in effects.items() if present)
    outside = ", ".join(name for name, present in effects.items() if not present)
    return (
        f"The modes include: {inside}. They leave out: {outside}. "
        "Damping ratios are structural (Rayleigh) only; a run adds the damping of air and water."
    )


def _heavy_damping(ratio: float) -> Iterator[str]:
    if ratio > 0.1 + 1e-9:
        yield f"the first mode gets {100 * ratio:.3g} % of critical damping, where 1 to 3 % is usual; check it"


def _resonances(check: Campbell) -> Iterator[str]:
    if higher := [label for label in check.modes_in_bands if label not in ("fore-aft 1", "side-side 1")]:
        yield f"the rotor's 1P or {check.blades}P band holds {', '.join(higher)}; check that resonance"
    for name, band, margin in (
        ("1P", check.band_1p, check.margin_1p),
        (f"{check.blades}P", check.band_3p, check.margin_3p),
    ):
        if margin < USUAL_MARGIN:
            where = "inside" if margin <= 0 else f"only {100 * margin:.1f} % from"
            yield (
                f"the first bending frequency is {where} the {name} band of {band[0]:.3f} to {band[1]:.3f} Hz, "
                f"and a margin of {100 * USUAL_MARGIN:g} % is usual; change the stiffness or the rotor's speeds"
            )
