"""Every channel and envelope, as a linear combination of the solver's state or a resultant of two.

The state is [u, v, b, spring forces, drag forces, load factors], as in `solvers.stepping`.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from mudline.arrays import Floats, Integers
from mudline.fem.section_forces import section_cuts
from mudline.model.geometry import stations
from mudline.model.loading import Loads
from mudline.model.structure import Model

UNITS = {"displacement": "m", "rotation": "rad", "acceleration": "m/s^2", "force": "N", "moment": "N m"}
UNITS["shear"] = UNITS["force"]
_RESULTANTS = {"shear": "force", "moment": "moment", "displacement": "displacement"}
ENVELOPES = (
    *("displacement_x", "displacement_y", "displacement"),
    *("force_x", "force_y", "force_z", "shear", "moment_x", "moment_y", "moment_z", "moment"),
)


@dataclass(frozen=True)
class Outputs:
    """The outputs are the rows of `matrix`, then the resultants of `pairs` of them.

    `channels` gives each channel's output, and `envelopes` each quantity's outputs, node by node.
    """

    matrix: csr_array
    pairs: Integers
    channels: dict[str, int]
    units: dict[str, str]
    envelopes: dict[str, Integers]

    def of(self, state: Floats) -> Floats:
        linear = self.matrix @ state
        return np.concatenate([linear, np.hypot(*linear[self.pairs.T])])


def unit_of(quantity: str) -> str:
    return UNITS[quantity.split("_")[0]]


def build_outputs(model: Model, loads: Loads, rayleigh: tuple[float, float] | None) -> Outputs:
    """Without `rayleigh` the analysis is static, and has no accelerations."""
    frame = model.frame
    nodes = np.arange(len(frame.mesh.nodes))
    candidates = _node_rows(model, loads, rayleigh or (0, 0))
    at_stations = {name: frame.mesh.node_at(z) for name, z in stations(model.case).items()}
    kinds = [kind for kind in _BLOCKS if rayleigh is not None or kind != "acceleration"]
    components = [f"{kind}_{axis}" for kind in kinds for axis in "xyz"]

    # Keep the rows that are read: every component at the stations, and the envelopes' at every node.
    def candidate(quantity: str, at: Integers | int) -> Integers:
        kind, axis = quantity.split("_")
        block, first = _BLOCKS[kind]
        return 6 * (block * len(nodes) + np.asarray(at)) + first + "xyz".index(axis)

    wanted = [
        candidate(name, nodes if name in ENVELOPES else np.array([*at_stations.values()]))
        for name in components
    ]
    kept = np.unique(np.concatenate(wanted))
    applied = np.array([row for _, row in loads.readings.values()]).reshape(-1, _width(loads))
    padding = csr_array((len(applied), candidates.shape[1] - applied.shape[1]))
    matrix = csr_array(vstack([candidates[kept], hstack([padding, csr_array(applied)])]))

    rows = {name: np.searchsorted(kept, candidate(name, nodes)) for name in components}
    pairs = [np.stack([rows[f"{kind}_x"], rows[f"{kind}_y"]], axis=1) for kind in _RESULTANTS.values()]
    rows |= {name: matrix.shape[0] + index * len(nodes) + nodes for index, name in enumerate(_RESULTANTS)}
    channels, units = {}, {}
    for station, node in at_stations.items():
        for quantity in (*components, "shear", "moment"):
            channels[f"{station}_{quantity}"], units[f"{station}_{quantity}"] = (
                int(rows[quantity][node]),
                unit_of(quantity),
            )
    for index, (name, (unit, _)) in enumerate(loads.readings.items()):
        channels[name], units[name] = len(kept) + index, unit
    return Outputs(matrix, np.concatenate(pairs), channels, units, {name: rows[name] for name in ENVELOPES})


# Which of the three blocks of `_node_rows` holds a quantity, and its first row among a node's six.
_BLOCKS = {
    "displacement": (0, 0),
    "rotation": (0, 3),
    "acceleration": (1, 0),
    "force": (2, 0),
    "moment": (2, 3),
}


def _width(loads: Loads) -> int:
    return int(loads.drag_motion.shape[0] + loads.patterns.shape[0])


def _node_rows(model: Model, loads: Loads, rayleigh: tuple[float, float]) -> csr_array:
    """Three blocks of six rows a node: its motion, its acceleration, and the section force there."""
    frame, slots = model.frame, model.slots
    cuts = section_cuts(frame)
    inner = [
        -(cuts @ matrix @ frame.gather) for matrix in (slots.stiffness, slots.damping(rayleigh), slots.mass)
    ]
    outer = cuts @ vstack([model.springs.motion, loads.drag_motion, loads.patterns]).T
    section = csr_array(hstack([*inner, outer]))
    size, free = len(frame.free), np.arange(len(frame.free))
    motion, acceleration = (
        csr_array((np.ones(size), (frame.free, offset + free)), shape=section.shape)
        for offset in (0, 2 * size)
    )
    return csr_array(vstack([motion, acceleration, section]))
