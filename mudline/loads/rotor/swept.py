"""The loads of rigid blades that sweep through a record of the wind.

One kernel places the elements, reads the wind, casts the shadow and sums the loads, for one blade and a few times at
once, so that nothing leaves the processor's cache. It works in the precision of the blade's arrays.
"""

from typing import Any, NamedTuple

import numpy as np

from mudline.arrays import Floats
from mudline.kernels.compiled import kernel
from mudline.kernels.lanes import aligned, by_lanes, lane_count, load, store, width
from mudline.loads.rotor.blade import Blade
from mudline.loads.rotor.elements import Motion, Sums, Tower, add_blade, empty_sums, radial_of, shade
from mudline.loads.wind.sampling import ROOM, Field, add_gust, fetch_ahead, moments, read_field

LONGEST_SINGLE = 2**21
"""The number of samples in a record up to which single precision finds the right one."""


class Sweep(NamedTuple):
    """What does not change through a run. A `tower` without radii casts no shadow."""

    blade: Blade
    hub: Floats
    shaft: Floats
    field: Field
    tower: Tower
    galloping: bool

    def in_single_precision(self) -> "Sweep":
        """That is the precision of the record itself. The loads move by less than 1e-5 of their maximum."""
        if len(self.field.velocity) > LONGEST_SINGLE:
            return self
        blade, single = self.blade, np.float32
        parts: list[Any] = [each.astype(single) if isinstance(each, np.ndarray) else each for each in blade]
        return self._replace(
            blade=Blade(*parts),
            field=self.field._replace(profile=self.field.profile.astype(single)),
            tower=self.tower._replace(radius=self.tower.radius.astype(single)),
        )

    def loads(
        self, time: Floats, gust: Floats, turn: Floats, *motion: Floats
    ) -> tuple[Floats, Floats, Floats]:
        """As `element_loads`, whose radial directions, speed, pitch and induced velocities are the `motion`.

        `time` is that of the record. The `gust` is added to the wind's speed, and the wind is then turned.
        """
        kind = self.blade.radius.dtype
        air = by_lanes(np.array([*moments(self.field, time).T, gust, np.cos(turn), np.sin(turn)]).T, kind)
        room = aligned(6 + ROOM, len(self.blade.radius) * lane_count(kind), kind=kind)
        sums, moving = (
            empty_sums(self.blade, air.shape[1]),
            Motion(*(by_lanes(each, kind) for each in motion)),
        )
        _sweep(self, air, moving, room[:3], room[3:6], room[6:].ravel(), sums)
        return sums.found(len(time))


@kernel
def _sweep(
    sweep: Sweep, air: Floats, motion: Motion, places: Floats, wind: Floats, room: Floats, sums: Sums
) -> None:
    blade, hub, shaft, field, tower, galloping = sweep
    times, lanes, cos, sin = air.shape[1], width(wind), np.cos(blade.cone), np.sin(blade.cone)
    for step in range(0, times, lanes):
        first = air[0, step]
        stride = (air[0, min(step + lanes, times - 1)] - first) / blade.blades
        for each in range(blade.blades):
            fetch_ahead(field, first + each * stride, first + (each + 1) * stride)
            for axis, radial in enumerate(radial_of(motion, step, each)):
                span = cos * radial - sin * shaft[axis]
                for element, radius in enumerate(blade.radius):
                    store(places, axis * places.shape[1] + element * lanes, hub[axis] + radius * span)
            read_field(field, (load(air, step), load(air, times + step)), places, room, wind)
            add_gust(
                wind, load(air, 2 * times + step), load(air, 3 * times + step), load(air, 4 * times + step)
            )
            if len(tower.radius):
                shade(tower.radius, tower.spacing, places, wind)
            add_blade(blade, shaft, motion, step, each, wind, galloping, sums)
