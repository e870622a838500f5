"""Mudline beside OpenSeesPy, one thread each, in one run, with the answers compared.

    python benchmarks/speed.py

Needs the `benchmark` extra. Exits 1 if a target is missed. Run it on an idle machine.
"""

import os

for _library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
    os.environ[f"{_library}_NUM_THREADS"] = "1"

import platform  # noqa: E402
import subprocess  # noqa: E402
import sys  # noqa: E402
import tempfile  # noqa: E402
import time  # noqa: E402
import warnings  # noqa: E402
from pathlib import Path  # noqa: E402

import numpy as np  # noqa: E402
import opensees_peer  # noqa: E402

import mudline  # noqa: E402

FACTOR_ONCE = ("ModifiedNewton", "-FactorOnce")
SETTINGS = [
    ("BandSPD", FACTOR_ONCE, 1e-8),
    *(("BandSPD", FACTOR_ONCE, tolerance) for tolerance in (1e-5, 1e-3, 1e-2)),
    ("ProfileSPD", FACTOR_ONCE, 1e-4),
    ("BandSPD", ("Newton",), 1e-4),
]
CONVERGED = 1e-3
"""A setting has converged if it is within this share of the peak of the first and strictest one."""

CHANNELS = ("mudline_displacement_x", "top_displacement_x")
REPEATS = 2


def gap(found: np.ndarray, reference: np.ndarray) -> float:
    return float((abs(found - reference).max(axis=0) / abs(reference).max(axis=0)).max())


def opensees(case: mudline.Case, setting: tuple) -> tuple[float, np.ndarray]:
    """Seconds a step, and the displacements."""
    with tempfile.TemporaryDirectory() as folder:
        record = str(Path(folder, "displacements.txt"))
        return opensees_peer.run(case.to_dict(), record, *setting), np.loadtxt(record)[:, 1:]


def timed(case: mudline.Case) -> tuple[float, float]:
    """Seconds for a whole call, and for a step: from the state at time 0 to the finished result."""
    marks: list[float] = []
    start = time.perf_counter()
    result = mudline.simulate(case, progress=lambda _: marks.append(time.perf_counter()))
    end = time.perf_counter()
    return end - start, (end - marks[0]) / result.run.steps


def command(*words: str) -> tuple[float, float]:
    """Seconds and peak megabytes of a whole `mudline` process."""
    script = (
        "import atexit, mudline.cli\n"
        "atexit.register(lambda: print([line for line in open('/proc/self/status') if 'VmHWM' in line][0]))\n"
        "mudline.cli.main()"
    )
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-c", script, *words], capture_output=True, text=True, check=True)
    return time.perf_counter() - start, int(done.stdout.split()[-2]) / 1e3


def main() -> int:
    warnings.simplefilter("ignore", mudline.MudlineWarning)
    sand, storm = mudline.example("sand-monopile"), mudline.example("hurricane-slam")
    print(f"Python {platform.python_version()} on {platform.machine()}, {os.cpu_count()} cores\n")
    turned = {
        f"loads.{i}.force": [0.8 * load.force[0], 0.6 * load.force[0], 0] for i, load in enumerate(sand.loads)
    }
    cases = [sand, sand.with_changes(turned), storm, storm.with_changes({"waves.direction": 30})]
    result, *_ = [mudline.simulate(case) for case in cases]

    # The two programs take turns, so that a busy spell on the machine falls on both. Each keeps its best.
    print("| OpenSeesPy setting | tolerance | µs a step | off the strictest |\n|---|--:|--:|--:|")
    peer, answers, samples = np.inf, [], []
    for system, algorithm, tolerance in SETTINGS:
        seconds, found = opensees(sand, (system, algorithm, tolerance))
        answers.append(found)
        off = gap(found, answers[0])
        peer = min(peer, seconds) if off <= CONVERGED else peer
        print(
            f"| {system}, {' '.join(algorithm)} | {tolerance:g} | {1e6 * seconds:,.0f} | {off:.1e} |",
            flush=True,
        )
        samples += [[timed(case) for case in cases] for _ in range(REPEATS)]
    (whole, step), (_, oblique_step), (hurricane, _), (oblique_hurricane, _) = np.min(samples, axis=0)
    rows = [
        ("a step of `sand-monopile`", step, peer, 100),
        ("the same, set-up included", whole / result.run.steps, peer, None),
        ("the same, with the loads turned 37 degrees", oblique_step, peer, None),
        ("the whole `hurricane-slam`, warm, against 30,000 steps", hurricane, 30_000 * peer, 50),
        ("the same, with the waves turned 30 degrees", oblique_hurricane, 30_000 * peer, None),
    ]
    print("\n| work | Mudline | times faster | target |\n|---|--:|--:|--:|")
    for name, ours, theirs, target in rows:
        took = f"{ours:.2f} s" if ours > 0.01 else f"{1e6 * ours:.1f} µs"
        print(f"| {name} | {took} | {theirs / ours:.0f} | {target or ''} |")

    difference = gap(np.column_stack([result[name][1:] for name in CHANNELS]), answers[0])
    with tempfile.TemporaryDirectory() as folder:
        seconds, megabytes = min(
            command("run", "hurricane-slam", "-o", f"{folder}/storm.h5") for _ in range(3)
        )
    print(
        f"\nThe mudline and top displacements differ from OpenSeesPy's by {100 * difference:.2f} % of their peaks."
    )
    print(
        f"`mudline run hurricane-slam -o storm.h5`, as a process: {seconds:.1f} s and {megabytes:.0f} MB (limit 500)."
    )
    met = all(theirs / ours >= target for _, ours, theirs, target in rows if target)
    return 0 if met and difference < 0.01 and megabytes < 500 else 1


if __name__ == "__main__":
    sys.exit(main())
