"""The wind at fixed points on the tower's axis, read straight from a grid."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mudline.arrays import Floats
from mudline.kernels.compiled import kernel
from mudline.loads.wind.grid import WindGrid, hats


class Axis(NamedTuple):
    """The records have a row for each sample. `columns` has the weight of each of the grid's columns at y = 0.

    Each point lies above one of the grid's `axis_z`, which is its `lower`, with the weight `upper` on the next.
    """

    velocity: NDArray[np.float32]
    tower: NDArray[np.float32]
    step: float
    periodic: bool
    columns: Floats
    lower: NDArray[np.uint64]
    upper: Floats


def axis_of(grid: WindGrid, heights: Floats) -> Axis:
    z, tower = grid.axis_z, np.zeros((1, 1, 3), np.float32) if grid.tower is None else grid.tower
    place = np.interp(heights, z, np.arange(len(z)))
    lower, columns = np.minimum(place.astype(np.uint64), len(z) - 2), hats(grid.y, np.zeros(1))[0].copy()
    records = np.ascontiguousarray(grid.velocity), np.ascontiguousarray(tower)
    return Axis(*records, float(grid.step), bool(grid.periodic), columns, lower, place - lower)


@kernel
def read_axis(axis: Axis, time: Floats, gust: Floats, speed: Floats, ways: Floats, flows: Floats) -> None:
    """Fill `flows`, (times, 2, points), with the record, which is linear in time, plus the `gust` and each point's mean
    `speed`. `ways`, (2, 2, points), is what each of a point's two axes takes of u and of v.
    """
    velocity, tower, step, periodic, columns, lower, upper = axis
    samples, rows, below, points = len(velocity), velocity.shape[1], tower.shape[1] - 1, len(speed)
    line, ends, held = np.empty((below + rows, 2)), np.empty((2, 2, points)), -2
    for at in range(len(time)):
        before = min(int(time[at] / step), samples + periodic - 2)
        # The flows at the two samples round this time are kept, those of an even sample first.
        for sample in range(before if before < held else max(before, held + 2), before + 2):
            row, own = sample if sample < samples else 0, ends[sample % 2]
            for way in range(2):
                for level in range(below):
                    line[level, way] = tower[row, below - level, way]
                for level in range(rows):
                    line[below + level, way] = 0.0
                for column in range(len(columns)):
                    for level in range(rows if columns[column] else 0):
                        line[below + level, way] += columns[column] * velocity[row, level, column, way]
            for point in range(points):
                low, high, weight = line[lower[point]], line[lower[point] + np.uint64(1)], upper[point]
                u, v = (
                    speed[point] + low[0] + weight * (high[0] - low[0]),
                    low[1] + weight * (high[1] - low[1]),
                )
                for each in range(2):
                    own[each, point] = u * ways[0, each, point] + v * ways[1, each, point]
        held, later, rise = before, time[at] / step - before, gust[at]
        for each in range(2):
            first, last, found = ends[before % 2, each], ends[1 - before % 2, each], flows[at, each]
            for point in range(points):
                found[point] = (
                    first[point] + later * (last[point] - first[point]) + rise * ways[0, each, point]
                )
