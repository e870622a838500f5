"""What a designer waits for: a thousand cases with each rotor and a whole sizing, beside OpenSeesPy; and start-up."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

import numpy as np
from headline import print_table, start_up
from measures import Row
from monopile import monopile
from scaling import first_run

import mudline
from mudline.campaigns.plan import Plan
from mudline.solvers import condensation

SPEEDS, HEIGHTS = [5, 7, 9, 11, 13, 15, 17, 19, 21, 23], [1, 1.5, 2, 2.5, 3]
SEEDS = int(os.environ.get("MUDLINE_BENCHMARK_SEEDS", 20))
PEER_STEPS, WORKERS = 30_000, 2
TARGETS = {"rigid": 200, "aeroelastic": 100}


def design_loop() -> bool:
    step = monopile()[0]
    peer_case = PEER_STEPS * step.theirs
    rows = [*(_campaign(model, peer_case) for model in TARGETS), _sizing(peer_case), *start_up()[:2]]
    return all([print_table(rows), step.agrees, first_run()])


def thousand() -> bool:
    """The first two rows of `design_loop` alone."""
    peer_case = PEER_STEPS * monopile()[0].theirs
    return print_table([_campaign(model, peer_case) for model in TARGETS])


def _campaign(model: str, peer_case: float) -> Row:
    """Its first case must equal that case run by itself, and three cases must be within 1 % of converged runs."""
    keys = {
        "base": "operating",
        "set": {"design.fatigue.curve": "D", "rotor.model": model},
        "vary": {"wind.speed": SPEEDS, "waves.significant_height": HEIGHTS},
        "seeds": SEEDS,
    }
    cases = [
        mudline.example("operating").with_changes(
            keys["set"] | {"wind.speed": SPEEDS[speed], "waves.significant_height": HEIGHTS[height]}
        )
        for speed, height in ((0, 0), (3, 2), (-1, -1))
    ]
    alone, marks = mudline.simulate(cases[0]), []
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "thousand.yaml")).write_text(json.dumps(keys))
        start = time.perf_counter()
        found = mudline.run_campaign(
            path, Path(folder, "runs"), WORKERS, progress=lambda *_: marks.append(time.perf_counter())
        )
        seconds = time.perf_counter() - start
    peak = next(row["max"] for row in found.tables["statistics"] if row["channel"] == "mudline_moment")
    off, count = abs(peak / alone.statistics["mudline_moment"].max - 1), found.completed
    growth = seconds / (marks[count // 10] - start)
    print(f"{model}: {count:,} cases take {growth:.1f} times as long as their first tenth.")
    print(f"The first case's peak mudline moment differs from a run of its own by {off:.0e}.")
    agrees = _converged(cases) and off < 1e-9 and not found.failed
    work = f"{count:,} `operating` cases with fatigue, {model} rotor"
    return Row(work, seconds, count * peer_case, TARGETS[model], agrees)


def _converged(cases: list[mudline.Case]) -> bool:
    """Beside a quarter of the step, with every node stepped."""
    gaps = []
    for case in cases:
        usual = mudline.simulate(case)
        with patch.object(condensation, "LEAST_GAIN", np.inf):
            finer = mudline.simulate(case.with_changes({"solver.time_step": usual.run.time_step / 4}))
        gaps.append(abs(_peak_and_equivalent(usual) / _peak_and_equivalent(finer) - 1))
    peak, equivalent = np.max(gaps, axis=0)
    print(
        f"In {len(cases)} cases at a quarter of the step, the peak mudline moment moves by at most {peak:.2%}, "
        f"and its equivalent load by {equivalent:.2%}."
    )
    return max(peak, equivalent) < 0.01


def _peak_and_equivalent(result: mudline.Result) -> np.ndarray:
    moment = result["mudline_moment_y"][result.time >= result.run.ramp]
    return np.array(
        [result.statistics["mudline_moment"].max, mudline.rainflow(moment).equivalent_range(4, 600)]
    )


def _sizing(peer_case: float) -> Row:
    with tempfile.TemporaryDirectory() as folder:
        copy = ["-m", "mudline", "examples", "iea-15-design", "-o", design := Path(folder, "design.yaml")]
        subprocess.run([sys.executable, *copy], check=True, capture_output=True)
        start = time.perf_counter()
        found = mudline.size(design, WORKERS, folder=Path(folder, "passes"))
        seconds = time.perf_counter() - start
        count = found.designs * len(found.campaign.tables["cases"])
        found.save(Path(folder, "sized.yaml"))
        planned = list(plan := Plan(Path(folder, "sized.campaign.yaml")))
        print(f"The sizing takes {found.designs} passes, and gives {found.mass / 1000:,.0f} t of steel.")
        agrees = _converged([plan.case(planned[len(planned) * eighths // 8]) for eighths in (1, 3, 5)])
    work = f"the `iea-15-design` sizing, {count:,} cases"
    return Row(work, seconds, count * peer_case, 100, agrees and found.verdict == "pass")
