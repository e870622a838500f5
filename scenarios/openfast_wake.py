"""Why OpenFAST 5.0 makes more power in turbulence than Mudline: its dynamic inflow holds the wind over each step.

python scenarios/openfast_wake.py RUNS

RUNS is as in aeroelastic_decks.py. The runs used here have rigid blades and static polars. This script solves the
blade elements by itself, with none of Mudline's rotor code, at the speed, azimuth and pitch that OpenFAST recorded.
It does so twice, and compares the rotor's torque with OpenFAST's. Nothing is fitted.

Øye's first filter passes 0.6 of each change in the balanced induction a V at once. If the wind is held over a step, and
changes between steps, the filter never sees the part a dV of that change.
"""

import argparse
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
from openfast_io.FAST_output_reader import FASTOutputFile
from openfast_io.turbsim_file import TurbSimFile
from scipy.ndimage import map_coordinates, uniform_filter1d

import mudline

# The deck, its time step, and whether it has the drag in the momentum balance.
RUNS = [
    ("iea-15mw/op08-rigid-qs", 0.05, True),
    ("iea-15mw/op11-rigid-qs", 0.05, True),
    ("nrel-5mw/op08-rigid-qs", 0.025, False),
]
START, SMOOTHING = 60, 6


class Elements(NamedTuple):
    """Arrays of flows and angles have the axes time, blade and station."""

    rotor: object
    span: np.ndarray
    radius: np.ndarray
    setting: np.ndarray
    drag_induces: bool

    def forces(self, angle: np.ndarray, with_drag: bool = True) -> tuple[np.ndarray, np.ndarray]:
        """The coefficients through the rotor and along the travel, at this angle of the flow."""
        lift, drag = np.empty((2, *angle.shape))
        for station, number in enumerate(self.rotor.blade.polar):
            polar, attack = self.rotor.polars[number - 1], np.degrees(angle - self.setting)[..., station]
            lift[..., station] = np.interp(attack, polar.angle, polar.lift)
            drag[..., station] = np.interp(attack, polar.angle, polar.drag) * with_drag
        cos, sin = np.cos(angle), np.sin(angle)
        return lift * cos + drag * sin, lift * sin - drag * cos

    def balance(self, flows: np.ndarray) -> np.ndarray:
        """The axial and the tangential induction factor, by bisection on the residual of Ning (2014)."""
        span, low, width = self.span, np.full(flows[0].shape, 1e-4), np.pi / 2
        solidity = 3 * np.array(self.rotor.blade.chord) / (2 * np.pi * self.radius)
        gaps = 1.5 * np.array([span[-1] / span - 1, span / span[0] - 1])
        for _ in range(18):
            angle = low + (width := width / 2)
            (normal, along), sin, cos = self.forces(angle, self.drag_induces), np.sin(angle), np.cos(angle)
            loss = np.maximum(
                np.prod([2 / np.pi * np.arccos(np.exp(-gap / sin)) for gap in gaps], axis=0), 1e-4
            )
            thrust, torque = solidity * normal / (2 * sin**2), solidity * along / (4 * loss * sin * cos)
            buhl = (thrust + loss - 10 / 9 - np.sqrt(abs(thrust - loss * (4 / 3 - loss)))) / (
                thrust + 2 * loss - 25 / 9
            )
            axial = np.where(thrust < 4 / 3 * loss, thrust / (thrust + 2 * loss), buhl)
            low = np.where(sin / (1 - axial) < cos * (1 - torque) * flows[0] / flows[1], angle, low)
        factors = np.clip([axial, torque / (1 - torque)], -1, 1)
        factors[0][..., [0, -1]], factors[1][..., [0, -1]] = 1, 0
        return factors

    def torque(self, flows: np.ndarray, seen: np.ndarray, step: float, density: float) -> np.ndarray:
        """`seen` are the flows that the wake is given for the end of each step."""
        factors = self.balance(seen)
        ends, starts = factors * seen, factors * flows
        induction, wind = np.minimum(factors[0].mean(axis=(1, 2)), 0.5), flows[0].mean(axis=(1, 2))
        lags = np.minimum(1.1 * self.span[-1] / ((1 - 1.3 * induction) * wind), 100)
        induced, first = ends.copy(), ends[:, 0]
        for now in range(1, len(lags)):
            start, second = starts[:, now - 1], (0.39 - 0.26 * (self.radius / self.span[-1]) ** 2) * lags[now]
            first = first + 0.6 * (ends[:, now] - start) + step / lags[now] * (start - first)
            induced[:, now] = induced[:, now - 1] + step / second * (first - induced[:, now - 1])
        through, along = flows[0] - induced[0], flows[1] + induced[1]
        size = 0.5 * density * np.array(self.rotor.blade.chord) * (through**2 + along**2)
        moments = size * self.forces(np.arctan2(through, along))[1] * self.radius
        return np.trapezoid(moments.sum(axis=1), self.span)


def torques(deck: Path, step: float, drag_induces: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """OpenFAST's, that of Øye's model, and that with the wind held over each step."""
    case, fast = mudline.import_case(deck), FASTOutputFile(str(deck.parent / "results" / f"{deck.stem}.outb"))
    columns, rotor = dict(zip(fast.info["attribute_names"], fast.data.T, strict=True)), case.rotor
    columns["Azimuth"], time = (
        np.unwrap(columns["Azimuth"], period=360),
        np.arange(0, columns["Time"][-1], step),
    )
    azimuth, rpm, pitch, theirs = (
        np.interp(time, columns["Time"], columns[name])
        for name in ("Azimuth", "RotSpeed", "BldPitch1", "RtAeroMxh")
    )
    (tilt, cone), span = np.radians([rotor.tilt, rotor.cone]), np.array(rotor.blade.radius)
    bent = np.array(rotor.blade.prebend or 0 * span)
    radius, upwind = span * np.cos(cone) + bent * np.sin(cone), span * np.sin(cone) - bent * np.cos(cone)
    lean = (cone - np.arctan(np.gradient(bent, span)))[:, None]
    shaft, up = np.array([[np.cos(tilt), 0, -np.sin(tilt)], [np.sin(tilt), 0, np.cos(tilt)]])
    turn = np.radians(azimuth[:, None] + [0, 120, 240])[..., None, None]
    radial = np.cos(turn) * up + np.sin(turn) * np.cross(shaft, up)
    places = [-rotor.overhang, 0, rotor.hub_height] + radius[:, None] * radial - upwind[:, None] * shaft
    wind = wind_at(Path(case.wind.file), time, places)

    def flows_in(wind: np.ndarray) -> np.ndarray:
        through = (wind * (np.cos(lean) * shaft + np.sin(lean) * radial)).sum(axis=-1)
        return np.array(
            [
                through,
                rpm[:, None, None] * np.pi / 30 * radius - (wind * np.cross(shaft, radial)).sum(axis=-1),
            ]
        )

    elements = Elements(
        rotor, span, radius, np.radians(pitch[:, None, None] + rotor.blade.twist), drag_induces
    )
    held = np.concatenate([wind[:1], wind[:-1]])
    own = (
        elements.torque(flows_in(wind), flows_in(seen), step, case.site.air_density) for seen in (wind, held)
    )
    return tuple(uniform_filter1d(each, round(SMOOTHING / step))[time > START] for each in (theirs, *own))


def wind_at(path: Path, time: np.ndarray, places: np.ndarray) -> np.ndarray:
    """Linear between the points of a periodic TurbSim file."""
    field, (x, y, z) = TurbSimFile(str(path)), np.moveaxis(places, -1, 0)
    cells = [
        (time[:, None, None] - x / field["uRef"]) / field["dt"],
        *(np.interp(place, field[axis], np.arange(len(field[axis]))) for axis, place in (("y", y), ("z", z))),
    ]
    return np.stack([map_coordinates(each, cells, float, 1, "grid-wrap") for each in field["u"]], axis=-1)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="OpenFAST's rotor torque beside Øye's dynamic inflow.")
    parser.add_argument("runs", type=Path, help="the folder that holds the turbines' folders")
    runs = parser.parse_args().runs
    print("| run | time step, s | Øye's model | with the wind held | correlation |\n|---|--:|--:|--:|--:|")
    for name, step, drag_induces in RUNS:
        with warnings.catch_warnings(action="ignore", category=mudline.MudlineWarning):
            theirs, proper, held = torques(runs / f"{name}.fst", step, drag_induces)
        gaps = " | ".join(f"{100 * (each.mean() / theirs.mean() - 1):+.1f} %" for each in (proper, held))
        print(f"| {name} | {step} | {gaps} | {np.corrcoef(theirs - proper, held - proper)[0, 1]:.2f} |")
