"""A linear sea's flow at strips, stretched to the moving surface as `AiryWave` describes."""

from dataclasses import dataclass

import numpy as np

from mudline.arrays import Complexes, Floats
from mudline.loads.fields.carriers import carriers
from mudline.loads.fields.probe import Probe
from mudline.loads.waves.linear_sea import LinearSea
from mudline.loads.wetting import POINTS, Sites, WetPoints


def maccamy_fuchs(kr: Floats) -> Complexes:
    """The inertia coefficient of a vertical pile that scatters a linear wave (MacCamy and Fuchs 1954).

    `kr` is the wavenumber times the radius. It is 4 i / (pi kr^2 H1'(kr)) with Hankel's function of the first
    kind, for a wave in exp(-i omega t). So it tends to 2, and its argument is the load's lag behind Morison's.
    """
    from scipy.special import h1vp

    return 4j / (np.pi * kr**2 * h1vp(1, kr))


@dataclass(frozen=True)
class LinearWaves:
    """With `diffraction` of `maccamy_fuchs`, that coefficient takes the place of each strip's own.

    With `pressure_integration` there is no inertia load here, since `loads.pressure` stands for it.
    """

    sea: LinearSea
    stretching: str = "wheeler"
    diffraction: str = "none"

    @property
    def sideways(self) -> bool:
        return self.sea.spread

    def elevation(self, time: Floats) -> Floats:
        return self.sea.elevation(time)

    def field(self, sites: Sites) -> "LinearField":
        return LinearField(self, sites)


class LinearField:
    def __init__(self, waves: LinearWaves, sites: Sites) -> None:
        self._stretching, self._depth = waves.stretching, sites.depth
        scattered = waves.diffraction == "maccamy_fuchs"
        own = sites.radius if scattered else np.repeat(sites.inertia, 2) * (waves.diffraction == "none")
        described = np.column_stack([sites.points[:, :2], own]).round(9) + 0.0
        stations, station_of = np.unique(described, axis=0, return_inverse=True)
        reach = np.linalg.norm(sites.places, axis=1).max() + scattered * sites.radius.max()
        self._carriers = grid = carriers(waves.sea, reach)
        self._surface = grid.mix(grid.phases(sites.places))
        self._on_axis = not sites.places.any()

        own = stations[:, 2, None, None]
        flow = grid.phases(stations[:, :2])
        load = -1j * grid.frequency * flow * (maccamy_fuchs(grid.wavenumber * own) if scattered else own)
        cos, sin = np.cos(grid.direction), np.sin(grid.direction)
        responses = [flow * cos, -1j * flow, load * cos, -1j * load]
        responses += [flow * sin, load * sin] if waves.sideways else []
        vertical = np.isin(np.arange(len(responses)), [1, 3])
        strips, extrapolated = station_of.reshape(-1, 2), waves.stretching == "extrapolation"
        self._probe = Probe(grid, np.stack(responses, axis=1), vertical, strips, extrapolated)

    def top(self, time: Floats) -> Floats:
        if self._stretching == "none":
            return np.zeros((len(time), self._surface.shape[1]))
        if self._on_axis:
            return self._carriers.sea.elevation(time)[:, None]
        return self._carriers.signals.at(time, self._surface)

    def flow(self, time: Floats, points: WetPoints) -> Floats:
        z = (points.level - 1) * self._depth if self._stretching == "wheeler" else points.z
        towards = (points.position - POINTS[0]) / (POINTS[1] - POINTS[0])
        return self._probe.read(time, points.step, points.fixed >> 1, towards, z)
