"""What an aeroelastic rotor needs of a deck: the blade's structure, the shaft's inertia, the switches and the stop."""

from math import inf
from typing import Any

import numpy as np

from mudline.exchange.imported import Imported
from mudline.exchange.openfast.deck import Deck
from mudline.exchange.openfast.module import Module
from mudline.exchange.openfast.paths import find_file
from mudline.exchange.openfast.rna import blade_count, blade_lumps, spin_inertia
from mudline.exchange.openfast.tower import stations
from mudline.faults import Fault
from mudline.formats.rotor_files import read_polar

_TIP = 0.02
"""The fraction of the span over which a tip mass is spread."""


def shaft_inertia(elasto: Module) -> dict[str, float]:
    """Empty without the blades' files.

    A generator of inertia J behind a gearbox of ratio N adds N^2 J to the shaft. The nacelle's roll is coupled to N J
    of that, so N (N - 1) J is the geared part.
    """
    if (blades := spin_inertia(elasto)) is None:
        return {}
    ratio, generator = elasto["GBRatio"].positive, elasto.number("GenIner")
    return {
        "inertia": round(blades + elasto["HubIner"].size + ratio**2 * generator),
        "generator_inertia": round(max(ratio * (ratio - 1), 0) * generator),
    }


def free_shaft_obstacle(elasto: Module, rna_mass: float) -> str | None:
    """Why the rotor cannot turn freely, if it cannot."""
    if blade_count(elasto) < 3:
        return "a free shaft needs three blades"
    if (lumps := blade_lumps(elasto)) is None:
        return "ElastoDyn's blade file is missing"
    return "the RNA is only slightly heavier than its blades" if rna_mass <= 1.1 * np.sum(lumps) else None


def aeroelastic_keys(deck: Deck, elasto: Module, polars: list[str], notes: Imported) -> dict[str, Any]:
    """Empty if the blade file has no stiffness. `polars` are the paths of the airfoil files."""
    path = find_file(elasto, elasto["BldFile(1)"].text)
    assert path and deck.aero
    if not (blade := Module(path)).has_table("FlpStff"):
        return {}
    if len({elasto[f"BldFile({at + 1})"].text for at in range(blade_count(elasto))}) > 1:
        notes.assumed.append("Every blade has the mass and stiffness of blade 1.")
    beamdyn, aero = deck.main is not None and deck.main.number("CompElast") == 2, deck.aero
    return {
        "model": "aeroelastic",
        "flexible_blades": elasto.flag("FlapDOF1", True) or beamdyn,
        "unsteady_airfoils": _airfoil_model(aero, polars, notes),
        "blade_structure": _structure(blade, elasto, notes),
    }


def _airfoil_model(aero: Module, polars: list[str], notes: Imported) -> bool | str:
    if not (aero.number("AFAeroMod") == 2 if "AFAeroMod" in aero else aero.number("UA_Mod")):
        return False
    try:
        limited = aero.peek_number("UA_Mod") == 3 and any(
            "attached_flow" in read_polar(each) for each in polars
        )
    except Fault:  # The case reads the same files, and reports the fault in its place.
        return True
    if limited:
        notes.assumed.append(
            "As in UA_Mod 3, the lift is limited to the line that alpha0 and C_nalpha give in each airfoil file. "
            "Where a polar lies above that line, THE LOADS ARE LOWER than with the polar itself. To use the whole "
            "polars, set rotor.unsteady_airfoils to true."
        )
    return "limited" if limited else True


def note_wake(aero: Module, notes: Imported) -> None:
    """The layouts with AFAeroMod switch the dynamic wake on by WakeMod 2, and the later ones by DBEMT_Mod."""
    if aero.peek_number("Wake_Mod") == 1 and ("AFAeroMod" in aero or aero.peek_number("DBEMT_Mod") == 0):
        notes.left_out.append(
            "THE EQUILIBRIUM WAKE (Wake_Mod, DBEMT_Mod). Mudline's wake lags, which changes the loads near rated wind."
        )


def _structure(blade: Module, elasto: Module, notes: Imported) -> dict[str, Any]:
    """The first flap mode's tuner scales its elastic stiffness, as a factor on every section does."""
    rows, fractions = stations(blade, "BlFract", "NBlInpSt")
    root, tip, tip_mass = elasto["HubRad"].size, elasto["TipRad"].positive, elasto.number("TipMass(1)")
    grid = np.unique(np.round([*fractions, *[1 - _TIP] * bool(tip_mass)], 7))
    mass, stiffness, twist = (
        np.interp(grid, fractions, column)
        for column in (
            [row["BMassDen"].size * blade.number("AdjBlMs", 1) for row in rows],
            [
                row["FlpStff"].positive * blade.number("AdjFlSt", 1) * blade.number("FlStTunr(1)", 1)
                for row in rows
            ],
            [row.number("StrcTwst") for row in rows],
        )
    )
    if tip_mass:
        mass += np.interp(grid, [1 - _TIP, 1], [0, 2 * tip_mass / (_TIP * (tip - root))])
        notes.assumed.append(f"TipMass is spread over the outer {100 * _TIP:g} % of the blade.")
    columns = {
        "radius": root + grid * (tip - root),
        "mass": mass,
        "flap_stiffness": stiffness,
        "twist": twist,
    }
    damping = {"damping_ratio": value.size / 100} if (value := blade.get("BldFlDmp(1)")) else {}
    return {key: column.tolist() for key, column in columns.items()} | damping


def brake_time(servo: Module | None) -> float:
    return servo.peek_number("THSSBrDp") if servo and servo.peek_number("HSSBrMode") == 1 else inf


def shutdown_of(deck: Deck, elasto: Module, aeroelastic: bool, notes: Imported) -> dict[str, Any]:
    """A manoeuvre that feathers all blades alike, with a generator that trips at its start or not at all."""
    if (servo := deck.servo) is None or deck.main is None:
        return {}
    keys = [
        [f"{key}({at + 1})" for key in ("TPitManS", "PitManRat", "BlPitchF")]
        for at in range(blade_count(elasto))
    ]
    (start, rate, final), *others = {tuple(servo.peek_number(key) for key in blade) for blade in keys}
    end, trip = deck.main["TMax"].size, servo.peek_number("TimGenOf")
    if others or not (0 <= start < end and 0 < abs(rate) < inf and abs(final - 90) <= 1):
        return {}
    if trip != start and (trip < end or not aeroelastic):
        return {}
    used, stop = [key for blade in keys for key in blade], dict[str, Any](time=start, pitch_rate=abs(rate))
    if trip != start:
        stop["kind"] = "normal"
    elif aeroelastic and brake_time(servo) == start:
        stop |= {"kind": "emergency", "brake_torque": servo["HSSBrTqF"].size * elasto["GBRatio"].positive}
        used += ["HSSBrMode", "THSSBrDp"]
    for key in (*used, "TimGenOf"):
        servo.get(key)
    what = "a grid loss"
    if "kind" in stop:
        what = f"a stop of the kind '{stop['kind']}', which only the aeroelastic model has"
    notes.assumed.append(f"The pitch manoeuvre at {start:g} s is rotor.shutdown: {what}.")
    return {"shutdown": stop}
