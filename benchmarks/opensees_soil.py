"""A pile's API springs in OpenSeesPy: nonlinear elastic, and lumped at its nodes.

Each node has two separate lateral springs, the first in the plane of the pile and x. They equal one spring
along the resultant while the pile sways in that plane, so the loads must act along x. Twist is resisted at
the friction's first slope.
"""

from itertools import pairwise
from math import cos, pi, radians, sin, tan

import numpy as np
import openseespy.opensees as ops

SLIP = np.array([0.0016, 0.0031, 0.0057, 0.008, 0.01, 0.02])
SETTLEMENT = np.array([0.002, 0.013, 0.042, 0.073, 0.1])
BEARING = np.array([0.25, 0.5, 0.75, 0.9, 1])
RIGID = 1e15


def soil_at(layers: list[dict], depth: float) -> dict:
    """The properties at a depth, with the depth and the effective stress."""

    def inside(layer: dict, key: str, where: float) -> float:
        return float(np.interp(where, layer["depth"], np.broadcast_to(layer[key], 2)))

    stress = 0.0
    for layer in layers:
        top, bottom = layer["depth"][0], min(depth, layer["depth"][1])
        stress += (bottom - top) * inside(layer, "effective_unit_weight", (top + bottom) / 2)
        if depth <= layer["depth"][1]:
            break
    if (layer["model"], layer.get("loading")) not in (("api_sand", "cyclic"), ("api_clay", "static")):
        raise ValueError("the OpenSees model has only cyclic api_sand and static api_clay")
    numbers = {key: inside(layer, key, depth) for key in layer if not isinstance(layer[key], str)}
    return numbers | {"depth": depth, "stress": stress, "sand": layer["model"] == "api_sand"}


def lateral(soil: dict, diameter: float) -> tuple[np.ndarray, np.ndarray]:
    """The p-y curve, per metre."""
    depth, stress = soil["depth"], soil["stress"]
    if not soil["sand"]:
        strength = soil["undrained_strength"]
        capacity = strength * diameter * min(3 + stress / strength + soil["j"] * depth / diameter, 9)
        y50 = 2.5 * soil["strain_50"] * diameter
        return y50 * np.array([0.1, 0.3, 1, 3, 8]), capacity * np.array([0.23, 0.33, 0.5, 0.72, 1])
    phi = radians(soil["friction_angle"])
    a, b, active = phi / 2, pi / 4 + phi / 2, tan(pi / 4 - phi / 2) ** 2
    c1 = tan(b) ** 2 * tan(a) / tan(b - phi)
    c1 += 0.4 * (tan(phi) * sin(b) / cos(a) / tan(b - phi) + tan(b) * (tan(phi) * sin(b) - tan(a)))
    c2, c3 = tan(b) / tan(b - phi) - active, active * (tan(b) ** 8 - 1) + 0.4 * tan(phi) * tan(b) ** 4
    capacity = 0.9 * stress * min(c1 * depth + c2 * diameter, c3 * diameter)
    deflection = np.geomspace(2e-4, 0.5, 40)
    return deflection, capacity * np.tanh(soil["subgrade_modulus"] * depth * deflection / capacity)


def friction(soil: dict, diameter: float) -> tuple[np.ndarray, np.ndarray]:
    """The t-z curve, as a stress."""
    if soil["sand"]:
        peak, residual = min(soil["friction_factor"] * soil["stress"], soil["friction_limit"]), 1.0
    else:
        psi = soil["undrained_strength"] / soil["stress"]
        peak = min(1, 0.5 * psi ** (-0.5 if psi <= 1 else -0.25)) * soil["undrained_strength"]
        residual = soil.get("residual_friction", 0.9)
    return diameter * SLIP, peak * np.array([0.3, 0.5, 0.75, 0.9, 1, residual])


def bearing(soil: dict) -> float:
    """The greatest stress under the tip."""
    if soil["sand"]:
        return min(soil["bearing_factor"] * soil["stress"], soil["bearing_limit"])
    return 9 * soil["undrained_strength"]


def add_pile(case: dict, nodes: list[int], tubes: list[tuple[float, float]]) -> None:
    """`nodes` rise from the tip to the mudline, with a diameter and a wall between each two."""
    foundation, points = case["foundation"], np.array([ops.nodeCoord(node) for node in nodes])
    depths, layers = -case["site"]["depth"] - points[:, 2], foundation["layers"]
    axes = np.diff(points, axis=0)
    bores = [0 if foundation.get("plugged") else diameter - 2 * wall for diameter, wall in tubes]
    sway, slip = [[] for _ in nodes], [[] for _ in nodes]
    for ends, (diameter, _), bore, axis in zip(pairwise(range(len(nodes))), tubes, bores, axes, strict=True):
        half = np.linalg.norm(axis) / 2
        for near, far in (ends, ends[::-1]):
            soil = soil_at(layers, 0.75 * depths[near] + 0.25 * depths[far])
            sway[near].append((*lateral(soil, diameter), half))
            if foundation["axial"] == "springs":
                slip[near].append((*friction(soil, diameter), half * pi * (diameter + bore)))
    for index, node in enumerate(nodes):
        below = max(index - 1, 0)
        springs = dict.fromkeys((2, 3), _material(sway[index]))
        if slip[index]:
            slope = sum(share * stress[0] / motion[0] for motion, stress, share in slip[index])
            tip = []
            if index == 0:
                area, peak = pi / 4 * (tubes[0][0] ** 2 - bores[0] ** 2), bearing(soil_at(layers, depths[0]))
                tip = [(tubes[0][0] * SETTLEMENT, peak * BEARING, area)]
            springs |= {1: _material(slip[index], tip), 4: _linear(slope * tubes[below][0] ** 2 / 4)}
        elif index == 0:
            springs |= dict.fromkeys((1, 4), _linear(RIGID))
        ground = max(ops.getNodeTags()) + 1
        ops.node(ground, *points[index])
        ops.fix(ground, 1, 1, 1, 1, 1, 1)
        options = "-mat", *springs.values(), "-dir", *springs, "-orient", *axes[below], 1.0, 0.0, 0.0
        ops.element("zeroLength", max(ops.getEleTags()) + 1, ground, node, *options, "-doRayleigh", 1)


_tags = iter(range(1, 2**31))


def _linear(stiffness: float) -> int:
    ops.uniaxialMaterial("Elastic", tag := next(_tags), stiffness)
    return tag


def _material(both_ways: list[tuple], in_compression: list[tuple] = ()) -> int:
    """The sum of curves, each a motion, a resistance and its factor, and each flat beyond its end."""
    motion = np.unique(np.concatenate([*(curve[0] for curve in (*both_ways, *in_compression)), [100.0]]))
    pull, extra = (
        sum(share * np.interp(motion, [0, *x], [0, *y]) for x, y, share in curves)
        for curves in (both_ways, in_compression)
    )
    # The kink sits just above zero, so that a tip at rest has the stiffness of its bearing, as in Mudline.
    strain, stress = [*-motion[::-1], 1e-14, *motion], [*-(pull + extra)[::-1], 0.0, *pull]
    ops.uniaxialMaterial(
        "ElasticMultiLinear", tag := next(_tags), 0.0, "-strain", *strain, "-stress", *stress
    )
    return tag
