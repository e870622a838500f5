"""The rotor's speed, pitch and yaw, from ElastoDyn's initial state, ServoDyn and ROSCO's parameter file."""

from math import pi, sqrt
from typing import Any, NamedTuple

import numpy as np

from mudline.case.blocks.presets import nrel_5mw
from mudline.errors import InputError
from mudline.exchange.imported import Imported
from mudline.exchange.openfast.aeroelastic import brake_time
from mudline.exchange.openfast.deck import Deck
from mudline.exchange.openfast.module import Module, Value
from mudline.exchange.openfast.paths import find_file
from mudline.exchange.openfast.rna import blade_count
from mudline.faults import Fault
from mudline.formats.rosco import read_rosco

TIP_SPEED = 80
"""A usual rated tip speed, in m/s, for the Campbell check of a parked rotor whose speeds are not given."""

_RPM = 30 / pi


class Operation(NamedTuple):
    """The rotor's `keys` for either model, and the `controller` of an aeroelastic one with the `notes` on it.

    `controller` is None if speed and pitch are held.
    """

    keys: dict[str, Any]
    controller: dict[str, Any] | None
    notes: list[str]


def nacelle_yaw(elasto: Module, servo: Module | None, notes: Imported) -> float:
    """A nacelle that is free to yaw settles at the neutral position of ServoDyn's spring."""
    initial = elasto.number("NacYaw")
    if servo is None or not Value(str(elasto.path), "YawDOF", elasto.peek("YawDOF") or "False").is_true:
        return initial
    if (neutral := servo.number("YawNeut", initial)) != initial and servo.number("YawSpr", 1):
        notes.assumed.append(
            f"The nacelle stands at YawNeut, {neutral:g} degrees, to which its spring turns it from NacYaw, "
            f"{initial:g} degrees."
        )
        return neutral
    return initial


def _pitches(elasto: Module, servo: Module | None, notes: Imported) -> list[float]:
    """Without pitch control, ServoDyn holds each blade at its neutral pitch, in the layouts that have one."""
    blades = range(1, blade_count(elasto) + 1)
    first = elasto.number("BlPitch(1)")
    initial = [elasto.number(f"BlPitch({at})", first) for at in blades]
    if servo is None or servo.number("PCMode") or "PitNeut(1)" not in servo:
        return initial
    neutral = [servo.number(f"PitNeut({at})", servo.number("PitNeut(1)")) for at in blades]
    if neutral != initial:
        notes.assumed.append(
            "With PCMode 0, the blades stand at ServoDyn's PitNeut, not at ElastoDyn's BlPitch."
        )
    return neutral


def operation_of(
    elasto: Module, servo: Module | None, reference: bool, free: bool, notes: Imported
) -> Operation:
    """`reference` is whether the blade is the NREL 5 MW's, and `free` whether the case can have a free shaft."""
    speed, (pitch, *others) = elasto["RotSpeed"].size, _pitches(elasto, servo, notes)
    if set(others) - {pitch}:
        notes.left_out.append(
            "The difference in pitch between the blades (BlPitch, PitNeut); see rotor.locked_pitch."
        )
    rating = _rating(elasto, servo, notes) if servo else None
    if not rating and reference:
        said = "The controller is the NREL 5 MW's baseline, since the blade is that turbine's."
        rating = Operation({"preset": "nrel-5mw", "rpm": nrel_5mw.SIZE["rpm"]}, {}, [said])
    rating = rating or (_demanded(elasto, servo) if servo else None)
    if speed == 0 or abs(pitch) >= 60:
        rpm = rating.keys["rpm"] if rating else round(TIP_SPEED / elasto["TipRad"].positive * _RPM, 2)
        checked = (
            "" if rating else f" The Campbell check takes a tip speed of {TIP_SPEED} m/s; give rotor.rpm."
        )
        idles = free and abs(pitch) >= 60 and elasto.flag("GenDOF") and brake_time(servo) > 0
        state, why = ("idling", " with GenDOF on") if idles else ("parked", "")
        notes.assumed.append(
            f"The rotor is {state}, since it starts at {speed:g} rpm and {pitch:g} degrees{why}.{checked}"
        )
        rating = rating or Operation({}, {}, [])
        return rating._replace(
            keys=rating.keys | {"rpm": rpm, "state": state} | ({} if pitch == 90 else {"pitch": pitch})
        )
    if servo and rating and elasto.flag("GenDOF", True) and servo.number("PCMode"):
        return rating
    notes.assumed.append(
        f"The rotor keeps its initial {speed:g} rpm, and {pitch:g} degrees of pitch. For a controlled one, give "
        "rotor.rpm as a range, and rotor.rated_power in place of the pitch."
    )
    return Operation({"rpm": speed, "pitch": pitch}, None, [])


def sample_time(deck: Deck, operation: Operation) -> dict[str, float]:
    """That of a controller that estimates the wind. Each of the deck's steps defaults to the next."""
    assert operation.controller is not None
    if "tip_speed_ratio" not in operation.controller and not isinstance(
        operation.keys.get("minimum_pitch"), dict
    ):
        return {}
    for module, key in ((deck.servo, "DLL_DT"), (deck.servo, "DT"), (deck.main, "DT")):
        if module and (step := module.peek_number(key, 0)) > 0:
            return {"sample_time": step}
    return {}


def _gearbox(elasto: Module) -> tuple[float, float]:
    return elasto["GBRatio"].positive, elasto["GBoxEff"].positive / 100


def generator_efficiency(elasto: Module, servo: Module | None) -> dict[str, float]:
    """With the gearbox's, since the case's powers and torques are those of the rotor's shaft."""
    value = servo.get("GenEff") if servo else None
    return {"generator_efficiency": value.positive / 100 * _gearbox(elasto)[1]} if value else {}


def _rated_at(elasto: Module, speed: float, torque: float) -> dict[str, Any]:
    """From the generator's rated speed in rpm and its torque."""
    ratio, efficiency = _gearbox(elasto)
    return {"rpm": [speed / ratio / 2, speed / ratio], "rated_power": torque * speed / _RPM / efficiency}


def _demanded(elasto: Module, servo: Module) -> Operation | None:
    """The rating that ServoDyn hands to a controller's library."""
    if servo.number("VSContrl") != 5 or min(servo.number("GenSpd_Dem"), servo.number("GenTrq_Dem")) <= 0:
        return None
    said = "THE CONTROLLER IS TUNED by Mudline for GenSpd_Dem and GenTrq_Dem, since the deck's library is not read."
    return Operation(_rated_at(elasto, servo.number("GenSpd_Dem"), servo.number("GenTrq_Dem")), {}, [said])


def _rating(elasto: Module, servo: Module, notes: Imported) -> Operation | None:
    """From ServoDyn's simple torque control or from ROSCO's parameters."""
    if servo.number("VSContrl") == 1:
        return _simple_control(elasto, servo)
    if servo.number("VSContrl") != 5 or "DLL_InFile" not in servo:
        return None
    path = find_file(servo, name := servo["DLL_InFile"].text)
    if path is None or "VS_RtPwr" not in Module(path, marked=True):
        if name.lower() not in ("", "unused", "none"):
            reason = "is not ROSCO's" if path else "is missing"
            notes.left_out.append(f"The controller's parameter file '{name}' (DLL_InFile), which {reason}.")
        return None
    try:
        rosco = read_rosco(str(path), *_gearbox(elasto))
    except Fault as fault:
        raise InputError(str(fault)) from None
    said = "; ".join([f"The controller has ROSCO's parameters from {path.name}", *rosco.differences])
    return Operation(rosco.rotor, rosco.controller, [f"{said}."])


def _simple_control(elasto: Module, servo: Module) -> Operation:
    """The torque is VS_Rgn2K times the squared speed, up to the line from the synchronous speed to the rated point."""
    (ratio, efficiency), rated, torque = (
        _gearbox(elasto),
        servo["VS_RtGnSp"].positive,
        servo["VS_RtTq"].positive,
    )
    keys = _rated_at(elasto, rated, torque)
    if "VS_Rgn2K" not in servo:
        return Operation(keys, {}, ["THE CONTROLLER IS TUNED by Mudline for VS_RtGnSp and VS_RtTq."])
    constant, synchronous = servo["VS_Rgn2K"].size, rated / (1 + servo["VS_SlPc"].positive / 100)
    if constant * rated**2 > torque * 1.001:
        raise servo["VS_Rgn2K"].error("gives more than VS_RtTq at VS_RtGnSp; check the three")
    slope = torque / (rated - synchronous)
    meeting = 2 * synchronous / (1 + sqrt(max(1 - 4 * constant * synchronous / slope, 0)))
    speeds = np.linspace(0, min(meeting, 0.9999 * rated), 31)
    curve = {
        "rpm": (np.append(speeds, rated) / ratio).tolist(),
        "torque": (np.append(constant * speeds**2, torque) * ratio / efficiency).tolist(),
    }
    said = (
        "The torque follows ServoDyn's simple control. THE PITCH LOOP IS TUNED, since the deck has no gains."
    )
    return Operation(keys, {"torque_curve": curve, "constant_power": False}, [said])
