"""The loads of rigid blades that sweep through a record of the wind.

One kernel places the elements, reads the wind, casts the shadow and sums the loads, for one blade and a few times at
once, so that nothing leaves the processor's cache. It works in the precision of the blade's arrays.
"""

from typing import Any, NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.kernels.compiled import inlined, kernel
from mudline.kernels.lanes import aligned, lane_count, load, store, width
from mudline.loads.rotor.blade import Blade
from mudline.loads.rotor.elements import Sums, Tower, add_blade, empty_sums, shade
from mudline.loads.rotor.operation import Instant
from mudline.loads.rotor.pose import Pose
from mudline.loads.wind.sampling import ROOM, Field, add_gust, fetch_ahead, read_field

LONGEST_SINGLE = 2**21
"""The number of samples in a record up to which single precision finds the right one."""

# The rows of a group of times. The induced velocities come last.
_WHOLE, _FRACTION, _GUST, _COS_TURN, _SIN_TURN, _COS, _SIN, _SPEED, _PITCH, _LOCKED, _INDUCED = range(11)


class _Rotor(NamedTuple):
    """`spokes` has each blade's radial direction when the first blade is at azimuths of 0 and 90 degrees."""

    blade: Blade
    hub: Floats
    shaft: Floats
    spokes: Floats
    locked: float
    galloping: bool


class Sweep:
    """The first blade's pitch is `locked`, unless that is NaN.

    The loads have the precision of the record itself, which moves them by less than 1e-5 of their maximum.
    """

    def __init__(
        self, blade: Blade, pose: Pose, locked: float, galloping: bool, field: Field, tower: Tower | None
    ) -> None:
        kind = np.float32 if len(field.velocity) <= LONGEST_SINGLE else np.float64
        parts: list[Any] = [each.astype(kind) if isinstance(each, np.ndarray) else each for each in blade]
        blade, elements, lanes = Blade(*parts), len(blade.radius), lane_count(kind)
        spokes = pose.radial(2 * np.pi * np.arange(blade.blades)[:, None] / blade.blades + [0, np.pi / 2])
        radii, spacing = tower or (np.zeros(0), 1.0)
        self._sums = empty_sums(blade)
        self._fixed: Any = (
            _Rotor(blade, pose.hub, pose.shaft, spokes, locked, galloping),
            field._replace(profile=field.profile.astype(kind)),
            Tower(radii.astype(kind), spacing),
            aligned(_INDUCED + 2 * elements, lanes, kind=kind),
            *aligned(2, 3, elements * lanes, kind=kind),
            aligned(ROOM * elements * lanes, kind=kind),
        )

    def loads(self, time: Floats, gust: Floats, turn: Floats, now: Instant) -> tuple[Floats, Floats]:
        """As `element_loads`. `time` is that of the record.

        The `gust` is added to the wind's speed, and the wind is then turned.
        """
        sums = self._sums.cleared(len(time))
        _sweep(time, gust, turn, now, sums, *self._fixed)
        return sums.loads.T[: len(time)], sums.damping.T[: len(time)]

    def angles(self) -> Floats:
        """The minimum and the maximum angle of attack that each element has met so far."""
        return self._sums.angles()


@inlined
def _read_times(
    group: Floats, step: int, time: Floats, sampling: float, gust: Floats, turn: Floats, now: Instant
) -> None:
    """From this `step` on. The last time fills any spare lanes."""
    elements = now.induced.shape[1]
    for lane in range(group.shape[1]):
        at = min(step + lane, len(time) - 1)
        place, own, angle = time[at] / sampling, group[:, lane], turn[at]
        own[_WHOLE], own[_FRACTION], own[_GUST] = np.floor(place), place - np.floor(place), gust[at]
        own[_COS_TURN], own[_SIN_TURN] = (np.cos(angle), np.sin(angle)) if angle else (1.0, 0.0)
        own[_COS], own[_SIN] = np.cos(now.azimuth[at]), np.sin(now.azimuth[at])
        own[_SPEED], own[_PITCH], induced = now.speed[at], now.pitch[at], now.induced[at]
        for element in range(elements):
            own[_INDUCED + element] = induced[element, 0]
            own[_INDUCED + elements + element] = induced[element, 1]


@kernel
def _sweep(
    time: Floats,
    gust: Floats,
    turn: Floats,
    now: Instant,
    sums: Sums,
    rotor: _Rotor,
    field: Field,
    tower: Tower,
    group: Floats,
    places: Floats,
    wind: Floats,
    room: Floats,
) -> None:
    blade, hub, shaft, spokes, locked, galloping = rotor
    lanes, cos, sin = width(room), np.cos(blade.cone), np.sin(blade.cone)
    for lane in range(lanes):
        group[_LOCKED, lane] = locked
    for step in range(0, len(time), lanes):
        _read_times(group, step, time, field.spacing[0], gust, turn, now)
        first, last = time[step] / field.spacing[0], time[min(step + lanes, len(time) - 1)] / field.spacing[0]
        stride, upright, sideways = (last - first) / blade.blades, load(group[_COS], 0), load(group[_SIN], 0)
        for each in range(blade.blades):
            fetch_ahead(field, first + each * stride, first + (each + 1) * stride)
            up, right = spokes[each, 0], spokes[each, 1]
            radial = (
                upright * up[0] + sideways * right[0],
                upright * up[1] + sideways * right[1],
                upright * up[2] + sideways * right[2],
            )
            for axis in range(3):
                span = cos * radial[axis] - sin * shaft[axis]
                for element, radius in enumerate(blade.radius):
                    store(places[axis], element * lanes, hub[axis] + radius * span)
            read_field(field, (load(group[_WHOLE], 0), load(group[_FRACTION], 0)), places, room, wind)
            add_gust(wind, load(group[_GUST], 0), load(group[_COS_TURN], 0), load(group[_SIN_TURN], 0))
            if len(tower.radius):
                shade(tower.radius, tower.spacing, places, wind)
            pitch = load(group[_PITCH if each or np.isnan(locked) else _LOCKED], 0)
            add_blade(
                blade,
                shaft,
                (radial, load(group[_SPEED], 0), pitch),
                group[_INDUCED:],
                wind,
                galloping,
                sums,
                step,
            )
