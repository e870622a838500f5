"""The rotor: its shape from ElastoDyn and its blades from AeroDyn."""

from typing import Any

import numpy as np

from mudline.case.blocks.presets import nrel_5mw
from mudline.exchange.blade_twist import note_twist
from mudline.exchange.imported import Imported
from mudline.exchange.openfast.aeroelastic import (
    aeroelastic_keys,
    free_shaft_obstacle,
    note_wake,
    shaft_inertia,
    shutdown_of,
)
from mudline.exchange.openfast.controller import (
    TIP_SPEED,
    Operation,
    generator_efficiency,
    nacelle_yaw,
    operation_of,
    sample_time,
)
from mudline.exchange.openfast.deck import Deck
from mudline.exchange.openfast.module import Module
from mudline.exchange.openfast.paths import find_file
from mudline.exchange.openfast.rna import blade_count, shaft_of

_COLUMNS = {"InCol_Alfa": 1, "InCol_Cl": 2, "InCol_Cd": 3}


def rotor_of(
    deck: Deck, elasto: Module, wind_direction: float, rna_mass: float, notes: Imported
) -> dict[str, Any]:
    """With `blade` or `preset` if it can take wind; otherwise it serves the Campbell check."""
    (apex, _), tip, servo = shaft_of(elasto), elasto["TipRad"].positive, deck.servo
    rotor: dict[str, Any] = {
        "diameter": 2 * tip,
        "hub_height": round(elasto["TowerHt"].number + float(apex[2]), 3),
        "blades": blade_count(elasto),
    }
    blades = _blades(deck.aero, elasto, notes) if deck.aero else {}
    obstacle = free_shaft_obstacle(elasto, rna_mass)
    operation = operation_of(elasto, servo, "preset" in blades, not obstacle, notes if blades else Imported())
    error = (wind_direction - nacelle_yaw(elasto, servo, notes) + 180) % 360 - 180
    if not blades:
        if error:
            notes.left_out.append(
                f"THE YAW ERROR (NacYaw, PropagationDir): give the blades, and rotor.yaw_error: {error:g}."
            )
        notes.left_out.append("The rotor's aerodynamics: the rotor is used only for the Campbell check.")
        if np.ndim(rpm := operation.keys["rpm"]) == 0:
            source = (
                "the initial speed" if rpm == elasto["RotSpeed"].number else f"a tip speed of {TIP_SPEED} m/s"
            )
            notes.assumed.append(
                f"The rotor has one speed, {rpm:g} rpm ({source}); give rotor.rpm as a range."
            )
        return rotor | {"rpm": rpm}
    assert deck.aero
    if "blade" in blades and operation.keys.get("preset") is None:
        blades.pop("preset", None)
    rotor |= operation.keys | {
        "tilt": -elasto["ShftTilt"].number,
        "cone": -elasto.number("PreCone(1)"),
        "overhang": round(-float(apex[0]), 4),
        "tower_shadow": any([deck.aero.flag("TwrPotent"), deck.aero.flag("TwrShadow")]),
        "nacelle_drag_area": _nacelle(deck.aero),
    }
    if error:
        rotor["yaw_error"] = error
    if azimuth := (elasto.number("Azimuth") - elasto.number("AzimB1Up")) % 360:
        rotor["azimuth"] = azimuth
    note_twist(tip, notes, beamdyn=deck.main is not None and deck.main.number("CompElast") == 2)
    return rotor | _dynamics(deck, elasto, operation, obstacle, blades.get("polars", []), notes) | blades


def _dynamics(
    deck: Deck, elasto: Module, operation: Operation, obstacle: str | None, polars: list[str], notes: Imported
) -> dict[str, Any]:
    """The rotor is aeroelastic unless there is an `obstacle`, or the deck lacks the data."""
    if operation.controller is None:
        notes.left_out.append(
            "The aeroelastic model, which needs a controlled rotor with its rated speed and power."
        )
        return {}
    assert deck.aero
    keys = {} if obstacle else aeroelastic_keys(deck, elasto, polars, notes)
    operating, aeroelastic = "state" not in operation.keys, bool(keys)
    if aeroelastic:
        keys |= (
            {"controller": operation.controller | sample_time(deck, operation)}
            if operation.controller
            else {}
        )
        notes.assumed += [
            "The rotor is aeroelastic; --set rotor.model=rigid gives the rigid one.",
            *operation.notes,
        ]
    else:
        reason = obstacle or "ElastoDyn's blade file has no FlpStff"
        notes.left_out.append(f"The aeroelastic model, with the controller's dynamics, since {reason}.")
    if operating and not aeroelastic:
        source = (
            "the NREL 5 MW's baseline controller"
            if "preset" in operation.keys
            else "its rated speed and power"
        )
        notes.assumed.append(
            f"In place of the controller, speed and pitch follow a steady schedule from {source}."
        )
    if "rated_power" in operation.keys and 2 * operation.keys["rpm"][0] == operation.keys["rpm"][1]:
        notes.assumed.append(
            "The deck has no minimum rotor speed, so rotor.rpm goes down to half the rated speed."
        )
    inertia = shaft_inertia(elasto)
    if operating:
        note_wake(deck.aero, notes)
        keys |= shutdown_of(deck, elasto, aeroelastic, notes) if inertia else {}
    return inertia | generator_efficiency(elasto, deck.servo) | keys


def _nacelle(aero: Module) -> list[float]:
    if not aero.flag("NacelleDrag"):
        return [0, 0]
    return [
        area.size * drag.size
        for area, drag in zip(aero.values("NacArea"), aero.values("NacCd"), strict=False)
    ][:2]


def _blades(aero: Module, elasto: Module, notes: Imported) -> dict[str, Any]:
    """The deck's files, and the preset if the blade is the NREL 5 MW's."""
    name = aero["ADBlFile(1)"].text
    if (blade := find_file(aero, name)) is None:
        notes.left_out.append(f"AeroDyn's blade, since there is no file '{name}'.")
        return {}
    if len({aero[f"ADBlFile({at + 1})"].text for at in range(blade_count(elasto))}) > 1:
        notes.assumed.append("Every blade has the shape of blade 1.")
    preset = {"preset": "nrel-5mw"} if _is_reference(Module(blade), elasto) else {}
    names = [line[0].text for line in aero.below("AFNames", aero["NumAFfiles"].whole)]
    polars = [find_file(aero, name) for name in names]
    if None in polars:
        reason = f"there is no file '{names[polars.index(None)]}'"
    elif any(aero.number(key, column) != column for key, column in _COLUMNS.items()):
        reason = "their columns are not angle, lift and drag in that order"
    else:
        own = {"file": str(blade), "hub_radius": elasto["HubRad"].size}
        return preset | {"blade": own, "polars": list(map(str, polars))}
    notes.left_out.append(f"AeroDyn's polars, since {reason}.")
    if preset:
        notes.assumed.append("The blade is the NREL 5 MW's, so it takes the polars of the preset nrel-5mw.")
    return preset


def _is_reference(blade: Module, elasto: Module) -> bool:
    rows, known = blade.table("BlSpn", "NumBlNds", required=False), nrel_5mw.blade()
    own = [
        [elasto["HubRad"].size + row["BlSpn"].number, row["BlChord"].number, row["BlTwist"].number]
        for row in rows
    ]
    same_size = len(rows) == len(known.radius) and blade_count(elasto) == 3
    return same_size and np.allclose(np.transpose(own), [known.radius, known.chord, known.twist], atol=0.01)
