"""The soil's springs: two at the Gauss points of each strip of the pile, and the discrete ones."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, vstack

from mudline.arrays import Floats
from mudline.case.foundation import ApiClay, ApiSand, Layer, Soil
from mudline.case.schema import Case
from mudline.fem.frame import sparse_rows
from mudline.fem.quadrature import gauss
from mudline.fem.sections import along
from mudline.fem.strips import strips_between
from mudline.model.geometry import Layout
from mudline.soil.api_clay import api_clay
from mudline.soil.api_sand import api_sand
from mudline.soil.curve import Curve, Ground
from mudline.solvers.springs import Spring, SpringTables, tabulate

LONGEST_STRIP = 2.0


@dataclass(frozen=True)
class Springs:
    """`motion` has two rows for each spring, over the slots.

    `open_ends` lists the user's tables that end while still rising or falling: key, z and last displacement.
    """

    tables: SpringTables
    motion: csr_array
    dashpots: csr_array
    z: Floats
    open_ends: list[tuple[str, float, float]]


def build_springs(case: Case, layout: Layout) -> Springs:
    frame = layout.frame
    soil = case.foundation if isinstance(case.foundation, Soil) else Soil.model_construct(model="soil")
    curves: list[Curve] = []
    motions = [csr_array((0, frame.slots))]
    heights, open_ends = [], []
    mudline, (fractions, weights) = -case.site.depth, gauss(2)

    def add(key: str, z: float, curve: Curve, tabulated: bool) -> None:
        curves.append(curve)
        heights.append(z)
        if tabulated and curve.resistance[-1] != curve.resistance[-2]:
            open_ends.append((key, z, float(curve.displacement[-1])))

    stress = 0.0
    for index, layer in enumerate(soil.layers):
        strips = strips_between(frame.mesh, mudline - layer.depth[1], mudline - layer.depth[0], LONGEST_STRIP)
        motions.append(frame.lateral_motion(*strips.points(fractions)))
        points = (
            along(strips.z, fractions),
            along(strips.diameter, fractions),
            strips.length[:, None] * weights,
        )
        for z, diameter, length in zip(*(values.ravel().tolist() for values in points), strict=True):
            depth = mudline - z
            curve = lateral_curve(layer, Ground(depth, diameter, stress + _overburden(layer, depth)))
            scaled = curve._replace(resistance=length * curve.resistance)
            add(f"foundation.layers.{index}", z, scaled, layer.model == "table")
        stress += _overburden(layer, layer.depth[1])
    for index, spring in enumerate(soil.springs):
        slots = frame.support_slots(frame.mesh.node_at(spring.z))
        motions.append(sparse_rows(np.ones((2, 1)), slots[:2, None], frame.slots))
        add(
            f"foundation.springs.{index}",
            spring.z,
            Curve(np.array(spring.displacement), np.array(spring.force)),
            True,
        )
    return Springs(
        tabulate([Spring(*curve) for curve in curves]),
        csr_array(vstack(motions)),
        csr_array((frame.slots, frame.slots)),
        np.array(heights),
        open_ends,
    )


def lateral_curve(layer: Layer, ground: Ground) -> Curve:
    """The p-y curve of a layer at one depth."""

    def here(pair: tuple[float, float]) -> float:
        return _at_depth(layer, pair, ground.depth)

    if isinstance(layer, ApiSand):
        modulus = here(layer.subgrade_modulus) if layer.subgrade_modulus else None
        return api_sand(ground, here(layer.friction_angle), modulus, layer.loading == "cyclic")
    if isinstance(layer, ApiClay):
        strength, strain = here(layer.undrained_strength), here(layer.strain_50)
        return api_clay(ground, strength, strain, here(layer.j), layer.loading == "cyclic")
    resistance: Floats = np.array([here(pair) for pair in layer.resistance])
    return Curve(np.array(layer.displacement), resistance)


def _at_depth(layer: Layer, pair: tuple[float, float], depth: float) -> float:
    top, bottom = layer.depth
    return pair[0] + (pair[1] - pair[0]) * (depth - top) / (bottom - top)


def _overburden(layer: Layer, depth: float) -> float:
    """The effective stress that the layer's own weight adds down to this depth."""
    weight = layer.effective_unit_weight or (0.0, 0.0)
    return (weight[0] + _at_depth(layer, weight, depth)) / 2 * (depth - layer.depth[0])
