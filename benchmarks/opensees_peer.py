"""Statics, modes and a run of a case in OpenSeesPy. Each takes `Case.to_dict()`."""

import tempfile
import time
from math import hypot, pi
from pathlib import Path
from typing import NamedTuple

import numpy as np
import openseespy.opensees as ops
from opensees_model import Model

FACTOR_ONCE = ("ModifiedNewton", "-FactorOnce")


class Setting(NamedTuple):
    system: str = "UmfPack"
    numberer: str = "RCM"
    algorithm: tuple[str, ...] = ("Newton",)
    tolerance: float = 1e-8
    constraints: tuple = ("Transformation",)

    def apply(self) -> None:
        ops.constraints(*self.constraints)
        ops.numberer(self.numberer)
        ops.system(self.system)
        ops.test("NormDispIncr", self.tolerance, 50)
        ops.algorithm(*self.algorithm)

    def __str__(self) -> str:
        return ", ".join([self.system, self.numberer, " ".join(self.algorithm), self.constraints[0]])


def frequencies(case: dict, count: int) -> np.ndarray:
    Model(case)
    Setting().apply()
    return np.sqrt(ops.eigen(count)) / (2 * pi)


def static(case: dict, places: list[dict]) -> tuple[np.ndarray, dict[str, tuple[float, float]]]:
    """The six motions of each place, and each member's tension and moment at its first joint."""
    model = Model(case)
    model.add_loads(timed=False)
    Setting().apply()
    ops.integrator("LoadControl", 1 / 50)
    ops.analysis("Static")
    if ops.analyze(50) != 0:
        raise RuntimeError("OpenSees found no equilibrium")
    forces = {name: ops.eleResponse(tags[0], "localForce") for name, tags in model.members.items()}
    motions = np.array([ops.nodeDisp(model.node(**place)) for place in places])
    return motions, {name: (-force[0], hypot(*force[4:6])) for name, force in forces.items()}


def run(case: dict, places: list[dict], setting: Setting) -> tuple[float, np.ndarray]:
    """Seconds a step, of one `analyze` call from rest, and the x of each place after each step."""
    if not all("history" in load for load in case["loads"]):
        raise ValueError("the OpenSees run starts unloaded, so every load needs a history")
    model, solver = Model(case), case["solver"]
    model.add_loads(timed=True)
    setting.apply()
    ops.integrator("HHT", 1 + solver["alpha"])
    ops.analysis("Transient")
    steps = round(solver["duration"] / solver["time_step"])
    with tempfile.TemporaryDirectory() as folder:
        record, nodes = str(Path(folder, "x.txt")), [model.node(**place) for place in places]
        ops.recorder("Node", "-file", record, "-precision", 9, "-node", *nodes, "-dof", 1, "disp")
        start = time.perf_counter()
        status = ops.analyze(steps, solver["time_step"])
        seconds = time.perf_counter() - start
        ops.wipe()
        if status != 0:
            raise RuntimeError(f"OpenSees did not converge with {setting}")
        return seconds / steps, np.loadtxt(record, ndmin=2)
