"""Every channel and envelope, as a linear combination of the solver's state or a resultant of two.

The state is [u, v, b, spring forces, drag forces, load factors], as in `solvers.stepping`.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array, hstack, vstack

from mudline.arrays import Floats, Integers
from mudline.fem.section_forces import column_cuts, end_cuts
from mudline.model.loading import Loads
from mudline.model.stations import stations
from mudline.model.structure import Model

UNITS = {"displacement": "m", "rotation": "rad", "acceleration": "m/s^2", "force": "N", "moment": "N m"}
UNITS |= {"shear": "N", "axial": "N", "torsion": "N m"}


@dataclass(frozen=True)
class Outputs:
    """The outputs are the rows of `matrix`, then the resultants of `pairs` of them.

    `channels` gives each channel's output. `envelopes` gives each quantity's outputs along the column,
    `members` those along each member from its first joint, and `sway` each node's horizontal displacement.
    `slip` is each pile's tip moving along its axis.
    """

    matrix: csr_array
    pairs: Integers
    channels: dict[str, int]
    units: dict[str, str]
    envelopes: dict[str, Integers]
    members: dict[str, dict[str, Integers]]
    sway: Integers
    slip: Integers

    def of(self, state: Floats) -> Floats:
        linear = self.matrix @ state
        return np.concatenate([linear, np.hypot(*linear[self.pairs.T])])


def unit_of(quantity: str) -> str:
    return UNITS[quantity.split("_")[0]]


def build_outputs(model: Model, loads: Loads, rayleigh: tuple[float, float] | None) -> Outputs:
    """Without `rayleigh` the analysis is static, and has no accelerations."""
    frame, probes, members = model.frame, stations(model.case, model.layout), model.layout.members
    size, column = len(frame.free), frame.mesh.column
    # Each member is cut at the lower end of every element, and at its own upper end.
    cut = np.array(
        [[e, 0] for part in members.values() for e in part.elements]
        + [[part.elements[-1], 1] for part in members.values()],
        int,
    ).reshape(-1, 2)
    cuts = [
        *(probe.cut for probe in probes.values()),
        column_cuts(frame),
        end_cuts(frame, cut[:, 0], cut[:, 1], local=True),
    ]
    sections = _section_rows(model, loads, rayleigh or (0, 0), csr_array(vstack(cuts)))
    motion = csr_array(vstack([probe.motion for probe in probes.values()]) @ frame.expansion)
    applied = np.array([row for _, row in loads.readings.values()]).reshape(
        -1, loads.drag_motion.shape[0] + loads.patterns.shape[0]
    )
    width = sections.shape[1]
    tips = np.array([element for pile in model.layout.piles for element in pile.elements[:1]], int)
    blocks = [
        sections,
        _placed(motion, 0, width),
        _placed(motion[np.arange(motion.shape[0]) % 6 < 3], 2 * size, width),
        _placed(frame.expansion[np.arange(frame.held.size) % 6 < 2], 0, width),
        _placed(csr_array(frame.motion(tips, np.zeros(len(tips)), [2]) @ frame.gather), 0, width),
        _placed(csr_array(applied), width - applied.shape[1], width),
    ]
    matrix = csr_array(vstack(blocks))
    rows = np.split(np.arange(matrix.shape[0]), np.cumsum([block.shape[0] for block in blocks[:-1]]))
    forces, motions, accelerations, lateral = (
        found.reshape(-1, count) for found, count in zip(rows, (6, 6, 3, 2), strict=False)
    )
    pairs = np.concatenate([forces[:, 0:2], forces[:, 3:5], lateral])
    shear, moment, sway = np.split(matrix.shape[0] + np.arange(len(pairs)), [len(forces), 2 * len(forces)])
    at_cuts = _by_axis(force=forces[:, :3], moment=forces[:, 3:]) | {"shear": shear, "moment": moment}

    moving = _by_axis(displacement=motions[:, :3], rotation=motions[:, 3:])
    moving |= {} if rayleigh is None else _by_axis(acceleration=accelerations)
    channels, units = {}, {}
    for index, station in enumerate(probes):
        for quantity, found in (moving | at_cuts).items():
            channels[f"{station}_{quantity}"], units[f"{station}_{quantity}"] = (
                int(found[index]),
                unit_of(quantity),
            )
    for row, (name, (unit, _)) in zip(rows[-1], loads.readings.items(), strict=True):
        channels[name], units[name] = int(row), unit

    envelopes = {
        name: found[:column]
        for name, found in (_by_axis(displacement=lateral) | {"displacement": sway}).items()
    }
    envelopes |= {name: found[len(probes) : len(probes) + column] for name, found in at_cuts.items()}
    local = {"axial": forces[:, 2], "shear": shear, "moment": moment, "torsion": forces[:, 5]}
    along_members = {}
    for name, part in members.items():
        own = len(probes) + column + np.flatnonzero(np.isin(cut[:, 0], part.elements))
        along_members[name] = {
            quantity: found[own[np.argsort(part.positions)]] for quantity, found in local.items()
        }
    return Outputs(matrix, pairs, channels, units, envelopes if column else {}, along_members, sway, rows[-2])


def _by_axis(**quantities: Integers) -> dict[str, Integers]:
    return {
        f"{name}_{axis}": rows
        for name, found in quantities.items()
        for axis, rows in zip("xyz", found.T, strict=False)
    }


def _placed(matrix: csr_array, first: int, width: int) -> csr_array:
    """The same rows over the whole state, from its column `first`."""
    return csr_array((matrix.data, matrix.indices + first, matrix.indptr), shape=(matrix.shape[0], width))


def _section_rows(model: Model, loads: Loads, rayleigh: tuple[float, float], cuts: csr_array) -> csr_array:
    slots, gather = model.slots, model.frame.gather
    inner = [-(cuts @ matrix @ gather) for matrix in (slots.stiffness, slots.damping(rayleigh), slots.mass)]
    outer = cuts @ vstack([model.springs.motion, loads.drag_motion, loads.patterns]).T
    return csr_array(hstack([*inner, outer]))
