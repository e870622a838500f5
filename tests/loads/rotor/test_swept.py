"""The kernel that sweeps blades through a record, against the same formulas applied one by one in double precision."""

import numpy as np
import pytest

import mudline
from mudline.loads.rotor import swept
from mudline.loads.rotor.elements import cast_shadow, element_loads, element_places
from mudline.model.structure.assembly import build_model
from mudline.model.turbine.rigid_rotor import RigidRotor
from mudline.model.wind.inflow import build_inflow

GUST = {"wind.gust.time": 2, "wind.turbine_class": "I"}
STORM = {"rotor.state": "parked", "wind.speed": 45, "rotor.yaw_error": 170, "rotor.azimuth": 58}


def rotor_in_wind(changes):
    case = mudline.example("operating").with_changes(changes)
    rotor, air = RigidRotor(case), build_inflow(build_model(case), 20)
    return rotor.aerodynamics, air, rotor.control.operation(air, 20)


@pytest.mark.parametrize("changes", [GUST, STORM, STORM | {"rotor.yaw_error": 30, "rotor.galloping": False}])
def test_single_precision_keeps_the_loads_to_five_places(changes):
    (blades, air, operation), time = rotor_in_wind(changes), np.linspace(0, 20, 403)
    blade, pose, now = blades.blade, blades.pose, operation.at(time)
    radial = pose.spokes(now.azimuth, 3)
    places = element_places(blade, pose.hub, pose.shaft, radial)
    wind = cast_shadow(blades.tower, places, air.at(time, places))
    state = now.speed, np.tile(now.pitch, (3, 1)).T, now.induced
    expected = element_loads(blade, pose.shaft, radial, *state, wind, changes.get("rotor.galloping", True))
    scale = np.repeat([1, 63], 3)
    loads, damping = (
        abs(found - 1.225 * exact) / size / abs(1.225 * exact / size).max()
        for found, exact, size in zip(
            blades.loads(air, time, now), expected, (scale, np.outer(scale, scale)), strict=False
        )
    )
    assert loads.max() < 1e-5
    # A polar's slope jumps at each of its rows, so an element that is within rounding of one may take either slope.
    assert np.quantile(damping.max(axis=(1, 2)), 0.97) < 1e-5


def test_a_time_has_the_same_loads_in_any_block():
    (blades, air, operation), time = rotor_in_wind(GUST), np.linspace(0, 20, 101)
    whole, part = (blades.loads(air, each, operation.at(each))[0] for each in (time, time[7:30]))
    assert part == pytest.approx(whole[7:30], rel=1e-12)


def test_a_record_too_long_for_single_precision_is_swept_in_double(monkeypatch):
    def kind():
        blades, air, operation = rotor_in_wind({})
        return blades.loads(air, np.zeros(1), operation.at(np.zeros(1)))[1].dtype

    assert kind() == np.float32
    monkeypatch.setattr(swept, "LONGEST_SINGLE", 399)
    assert kind() == np.float64
