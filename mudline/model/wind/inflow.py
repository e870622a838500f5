"""The wind that reaches the rotor and the tower: the mean profile, turbulence or a file's record, and a gust."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from mudline.arrays import Floats
from mudline.case.schema import Case, refusal
from mudline.loads.wind.grid import WindGrid
from mudline.loads.wind.spectra import Spectrum
from mudline.loads.wind.turbulence import Gusts, gusts
from mudline.loads.wind.veers import Lattice, turbulence
from mudline.model.structure.assembly import Model
from mudline.model.wind.mean_wind import MeanWind, mean_wind
from mudline.model.wind.turbulence import affordable_lattice, record_advice, sideways_reach, spectrum_of
from mudline.paging import release
from mudline.reuse import latest

if TYPE_CHECKING:
    from mudline.loads.wind.sampling import Field

_PROFILE_POINTS = 4096


@dataclass(frozen=True)
class Inflow:
    """In the wind's axes: x downwind from the tower's axis, y to its left, and z up from still water.

    The records are departures from the mean profile: `along` is u at the hub and over the disc, and `grid` is the
    whole field. Without a grid, `along` also has u down the tower's axis.
    The run starts `lead` seconds into the records.
    A `steady` inflow is the mean profile alone. A coherent gust, which has no turbulence, turns the wind away from x;
    `hub` and `disc` are then along the turned wind.
    """

    mean: MeanWind
    steady: bool = False
    along: Gusts | None = None
    grid: WindGrid | None = None
    lead: float = 0.0

    @cached_property
    def hub_speed(self) -> float:
        return self.mean.hub_speed

    def hub(self, time: Floats) -> Floats:
        """u on the tower's axis at the hub's height."""
        return self._column(time, self.along.hub if self.along else 0)

    def disc(self, time: Floats) -> Floats:
        """The hub's mean speed, plus the departures of u averaged over the disc. The mean shear is left out."""
        return self._column(time, -1)

    def at(self, time: Floats, points: Floats) -> Floats:
        """u, v and w at `points`, both (times, n, 3). Without a grid, the turbulence is u on the tower's axis."""
        if self._field is None:
            wind: Floats = np.zeros(points.shape, order="F")
            wind[:, :, 0] = self.mean.profile.at(np.maximum(points[:, :, 2], 0))
        else:
            from mudline.loads.wind.sampling import sample  # Loads numba, which a steady wind does without.

            wind = sample(self.field(), time + self.lead, points)
        if (gust := self.gust(time)).any():
            wind[:, :, 0] += gust[:, None]
        if (turn := self.turn(time)).any():
            wind[:, :, 1] = wind[:, :, 0] * np.sin(turn)[:, None]
            wind[:, :, 0] *= np.cos(turn)[:, None]
        return wind

    def field(self) -> "Field":
        """The wind without its gust, for a kernel that samples it."""
        from mudline.loads.wind.sampling import field_of

        sides, calm = np.array([-1.0, 1.0]), np.zeros((2, 2, 2, 3), np.float32)
        return field_of(self._field or WindGrid(sides, sides, 1.0, calm, True, 1.0), *self._profile)

    def on_axis(self, heights: Floats, speed: Floats, ways: Floats) -> Callable[[Floats, Floats], None]:
        """A function that fills (times, 2, points) with the wind at these heights on the tower's axis.

        `speed` is each point's mean, and `ways`, (2, 2, points), what each of its axes takes of u and of v.
        """
        if self.grid:
            from mudline.loads.wind.axis import axis_of, read_axis

            axis, ways = axis_of(self.grid, heights), np.broadcast_to(ways, (2, 2, len(speed))).copy()
            return lambda time, flows: read_axis(axis, time + self.lead, self.gust(time), speed, ways, flows)
        rows = [np.array([speed, np.ones(len(speed))])[:, None] * ways[0]]
        if self.along:
            rows.append(self.along.weights(heights)[:, None] * ways[0])
        weights = np.concatenate(rows).transpose(1, 0, 2).copy()

        def fill(time: Floats, flows: Floats) -> None:
            series = [np.ones(len(time)), self.gust(time)]
            if self.along:
                series.append(self.along.at(time + self.lead))
            np.matmul(np.column_stack(series), weights, out=flows.transpose(1, 0, 2))
            if (turn := self.turn(time)[:, None, None]).any():
                turned = np.cos(turn) * ways[0] + np.sin(turn) * ways[1]
                flows[:] = (speed + series[1][:, None, None]) * turned

        return fill

    def drag_on_axis(
        self, heights: Floats, speed: Floats, ways: Floats, factor: Floats
    ) -> Callable[[Floats, Floats, Floats, Floats], None]:
        """A part's `fill` for drag points in the wind of `on_axis`."""
        flows = self.on_axis(heights, speed, ways)

        def fill(time: Floats, edges: Floats, factors: Floats, drag: Floats) -> None:
            drag[:, :, 0] = factor
            flows(time, drag[:, :, 1:3].transpose(0, 2, 1))

        return fill

    def release(self) -> None:
        """Give back the memory of a long record, as far as it has been read."""
        if self.grid:
            release(self.grid.velocity)
            release(self.grid.tower)

    def gust(self, time: Floats) -> Floats:
        return np.zeros(len(time)) if self.steady else self.mean.gust(time)

    def turn(self, time: Floats) -> Floats:
        return np.zeros(len(time)) if self.steady else self.mean.turn(time)

    def _column(self, time: Floats, column: int) -> Floats:
        turbulent = self.along.column(time + self.lead, column) if self.along else 0
        return self.hub_speed + turbulent + self.gust(time)

    @cached_property
    def _field(self) -> WindGrid | None:
        if self.grid or not self.along:
            return self.grid
        line = self.along
        velocity = np.zeros((len(line.series) - 1, len(line.heights), 2, 3), np.float32)
        velocity[..., 0] = line.series[:-1, : len(line.heights), None]
        return WindGrid(np.array([-1.0, 1.0]), line.heights, line.sampling, velocity, True, self.hub_speed)

    @cached_property
    def _profile(self) -> tuple[Floats, float]:
        """The mean, up to where no blade reaches."""
        top = 4 * self.mean.hub_height
        return self.mean.profile.at(top * np.linspace(0, 1, _PROFILE_POINTS) ** 2), top


def build_inflow(model: Model, duration: float | None) -> Inflow:
    """For a case with wind. Without a `duration` it is the mean wind alone."""
    case, mean = model.case, mean_wind(model.case)
    radius = case.rotor.diameter / 2 if case.rotor else None
    has_blades = case.rotor is not None and case.rotor.has_blades
    if mean.file is not None:
        require_cover(case, mean.file, mean.hub_height)
    if not duration:
        return Inflow(mean, steady=True)
    if mean.file is not None:
        lead = _lead(case, mean.file, duration, has_blades)
        return Inflow(mean, False, *_records(_less_mean(mean.file, mean), mean.hub_height, radius), lead)
    if not mean.deviation:
        return Inflow(mean)
    spectrum = spectrum_of(mean)
    if has_blades:
        lattice = affordable_lattice(case, mean.hub_height, duration)
        return Inflow(mean, False, *_seeded_records(spectrum, lattice, duration, case.seed, radius))
    line = _seeded_line(spectrum, case.structure.top - case.site.water_level, radius, duration, case.seed)
    record_advice(spectrum, duration, line.scale, line.repair)
    return Inflow(mean, along=line)


_seeded_line = latest(gusts)


@latest
def _seeded_records(
    spectrum: Spectrum, lattice: Lattice, duration: float, seed: int, radius: float | None
) -> tuple[Gusts, WindGrid]:
    """Only the points that a run needs are made."""
    made = turbulence(spectrum, lattice, duration, seed, whole=False)
    record_advice(spectrum, duration, float(made.scales[0]), made.repair)
    return _records(made.grid, lattice.hub_height, radius)


def _records(grid: WindGrid, hub_height: float, radius: float | None) -> tuple[Gusts, WindGrid]:
    """An inflow's `along` and `grid`."""
    hub = np.array([hub_height])
    u = np.column_stack([grid.line(hub)[:, 0, 0], grid.disc(hub_height, radius or 0.0)])
    return Gusts(grid.step, np.vstack([u, u[: int(grid.periodic)]]), hub, 0), grid


def _less_mean(file: WindGrid, mean: MeanWind) -> WindGrid:
    velocity = np.array(file.velocity, order="C")
    velocity[..., 0] -= mean.profile.at(file.z).astype(np.float32)[:, None]
    if file.tower is None or len(file.tower_z) < 2:
        return replace(file, velocity=velocity, tower=None)
    tower = np.array(file.tower, order="C")
    tower[..., 0] -= mean.profile.at(np.maximum(file.tower_z, 0)).astype(np.float32)
    return replace(file, velocity=velocity, tower=tower)


def require_cover(case: Case, file: WindGrid, hub_height: float) -> None:
    """Refuse a grid that the rotor, or else the top of the structure, would leave."""
    if case.rotor is None:
        low = high = hub_height
        what, reach, bottom = "the top of the structure is", 0.0, min([file.z[0], *file.tower_z])
    else:
        low, high = hub_height - case.rotor.diameter / 2, hub_height + case.rotor.diameter / 2
        what, reach, bottom = "the rotor needs", sideways_reach(case), file.z[0]
    # The file keeps its sizes in single precision.
    if max(bottom - low, high - file.z[-1], reach - file.y[-1], reach + file.y[0]) > 1e-3:
        needs = f"{2 * reach:.4g} m, from {low:.4g} to {high:.4g} m" if reach else f"at {high:.4g} m"
        raise refusal(
            case,
            f"its grid is {file.y[-1] - file.y[0]:.4g} m wide, from {bottom:.4g} to {file.z[-1]:.4g} m above "
            f"still water, and {what} {needs}; make a larger grid, or one at this height",
            *("wind", "file"),
        )


def _lead(case: Case, file: WindGrid, duration: float, has_blades: bool) -> float:
    """How far into the record the run starts. Refuses a record that would run out or repeat.

    Blades reach upwind and downwind of the tower, so a record that does not repeat needs some time to spare at
    both ends. As in OpenFAST's InflowWind, it starts half the grid's width past the tower.
    """
    lead = spare = 0.0
    if has_blades and not file.periodic:
        lead = float(file.y[-1] - file.y[0]) / 2 / file.speed
        spare = lead + sideways_reach(case) / file.speed
    if duration + spare > file.duration * (1 + 1e-6):
        lost = f", of which {spare:.3g} s pass the blades before and after the run" if spare else ""
        raise refusal(
            case,
            f"its record is {file.duration:.6g} s long{lost}, too short for a run of {duration:g} s; "
            f"make a longer one, or shorten solver.duration{' (a record is never repeated)' * file.periodic}",
            *("wind", "file"),
        )
    return lead
