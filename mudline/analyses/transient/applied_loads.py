"""A run's applied loads, gathered on the nodes and written with the case that replays them."""

from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, NamedTuple

import numpy as np
from scipy.sparse import csr_array, vstack

from mudline.analyses.notices import notices
from mudline.analyses.transient.followers import Follower, Setting, Stretch
from mudline.analyses.transient.replay import replay_case
from mudline.analyses.transient.simulation import solve
from mudline.arrays import Floats, Integers
from mudline.case.schema import Case, refusal
from mudline.formats.nodal_table import LARGEST_FILE, write_nodal_table
from mudline.formats.whole_file import whole_file
from mudline.model.structure.assembly import build_model, load_pattern
from mudline.output.case_file import write_case
from mudline.output.tables import Table

FILES = ("loads.csv", "nodes.csv", "elements.csv", "replay.yaml")
INCLUDES = (
    "The loads include: waves, current, slam, wind, rotor and point loads, with the drag on the moving "
    "structure and the rotor's damping as they acted, and the inertial loads of any flapping blades and free "
    "shaft.\nThese belong to the structure, and are not in the loads: weight and buoyancy, the vertical "
    "forces of steady point loads, added mass, the water inside, structural damping, any tuned mass dampers "
    "and the soil.\nA replay has the same motions and mudline loads. Other section forces lack their "
    "element's fixed-end forces, so check members on the run itself."
)
_REPLAY_NOTE = (
    "Replays the nodal loads of a run. The water's drag is in them, so it is 0 here.\nAny point loads only "
    "keep the mesh and the geometric stiffness, and add no horizontal load.\nAny rotor has no loads here. It "
    "only changes the RNA's inertia as it did in the run."
)
_LONGEST_CELL = 17
_BLOCK_VALUES = 200_000


class Exported(NamedTuple):
    rows: int
    columns: int
    nodes: int


def export_loads(case: Case, folder: Path, progress: Callable[[float], object] | None = None) -> Exported:
    """Run the case and write `FILES` in the folder. A run that fails writes none of them."""
    table, nodes, elements, replay = (folder / name for name in FILES)
    with notices(case), TemporaryFile(dir=folder) as spool:
        model, gathered = build_model(case), _Gatherer(spool)
        result = solve(model, progress, also=[gathered])
        directions = gathered.directions[gathered.acted]
        if not len(directions):
            raise refusal(
                case, "nothing but its weight loads the structure; add waves, wind or loads", "loads"
            )
        mesh = model.frame.mesh
        with whole_file(table) as scratch:
            write_nodal_table(scratch, directions, gathered.blocks())
            places = dict(zip("xyz", mesh.nodes.T + 0.0, strict=True))
            Table({"node": np.arange(len(mesh.nodes)) + 1, **places}, dict.fromkeys("xyz", "m")).to_csv(nodes)
            ends = dict(zip(("first_node", "second_node"), mesh.elements.T + 1, strict=True))
            Table({"element": np.arange(len(mesh.elements)) + 1, **ends}).to_csv(elements)
            write_case(replay_case(result, table), replay, f"{_REPLAY_NOTE}\n{INCLUDES}")
        return Exported(gathered.count, len(directions), len(np.unique(directions // 6)))


class _Gatherer(Follower):
    """Keeps the loads of every step on disk, until it is known which of their directions ever act."""

    reads_whole_state = True

    def __init__(self, spool: IO[bytes]) -> None:
        self._spool, self.count = spool, 0

    def start(self, run: Setting) -> None:
        """The first pattern is the steady load. Its level point loads are applied loads; the rest is weight."""
        model, frame, loads, times = run.model, run.model.frame, run.loads, len(run.times)
        level = np.zeros(frame.slots)
        for load in model.case.loads:
            if load.history is None:
                level += load_pattern(model.layout, load)
        level[2::6] = 0
        before = csr_array((3 * len(frame.free) + model.springs.motion.shape[0], frame.slots))
        on_slots = vstack([before, loads.drag_motion, csr_array(level[None]), loads.patterns[1:]], "csr")
        matrix = csr_array((on_slots[run.integrator.columns] @ frame.from_nodes).T)
        self.directions: Integers = np.unique(matrix.nonzero()[0])
        self._matrix, self.acted = matrix[self.directions], np.zeros(len(self.directions), bool)
        if (size := _LONGEST_CELL * times * (len(self.directions) + 1)) > LARGEST_FILE:
            raise refusal(
                model.case,
                f"{times} steps of {len(self.directions)} nodal loads would take up to {size / 1e9:.3g} GB, and the "
                f"limit is {LARGEST_FILE / 1e9:g} GB; shorten the run, or lengthen the step or the elements",
                *("solver", "duration"),
            )

    def follow(self, stretch: Stretch) -> None:
        if (block := stretch.block).first is not None:
            values = (self._matrix @ block.states.T).T
            self.acted |= values.any(axis=0)
            self._spool.write(np.column_stack([block.time, values]).tobytes())
            self.count += len(values)

    def blocks(self) -> Iterator[Floats]:
        width = len(self.directions) + 1
        self._spool.seek(0)
        while data := self._spool.read(8 * width * (_BLOCK_VALUES // width + 1)):
            yield np.frombuffer(data).reshape(-1, width)[:, np.append(True, self.acted)]
