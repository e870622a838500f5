"""The first run, which compiles; and time and memory at ten times the elements and the duration."""

import os
import subprocess
import sys
import tempfile
import time

from headline import TWO_CORES
from measures import process, timed

import mudline

FIRST_RUN, FIRST_AEROELASTIC_RUN, ABOUT_TENFOLD = 20, 40, 13
SIZES = {
    "elements of `sand-monopile`": ("sand-monopile", "structure.element_length", 1, 0.1),
    "duration of `sand-monopile`": ("sand-monopile", "solver.duration", 300, 3000),
    "duration of `hurricane-slam`": ("hurricane-slam", "solver.duration", 600, 6000),
    "duration of `operating`": ("operating", "solver.duration", 600, 6000),
}


def first_run() -> bool:
    found = {count: _cold(count, "hurricane-slam") for count in (1, 4)}
    aeroelastic = _cold(1, "operating", "--set=rotor.model=aeroelastic")
    print(f"`mudline run hurricane-slam` with no compiled code: {found[1]:.1f} s (limit {FIRST_RUN}).")
    print(f"Four of them started at once: {found[4]:.1f} s.")
    print(f"`operating` with the aeroelastic rotor: {aeroelastic:.1f} s (limit {FIRST_AEROELASTIC_RUN}).")
    return found[1] < FIRST_RUN and aeroelastic < FIRST_AEROELASTIC_RUN


def _cold(count: int, *words: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        command, start = [sys.executable, "-m", "mudline", "run", *words], time.perf_counter()
        settings = {
            "env": os.environ | TWO_CORES | {"NUMBA_CACHE_DIR": folder},
            "stdout": subprocess.PIPE,
            "stderr": subprocess.DEVNULL,
        }
        runs = [subprocess.Popen(command, **settings) for _ in range(count)]
        assert len({run.communicate()[0] for run in runs}) == 1 and not any(run.returncode for run in runs)
        return time.perf_counter() - start


def scaling() -> bool:
    print("| ten times the | seconds | ratio | MB as a process |\n|---|--:|--:|--:|")
    ratios = []
    for name, (example, key, *values) in SIZES.items():
        cases = [mudline.example(example).with_changes({key: value}) for value in values]
        small, large = (
            min(timed(case)[0] for _ in range(count)) for case, count in zip(cases, (4, 2), strict=True)
        )
        less, more = (process(example, {key: value})[1] for value in values)
        ratios.append(large / small)
        print(
            f"| {name} | {small:.2f} to {large:.2f} | {ratios[-1]:.1f} | {less:.0f} to {more:.0f} |",
            flush=True,
        )
    return max(ratios) < ABOUT_TENFOLD
