"""Morison's loads interpolated in time, against those computed at every step."""

import numpy as np
import pytest

from mudline.loads.current import power_law
from mudline.loads.fields.embedded import EmbeddedWaves
from mudline.loads.fields.linear import LinearWaves
from mudline.loads.fields.regular import RegularWaves
from mudline.loads.morison import Morison, Sea
from mudline.loads.resampling import NODES_PER_PERIOD, TOLERANCE, Resampled
from mudline.loads.waves import spectra, stream_function_wave
from mudline.loads.waves.irregular import linear_sea, random_amplitudes
from mudline.loads.wetting import KNOWN

DEPTH, HIGHEST, X = 20.0, 0.6, np.array([1.0, 0])
TIME = 0.02 * np.arange(3000)


def member(lean=0.0, embedded=False):
    amplitudes = random_amplitudes(spectra.jonswap(5, 9, 3.3), 300, HIGHEST, seed=3)
    waves = LinearWaves(linear_sea(amplitudes, np.zeros(len(amplitudes.values)), DEPTH, 9.81, 0 * X))
    if embedded:
        waves = EmbeddedWaves(waves, RegularWaves(stream_function_wave(11, 10, DEPTH, 0, 9.81), 35.0))
    z = np.linspace(-DEPTH, 10, 16)
    ends = np.column_stack([z[:-1], z[1:]])[..., None] * [lean, 0, 1]
    axes, ones = np.tile([[1, 0, -lean] / np.hypot(1, lean), [0, 1, 0]], (15, 1, 1)), np.ones(15)
    sea = Sea(DEPTH, 1025, power_law(0.8, np.array([0.6, 0.8]), 1 / 7), waves, X, ramp=10)
    return Morison(sea, ends, axes, np.full((15, 2), 3.0), ones, 2 * ones)


def filled(loads, blocks=1):
    room = np.zeros((len(TIME), 5, 33))
    for steps in np.array_split(np.arange(len(TIME)), blocks):
        loads.fill(TIME[steps], room[steps[0] : steps[-1] + 1, :, 1:31].transpose(0, 2, 1))
    assert not room[:, :, [0, 31, 32]].any()
    return room


@pytest.mark.parametrize(
    ("lean", "embedded", "nodes"),
    [
        (0, False, NODES_PER_PERIOD),
        (0.5, False, NODES_PER_PERIOD),
        (0, True, NODES_PER_PERIOD),
        (0, False, 2),
    ],
)
def test_the_error_stays_within_the_tolerance_even_with_too_few_nodes(lean, embedded, nodes):
    morison = member(lean, embedded)
    exact, found = filled(morison), filled(Resampled(morison, 1 / (nodes * HIGHEST)), 5)
    for columns in ([0], [1, 2], [3, 4]):
        error, size = (abs(each[:, columns]).max(axis=(0, 1)) for each in (found - exact, exact))
        assert (error <= 1.5 * TOLERANCE * size).all()


def test_most_strips_are_interpolated_and_blocks_do_not_matter(monkeypatch):
    morison, fill, shares = member(), Morison.fill, []
    whole = filled(Resampled(morison, 0.24))
    monkeypatch.setattr(Morison, "fill", lambda *given: shares.append(fill(*given)) or shares[-1])
    assert abs(filled(Resampled(morison, 0.24), 97) - whole).max() < 1e-11 * abs(whole).max()
    shares = np.concatenate(shares)
    assert (shares == KNOWN).sum() > 1.5 * (shares > 0).sum()
