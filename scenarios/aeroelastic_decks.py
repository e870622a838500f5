"""The aeroelastic and the rigid rotor beside OpenFAST's runs of the NREL 5 MW and the IEA 15 MW, in the same winds.

python scenarios/aeroelastic_decks.py RUNS [FOLDER]

RUNS has a folder for each turbine. In it, `cases.yaml` lists the cases, each with its `window` in seconds and any keys
to `set`. Beside it are each case's deck, `CASE.fst`, and OpenFAST's result, `results/CASE.outb`.
OpenFAST's own reader opens those: pip install openfast-io.
"""

import argparse
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import yaml
from matplotlib.figure import Figure
from openfast_io.FAST_output_reader import FASTOutputFile

import mudline

# OpenFAST's channel, Mudline's, and the factor to OpenFAST's unit.
CHANNELS = {
    "fore-aft": ("TwrBsMyt", "tower_base_moment_y", 1e-3),
    "side-side": ("TwrBsMxt", "tower_base_moment_x", 1e-3),
    "nodding": ("YawBrMyp", "top_moment_y", 1e-3),
    "torsion": ("YawBrMzp", "top_moment_z", 1e-3),
    "roll": ("YawBrMxp", "top_moment_x", 1e-3),
    "speed": ("RotSpeed", "rotor_speed", 1.0),
}
COLOURS = {"OpenFAST": "black", "aeroelastic": "#d1495b", "rigid": "#7f9fbf"}
DRAWN = {"nrel-5mw eog12": (68, 100), "nrel-5mw stop13": (68, 100), "iea-15mw op18": (200, 360)}


class Compared(NamedTuple):
    """`series` has, for OpenFAST and for each rotor model, the `CHANNELS` at OpenFAST's times."""

    name: str
    about: str
    time: np.ndarray
    series: dict[str, dict[str, np.ndarray]]

    def gap(self, model: str, channel: str, figure: str = "DEL") -> float:
        measure = {"DEL": equivalent_range, "peak": lambda values: abs(values).max(), "std": np.std}[figure]
        return 100 * (measure(self.series[model][channel]) / measure(self.series["OpenFAST"][channel]) - 1)


def equivalent_range(values: np.ndarray) -> float:
    """For a slope of 4. The number of cycles is the same for the records that are compared."""
    return mudline.rainflow(values).equivalent_range(4, 1)


def compared(runs: Path) -> Iterator[Compared]:
    for listing in sorted(runs.glob("*/cases.yaml"), reverse=True):
        for name, given in sorted(yaml.safe_load(listing.read_text(encoding="utf-8"))["cases"].items()):
            if given.get("ablation"):
                continue
            fast = FASTOutputFile(str(listing.parent / "results" / f"{name}.outb"))
            columns = dict(zip(fast.info["attribute_names"], fast.data.T, strict=True))
            counted = abs(columns["Time"] - np.mean(given["window"])) < np.ptp(given["window"]) / 2 + 1e-3
            time = columns["Time"][counted]
            series = {"OpenFAST": {key: columns[own][counted] for key, (own, _, _) in CHANNELS.items()}}
            case = mudline.import_case(listing.with_name(f"{name}.fst")).with_changes(given.get("set", {}))
            for model in ("aeroelastic", "rigid"):
                result = mudline.simulate(case.with_changes({"rotor.model": model}))
                series[model] = {
                    key: factor * np.interp(time, result.time, result[own])
                    for key, (_, own, factor) in CHANNELS.items()
                }
            yield Compared(f"{listing.parent.name} {name}", given["about"], time, series)


def print_gaps(cases: list[Compared]) -> None:
    columns = [
        ("fore-aft", "peak"),
        *((name, "DEL") for name in CHANNELS if name != "speed"),
        ("speed", "std"),
    ]
    print(
        "| turbine | case | " + " | ".join(map(" ".join, columns)) + " |\n|---|---|" + "--:|" * len(columns)
    )
    for case in cases:
        cells = (
            f"{case.gap('aeroelastic', *each):+.0f} ({case.gap('rigid', *each):+.0f})" for each in columns
        )
        print(f"| {case.name.split()[0]} | {case.about} | " + " | ".join(cells) + " |")
    for model in ("aeroelastic", "rigid"):
        gaps = [abs(case.gap(model, "fore-aft")) for case in cases if " op" in case.name]
        print(f"Mean absolute gap of the fore-aft DEL in operation, {model}: {np.mean(gaps):.1f} %")


def picture(cases: list[Compared]) -> Figure:
    figure = Figure(figsize=(11, 8), layout="constrained")
    series, bars = figure.subfigures(2, height_ratios=[3, 2])
    drawn = [case for case in cases if case.name in DRAWN]
    for case, (moment, speed) in zip(
        drawn, series.subplots(2, len(drawn), sharex="col", squeeze=False).T, strict=True
    ):
        shown = (DRAWN[case.name][0] <= case.time) & (case.time <= DRAWN[case.name][1])
        for model in reversed(COLOURS):
            for axes, channel, factor in ((moment, "fore-aft", 1e-3), (speed, "speed", 1)):
                values = factor * case.series[model][channel][shown]
                axes.plot(case.time[shown], values, color=COLOURS[model], linewidth=0.9, label=model)
        moment.set(title=f"{case.name.split()[0]}\n{case.about}", ylabel="tower-base moment\n(MN m)")
        moment.title.set_fontsize(9)
        speed.set(xlabel="time (s)", ylabel="rotor speed (rpm)")
    series.legend(*moment.get_legend_handles_labels(), loc="outside upper center", ncols=3, frameon=False)
    operating = [case for case in cases if " op" in case.name]
    for axes, channel in zip(bars.subplots(1, 3), ("fore-aft", "nodding", "torsion"), strict=True):
        for offset, model in ((-0.2, "aeroelastic"), (0.2, "rigid")):
            gaps = [case.gap(model, channel) for case in operating]
            axes.barh(np.arange(len(gaps)) + offset, gaps, 0.4, color=COLOURS[model])
        axes.axvline(0, color="black", linewidth=0.8)
        axes.set_yticks(
            range(len(operating)),
            [f"{case.name.split()[0]}, {int(case.name[-2:])} m/s" for case in operating],
        )
        axes.set(xlabel=f"{channel} DEL:\ngap to OpenFAST (%)", ylim=(len(operating) - 0.5, -0.5))
    return figure


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Both rotor models beside OpenFAST's results.")
    parser.add_argument("runs", type=Path, help="the folder that holds the turbines' folders")
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parents[1] / "results")
    arguments = parser.parse_args()
    with warnings.catch_warnings(action="ignore", category=mudline.MudlineWarning):
        found = list(compared(arguments.runs))
    print_gaps(found)
    picture(found).savefig(path := arguments.folder / "aeroelastic_decks.png", dpi=90)
    print(f"\nWrote {path}.")
