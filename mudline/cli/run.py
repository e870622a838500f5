"""`mudline run`."""

from dataclasses import asdict
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from mudline.cli.common import AsJson, CaseName, Report, Settings, figure, output_option, reporting
from mudline.cli.first_run import compiling_on_two_cores
from mudline.cli.printing.checks import report_checks
from mudline.cli.printing.fatigue_lives import report_lives
from mudline.cli.printing.hydrodynamics import report_hydrodynamics
from mudline.cli.printing.members import report_members
from mudline.cli.printing.progress import progress_bar
from mudline.cli.printing.slams import report_slams
from mudline.cli.unused_modules import defer_unused_modules
from mudline.cli.wind import report_wind
from mudline.errors import AnalysisError, InputError, warn
from mudline.formats.whole_file import check_writable
from mudline.inputs import allow_replacing
from mudline.output.units import engineering, is_rounding

if TYPE_CHECKING:
    from mudline.output.result import Result


def run(
    case: CaseName,
    output: Annotated[Path | None, output_option("FILE.h5", "The HDF5 file to write.")] = None,
    settings: Settings = None,
    as_json: AsJson = False,
) -> None:
    """Run a case in the time domain, and print its design loads."""
    with reporting(as_json) as report:
        from mudline.sources import case_for_command, is_result_file

        loaded = case_for_command(case, settings or ())
        if output:
            if is_result_file(output):
                allow_replacing(output)
            check_writable(output)
            if output.exists() and output.stat().st_size and not is_result_file(output):
                raise InputError(
                    f"{output}: exists and is not a result file; choose another name, or remove it"
                )
            if output.suffix.lower() in (".csv", ".xlsx", ".out", ".outb", ".html"):
                warn(
                    "output-suffix",
                    f"{output} is an HDF5 file, whatever its name; 'mudline export channels' turns it into "
                    ".csv or .outb, and 'mudline report' into .html",
                )
        defer_unused_modules()
        from mudline.analyses.transient.simulation import simulate_in

        try:
            with compiling_on_two_cores(), progress_bar() as progress:
                result = simulate_in(output and output.parent, loaded, progress)
        except (AnalysisError, KeyboardInterrupt) as error:
            _keep_what_there_is(getattr(error, "result", None), output, report)
            raise
        _describe(result, report)
        if output:
            result.save(output)
            report.data["file"] = str(output)
        report.say(f"Wrote {output}." if output else "Nothing was saved; add -o FILE.h5 to keep the series.")


def _keep_what_there_is(result: "Result | None", output: Path | None, report: Report) -> None:
    """A failed run never takes the place of an earlier result."""
    if result is None or output is None:
        return
    if output.exists() and output.stat().st_size:
        names = (f"{output.stem}.incomplete{f'-{n}' if n > 1 else ''}{output.suffix}" for n in count(1))
        output = next(path for path in map(output.with_name, names) if not path.exists())
    result.save(output)
    report.data |= {"file": str(output), "complete": False}
    report.say(f"Kept the run up to {result.time[-1]:g} s in {output}, marked as incomplete.")


def _describe(result: "Result", report: Report) -> None:
    statistics, stepping = result.statistics, result.run
    report.data |= {"channels": {name: asdict(figures) for name, figures in statistics.items()}}
    report.data |= {"solver": asdict(stepping), "complete": True}
    ramp = f"; the {stepping.ramp:g} s ramp is left out below" if stepping.ramp else ""
    report.say(
        f"{result.case.name}: {result.time[-1]:g} s in {stepping.steps:,} steps "
        f"of up to {stepping.time_step:g} s{ramp}."
    )
    report.say()
    rows = []
    for name in _headline(result):
        figures = statistics[name]
        scale, unit = engineering(figures.unit, max(figures.max, -figures.min))
        when = figures.time_of_max if figures.max >= -figures.min else figures.time_of_min
        values = (figure(value / scale) for value in (figures.max, figures.min, figures.mean, figures.std))
        rows.append([name, unit, *values, f"{when:.3f}"])
    report.table(["channel", "unit", "max", "min", "mean", "std", "peak at (s)"], rows, text_columns=2)
    report.say()
    report_members(result.members, report)
    report_lives(result.tables.get("fatigue"), report)
    if moment := result.envelopes.get("moment"):
        scale, unit = engineering(moment.unit, moment.max.max())
        place = result.z[moment.max.argmax()]
        report.say(
            f"Maximum moment in the column: {figure(moment.max.max() / scale)} {unit} at z = {place:.4g} m."
        )
    report_slams(result, report)
    report_hydrodynamics(result, report)
    report_wind(result, report)
    from mudline.case.fixity import held_statement
    from mudline.case.rotor_statements import rotor_statement

    if rotor := rotor_statement(result.case):
        report.say(rotor)
    check = result.modes.campbell
    report.say(f"First mode: {result.modes.frequencies[0]:.4f} Hz{f', {check.regime}' if check else ''}.")
    report.say(held_statement(result.case))
    if result.case.output.energy:
        _describe_energy(result, report)
    report_checks(result.tables, report)


def _describe_energy(result: "Result", report: Report) -> None:
    names = [name for name, unit in result.units.items() if unit == "J"]
    changes = {name: float(result[name][-1] - result[name][0]) for name in names}
    report.data["energy"] = changes
    scale, unit = engineering("J", max(map(abs, changes.values())))
    report.say()
    rows = [[name, figure(change / scale)] for name, change in changes.items()]
    report.table(["energy balance", f"change over the run ({unit})"], rows)


def _headline(result: "Result") -> list[str]:
    """The design loads and the main motions, less the components that stayed at rest."""
    stations = ["mudline", "tower_base", *result.case.output.stations]
    always = [f"{station}_{load}" for station in stations for load in ("shear", "moment")]
    always += [f"damper_{index + 1}_stroke" for index in range(len(result.case.structure.dampers or ()))]
    if_moving = [
        *("mudline_force_z", "mudline_moment_z"),
        *(f"{name}_{axis}" for name in ("mudline_displacement", "mudline_rotation") for axis in "xy"),
        *(f"{name}_{axis}" for name in ("top_displacement", "top_acceleration") for axis in "xy"),
        *(
            "wave_elevation",
            "wave_force_x",
            "wave_force_y",
            "wave_deck_force",
            "slam_force",
            "wind_speed",
            "rotor_thrust",
            "rotor_torque",
            "rotor_speed",
            "rotor_power",
            "blade_root_moment",
            "blade_tip_deflection",
            "tower_drag",
        ),
    ]
    figures = result.statistics
    sizes = {name: max(figures[name].max, -figures[name].min) for name in if_moving if name in figures}
    moving = [name for name, size in sizes.items() if not is_rounding(figures[name].unit, size)]
    return [name for name in always if name in figures] + moving
