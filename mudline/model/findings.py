"""From the extremes of a model's outputs to records and warnings. In statics the two extremes are one."""

import numpy as np

from mudline.arrays import Floats, Integers
from mudline.model import diagnosis
from mudline.model.channels import Outputs, unit_of
from mudline.model.structure import Model
from mudline.output.records import Envelope, MemberForces


def envelopes(quantities: dict[str, Integers], low: Floats, high: Floats) -> dict[str, Envelope]:
    return {name: Envelope(low[at], high[at], unit_of(name)) for name, at in quantities.items()}


def member_forces(model: Model, outputs: Outputs, low: Floats, high: Floats) -> dict[str, MemberForces]:
    return {
        name: MemberForces(np.sort(model.layout.members[name].positions), **envelopes(quantities, low, high))
        for name, quantities in outputs.members.items()
    }


def near_failure(model: Model, outputs: Outputs, low: Floats, high: Floats) -> list[str]:
    channels = outputs.channels
    tilts = [channels[name] for axis in "xyz" if (name := f"top_rotation_{axis}") in channels]
    tilt = float(np.linalg.norm(np.maximum(-low[tilts], high[tilts])))
    return [
        *diagnosis.passed_tables(model.springs, high[outputs.reach]),
        *diagnosis.near_failure(model.layout, high[outputs.sway], tilt),
        *diagnosis.slipping_piles(model.layout, np.maximum(-low[outputs.slip], high[outputs.slip])),
        *diagnosis.lifting_base(
            model.case, high[channels["mudline_moment"]], -high[channels["mudline_force_z"]]
        ),
    ]
