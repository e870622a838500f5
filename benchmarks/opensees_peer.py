"""The `sand-monopile` example in OpenSeesPy, built from the case alone with none of Mudline's numerics.

It has the same mesh, a 3D Timoshenko beam with consistent mass, and API sand springs lumped at the nodes.
The loads act in one plane, where separate x and y springs equal springs along the resultant.
"""

import time
from itertools import pairwise
from math import ceil, cos, pi, radians, sin, tan

import numpy as np
import openseespy.opensees as ops


def sand_curve(layer: dict, depth: float, stress: float, diameter: float) -> tuple[float, float]:
    """The initial slope and the capacity of cyclic API sand, per metre."""
    phi = radians(layer["friction_angle"])
    a, b, active = phi / 2, pi / 4 + phi / 2, tan(pi / 4 - phi / 2) ** 2
    c1 = tan(b) ** 2 * tan(a) / tan(b - phi)
    c1 += 0.4 * (tan(phi) * sin(b) / cos(a) / tan(b - phi) + tan(b) * (tan(phi) * sin(b) - tan(a)))
    c2, c3 = tan(b) / tan(b - phi) - active, active * (tan(b) ** 8 - 1) + 0.4 * tan(phi) * tan(b) ** 4
    return layer["subgrade_modulus"] * depth, 0.9 * stress * min(c1 * depth + c2 * diameter, c3 * diameter)


def build(case: dict) -> np.ndarray:
    """Make the model, and return the height of each node; node tags count from 1."""
    structure, mudline = case["structure"], -case["site"]["depth"]
    steel, layers = structure["materials"]["steel"], case["foundation"]["layers"]
    breaks = {z for tube in structure["column"] for z in tube["z"]} | {load["z"] for load in case["loads"]}
    breaks = sorted(breaks | {mudline - depth for layer in layers for depth in layer["depth"]})
    pieces = [
        np.linspace(a, b, ceil((b - a) / structure["element_length"]) + 1)[1:] for a, b in pairwise(breaks)
    ]
    z = np.concatenate([breaks[:1], *pieces])

    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, height in enumerate(z, start=1):
        ops.node(tag, 0.0, 0.0, height)
    ops.fix(1, 0, 0, 1, 0, 0, 1)
    ops.mass(len(z), *[structure["rna"]["mass"]] * 3, 0.0, 0.0, 0.0)
    ops.geomTransf("Linear", 1, 1.0, 0.0, 0.0)
    for tag, middle in enumerate((z[1:] + z[:-1]) / 2, start=1):
        tube = next(tube for tube in structure["column"] if middle < tube["z"][1])
        outer, wall = (
            np.interp(middle, tube["z"], np.broadcast_to(tube[key], 2)) for key in ("diameter", "thickness")
        )
        area, inertia = pi * wall * (outer - wall), pi / 64 * (outer**4 - (outer - 2 * wall) ** 4)
        section = area, 2 * inertia, inertia, inertia, *[structure["shear_coefficient"] * area] * 2
        moduli = steel["youngs_modulus"], steel["shear_modulus"]
        mass = "-mass", steel["density"] * area, "-cMass"
        ops.element("ElasticTimoshenkoBeam", tag, tag, tag + 1, *moduli, *section, 1, *mass)
    _add_soil(z, mudline, layers, structure["column"][0]["diameter"])

    low, high = 2 * pi * np.array(structure["damping"]["frequencies"])
    on_stiffness = 2 * structure["damping"]["ratio"] / (low + high)
    ops.rayleigh(low * high * on_stiffness, 0.0, on_stiffness, 0.0)
    for tag, load in enumerate(case["loads"], start=1):
        history = load["history"]
        if "period" in history:
            ops.timeSeries("Trig", tag, 0.0, 1e9, history["period"])
        else:
            times, factors = [*history["time"], 1e9], [*history["factor"], history["factor"][-1]]
            ops.timeSeries("Path", tag, "-time", *times, "-values", *factors)
        ops.pattern("Plain", tag, tag)
        ops.load(int(abs(z - load["z"]).argmin()) + 1, *load["force"], 0.0, 0.0, 0.0)
    return z


def _add_soil(z: np.ndarray, mudline: float, layers: list[dict], diameter: float) -> None:
    deflection = np.geomspace(2e-4, 0.5, 40)
    for node in np.flatnonzero(z <= mudline):
        force = np.zeros_like(deflection)
        for neighbour in (node - 1, node + 1):
            if neighbour < 0 or z[neighbour] > mudline:
                continue
            depth = mudline - (0.75 * z[node] + 0.25 * z[neighbour])
            layer = next(layer for layer in layers if depth < layer["depth"][1])
            stress = sum(
                above["effective_unit_weight"] * (np.clip(depth, *above["depth"]) - above["depth"][0])
                for above in layers
            )
            slope, capacity = sand_curve(layer, depth, stress, diameter)
            force += abs(z[neighbour] - z[node]) / 2 * capacity * np.tanh(slope * deflection / capacity)
        tag = 1000 + int(node)
        strain, stress = (np.concatenate([-values[::-1], [0], values]) for values in (deflection, force))
        ops.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, "-strain", *strain, "-stress", *stress)
        ops.node(tag, 0.0, 0.0, z[node])
        ops.fix(tag, 1, 1, 1, 1, 1, 1)
        ops.element("zeroLength", tag, tag, int(node) + 1, "-mat", tag, tag, "-dir", 1, 2, "-doRayleigh", 1)


def run(case: dict, record: str, system: str, algorithm: tuple[str, ...], tolerance: float) -> float:
    """Seconds a step, of one `analyze` call. Time and the x of the mudline and the top go to `record`."""
    z, solver = build(case), case["solver"]
    mudline = int(abs(z + case["site"]["depth"]).argmin()) + 1
    ops.recorder(
        "Node", "-file", record, "-precision", 9, "-time", "-node", mudline, len(z), "-dof", 1, "disp"
    )
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(system)
    ops.test("NormDispIncr", tolerance, 50)
    ops.algorithm(*algorithm)
    ops.integrator("HHT", 1 + solver["alpha"])
    ops.analysis("Transient")
    steps = round(solver["duration"] / solver["time_step"])
    start = time.perf_counter()
    status = ops.analyze(steps, solver["time_step"])
    seconds = time.perf_counter() - start
    ops.wipe()
    if status != 0:
        raise RuntimeError(f"OpenSees did not converge with {system} and {algorithm}")
    return seconds / steps
