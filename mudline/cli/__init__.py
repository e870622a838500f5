"""The `mudline` command. Each subcommand imports the numerics only once its input has been accepted."""

import gc
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from mudline.cli import (
    campaign,
    common,
    decay,
    examples,
    export,
    extremes,
    fatigue,
    foundation,
    importing,
    member,
    modes,
    plot,
    pushover,
    reliability,
    report,
    rotor,
    run,
    schema,
    size,
    soil,
    spectral,
    static,
    wave,
    wind,
)
from mudline.version import VERSION

_COMMANDS: dict[str, tuple[Callable[..., None], ...]] = {
    "Start a case": (examples.examples, importing.import_, schema.schema),
    "Analyse it": (run.run, modes.modes, static.static, decay.decay, spectral.spectral, pushover.pushover),
    "Analyse many cases": (campaign.campaign, reliability.reliability, size.size),
    "Look at one part": (wave.wave, wind.wind, rotor.rotor, soil.soil, foundation.foundation, member.member),
    "Work on results and records": (plot.plot, report.report, fatigue.fatigue, extremes.extremes),
}


class _Grouped(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Under the headings of `_COMMANDS`, each with the whole first line of its help."""
        width = max(map(len, self.commands))
        for heading in _COMMANDS:
            with formatter.section(heading):
                formatter.write_dl(
                    [
                        (name.ljust(width), (command.help or "").partition("\n")[0])
                        for name, command in self.commands.items()
                        if getattr(command, "rich_help_panel", None) == heading
                    ]
                )


app = typer.Typer(
    cls=_Grouped,
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _heading, _commands in _COMMANDS.items():
    for _command in _commands:
        app.command(_command.__name__.rstrip("_"), rich_help_panel=_heading)(_command)
app.add_typer(export.app, name="export", rich_help_panel="Work on results and records")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"mudline {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
    ignore_warning: Annotated[
        list[str] | None, common.option("CODE", "Do not print the warnings that end with [CODE]. Repeatable.")
    ] = None,
) -> None:
    """Simulate the support structure of an offshore wind turbine in wind, waves and soil.

    Start with: mudline run hurricane-slam -o storm.h5
    """
    common.ignored_codes[:] = filter(None, ignore_warning or ())


def main() -> None:
    # Imports make a great many objects that live to the end. Searching them for garbage, on the way and again at the
    # exit, would take a fifth of a short run.
    gc.set_threshold(400_000)
    try:
        app(prog_name="mudline")
    finally:
        gc.freeze()
