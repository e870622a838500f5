"""The modes of a model, and the Rayleigh damping that rests on them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats
from mudline.case.fixity import held_statement
from mudline.case.rules.turbine import fore_aft, rna_axes
from mudline.case.schema import Case, refusal
from mudline.errors import AnalysisError, coded
from mudline.model.structure import flap_modes, inertia
from mudline.model.structure.assembly import Model, build_model
from mudline.model.structure.dampers import coupled_ratios, without_dampers
from mudline.model.structure.mode_labels import fore_aft_motion, label_with_dampers, to_unit_size
from mudline.model.structure.rotor_inertia import inertia_change
from mudline.output import whirl
from mudline.output.records import Modes
from mudline.solvers.campbell import SECOND_MODES, Campbell, campbell, first_bending
from mudline.solvers.cholesky import factor
from mudline.solvers.modal import modal, natural_modes
from mudline.solvers.springs import respond, spring_stiffness

USUAL_MARGIN = 0.1
MOST_SEARCHED = 100
SEARCHED_FOR_SECOND = 24
_FREE = "a free shaft, so that the rotor's spin inertia does not roll with the tower"


def solve_modes(model: Model, count: int) -> Modes:
    """The lowest `count` modes about the structure at rest, with rigid blades. They are a basis for its motion."""
    return _modes(model, count, model.assembled.stiffness, None, "at rest")


def with_flaps(model: Model, rest: Modes, count: int) -> Modes:
    """The modes at rest as they are reported: with the blades' flap modes, if they have any. `rest` has the same
    `count` with rigid blades, and sets the damping."""
    if not _flaps(model.case):
        return rest
    return _modes(model, count, model.assembled.stiffness, rest.rayleigh, "at rest", True)


def _flaps(case: Case) -> bool:
    return bool(case.rotor and case.rotor.flaps)


def loaded_modes(model: Model, count: int, deflection: Floats, state: str, rest: Modes) -> Modes:
    """Those of small motions about a displaced state, on the tangents of the soil's curves. `rest` sets the damping."""
    springs, frame = model.springs, model.frame
    _, change = respond(springs.tables, springs.motion @ (frame.from_nodes @ deflection.ravel()))
    tangent = csr_array(model.assembled.stiffness + frame.assemble(spring_stiffness(springs.motion, change)))
    if factor(tangent) is None:
        raise AnalysisError(f"the soil has no stiffness left {state}, so there are no modes about that state")
    return _modes(model, count, tangent, rest.rayleigh, state, _flaps(model.case))


def _modes(
    model: Model,
    count: int,
    stiffness: csr_array,
    rayleigh: tuple[float, float] | None,
    state: str,
    flaps: bool = False,
) -> Modes:
    case, frame = model.case, model.frame
    damping = case.structure.damping
    needed = {"fore-aft 1", "side-side 1"} if case.rotor else set()
    if rayleigh is None and damping and damping.critical_fraction is not None and not damping.frequencies:
        if frame.carriers:  # The structure's own damping is the same with and without its dampers.
            rayleigh = solve_modes(build_model(without_dampers(case)), 1).rayleigh
        else:
            needed |= {"fore-aft 1", "fore-aft 2"}
    if not len(frame.free):
        raise refusal(
            case, "every node is fixed, so nothing can move; shorten it", "structure", "element_length"
        )
    solved, axes = max(count, 6) + len(frame.strokes), np.array(rna_axes(case), float)
    while True:
        found = (flap_modes.solve_with_flaps if flaps else _solve_rigid)(model, stiffness, solved, axes)
        omega, shapes, labels = found[:3]
        missing = needed.difference(labels)
        search_on = case.rotor and solved < min(len(frame.free), SEARCHED_FOR_SECOND + len(frame.strokes))
        if not missing and not (search_on and set(SECOND_MODES).difference(labels)):
            break
        if missing and solved >= min(len(frame.free), MOST_SEARCHED):
            message = f"none of the first {len(labels)} modes is {min(missing)}; give damping.frequencies, and no rotor"
            raise refusal(case, message, "structure")
        solved *= 2
    in_slots = (frame.gather @ shapes.T).T
    elastic = modal(model.slots.elastic, in_slots)
    rayleigh = rayleigh or _rayleigh(case, omega, elastic, labels)
    others = modal(model.slots.dashpots, in_slots) + found.flap_damping
    ratios = (rayleigh[0] * modal(model.slots.own_mass, in_slots) + rayleigh[1] * elastic + others) / (
        2 * omega
    )
    heavy = list(_heavy_damping(ratios[0]))
    if frame.carriers:
        whole = in_slots @ (model.slots.damping(rayleigh) @ in_slots.T)
        ratios = coupled_ratios(omega, whole + np.eye(len(omega)) * found.flap_damping)
    frequencies = omega / (2 * np.pi)
    by_label = dict(zip(labels, frequencies.tolist(), strict=True))
    check, kept = _campbell(case, by_label), shapes[:count]
    at_nodes, strokes = to_unit_size(
        frame.at_nodes(kept), kept[:, frame.strokes], labels[:count], axes, found.tips
    )
    return Modes(
        frequencies=frequencies[:count],
        labels=tuple(labels[:count]),
        damping_ratios=ratios[:count],
        shapes=at_nodes,
        geometry=model.geometry,
        mass=inertia.dry_mass(case, model.layout),
        rayleigh=rayleigh,
        includes=_statement(model, state, flaps),
        campbell=check,
        warnings=(*heavy, *(_resonances(check, by_label, case.rotor.state) if check and case.rotor else ())),
        strokes=strokes if frame.carriers else None,
    )


def _solve_rigid(model: Model, stiffness: csr_array, count: int, axes: Floats) -> flap_modes.Solved:
    omega, shapes = natural_modes(stiffness, model.assembled.mass, count, fore_aft_motion(model.frame, axes))
    return flap_modes.Solved(omega, shapes, label_with_dampers(model, omega, shapes, axes))


def _campbell(case: Case, frequencies: dict[str, float]) -> Campbell | None:
    """The flap modes change with the rotor's speed, so they are not compared with the bands."""
    if (rotor := case.rotor) is None:
        return None
    fixed = {label: at for label, at in frequencies.items() if not label.startswith(whirl.FAMILY)}
    check = campbell(fixed, rotor.rpm, rotor.blades)
    if len(fixed) == len(frequencies):
        return check
    return replace(
        check, modes_in_bands=(*check.modes_in_bands, *whirl.resonant_flaps(rotor.filled, frequencies))
    )


def _rayleigh(case: Case, omega: Floats, elastic: Floats, labels: list[str]) -> tuple[float, float]:
    """The coefficients on mass and on elastic stiffness; a mode's ratio is (a + b elastic) / (2 omega)."""
    damping = case.structure.damping
    if damping is None or (ratio := damping.critical_fraction) is None:
        return (damping.mass or 0.0, damping.stiffness or 0.0) if damping else (0.0, 0.0)
    if damping.frequencies:
        first, second = 2 * np.pi * np.array(damping.frequencies)
        on_stiffness = 2 * ratio / (first + second)
        return float(first * second * on_stiffness), float(on_stiffness)
    pair = [labels.index("fore-aft 1"), labels.index("fore-aft 2")]
    on_stiffness = 2 * ratio * np.diff(omega[pair])[0] / np.diff(elastic[pair])[0]
    return float(2 * ratio * omega[pair[0]] - on_stiffness * elastic[pair[0]]), float(on_stiffness)


def _statement(model: Model, state: str, flaps: bool) -> str:
    case, wetted, structure = model.case, model.wetted, model.case.structure
    in_water = wetted.submerged & wetted.exposed
    clamped = case.foundation.model == "clamped"
    effects = {
        **({"soil": False} if clamped else {f"the soil's stiffness {state}": True}),
        "gravity softening": structure.self_weight,
        "added mass": wetted.added_mass[in_water].any(),
        "water inside the tubes": wetted.flooded[in_water].any(),
        **({"marine growth": True} if wetted.growth.any() else {}),
        "shear deformation": structure.shear_coefficient != "rigid",
        "rotary inertia": True,
        **({"the tuned mass dampers": True} if structure.dampers else {}),
        **({"a rigid RNA": True, "blade flexibility": False} if structure.rna and not flaps else {}),
    }
    if flaps and case.rotor:
        pitch = whirl.resting_pitch(case.rotor.filled)
        effects[f"one flap mode for each blade (at standstill, pitch {pitch:g} degrees)"] = True
        effects["the blades' edgewise and higher modes"] = False
    if structure.rna and case.rotor:
        if case.rotor.state == "parked":
            if structure.rna.inertia[0] or case.rotor.has_states:
                effects["the rotor's spin inertia, as its shaft is held"] = True
        elif inertia_change(case).any():
            effects[_FREE] = True
        elif structure.rna.inertia[0]:
            effects["the rotor's spin inertia, held to the tower, as the rotor has no blades or preset"] = (
                True
            )
    inside = ", ".join(name for name, present in effects.items() if present)
    outside = ", ".join(name for name, present in effects.items() if not present)
    turned = (
        f"Fore-aft is along the nacelle, at {angle:g} degrees from x. " if (angle := fore_aft(case)) else ""
    )
    own = ", the blades' structural damping" if flaps else ""
    own += ", the tuned mass dampers" if structure.dampers else ""
    return (
        f"The modes include: {inside}. They leave out: {outside or 'none of the usual effects'}. "
        f"{held_statement(case)} {turned}The damping ratios include the Rayleigh damping{own} and any "
        "dashpots. A time-domain run adds aerodynamic damping, hydrodynamic damping and soil hysteresis."
    )


def _heavy_damping(ratio: float) -> Iterator[str]:
    if ratio > 0.1 + 1e-9:
        yield coded(
            "high-damping",
            f"the first mode gets {100 * ratio:.3g} % of critical damping, where 1 to 3 % is usual; check it",
        )


def _resonances(check: Campbell, frequencies: dict[str, float], state: str) -> Iterator[str]:
    if higher := [label for label in check.modes_in_bands if label not in first_bending(frequencies)]:
        yield coded(
            "rotor-resonance",
            f"the rotor's 1P or {check.blades}P band contains {', '.join(higher)}; check that resonance",
        )
    for name, band, margin in (
        ("1P", check.band_1p, check.margin_1p),
        (f"{check.blades}P", check.band_3p, check.margin_3p),
    ):
        if margin < USUAL_MARGIN:
            where = "inside" if margin <= 0 else f"only {100 * margin:.1f} % from"
            yield (
                coded(
                    "frequency-margin",
                    f"the first bending frequency is {where} the {name} band of {band[0]:.3f} to {band[1]:.3f} Hz, "
                    f"and a margin of {100 * USUAL_MARGIN:g} % is usual; change the stiffness or the rotor's speeds",
                )
            )
    if near := [
        f"{'inside' if each.margin <= 0 else f'only {100 * each.margin:.1f} % from'} the {each.order}P band of "
        f"{each.band[0]:.3f} to {each.band[1]:.3f} Hz"
        for each in check.harmonics
        if each.margin < USUAL_MARGIN
    ]:
        second = " and ".join(f"{at:.3f}" for at in check.second_frequencies)
        remedy = "check the fatigue at the rotor speeds that excite them"
        if state != "operating":
            remedy = f"the {state} rotor of this case does not excite them, so check the fatigue in power production"
        yield coded(
            "second-mode-resonance",
            f"one or both of the second bending frequencies ({second} Hz) are {' and '.join(near)}; {remedy}",
        )


def unit_shapes(model: Model, modes: Modes) -> Floats:
    """A column of slots for each mode, with a modal mass of 1. The modes are those with rigid blades."""
    shapes = model.frame.from_nodes @ modes.shapes.reshape(len(modes.frequencies), -1).T
    if modes.strokes is not None:
        shapes[model.frame.stroke_slots] = modes.strokes.T
    return np.asarray(shapes / np.sqrt((shapes * (model.slots.mass @ shapes)).sum(axis=0)))
