"""The headline table: steps and a hurricane beside OpenSeesPy, and the command beside its imports."""

import os
import subprocess
import sys
import tempfile
import time

import numpy as np
from jacket import jacket
from measures import Row, process
from monopile import monopile

IMPORTS = "import numpy, scipy.linalg, numba, h5py"
TWO_CORES = {"NUMBA_NUM_THREADS": "2"}
WARM = """
import mudline, timeit
case = mudline.example("hurricane-slam")
seconds = min(timeit.repeat(lambda: mudline.simulate(case), number=1, repeat=8))
print(f"`hurricane-slam`, warm, takes {seconds:.2f} s on two cores.")
"""


def headline() -> bool:
    return print_table([*monopile(), jacket(), *start_up()])


def print_table(rows: list[Row]) -> bool:
    """Whether every row meets its target, with the same answer."""
    print("\n| work | Mudline | against | times faster | target |\n|---|--:|--:|--:|--:|")
    for work, ours, theirs, target, _ in rows:
        ratio = f"{theirs / ours:.{0 if theirs > 10 * ours else 2}f}"
        print(
            f"| {work} | {_shown(ours)} | {_shown(theirs)} | {ratio} | {f'{target:.3g}' if target else ''} |"
        )
    return all(row.agrees and row.theirs >= (row.target or 0) * row.ours for row in rows)


def _shown(seconds: float) -> str:
    value, unit = (seconds, "s") if seconds > 0.05 else (1e6 * seconds, "µs")
    return f"{value:,.{0 if value > 100 else 1 if value > 10 else 2}f} {unit}"


def start_up() -> list[Row]:
    with tempfile.TemporaryDirectory() as folder:
        run = ["-m", "mudline", "run", "hurricane-slam"]
        calls = [
            (["-c", IMPORTS], 0),
            ([*run, "-o", f"{folder}/storm.h5"], 0),
            (run, 0),
            (["-m", "mudline", "--help"], 0),
            ([*run, "--set", "site.depth=-1"], 2),
        ]
        imports, whole, unsaved, helping, refusing = np.min(
            [[_seconds(*call) for call in calls] for _ in range(7)], axis=0
        )
    subprocess.run([sys.executable, "-W", "ignore", "-c", WARM], env=os.environ | TWO_CORES, check=True)
    print(f"`mudline run hurricane-slam` takes {process('hurricane-slam')[1]:.0f} MB.")
    return [
        Row("`mudline run hurricane-slam` as a process, against the imports", unsaved, imports, 1 / 3),
        Row("the same, writing its result with `-o`", whole, imports, 1 / 3),
        Row("`mudline --help`, against the imports", helping, imports, 1),
        Row("refusing a bad case, against the imports", refusing, imports, 1),
    ]


def _seconds(words: list[str], code: int) -> float:
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, *words], capture_output=True, check=False, env=os.environ | TWO_CORES
    )
    assert done.returncode == code, done.stderr
    return time.perf_counter() - start
