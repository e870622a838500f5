"""What the compiled turbine is made of, and where it keeps its states.

Vectors are in the wind's axes. Six motions or loads are those of the hub: three of translation, then three of rotation.
"""

from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.kernels.lanes import aligned, padded
from mudline.loads.rotor.aeroelastic import dynamic_inflow, dynamic_stall
from mudline.loads.rotor.aeroelastic.controller import FILTERS, Controller
from mudline.loads.rotor.aeroelastic.dynamic_inflow import Wake
from mudline.loads.rotor.aeroelastic.dynamic_stall import Airfoils, airfoils
from mudline.loads.rotor.aeroelastic.flap_mode import FlapMode
from mudline.loads.rotor.blade import Blade
from mudline.loads.rotor.elements import Tower
from mudline.loads.rotor.vectors import Vector
from mudline.loads.wind.sampling import ROOM, Field

# The rotor's states. `BEGUN` is 1 between the two halves of a step. The last three each start a vector.
TIME, AZIMUTH, SPEED, SPIN_UP, HELD, TURN, STEP, AIR_POWER, GENERATOR_POWER, DAMPING_POWER = range(10)
AIR_WORK, GENERATOR_WORK, DAMPING_WORK, BEGUN = range(10, 14)
WIND, AIR_FORCE, AIR_MOMENT, ROTOR_STATES = range(14, 24, 3)

# Each blade's states. `SINCE_WAKE` is the time since its induction was last advanced. `AIM` starts the cosine and
# the sine of its azimuth, and then those of its pitch.
FLAP, FLAP_RATE, FLAP_ACCELERATION, SINCE_WAKE, AIM = range(5)
BLADE_STATES = AIM + 4

# What a step's first half leaves for its second, in a row for each blade and a last row for the shaft. The first six
# columns are the inertia that couples the row's coordinate to the hub's motions.
DRIVE, SPIN_COUPLING, AIR_DRIVE, ROOT_MOMENT, EQUATION = range(6, 11)


class Drivetrain(NamedTuple):
    """`inertia` is the whole shaft's. The part of it that is `coupled` turns with the nacelle's roll as well, which a
    geared generator hardly does. `released` is what the lumped body has already given up about the shaft.

    `imbalance` is a mass times its radius on the first blade. A `locked_pitch` holds that blade, unless it is NaN.
    """

    inertia: float
    coupled: float
    released: float
    efficiency: float
    imbalance: float
    locked_pitch: float


class Placing(NamedTuple):
    """`up` and `right` are the blades' directions at azimuths of 0 and 90 degrees, without the cone."""

    hub: Vector
    shaft: Vector
    up: Vector
    right: Vector
    gravity: Vector


class Air(NamedTuple):
    """The run starts `lead` seconds into the `field`. The rest is room for the elements' places and winds."""

    density: float
    field: Field
    lead: float
    tower: Tower
    places: Floats
    wind: Floats
    room: Floats


class Turbine(NamedTuple):
    """`prebend` has rows of each element's flapwise offset, its slope, and how far a unit flap moves it inwards.
    A blade that is not `flexible` never flaps.

    Every part's states are views of `states`, and `saved` is a copy of that from before the latest step.
    `met` has rows of the minimum and the maximum angle of attack at each element.
    """

    blade: Blade
    prebend: Floats
    flexible: bool
    mode: FlapMode
    drivetrain: Drivetrain
    placing: Placing
    air: Air
    airfoils: Airfoils
    wake: Wake
    controller: Controller
    rotor: Floats
    blades: Floats
    equations: Floats
    met: Floats
    states: Floats
    saved: Floats


def air_around(blade: Blade, density: float, field: Field, lead: float, tower: Tower | None) -> Air:
    points = blade.blades * len(blade.radius)
    room = aligned(3, points), aligned(3, points), aligned(ROOM * points)
    return Air(density, field, lead, tower or Tower(np.zeros(0), 1.0), *room)


def assemble(
    blade: Blade,
    prebend: Floats,
    mode: FlapMode,
    drivetrain: Drivetrain,
    placing: Placing,
    air: Air,
    controller: Controller,
    unsteady: Blade | None,
) -> Turbine:
    """A turbine at rest, with all its states zero.

    The unsteady airfoils have the polars of `unsteady`, and the wake always has those of `blade`.
    """
    elements = len(blade.radius)
    points = blade.blades * elements
    sizes = [dynamic_stall.STATES * points, dynamic_inflow.STATES * points, ROTOR_STATES]
    sizes += [blade.blades * BLADE_STATES, FILTERS + 3 * len(controller.filters)]
    states = aligned(padded(sum(sizes)))
    stall, wake, rotor, blades, control, _ = np.split(states, np.cumsum(sizes))
    return Turbine(
        blade,
        prebend,
        any(mode.tip),
        mode,
        drivetrain,
        placing,
        air,
        airfoils(unsteady or blade, unsteady is not None, stall),
        Wake(wake, aligned(2 * points)),
        controller._replace(state=control),
        rotor,
        blades.reshape(blade.blades, BLADE_STATES),
        equations=np.zeros((blade.blades + 1, EQUATION)),
        met=np.repeat([[np.inf], [-np.inf]], elements, axis=1),
        states=states,
        saved=aligned(len(states)),
    )
