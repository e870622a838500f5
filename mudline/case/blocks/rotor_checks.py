"""The checks between the keys of the rotor's block."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from mudline.case.blocks.fields import Block
from mudline.case.blocks.presets import PRESETS
from mudline.faults import Fault, shown

if TYPE_CHECKING:
    from mudline.case.blocks.rotor import Rotor

TIP_TOLERANCE = 0.01
"""How far a blade's last station may lie from the tip, as a share of the tip's radius."""

_FOR_TURNING = ("minimum_pitch", "schedule", "rated_power", "lag", "inertia", "shutdown")
_FOR_STATES = ("controller", "flexible_blades", "unsteady_airfoils", "generator_efficiency")
_FOR_BLADES = (
    "polars",
    "cone",
    "locked_pitch",
    "tower_shadow",
    "galloping",
    "shutdown",
    "inertia",
    "generator_inertia",
    "blade_structure",
    *_FOR_STATES,
)
_FOR_EITHER = (
    "tilt",
    "overhang",
    "yaw_error",
    "pitch",
    "azimuth",
    "imbalance",
    "nacelle_drag_area",
    *_FOR_TURNING,
)


def check_keys_agree(rotor: "Rotor") -> None:
    if rotor.rpm[0] > rotor.rpm[1]:
        raise Fault(
            f"[{rotor.rpm[0]:g}, {rotor.rpm[1]:g}] is in descending order; put the minimum speed first",
            "rpm",
        )
    given = [key for key in ("thrust_coefficient", "blade", "performance") if getattr(rotor, key) is not None]
    if len(given) > 1:
        raise Fault(f"contradicts {given[1]}, since each gives the rotor's loads; keep one", given[0])
    if rotor.performance and rotor.state != "operating":
        raise Fault(
            f"'{rotor.state}' needs blades: a performance table describes an operating rotor; give blade",
            "state",
        )
    if rotor.aeroelastic and not rotor.has_blades:
        other = f"remove {given[0]}, and " if given else ""
        raise Fault(f"'aeroelastic' needs blades; {other}give a preset, or blade and polars", "model")
    for keys, reason in _idle_keys(rotor):
        for key in keys:
            if (value := getattr(rotor, key)) is not None:
                quoted = "" if isinstance(value, Block) or key == "polars" else f"{shown(value)} "
                raise Fault(f"{quoted}cannot act {reason}", key)
    if rotor.has_blades:
        _check_blade(rotor)
    _check_free_shaft(rotor)


def _idle_keys(rotor: "Rotor") -> Iterator[tuple[tuple[str, ...], str]]:
    """The keys that could not act on this rotor, with the reason and the remedy.

    What describes the machine, such as its rated power, is accepted in every state.
    """
    if rotor.thrust_coefficient is not None:
        yield (*_FOR_BLADES, *_FOR_EITHER), "with a thrust coefficient; remove one of the two"
    elif rotor.performance:
        yield _FOR_BLADES, "with a performance table; remove it, or give blade and polars instead"
        if not rotor.imbalance:
            yield ("azimuth",), "with a performance table and no imbalance; remove it"
    elif not rotor.has_blades:
        yield (*_FOR_BLADES, *_FOR_EITHER), "on a rotor without blades; remove it, or add blade or a preset"
    if rotor.state == "operating" and rotor.pitch is not None:
        yield ("shutdown",), "while pitch locks every blade; remove one of the two"


def _check_free_shaft(rotor: "Rotor") -> None:
    filled, tip = rotor.filled, rotor.diameter / 2
    structure, stopped = filled.blade_structure, filled.shutdown
    if structure and abs(structure.radius[-1] - tip) > TIP_TOLERANCE * tip:
        raise Fault(
            f"ends at {structure.radius[-1]:g} m and the tip is at {tip:g} m; measure from the shaft's axis",
            *("blade_structure", "radius"),
        )
    if rotor.has_states and rotor.blades < 3:
        message = "a free shaft needs three or more, so that the lumped inertia does not turn with the rotor"
        raise Fault(
            f"{rotor.blades} is too few: {message}; use the rigid model, operating or parked", "blades"
        )
    if rotor.flaps and structure is None:
        raise Fault("flapping blades need this; add it, or set flexible_blades to false", "blade_structure")
    if (stopped or rotor.has_states) and not (filled.inertia or structure):
        user = "a shutdown" if stopped else "a free shaft"
        raise Fault(f"{user} needs this; add it, in kg m2 about the shaft with the generator", "inertia")
    if stopped and stopped.kind != "grid_loss" and not rotor.aeroelastic:
        raise Fault(
            f"'{stopped.kind}' needs a controller; set rotor.model to aeroelastic", "shutdown", "kind"
        )
    if rotor.aeroelastic and rotor.state == "operating" and not filled.rated_power:
        raise Fault("the controller needs this; add the shaft's power in W", "rated_power")


def _check_blade(rotor: "Rotor") -> None:
    preset = PRESETS[rotor.preset or "nrel-5mw"]
    tip, blade = rotor.diameter / 2, rotor.blade or preset.blade(preset.diameter)
    fits = abs(blade.radius[-1] - tip) <= TIP_TOLERANCE * tip
    if rotor.blade is None and rotor.state != "operating":
        pass  # The preset's blade is scaled to fit, and the advice says so.
    elif rotor.blade is None:
        remedy = "remove it, or give your own blade, performance or thrust_coefficient"
        if not fits:
            raise Fault(
                f"{rotor.diameter:g} does not fit the preset's blade, made for {preset.diameter:g} m; {remedy}",
                "diameter",
            )
        if rotor.blades != 3:
            raise Fault(f"{rotor.blades} does not fit the preset's blade, made for 3; {remedy}", "blades")
    elif not fits:
        raise Fault(
            f"ends at {blade.radius[-1]:g} m and the tip is at {tip:g} m; measure from the shaft's axis, "
            "and end within 1 % of half the diameter",
            *("blade", "radius"),
        )
    elif rotor.polars is None:
        raise Fault(f"a blade of your own needs this; list its {max(blade.polar)} polars", "polars")
    if rotor.unsteady_airfoils == "limited" and not any(each.attached_flow for each in rotor.polars or ()):
        raise Fault(
            "'limited' cannot act, since no polar has attached_flow; add that, or write true",
            "unsteady_airfoils",
        )
    if rotor.polars is not None and len(rotor.polars) < max(blade.polar):
        raise Fault(
            f"lists {len(rotor.polars)} and the blade uses polar {max(blade.polar)}; list them all, in its order",
            "polars",
        )
