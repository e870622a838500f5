"""A rotor with states of its own, as a part of the loading: an aeroelastic one, or a rigid one that idles."""

import numpy as np
from scipy.sparse import csr_array

from mudline.arrays import Floats
from mudline.case.blocks.blade import Blade as Stations
from mudline.case.blocks.rotor import FilledRotor
from mudline.case.schema import Case
from mudline.errors import warn
from mudline.loads.rotor.aeroelastic import signals
from mudline.loads.rotor.aeroelastic.dynamics import begin_step, end_step
from mudline.loads.rotor.aeroelastic.flap_mode import FlapMode, stiff_blade
from mudline.loads.rotor.aeroelastic.trim import Trim
from mudline.loads.rotor.aeroelastic.turbine import Drivetrain, Placing, Turbine, air_around, assemble
from mudline.loads.rotor.blade import ELEMENTS, Blade
from mudline.loads.rotor.operation import Operation
from mudline.model.loading import Damping, OwnEnergy, Part, Reading
from mudline.model.structure.assembly import Model
from mudline.model.structure.rotor_inertia import blade_mode, shaft_of
from mudline.model.turbine.aerodynamics import Blades, blade_of, blade_shape
from mudline.model.turbine.controller_settings import build_controller
from mudline.model.turbine.operating_schedule import RPM, check_wind_range
from mudline.model.turbine.rigid_rotor import RigidRotor, on_top
from mudline.model.turbine.supervision import Supervision
from mudline.model.wind.inflow import Inflow
from mudline.solvers.system import Coupled

SLOW_TRIM = 0.75
"""Of the minimum speed."""

SPEED_OF_SOUND, HIGHEST_MACH = 335.0, 0.7
"""AeroDyn's default in m/s, and the end of the Prandtl-Glauert rule's range."""


def _prebend(stations: Stations, blade: Blade, mode: FlapMode) -> Floats:
    edges = np.append(blade.radius - blade.width / 2, blade.tip)
    bent = np.interp(edges, stations.radius, stations.prebend or np.zeros(len(stations.radius)))
    inwards = np.diff(bent) * mode.along_blade[2]
    return np.array(
        [(bent[1:] + bent[:-1]) / 2, np.diff(bent) / blade.width, np.cumsum(inwards) - inwards / 2]
    )


def _unsteady_blade(rotor: FilledRotor, blade: Blade) -> Blade | None:
    if not rotor.aeroelastic or rotor.unsteady_airfoils is False:
        return None
    if rotor.unsteady_airfoils != "limited":
        return blade
    tip_speed = rotor.rpm[1] * RPM * blade.tip * (rotor.state == "operating")
    return blade_of(blade_shape(rotor), limited_at=min(tip_speed / SPEED_OF_SOUND, HIGHEST_MACH))


def trimmed_turbine(
    case: Case, rigid: RigidRotor, inflow: Inflow, energy: bool = False
) -> tuple[Turbine, Trim]:
    """The compiled turbine at time 0. `rigid` is the same rotor without its states."""
    rotor, blades, pose = rigid.rotor, rigid.aerodynamics, rigid.pose
    shaft = shaft_of(case, rotor)
    assert isinstance(blades, Blades) and rotor.blade and shaft
    blade, mode = blades.blade, stiff_blade(ELEMENTS, (0.0, 0.0, 0.0))
    if rotor.blade_structure:
        mode = blade_mode(rotor.blade_structure, tuple(blade.radius.tolist()))
        mode = mode if rotor.flaps else stiff_blade(ELEMENTS, mode.rigid)
    gravity = np.array([0, 0, -case.site.gravity * case.structure.self_weight])
    turbine = assemble(
        blade,
        _prebend(rotor.blade, blade, mode),
        mode,
        Drivetrain(*map(float, (*shaft, rotor.generator_efficiency, rotor.imbalance, blades.locked))),
        Placing(
            *(
                tuple(each.tolist())
                for each in (pose.hub, pose.shaft, *pose.radial(np.radians([0, 90])), gravity)
            )
        ),
        air_around(blade, case.site.air_density, inflow.field(), inflow.lead, blades.tower),
        build_controller(case, rotor, shaft.inertia),
        unsteady=_unsteady_blade(rotor, blade),
    )
    trim = Trim(turbine, np.radians(rotor.azimuth), signals.WITH_ENERGY if energy else signals.SIGNALS)
    wind = float(inflow.disc(np.zeros(1))[0])
    if rotor.state == "operating":
        check_wind_range(case, rotor, inflow.hub_speed)
        trim.operating(wind)
        if (rpm := trim.mean_signals[signals.SPEED] / RPM) < SLOW_TRIM * rotor.rpm[0]:
            warn(
                "slow-trim",
                f"the wind at time 0, {wind:.3g} m/s, turns the rotor at only {rpm:.2g} rpm, far below its "
                f"minimum of {rotor.rpm[0]:g} rpm, so it does not start in power production; check "
                "rotor.pitch and rotor.locked_pitch, or take another seed if the run starts in a lull",
            )
    elif rotor.state == "idling":
        trim.idling(np.radians(rotor.pitch or 0), wind)
    else:
        trim.parked(np.radians(rotor.pitch or 0))
    blades.require_covered(turbine.met.transpose)
    return turbine, trim


def aeroelastic_part(model: Model, rigid: RigidRotor, inflow: Inflow, duration: float | None) -> Part:
    """Without a `duration` it has the trim's mean loads, and the damping of rigid blades at the trim's speed and
    pitch."""
    energy = bool(duration and model.case.output.energy)
    turbine, trim = trimmed_turbine(model.case, rigid, inflow, energy)
    scale = np.repeat([1, turbine.blade.tip], 3)
    load, values = (trim.load, trim.signals) if duration else (trim.mean_load, trim.mean_signals)
    damping: Floats = np.zeros((6, 6))
    latest = damping
    if not duration:
        to_top = np.linalg.inv(scale[:, None] * rigid.to_hub)
        damping = to_top.T @ rigid_damping(rigid, inflow, values) @ to_top

    def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
        nonlocal latest
        drag[:, :, 3:], factors[:] = load.reshape(3, 2), values
        factors[:, signals.GUST], factors[:, signals.WIND_TURN] = inflow.gust(time), inflow.turn(time)
        if not duration:
            latest = np.tile(damping, (len(time), 1, 1))

    return Part(
        fill,
        patterns=csr_array((len(values), model.frame.slots)),
        drag_motion=on_top(model, scale[:, None] * rigid.to_hub),
        readings=_readings(rigid, len(values), bool(duration)),
        source="rotor" if duration else "air",
        damping=None if duration else Damping(damping, lambda: latest),
        coupled=Coupled(turbine, begin_step, end_step, trim.mass) if duration else None,
        supervision=Supervision(rigid, turbine).check if duration else None,
        energy=_ENERGY if energy else None,
    )


_ENERGY = OwnEnergy(
    signals.KINETIC,
    signals.POTENTIAL,
    {"air": signals.AIR_WORK, "generator": signals.GENERATOR_WORK, "structure": signals.DAMPING_WORK},
)


def rigid_damping(rigid: RigidRotor, inflow: Inflow, values: Floats) -> Floats:
    """On the top node, in the mean wind, at the speed and the pitch among these signals."""
    assert isinstance(rigid.aerodynamics, Blades)
    speed, pitch = values[signals.SPEED] * (rigid.rotor.state == "operating"), values[signals.PITCH]
    wind = float(rigid.aerodynamics.equivalent_wind(inflow, np.zeros(1))[0])
    wake = rigid.aerodynamics.steady_wake(wind, speed, pitch)
    both, azimuth = np.ones(2), np.radians(rigid.rotor.azimuth)
    held = Operation(1e9, speed * both, pitch * both, np.array([wake, wake]), azimuth * both, 0 * both)
    return rigid.mean_loads(inflow, held)[1]


def _readings(rigid: RigidRotor, count: int, in_time: bool) -> dict[str, Reading]:
    rotor, rows = rigid.rotor, np.eye(count)
    on_top = rigid.to_hub.T @ rows[signals.AIR_FORCE : signals.AIR_FORCE + 6]
    readings = {name: Reading(unit, factors=row @ on_top) for name, (unit, row) in rigid.readings().items()}
    own = {
        "rotor_speed": ("rpm", rows[signals.SPEED] / RPM, True),
        "rotor_pitch": ("rad", rows[signals.PITCH], True),
        "rotor_azimuth": ("rad", rows[signals.AZIMUTH], in_time),
        "rotor_power": ("W", rows[signals.POWER], True),
        "generator_torque": ("N m", rows[signals.TORQUE], True),
        "blade_root_moment": ("N m", rows[signals.ROOT_MOMENT], rotor.blade_structure),
        "blade_tip_deflection": ("m", rows[signals.TIP_DEFLECTION], rotor.flaps),
    }
    return readings | {name: Reading(unit, factors=row) for name, (unit, row, known) in own.items() if known}
