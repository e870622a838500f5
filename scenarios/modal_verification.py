"""Natural frequencies of four monopile models beside published ones.

python scenarios/modal_verification.py [FOLDER]
"""

import argparse
import textwrap
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure

import mudline

BENDING = ("side-side 1", "fore-aft 1", "side-side 2", "fore-aft 2")
# In hertz. The first two are from Yu, Kim and Lo (2011), table 2.15.
YU_ACTUAL = dict(zip(BENDING, (0.2782, 0.2802, 1.5148, 1.6751), strict=True))
YU_EQUIVALENT = dict(zip(BENDING, (0.2774, 0.2794, 1.4940, 1.6446), strict=True))
AYDIN = {"fore-aft 1": 1 / 4.34}
SUBDYN = dict(zip((*BENDING, "torsion 1"), (0.27632, 0.2786, 1.5755, 1.847, 1.3336), strict=True))


class Study(NamedTuple):
    name: str
    source: str
    case: mudline.Case
    published: dict[str, float]
    cause: str


class Row(NamedTuple):
    study: str
    mode: str
    ours: float
    published: float

    @property
    def gap(self) -> float:
        return 100 * (self.ours / self.published - 1)


def yu_actual() -> mudline.Case:
    """The hurricane example's structure, weightless and in calm water at mean sea level."""
    calm = dict.fromkeys(("slam", "waves", "current", "wind"))
    return mudline.example("hurricane-slam").with_changes(
        {**calm, "site.water_level": 0, "hydrodynamics.inertia": 2, "structure.self_weight": False}
    )


def yu_equivalent() -> mudline.Case:
    """The pile in the soil gives way to a clamped stub (their table 2.13)."""
    pile, *above = yu_actual().to_dict()["structure"]["column"]
    stub = {"z": [-13.7 - 13.9903, -13.7], "diameter": 5.3, "thickness": 0.0772, "material": "stub"}
    return yu_actual().with_changes(
        {
            "structure.materials.stub": {"youngs_modulus": 210e9, "poisson_ratio": 0.3, "density": 20380},
            "structure.column": [stub, {**pile, "z": [-13.7, -2.5]}, *above],
            "foundation": {"model": "clamped"},
        }
    )


def aydin() -> mudline.Case:
    """The OC3 tubes in 25 m of water, 60 m into Aydin's two layers of linear springs."""
    layers = [
        {"depth": depth, "model": "table", "displacement": [0, 1], "resistance": [0, stiffness]}
        for depth, stiffness in (([0, 4], 7.2468e6), ([4, 60], 26.352e6))
    ]
    return mudline.example("sand-monopile").with_changes(
        {
            "site.depth": 25,
            "structure.column.0.z": [-85, 10],
            "structure.shear_coefficient": "cowper",
            "foundation.layers": layers,
        }
    )


def oc3() -> mudline.Case:
    """Clamped at the mudline, dry and weightless, under a rigid off-centre RNA."""
    rna = {"mass": 350e3, "offset": [-0.41378, 0, 1.96699], "inertia": [43.70e6, 23.53e6, 25.42e6]}
    return mudline.example("sand-monopile").with_changes(
        {"structure.column.0.z": [-20, 10], "structure.rna": rna, "foundation": {"model": "clamped"}}
    )


def studies() -> list[Study]:
    yu, gravity = "Yu, Kim and Lo 2011, table 2.15", {"structure.self_weight": True}
    rna = "The RNA's offset and inertia are not printed; our estimates weigh most on the second modes."
    clay = (
        "The clay's strength was picked to give the printed first frequency, so this is no independent check."
    )
    softer = "Gravity softening lowers the first modes by 2 %; the printed ones fit a model without it."
    period = "Rounding to 4.34 s explains 0.1 %. The rest is probably his springs, lumped 1 m apart; ours are spread."
    same = "Both programs solve the same Timoshenko beam, and the gaps are at the last quoted digit."
    return [
        Study("Yu actual", yu, yu_actual(), YU_ACTUAL, f"{clay} {rna}"),
        Study(
            "Yu actual, with gravity", yu, yu_actual().with_changes(gravity), YU_ACTUAL, f"{softer} {clay}"
        ),
        Study("Yu equivalent", yu, yu_equivalent(), YU_EQUIVALENT, rna),
        Study(
            "Yu equivalent, with gravity", yu, yu_equivalent().with_changes(gravity), YU_EQUIVALENT, softer
        ),
        Study("Aydin on springs", "Aydin 2011, table 3.5", aydin(), AYDIN, period),
        Study("OC3 clamped", "SubDyn of OpenFAST 5.0", oc3(), SUBDYN, same),
    ]


def draw(rows: list[Row]) -> Figure:
    figure = Figure(figsize=(8, 6.5), layout="constrained")
    axes = figure.subplots()
    for index, study in enumerate(dict.fromkeys(row.study for row in rows)):
        own = [row for row in rows if row.study == study]
        names = [f"{study}: {row.mode}" for row in own]
        bars = axes.barh(names, [row.gap for row in own], color=("#0072b2", "#56b4e9")[index % 2])
        axes.bar_label(bars, fmt="{:+z.2f}".format, padding=3, size=8)
    axes.axvline(0, color="black", linewidth=0.8)
    axes.invert_yaxis()
    axes.use_sticky_edges = False
    axes.margins(x=0.15, y=0.01)
    axes.tick_params(labelsize=8.5)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set(title="Natural frequencies", xlabel="Mudline's gap from the reference (%)")
    return figure


def main(folder: Path) -> list[Row]:
    rows = []
    for study in studies():
        modes = mudline.modes(study.case)
        ours = dict(zip(modes.labels, modes.frequencies, strict=True))
        print(f"{study.name} ({study.source})\n  mode         Mudline (Hz)  reference (Hz)  gap (%)")
        for mode, published in study.published.items():
            rows.append(row := Row(study.name, mode, ours[mode], published))
            print(f"  {mode:<12} {row.ours:12.4f} {published:15.4f} {row.gap:+z8.2f}")
        print(textwrap.indent(textwrap.fill(study.cause, 100), "  "), end="\n\n")
    folder.mkdir(parents=True, exist_ok=True)
    draw(rows).savefig(picture := folder / "modal_verification.png", dpi=200)
    print(f"Wrote {picture}.")
    return rows


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Natural frequencies beside published ones.")
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).parents[1] / "results")
    main(parser.parse_args().folder)
