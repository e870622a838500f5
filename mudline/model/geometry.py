"""The mesh and the supports that a case asks for."""

import numpy as np

from mudline.case.fields import SAME_HEIGHT
from mudline.case.foundation import Soil
from mudline.case.schema import Case, heights
from mudline.fem.frame import Frame
from mudline.fem.mesh import column_mesh
from mudline.fem.sections import Tubes


def build_frame(case: Case) -> Frame:
    structure, site = case.structure, case.site
    wanted = [-site.depth, *(z for _, z in heights(case))]
    if isinstance(case.foundation, Soil):
        wanted += [-site.depth - layer.depth[1] for layer in case.foundation.layers]
    if site.wet:
        wanted.append(site.water_level)
    joints = np.array([structure.bottom, *(tube.z[1] for tube in structure.column)])
    mesh = column_mesh(joints, _tubes(case), wanted, lambda z: _element_length(case, z), SAME_HEIGHT)
    held = np.zeros((len(mesh.nodes), 6), bool)
    held[0, [2, 5] if isinstance(case.foundation, Soil) else slice(None)] = True
    return Frame(mesh, held)


def stations(case: Case) -> dict[str, float]:
    """The height of every station, by name."""
    structure = case.structure
    base = {} if structure.tower_base is None else {"tower_base": structure.tower_base}
    return {"top": structure.top, **base, "mudline": -case.site.depth, **case.output.stations}


def diameter_at(case: Case, z: float) -> float:
    """At a step, that of the tube below."""
    tube = next((tube for tube in case.structure.column if z <= tube.z[1]), case.structure.column[-1])
    return float(np.interp(z, tube.z, tube.diameter))


def _element_length(case: Case, z: float) -> float:
    """By default 2 m, but a fortieth of a short column, and half a diameter in the soil."""
    structure = case.structure
    if structure.element_length:
        return structure.element_length
    height = structure.top - structure.bottom
    in_soil = diameter_at(case, z) / 2 if z < -case.site.depth else np.inf
    return max(min(2, height / 40, in_soil), height / 2000)


def _tubes(case: Case) -> Tubes:
    column, given = case.structure.column, case.structure.shear_coefficient
    materials = [case.structure.materials[tube.material] for tube in column]
    return Tubes(
        diameter=np.array([tube.diameter for tube in column]),
        thickness=np.array([tube.thickness for tube in column]),
        youngs_modulus=np.array([material.youngs_modulus for material in materials]),
        shear_modulus=np.array([material.rigidity for material in materials]),
        density=np.array([material.density for material in materials]),
        shear_coefficient=np.full(
            len(column), np.nan if given == "cowper" else np.inf if given == "rigid" else given
        ),
    )
