"""A Kaimal field against pyconturb's, the memory of a fine one, and the cost of blade elements in a run."""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from measures import timed
from pyconturb import gen_spat_grid, gen_turb

import mudline
from mudline.model.wind.turbulence import WindField, wind_field

TARGET, MOST_MEGABYTES, BLADES_LIMIT = 100, 2000, 3
DURATION, SAMPLES, SPEED, HUB = 600, 12_000, 12, 90
CHANGES = {
    "site.water_level": 0,
    "rotor": {"preset": "nrel-5mw", "hub_height": HUB, "state": "operating"},
    "wind": {"speed": SPEED, "height": HUB, "shear": 0.2, "category": "B", "turbulence": {"model": "normal"}},
}
# Frequencies in a chunk, and precision. Its default chunk of 1 is far slower than any of these.
SETTINGS = ((50, np.float32), (200, np.float32), (1000, np.float32), (200, np.float64))
BANDS = ((0.05, 0.2), (0.2, 1), (1, 9))
COHERENCE_BANDS = ((0.01, 0.04), (0.04, 0.1), (0.1, 0.3))
SAME_SPECTRUM, SAME_COHERENCE = 0.06, 0.06
RUN = {"slam": None, "current": None, "solver": {"duration": DURATION, "time_step": 0.02}}
AIRY = {"model": "airy", "height": 3, "period": 8}
SEAS = {
    "in still water": None,
    "in an Airy wave": AIRY,
    "with the wave turned 30 degrees": AIRY | {"direction": 30},
}


def wind() -> bool:
    case = mudline.example("hurricane-slam").with_changes(CHANGES)
    return all([_race(case), _blades(case)])


def _blades(case: mudline.Case) -> bool:
    print(
        "\n| a run of 600 s | thrust coefficient, s | blade elements, s | ratio | limit |\n|---|--:|--:|--:|--:|"
    )
    met = True
    for name, waves in SEAS.items():
        blades = case.with_changes(RUN | {"waves": waves})
        disc = {"preset": "nrel-5mw", "hub_height": HUB, "thrust_coefficient": 0.55}
        pair = blades.with_changes({"rotor": disc}), blades
        for each in pair:
            mudline.simulate(each.with_changes({"solver.duration": 30}))
        plain, full = np.min([[timed(each)[0] for each in pair] for _ in range(3)], axis=0)
        print(f"| {name} | {plain:.2f} | {full:.2f} | {full / plain:.2f} | {BLADES_LIMIT} |")
        met &= full <= BLADES_LIMIT * plain
    return met


def _race(case: mudline.Case) -> bool:
    field, ours, best = wind_field(case, DURATION), np.inf, (np.inf, SETTINGS[0])
    print("| pyconturb's chunk | precision | seconds |\n|--:|---|--:|")
    for setting in SETTINGS:
        seconds, theirs = _timed(partial(_peer, field, [0, 1, 2], *setting))
        best = min(best, (seconds, setting), key=lambda each: each[0])
        print(f"| {setting[0]} | {setting[1].__name__} | {seconds:.1f} |", flush=True)
        ours = min(ours, *(_timed(partial(wind_field, case, DURATION))[0] for _ in range(3)))
    apart = sum(_timed(partial(_peer, field, [component], *best[1]))[0] for component in range(3))
    print(f"\n11 x 11 points: {1e3 * ours:.0f} ms, {best[0] / ours:.0f} times faster (target {TARGET}).")
    print(f"Called for one component at a time, pyconturb takes {apart:.1f} s: {apart / ours:.0f} times.\n")
    alike = _compare(field, theirs)
    seconds, megabytes = _fine_grid()
    print(f"\n31 x 31 points: {seconds:.1f} s, and {megabytes:.0f} MB as a process (limit {MOST_MEGABYTES}).")
    return best[0] / ours >= TARGET and alike and megabytes < MOST_MEGABYTES


def _timed(job: Callable) -> tuple:
    start = time.process_time()
    made = job()
    return time.process_time() - start, made


def _peer(field: WindField, components: list[int], chunk: int, precision: type) -> np.ndarray:
    """Its record on our grid, as (times, z, y, components)."""
    places = gen_spat_grid(field.grid.y, field.grid.z, comps=components)
    conditions = {"u_ref": SPEED, "z_ref": HUB, "alpha": 0.2, "turb_class": "B"}
    record = gen_turb(places, T=DURATION, nt=SAMPLES, seed=1, nf_chunk=chunk, dtype=precision, **conditions)
    order = np.lexsort(places.loc[["k", "y", "z"]].to_numpy(float))
    return record.to_numpy()[:, order].reshape(SAMPLES, len(field.grid.z), len(field.grid.y), -1)


def _compare(field: WindField, theirs: np.ndarray) -> bool:
    """Spectra are averaged over the rows above 60 m, below which pyconturb shortens its length scales."""
    frequency, rows = np.fft.rfftfreq(SAMPLES, DURATION / SAMPLES), field.grid.z >= 60
    transforms = [np.fft.rfft(each, axis=0) / SAMPLES for each in (field.grid.velocity, theirs)]
    spectra, coherences = [], []
    print("| figure | band, Hz | formula | Mudline | pyconturb |\n|---|--:|--:|--:|--:|")
    for component, name in enumerate("uvw"):
        for low, high in BANDS:
            band = (low <= frequency) & (frequency < high)
            target = field.scales[component] ** 2 * field.spectrum.density(frequency[band], component)
            found = [
                (2 * DURATION * abs(each[band][:, rows, :, component]) ** 2).mean() for each in transforms
            ]
            print(_row(f"spectrum of {name}, m²/s", low, high, target.mean(), *found))
            spectra.append(abs(found[0] / found[1] - 1))
    spacing = field.grid.y[1] - field.grid.y[0]
    for low, high in COHERENCE_BANDS:
        band = (low <= frequency) & (frequency < high)
        found = [_neighbours(each[band][..., 0]) for each in transforms]
        target = np.exp(-spacing * field.spectrum.decay(frequency[band])).mean()
        print(_row(f"coherence of u over {spacing:.1f} m", low, high, target, *found))
        coherences.append(abs(found[0] - found[1]))
    print(f"\nThe spectra differ by at most {max(spectra):.1%}, and the coherences by {max(coherences):.3f}.")
    return max(spectra) <= SAME_SPECTRUM and max(coherences) <= SAME_COHERENCE


def _neighbours(u: np.ndarray) -> float:
    left, right = u[:, :, :-1], u[:, :, 1:]
    powers = [(abs(each) ** 2).sum(axis=(1, 2)) for each in (left, right)]
    return float(((left * right.conj()).real.sum(axis=(1, 2)) / np.sqrt(powers[0] * powers[1])).mean())


def _row(name: str, low: float, high: float, *figures: float) -> str:
    return f"| {name} | {low:g} to {high:g} | {' | '.join(f'{figure:.3g}' for figure in figures)} |"


def _fine_grid() -> tuple[float, float]:
    script = (
        "import time, mudline, mudline.model.wind.turbulence as field\n"
        f"case = mudline.example('hurricane-slam').with_changes({CHANGES | {'wind.turbulence.grid': 31}})\n"
        "start = time.process_time()\n"
        f"field.wind_field(case, {DURATION})\n"
        "print(time.process_time() - start, [line for line in open('/proc/self/status') if 'VmHWM' in line][0])"
    )
    words = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    return float(words.split()[0]), int(words.split()[-2]) / 1e3
