"""A case's blades or its table, as loads on a hub in a given wind and state."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.case.blocks.blade import Blade as Stations
from mudline.case.blocks.blade import Polar as GivenPolar
from mudline.case.blocks.rotor import FilledRotor
from mudline.case.schema import Case, refusal
from mudline.errors import warn
from mudline.loads.rotor.blade import ELEMENTS, Blade, Polar, cut_blade, limited_polar
from mudline.loads.rotor.elements import Tower, cast_shadow, element_loads, element_places
from mudline.loads.rotor.momentum import settle
from mudline.loads.rotor.operation import Instant
from mudline.loads.rotor.pose import Pose
from mudline.loads.rotor.swept import Sweep
from mudline.loads.rotor.table import Performance
from mudline.model.wind.inflow import Inflow

_TOWER_SPACING = 0.5


def rotor_pose(case: Case, rotor: FilledRotor) -> Pose:
    level, (tilt, yaw_error) = case.site.water_level, np.radians([rotor.tilt, rotor.yaw_error])
    return Pose(rotor.hub_height - level, case.structure.top - level, rotor.overhang, tilt, yaw_error)


class BladeShape(NamedTuple):
    stations: Stations
    polars: tuple[GivenPolar, ...]
    blades: int
    cone: float


def blade_shape(rotor: FilledRotor) -> BladeShape:
    assert rotor.blade and rotor.polars
    return BladeShape(rotor.blade, rotor.polars, rotor.blades, rotor.cone)


@lru_cache(maxsize=4)
def blade_of(shape: BladeShape, limited_at: float | None = None) -> Blade:
    """`limited_at` is a Mach number of the tip. With it, the lift keeps within the polars' lines of attached flow,
    which the Prandtl-Glauert rule makes steeper."""
    stations, given, blades, cone = shape
    polars = [
        Polar(
            np.radians(each.angle),
            *map(np.array, (each.lift, each.drag, each.moment or [0] * len(each.lift))),
        )
        for each in given
    ]
    at_stations = [polars[number - 1] for number in stations.polar]
    for at, number in enumerate(stations.polar):
        if limited_at is not None and (line := given[number - 1].attached_flow):
            mach = limited_at * stations.radius[at] / stations.radius[-1]
            at_stations[at] = limited_polar(
                at_stations[at], np.radians(line[0]), line[1] / np.sqrt(1 - mach**2)
            )
    sizes = np.array(stations.radius), np.array(stations.chord), np.radians(stations.twist)
    return cut_blade(*sizes, at_stations, blades, np.radians(cone))


class Blades:
    def __init__(self, case: Case, rotor: FilledRotor) -> None:
        self._case, self.pose, self._density = case, rotor_pose(case, rotor), case.site.air_density
        self.blade = blade_of(blade_shape(rotor))
        self._in_air = self.blade._replace(width=self._density * self.blade.width)
        """Its loads include the air's density."""
        self._whole_circle = bool((self.blade.covered * [-1, 1] >= np.pi).all())
        self.locked = np.nan if rotor.locked_pitch is None else float(np.radians(rotor.locked_pitch))
        self._wake, self._galloping = np.zeros((ELEMENTS, 2)), rotor.galloping
        self.tower = self._shadow() if rotor.tower_shadow else None
        self._swept: tuple[Inflow, Sweep] | None = None

    def torque(self, wind: float, speed: float, pitch: float, sound: bool = True) -> float:
        """Steady, in an even, level wind that the nacelle faces. A `sound` rotor has no blade locked."""
        along_shaft, locked = wind * np.cos(self.pose.tilt), np.nan if sound else self.locked
        return self._density * settle(self.blade, along_shaft, speed, pitch, locked, self._wake)

    def equivalent_wind(self, air: Inflow, time: Floats) -> Floats:
        """The even wind along the nacelle that drives the rotor as this one does.

        The mean profile counts by the cube root of its cube's mean over the disc, which keeps its power.
        """
        angles = np.linspace(0, np.pi, 33)
        heights = np.maximum(self.pose.hub_height + self.blade.tip * np.cos(angles), 0)
        cubes = (air.mean.profile.at(heights) / air.mean.hub_speed) ** 3
        share = np.cbrt(np.average(cubes, weights=np.sin(angles) ** 2))
        turn, heading = air.turn(time), self.pose.heading
        facing = heading[0] * np.cos(turn) + heading[1] * np.sin(turn)
        return (air.disc(time) + (share - 1) * air.hub_speed) * facing

    def steady_wake(self, wind: float, speed: float, pitch: float) -> Floats:
        settle(
            self.blade,
            wind * np.cos(self.pose.tilt),
            speed,
            pitch,
            self.locked,
            wake := np.zeros((ELEMENTS, 2)),
        )
        return wake

    def loads(self, air: Inflow, time: Floats, now: Instant) -> tuple[Floats, Floats]:
        """Force and moment about the hub, and the damping matrix, in the wind's axes.

        In the wind of a grid, the matrix is in single precision.
        """
        if air.grid:
            sweep = self._sweep(air)
            loads, damping = sweep.loads(time + air.lead, air.gust(time), air.turn(time), now)
            self.require_covered(sweep.angles)
            return loads.astype(float), damping
        blade, pose = self._in_air, self.pose
        radial = pose.spokes(now.azimuth, blade.blades)
        places = element_places(blade, pose.hub, pose.shaft, radial)
        wind = air.at(time, places)
        if self.tower:
            wind = cast_shadow(self.tower, places, wind)
        pitch = np.repeat(now.pitch[None], blade.blades, axis=0).T
        if not np.isnan(self.locked):
            pitch[:, 0] = self.locked
        loads, damping, met = element_loads(
            blade, pose.shaft, radial, now.speed, pitch, now.induced, wind, self._galloping
        )
        self.require_covered(lambda: met)
        return loads, damping

    def _sweep(self, air: Inflow) -> Sweep:
        if not self._swept or self._swept[0] is not air:
            self._swept = (
                air,
                Sweep(self._in_air, self.pose, self.locked, self._galloping, air.field(), self.tower),
            )
        return self._swept[1]

    def require_covered(self, angles: Callable[[], Floats]) -> None:
        """`angles` gives the minimum and the maximum angle of attack that each element has met."""
        if self._whole_circle:
            return
        met = angles()
        beyond = (met - self.blade.covered) * [-1, 1]
        if beyond.max() > 1e-6:
            element, side = np.unravel_index(beyond.argmax(), beyond.shape)
            low, high = np.degrees(self.blade.covered[element])
            raise refusal(
                self._case,
                f"at {self.blade.radius[element]:.3g} m from the shaft, a blade has an angle of attack of "
                f"{np.degrees(met[element, side]):.1f} degrees, and its polars there run from {low:.4g} to "
                f"{high:.4g}; extend them, preferably from -180 to 180",
                *("rotor", "polars"),
            )

    def _shadow(self) -> Tower | None:
        """The shadow fades over one radius above the tower's top."""
        site, column, pose = self._case.site, self._case.structure.column, self.pose
        z = np.array([tube.z for tube in column]).ravel() - site.water_level
        radius = np.array([tube.diameter for tube in column]).ravel() / 2
        z, radius = np.append(z, z[-1] + radius[-1]), np.append(radius, 0)
        heights = np.arange(0, z[-1] + 2 * _TOWER_SPACING, _TOWER_SPACING)
        tower = Tower(np.interp(heights, z, radius, left=0), _TOWER_SPACING)
        radial = pose.radial(np.radians(np.arange(360.0))[:, None] + np.zeros(self.blade.blades))
        places = element_places(self.blade, pose.hub, pose.shaft, radial)[:, :ELEMENTS]
        if (
            np.hypot(places[..., 0], places[..., 1]) > np.interp(places[..., 2], heights, tower.radius)
        ).all():
            return tower
        warn(
            "no-tower-shadow",
            f"with a rotor.overhang of {pose.overhang:g} m the blades pass through the tower, so it casts no shadow; "
            "give the overhang, tilt and cone, or set rotor.tower_shadow to false",
        )
        return None


class Table:
    def __init__(self, case: Case, rotor: FilledRotor) -> None:
        table = rotor.performance
        assert table
        self.pose, self._density = rotor_pose(case, rotor), case.site.air_density
        coefficients = np.stack([table.thrust, table.torque], axis=2)
        self.table = Performance(
            rotor.diameter / 2, np.array(table.tip_speed_ratio), np.radians(table.pitch), coefficients
        )

    def torque(self, wind: float, speed: float, pitch: float, sound: bool = True) -> float:
        return self._density * float(self.table.loads(*np.array([[wind], [speed], [pitch]]))[1, 0])

    def equivalent_wind(self, air: Inflow, time: Floats) -> Floats:
        """A table knows no shear, and holds its own rotor's tilt."""
        return air.disc(time) * self.pose.heading[0]

    def loads(self, air: Inflow, time: Floats, now: Instant) -> tuple[Floats, Floats]:
        """Thrust and torque lie along the shaft, and only motion along it is damped."""
        wind, shaft = self.equivalent_wind(air, time), self.pose.shaft
        found, faster, slower = (
            self.table.loads(wind + more, now.speed, now.pitch) for more in (0, 0.05, -0.05)
        )
        loads, slopes = (np.kron(self._density * each.T, shaft) for each in (found, (faster - slower) / 0.1))
        return loads, slopes[:, :, None] * np.concatenate([shaft, np.zeros(3)])
