"""The wind at moving points, from turbulence on a grid and a table of the mean profile."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mudline.arrays import Floats
from mudline.kernels.compiled import inlined, kernel
from mudline.kernels.interpolation import load_fours, store_whole, trilinear, whole_at
from mudline.kernels.lanes import (
    LANES,
    by_lanes,
    floor,
    gather_two,
    greater,
    lesser,
    load,
    prefetch,
    root,
    store,
    total,
    where,
    width,
)
from mudline.loads.wind.grid import WindGrid

ROOM = 9
"""The entries for each point that `read_field` needs to work in."""

_AHEAD = 64
"""In samples. Blades upwind of the tower read the record about this far ahead, or less."""


class Field(NamedTuple):
    """A grid and a mean profile, as kernels read them. `spacing` is in time, y and z, and `corner` is the first y
    and z.

    `profile` is the mean at heights whose square roots rise evenly from still water to `top`.
    """

    velocity: NDArray[np.float32]
    tower: NDArray[np.float32]
    periodic: bool
    spacing: Floats
    corner: Floats
    speed: float
    profile: Floats
    top: float


def field_of(grid: WindGrid, profile: Floats, top: float) -> Field:
    spacing = np.array([grid.step, grid.y[1] - grid.y[0], grid.z[1] - grid.z[0]], float)
    tower = np.zeros((1, 1, 3), np.float32) if grid.tower is None else grid.tower
    records = np.ascontiguousarray(grid.velocity), np.ascontiguousarray(tower)
    corner = np.array([grid.y[0], grid.z[0]], float)
    return Field(*records, bool(grid.periodic), spacing, corner, float(grid.speed), profile, float(top))


def sample(field: Field, time: Floats, points: Floats) -> Floats:
    """The grid's velocity plus the mean profile at `points`, (times, n, 3).

    It is bilinear in y and z and linear in time, and by Taylor's hypothesis x is a delay of x / speed.
    Below the grid it follows the tower points, and beyond the last point in any direction that point holds.
    """
    if not points.size:
        return np.empty(points.shape)
    places, (fraction, whole) = by_groups(points), np.modf(time / field.spacing[0])
    wind, room = np.empty(places.shape), np.empty(ROOM * places[0, 0].size)
    _sample(field, by_lanes(np.column_stack([whole, fraction])), places, room, wind)
    return wind.transpose(0, 3, 2, 1).reshape(-1, *points.shape[1:])[: len(time)]


def by_groups(array: Floats) -> Floats:
    """`by_lanes`, with the groups of times that fill the lanes as a first axis."""
    turned = by_lanes(array)
    return np.moveaxis(turned.reshape(*turned.shape[:-1], -1, LANES), -2, 0).copy()


@kernel
def _sample(field: Field, times: Floats, points: Floats, room: Floats, wind: Floats) -> None:
    for group in range(len(points)):
        moment = load(times, LANES * group), load(times, times.shape[1] + LANES * group)
        read_field(field, moment, points[group], room, wind[group])


@inlined
def fetch_ahead(field: Field, first: float, last: float) -> None:
    """Start to bring into the cache what will soon be read, as a run goes from one sample's place to another.

    Each point walks through the record in long strides, which the processor does not foresee.
    """
    size = field.velocity.size // len(field.velocity)
    for at in range(int((first + _AHEAD) * size), int((min(last, first + _AHEAD) + _AHEAD) * size), 16):
        prefetch(field.velocity, at)


@inlined
def _cell(position: Any, count: int) -> tuple[Any, Any]:
    """The lower of the two samples round a position, and the upper one's weight. NaN reads the first sample."""
    position = lesser(greater(position, 0.0), count - 1)
    index = lesser(floor(position), count - 2)
    return index, position - index


@inlined
def read_field(field: Field, moment: tuple[Any, Any], points: Floats, room: Floats, wind: Floats) -> None:
    """`points` and `wind` have a row for each axis, and `moment` has lanes of the time.

    That is counted in samples, as a whole number and a fraction, which single precision can hold.
    The cells are found for all the lanes at once, and read one by one.
    """
    velocity, tower, periodic, spacing, corner, speed, profile, top = field
    samples, rows, columns = velocity.shape[:3]
    count, below, (whole, fraction) = wind.size // 3, tower.shape[1], moment
    per_x, per_y, per_z = 1 / (speed * spacing[0]), 1 / spacing[1], 1 / spacing[2]
    for at in range(0, count, width(wind)):
        position = fraction - load(points, at) * per_x
        start = whole
        if periodic:
            start = whole - samples * floor((whole + floor(position) + 0.5) * (1 / samples))
        early = lesser(greater(start + floor(position), 0.0), samples + periodic - 2)
        later = lesser(greater(position + (start - early), 0.0), 1.0)
        height = (load(points, 2 * count + at) - corner[1]) * per_z
        row, up = _cell(height, rows)
        column, across = _cell((load(points, count + at) - corner[0]) * per_y, columns)
        point = 3.0 * (row * columns + column)
        if below > 1 and total(height < 0.0):
            # The tower's points are read as a row, and are counted down from -1.
            down, weight = _cell(0.0 - height, below)
            point, across = where(height < 0.0, -1.0 - 3.0 * down, point), where(height < 0.0, weight, across)
        store_whole(room, 4 * count + at, early)
        store_whole(room, 5 * count + at, point)
        for each, value in enumerate((later, up, across)):
            store(room, (6 + each) * count + at, value)

    size, line = 3 * rows * columns, 3 * columns
    laters, ups, acrosses = room[6 * count :], room[7 * count :], room[8 * count :]
    for at in range(count):
        first, within = whole_at(room, 4 * count + at), whole_at(room, 5 * count + at)
        second, weights = first + 1 if first + 1 < samples else 0, (laters[at], ups[at], acrosses[at])
        if within < 0:
            first, second = 3 * below * first - 1 - within, 3 * below * second - 1 - within
            trilinear(tower, (first, second, first, second), weights, room, 4 * at)
        else:
            first, second = size * first + within, size * second + within
            trilinear(velocity, (first, second, first + line, second + line), weights, room, 4 * at)

    for at in range(0, count, width(wind)):
        place = root(greater(load(points, 2 * count + at), 0.0) * (1 / top)) * (len(profile) - 1)
        row, weight = _cell(place, len(profile))
        (low, high), (u, v, w, _) = gather_two(profile, row), load_fours(room, 4 * at)
        store(wind, at, u + low + weight * (high - low))
        store(wind, count + at, v)
        store(wind, 2 * count + at, w)


@inlined
def add_gust(wind: Floats, rise: Any, cos: Any, sin: Any) -> None:
    """Add to the speed, and then turn the wind by an angle, which needs v to be 0."""
    count = wind.size // 3
    for at in range(0, count, width(wind)):
        along = load(wind, at) + rise
        store(wind, at, along * cos)
        store(wind, count + at, load(wind, count + at) + along * sin)
