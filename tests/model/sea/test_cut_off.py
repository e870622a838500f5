"""The warning that a sea ends below a natural frequency."""

import re

import numpy as np
import pytest

import mudline
from mudline.errors import collecting, warned
from mudline.model.sea.cut_off import cut_off_advice, mudline_terms
from mudline.model.sea.waves import solve_waves
from mudline.model.structure.assembly import build_model
from mudline.model.structure.natural_modes import solve_modes

from cases import changed

pytestmark = pytest.mark.filterwarnings("ignore::mudline.MudlineWarning")
SEA = {"model": "irregular", "significant_height": 2, "peak_period": 10}
BARE = {"structure__rna": None, "hydrodynamics__diffraction": "none"}
"""Without its rotor and nacelle, the monopile's first frequency rises from 0.25 to 0.68 Hz."""


def monopile(**changes):
    calm = {"wind": None, "rotor": None, "waves": SEA, "solver__duration": 40}
    return changed(changed(mudline.example("operating"), **calm), **changes)


def advice(result):
    return [warning for warning in result.warnings if "cut-off" in warning]


@pytest.mark.parametrize("analysis", [mudline.simulate, mudline.spectral])
@pytest.mark.parametrize(("changes", "mode"), [(BARE, "0.68"), ({"waves__highest_frequency": 0.22}, "0.24")])
def test_the_warning_and_its_remedy(analysis, changes, mode):
    (warning,) = advice(analysis(case := monopile(**changes)))
    assert f"natural frequency of {mode}" in warning
    remedy = float(re.search(r"waves.highest_frequency to ([\d.]+)", warning)[1])
    assert not advice(analysis(changed(case, waves__highest_frequency=remedy)))


def test_modes_that_short_waves_hardly_excite_draw_no_warning():
    assert not advice(mudline.simulate(monopile()))


@pytest.mark.parametrize(("direction", "label"), [(0, "fore-aft 2"), (90, "side-side 2")])
def test_the_mode_that_the_waves_excite_is_named_and_not_a_torsion_mode_just_below_it(direction, label):
    short = SEA | {"significant_height": 0.5, "peak_period": 3, "highest_frequency": 0.9}
    model = build_model(monopile(waves=short | {"direction": direction}, hydrodynamics__diffraction="none"))
    modes = solve_modes(model, 10)
    named = dict(zip(modes.labels, modes.frequencies, strict=True))
    assert named["torsion 1"] < named[label] < 1.2 * named["torsion 1"]
    with collecting():
        cut_off_advice(model, solve_waves(model), modes)
        assert f"natural frequency of {named[label]:.3g} Hz" in warned()[-1]


@pytest.mark.parametrize(("step", "too_coarse"), [(0.25, False), (1.0, True)])
def test_a_record(step, too_coarse, tmp_path):
    model = build_model(monopile(waves__highest_frequency=0.49 / step))
    time = np.arange(0, 300, step)
    np.savetxt(
        path := tmp_path / "sea.csv",
        np.column_stack([time, solve_waves(model).elevation(time)]),
        delimiter=",",
        header="time,elevation",
        comments="",
    )
    (warning,) = advice(mudline.simulate(monopile(**BARE, waves={"model": "irregular", "file": str(path)})))
    assert ("give a record with a time step under" in warning) == too_coarse


@pytest.mark.parametrize("diffraction", ["none", "maccamy_fuchs"])
def test_the_estimate_follows_the_frequency_domain(diffraction):
    changes = {
        "hydrodynamics__diffraction": diffraction,
        "hydrodynamics__drag": 0,
        "waves__highest_frequency": 1,
    }
    case = monopile(structure__rna=None, waves__significant_height=0.1, **changes)
    model, full = build_model(case), mudline.spectral(case)
    estimate = mudline_terms(model, solve_waves(model), solve_modes(model, 10), full.frequency).sum(axis=0)
    for found, name in zip(estimate, ("mudline_force_x", "mudline_moment_y"), strict=True):
        for band in ((0.08, 0.3), (0.6, 0.8)):
            weights = full.bandwidth * (band[0] < full.frequency) * (full.frequency < band[1])
            sizes = [
                np.nansum(weights * abs(each) ** 2) ** 0.5 for each in (found, full.transfer_functions[name])
            ]
            assert sizes[0] == pytest.approx(sizes[1], rel=0.1)
