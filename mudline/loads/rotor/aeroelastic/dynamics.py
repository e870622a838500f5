"""The equations of motion of the shaft and the flap modes, and one step of them.

The structure carries the whole rotor as part of its rigid body. The turbine adds the aerodynamic loads, and the
inertial loads of the shaft's turning and the blades' flapping: their accelerations, and the centrifugal, Coriolis
and gyroscopic terms, to first order in the hub's motion and the flap. That needs three blades or more, so that the
rigid rotor's inertia does not change as it turns.

A step is velocity Verlet. `begin_step` moves the states, and finds the loads at predicted velocities. The rotor's
accelerations depend on the hub's, so it eliminates them, and hands the solver a load and a mass matrix. That keeps
the inertial coupling implicit, which it must be, as the blades are most of the body's inertia. `end_step` takes the
hub's acceleration and completes the velocities.
"""

import numpy as np

from mudline.arrays import Floats
from mudline.kernels.compiled import inlined
from mudline.kernels.lanes import copy
from mudline.loads.rotor.aeroelastic import turbine as at
from mudline.loads.rotor.aeroelastic.blade_loads import Axes, axes_of, blade_loads, meet_wind, place_elements
from mudline.loads.rotor.aeroelastic.controller import BRAKE, TORQUE, control
from mudline.loads.rotor.aeroelastic.dynamic_inflow import disc_of, follow
from mudline.loads.rotor.aeroelastic.inertia import inertial_loads, root_moment
from mudline.loads.rotor.aeroelastic.signals import GUST, WIND_TURN, report
from mudline.loads.rotor.aeroelastic.turbine import Turbine
from mudline.loads.rotor.vectors import Vector, cross, dot, plus, read, scaled, write

_CREEP = 1e-12
"""A speed that only gives a slipping brake its direction."""


@inlined
def advance_rotor(
    turbine: Turbine, step: float, time: float, gust: tuple[float, float], velocity: Vector, turning: Vector
) -> tuple[Vector, Vector, float]:
    """Move the states and fill `turbine.equations`, in the wind of this `time` and with the hub moving as given.

    Returns the force and the moment on the hub and the shaft's inertia, all as they are before any acceleration.
    An infinite step leaves the blades where they are, in steady flow, and brings the wake nearer to its balance.
    """
    rotor, blades, equations, shaft = turbine.rotor, turbine.blades, turbine.equations, turbine.placing.shaft
    count, steady = len(blades), step == np.inf
    half = 0.0 if steady else step / 2
    rotor[at.SPEED] += half * rotor[at.SPIN_UP]
    rotor[at.AZIMUTH] += 2 * half * rotor[at.SPEED]
    speed = rotor[at.SPEED] + half * rotor[at.SPIN_UP]
    for each in range(count):
        blades[each, at.FLAP_RATE] += half * blades[each, at.FLAP_ACCELERATION]
        blades[each, at.FLAP] += 2 * half * blades[each, at.FLAP_RATE]
        place_elements(turbine, each)
    wind = plus(meet_wind(turbine, time, gust), -1.0, velocity)
    disc = disc_of(turbine.wake, turbine.blade, shaft, wind, speed)
    write(rotor, at.WIND, wind)

    air_force = air_moment = force = moment = (0.0, 0.0, 0.0)
    added_inertia = 0.0
    for each in range(count):
        axes: Axes = axes_of(turbine, each)
        rate = blades[each, at.FLAP_RATE] + half * blades[each, at.FLAP_ACCELERATION]
        air = blade_loads(
            turbine,
            each,
            axes,
            velocity,
            plus(turning, speed, shaft),
            rate,
            disc.skew,
            1e30 if steady else step,
        )
        own = inertial_loads(turbine, each, axes, speed, rate, turning)
        air_force, air_moment = plus(air_force, 1.0, air.force), plus(air_moment, 1.0, air.moment)
        force, moment = plus(force, 1.0, own.force), plus(moment, 1.0, own.moment)
        added_inertia += own.added_inertia
        row = equations[each]
        write(row, 0, own.momentum)
        write(row, 3, own.angular_momentum)
        row[at.DRIVE], row[at.AIR_DRIVE] = air.flap + own.flap, air.flap
        row[at.SPIN_COUPLING] = dot(own.angular_momentum, shaft)
        row[at.ROOT_MOMENT] = (
            root_moment(turbine, axes, air, blades[each, at.FLAP], speed, turning) if each == 0 else 0.0
        )
        # The wake is slow, so the blades take turns to advance theirs.
        blades[each, at.SINCE_WAKE] += step
        if steady or each == rotor[at.TURN]:
            follow(turbine.wake, turbine.blade, each, axes.pitch, disc, blades[each, at.SINCE_WAKE])
            blades[each, at.SINCE_WAKE] = 0.0
    rotor[at.TURN] = rotor[at.TURN] + 1 if rotor[at.TURN] + 1 < count else 0
    write(rotor, at.AIR_FORCE, air_force)
    write(rotor, at.AIR_MOMENT, air_moment)

    coupled = turbine.drivetrain.coupled + added_inertia
    moment = plus(plus(moment, 1.0, air_moment), -coupled * speed, cross(turning, shaft))
    write(equations[count], 0, (0.0, 0.0, 0.0))
    write(equations[count], 3, scaled(coupled, shaft))
    return plus(force, 1.0, air_force), moment, turbine.drivetrain.inertia + added_inertia


@inlined
def begin_step(
    turbine: Turbine, step: float, signals: Floats, velocity: Floats, load: Floats, mass: Floats
) -> None:
    """Fill `load` and `mass`, so that the hub takes `load` less `mass` times its acceleration at the step's end.

    Rotations come and go as the motion that they give the blade's tip, and moments as the force there.
    A step may be begun again, or with another length, until it is ended.
    """
    if turbine.rotor[at.BEGUN]:
        copy(turbine.saved, 0, turbine.states, 0, len(turbine.states))
    else:
        copy(turbine.states, 0, turbine.saved, 0, len(turbine.states))
    turbine.rotor[at.BEGUN] = 1.0
    rotor, equations, shaft, per_tip = (
        turbine.rotor,
        turbine.equations,
        turbine.placing.shaft,
        1 / turbine.blade.tip,
    )
    rotor[at.TIME], rotor[at.STEP] = rotor[at.TIME] + step, step
    control(turbine.controller, rotor[at.TIME], step, rotor[at.SPEED] + step * rotor[at.SPIN_UP])
    force, moment, inertia = advance_rotor(
        turbine,
        step,
        max(rotor[at.TIME], 0.0),
        (signals[GUST], signals[WIND_TURN]),
        read(velocity, 0),
        scaled(per_tip, read(velocity, 3)),
    )
    write(load, 0, force)
    write(load, 3, moment)
    count, per_mass, held = (
        len(turbine.blades),
        turbine.flexible / turbine.mode.mass,
        turbine.controller.state,
    )
    spin = equations[count]
    # The body is given back what it has released, and gains what the flaps have added.
    spinning = turbine.drivetrain.released + inertia - turbine.drivetrain.inertia
    spin[at.DRIVE] = dot(moment, shaft) - held[TORQUE] - held[BRAKE] * np.sign(rotor[at.SPEED])

    # Eliminate the flaps from the shaft's equation, and then all of them from the hub's.
    for each in range(count):
        coupling = equations[each, at.SPIN_COUPLING] * per_mass
        inertia -= coupling * equations[each, at.SPIN_COUPLING]
        for i in range(at.DRIVE + 1):
            spin[i] -= coupling * equations[each, i]
    spin[at.SPIN_COUPLING] = per_inertia = 0.0 if rotor[at.HELD] else 1 / inertia
    for i in range(6):
        for j in range(6):
            mass[i, j] = spinning * shaft[i - 3] * shaft[j - 3] if min(i, j) > 2 else 0.0
        for each in range(count + 1):
            weight = equations[each, i] * (per_mass if each < count else per_inertia)
            load[i] -= weight * equations[each, at.DRIVE]
            for j in range(6):
                mass[i, j] -= weight * equations[each, j]
        for j in range(6):
            mass[i, j] *= (per_tip if i > 2 else 1.0) * (per_tip if j > 2 else 1.0)
        load[i] *= per_tip if i > 2 else 1.0


@inlined
def _stick_or_slip(rotor: Floats, brake: float, torque: float, direction: float) -> None:
    """Coulomb friction: the brake holds a shaft that comes to rest, until the `torque` on it exceeds the brake's."""
    if rotor[at.HELD]:
        if abs(torque) > brake:
            rotor[at.SPEED], rotor[at.HELD] = _CREEP * np.sign(torque), 0.0
    elif direction * (rotor[at.SPEED] + rotor[at.STEP] * rotor[at.SPIN_UP]) <= 0:
        rotor[at.SPEED], rotor[at.SPIN_UP], rotor[at.HELD] = 0.0, 0.0, 1.0


@inlined
def end_step(turbine: Turbine, signals: Floats, velocity: Floats, acceleration: Floats) -> None:
    """Complete the step with the hub's motion at its end, and fill the `signals`."""
    rotor, blades, equations, per_tip = (
        turbine.rotor,
        turbine.blades,
        turbine.equations,
        1 / turbine.blade.tip,
    )
    linear, angular, half = read(acceleration, 0), scaled(per_tip, read(acceleration, 3)), rotor[at.STEP] / 2
    spin = equations[len(blades)]
    torque = spin[at.DRIVE] - dot(read(spin, 0), linear) - dot(read(spin, 3), angular)
    spin_up = torque * spin[at.SPIN_COUPLING]
    for each in range(len(blades) * turbine.flexible):
        row = equations[each]
        drive = (
            row[at.DRIVE]
            - row[at.SPIN_COUPLING] * spin_up
            - dot(read(row, 0), linear)
            - dot(read(row, 3), angular)
        )
        blades[each, at.FLAP_ACCELERATION] = drive / turbine.mode.mass
        blades[each, at.FLAP_RATE] += half * blades[each, at.FLAP_ACCELERATION]
    direction = np.sign(rotor[at.SPEED])
    rotor[at.SPEED], rotor[at.SPIN_UP] = rotor[at.SPEED] + half * spin_up, spin_up
    if turbine.controller.state[BRAKE]:
        _stick_or_slip(rotor, turbine.controller.state[BRAKE], torque, direction)
    report(turbine, signals, read(velocity, 0), scaled(per_tip, read(velocity, 3)), linear, angular)
    rotor[at.BEGUN] = 0.0
