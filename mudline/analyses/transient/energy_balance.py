"""The energy balance of a run: kinetic and strain energy, and the work that each source has done.

Work is summed over every step by the trapezoidal rule. With that rule Newmark's average acceleration
balances exactly, whatever the forces, so the residual is rounding error,
or else what HHT has dissipated.
"""

import numpy as np
from scipy.sparse import csr_array, diags_array, hstack, vstack

from mudline.arrays import Floats
from mudline.case.schema import Case
from mudline.model.loading import Loads
from mudline.model.structure.assembly import Model
from mudline.solvers.transient import Integrator

SOURCES = ("structure", "soil", "water", "air", "loads")
CHANNELS = ("energy_kinetic", "energy_strain", *(f"work_{source}" for source in SOURCES), "energy_residual")
GENERATOR = "work_generator"
"""It follows the others, in a run whose rotor has a free shaft."""
DAMPERS = "work_dampers"
"""It comes last, for a structure with tuned mass dampers."""


def channels_of(case: Case, loads: Loads) -> list[str]:
    return [*CHANNELS, *[GENERATOR] * bool(loads.energy), *[DAMPERS] * bool(case.structure.dampers)]


class Balance:
    """Reads the channels of `channels_of` off the integrator's successive states.

    The strain energy is the structure's own, with its geometric stiffness and its dampers' springs.
    What the soil's springs store is part of the soil's work.

    A turbine with states is inside the balance: its energies are added to the structure's,
    and the forces between the two are in no account. Its steps are explicit, so they leave a residual of their own.
    """

    def __init__(
        self, model: Model, loads: Loads, rayleigh: tuple[float, float], integrator: Integrator
    ) -> None:
        frame, slots, damping = model.frame, model.slots, model.case.structure.damping
        soil_share = rayleigh[1] if damping is None or damping.include_soil else 0.0
        soil_damping = csr_array(slots.dashpots + soil_share * slots.soil)
        mass, stiffness, soil, own_damping, soil_damping = (
            frame.assemble(csr_array(matrix))
            for matrix in (
                slots.mass,
                slots.stiffness - slots.soil,
                slots.soil,
                slots.damping(rayleigh) - soil_damping,
                soil_damping,
            )
        )
        outer = (vstack([model.springs.motion, loads.drag_motion, loads.patterns]) @ frame.gather).T
        owners = np.array(["soil"] * model.springs.motion.shape[0] + loads.sources)
        none = csr_array(mass.shape)
        inner = {"structure": [none, -own_damping], "soil": [-soil, -soil_damping]}
        if slots.dampers:
            dashpots = frame.assemble(slots.dampers.dashpots)
            inner |= {"structure": [none, dashpots - own_damping], "dampers": [none, -dashpots]}
        self._sources = (*SOURCES, *["dampers"] * bool(slots.dampers))
        columns, basis = integrator.columns, integrator.shapes[: mass.shape[0], : len(integrator.order)]
        self._mass, self._stiffness = (csr_array(basis.T @ each @ basis) for each in (mass, stiffness))
        self._forces = []
        for source in self._sources:
            blocks = [*inner.get(source, [none, none]), none, outer @ diags_array(1.0 * (owners == source))]
            force = csr_array(basis.T @ hstack(blocks) @ integrator.shapes)
            force.eliminate_zeros()
            acted_on = np.flatnonzero(np.diff(force.indptr))
            self._forces.append((acted_on, force[acted_on]))
        self._own: dict[str, int] = {}
        if loads.energy:
            (own, first), place = loads.energy, {column: at for at, column in enumerate(columns.tolist())}
            first += 3 * mass.shape[0] + model.springs.motion.shape[0] + loads.drag_motion.shape[0]
            named = {"kinetic": own.kinetic, "potential": own.potential, **own.work}
            self._own = {name: place[first + factor] for name, factor in named.items()}
        self._last: Floats | None = None
        self._work, self._at_start = np.zeros((len(self._sources), 1)), 0.0

    def read(self, states: Floats) -> Floats:
        """A row for each channel and a column for each state. No step may be left out."""
        size = self._mass.shape[0]
        path = np.empty((states.shape[1], len(states) + 1))
        path[:, 0], path[:, 1:] = states[0] if self._last is None else self._last, states.T
        u, v = path[:size], path[size : 2 * size]
        kinetic, strain = _dots(v, self._mass @ v)[1:] / 2, _dots(u, self._stiffness @ u)[1:] / 2
        own = {name: states[:, column] for name, column in self._own.items()}
        kinetic, strain = kinetic + own.get("kinetic", 0), strain + own.get("potential", 0)
        if self._last is None:
            self._at_start = kinetic[0] + strain[0]
        moves, steps = np.diff(u), []
        for acted_on, matrix in self._forces:
            move, force = moves[acted_on], matrix @ path
            steps.append((_dots(move, force[:, 1:]) + _dots(move, force[:, :-1])) / 2)
        work = self._work + np.cumsum(steps, axis=1)
        self._last, self._work = states[-1].copy(), work[:, -1:]
        work = np.array([done + own.get(source, 0) for source, done in zip(self._sources, work, strict=True)])
        residual = work.sum(axis=0) + own.get("generator", 0) - (kinetic + strain - self._at_start)
        usual, dampers = np.split(work, [len(SOURCES)])
        return np.vstack([kinetic, strain, usual, residual, *([own["generator"]] if own else []), dampers])


def _dots(left: Floats, right: Floats) -> Floats:
    return np.asarray(np.einsum("it,it->t", left, right))
