"""Mode shapes."""

from math import ceil

from matplotlib.figure import Figure

from mudline.case.schema import Case
from mudline.output.plots.heights import mark_site
from mudline.output.plots.sheet import MODE_COLOURS, SMALL, legend, panels, sheet
from mudline.output.records import Modes

_COLUMNS = 5
# Each family's motion, by its place among a node's six and its name.
_MOTIONS = {
    "fore-aft": (0, "along x"),
    "side-side": (1, "along y"),
    "axial": (2, "along z"),
    "torsion": (5, "about z"),
}


def draw(case: Case, modes: Modes, failure: str | None = None) -> Figure:
    count = len(modes.labels)
    rows = ceil(count / _COLUMNS)
    note = f"Each shape is scaled to a peak of 1. {modes.includes}"
    figure = sheet(0.4 + 3.5 * rows, case.name, "Mode shapes", note, failure)
    grid = panels(figure, rows, min(count, _COLUMNS))
    for axes in grid[count:]:
        axes.remove()
    for index, (axes, label) in enumerate(zip(grid, modes.labels, strict=False)):
        family = label.split()[0]
        motion, direction = _MOTIONS[family]
        site = mark_site(axes, case.site, modes.geometry.z)
        axes.plot(
            modes.shapes[index, : modes.geometry.column, motion],
            modes.geometry.z,
            color=MODE_COLOURS[family],
            linewidth=1.6,
        )
        figures = f"{modes.frequencies[index]:#.4g} Hz\ndamping {100 * modes.damping_ratios[index]:.2f} %"
        gap = "\n" if index >= _COLUMNS else ""
        axes.set_title(f"{gap}{label}\n{figures}", size=SMALL)
        axes.set(xlim=(-1.15, 1.15), xticks=(-1, 0, 1), xlabel=direction)
    legend(figure, site, 2)
    return figure
