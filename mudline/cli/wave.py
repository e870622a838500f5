"""`mudline wave`."""

import warnings
from enum import StrEnum
from typing import Annotated

import typer

from mudline.cli.common import AsJson, figure, reporting
from mudline.errors import MudlineWarning

_UNITS = {
    **dict.fromkeys(("height", "length", "crest", "trough"), "m"),
    **dict.fromkeys(("celerity", "crest_velocity", "bed_velocity"), "m/s"),
    "order": "",
}


class Theory(StrEnum):
    stream_function = "stream_function"
    airy = "airy"


def wave(
    height: Annotated[float, typer.Option(help="Trough to crest, in m.")],
    period: Annotated[float, typer.Option(help="As seen at the pile, in s.")],
    depth: Annotated[float, typer.Option(help="Of still water, in m.")],
    current: Annotated[float, typer.Option(help="Along the wave, in m/s; negative against it.")] = 0.0,
    model: Annotated[Theory, typer.Option(help="The wave theory.")] = Theory.stream_function,
    as_json: AsJson = False,
) -> None:
    """Solve one regular wave: length, crest and velocities."""
    with reporting(as_json) as report:
        from mudline.loads.waves import airy_wave, stream_function_wave

        solved = (airy_wave if model is Theory.airy else stream_function_wave)(height, period, depth, current)
        for message in solved.warnings:
            warnings.warn(message, MudlineWarning, stacklevel=1)
        report.data |= {name: getattr(solved, name) for name in _UNITS}
        rows = [[name, unit, figure(report.data[name])] for name, unit in _UNITS.items()]
        report.table([f"{model} wave", "unit", "value"], rows, text_columns=2)
        report.say()
        report.say("Velocities are horizontal, under the crest, with the current included.")
