"""Counting cycles, whole and in blocks."""

from collections import Counter
from math import gamma

import numpy as np
import pytest

import mudline
from mudline.design.damage_sums import DamageSums

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def histogram(series):
    cycles, found = mudline.rainflow(series), Counter()
    for size, count in zip(cycles.ranges, cycles.counts, strict=True):
        found[size] += count
    return found


def test_the_example_of_astm_e1049(verify):
    assert histogram(ASTM) == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}
    cycles = mudline.rainflow(ASTM)
    assert cycles.means[cycles.counts == 1].tolist() == [1]
    expected = (0.5 * 3**4 + 1.5 * 4**4 + 0.5 * 6**4 + 8**4 + 0.5 * 9**4) ** 0.25
    verify(
        "equivalent range, m = 4", cycles.equivalent_range(4, 1), expected, 1e-14, "ASTM E1049-85, figure 6"
    )


def test_plateaus_and_points_on_a_slope_change_nothing():
    between = np.interp(np.arange(8 * 1024 + 1) / 1024, range(9), ASTM)
    assert histogram(np.repeat(ASTM, 3)) == histogram(np.repeat(between, 2)) == histogram(ASTM)


@pytest.mark.parametrize(("series", "expected"), [([], {}), ([1], {}), ([2, 2, 2], {}), ([1, 4], {3: 0.5})])
def test_series_with_next_to_no_cycles(series, expected):
    assert histogram(series) == expected
    assert mudline.rainflow(series).equivalent_range(1, 1) == (1.5 if expected else 0)


@pytest.mark.parametrize("series", [[1, np.nan, 2], [[1, 2], [3, 4]], ["a"], 3.0])
def test_what_is_no_series_is_refused(series):
    with pytest.raises(mudline.InputError, match="series: "):
        mudline.rainflow(series)


@pytest.mark.parametrize("seed", range(12))
def test_any_split_into_blocks_gives_the_whole(seed):
    random, steps = np.random.default_rng(seed), np.arange(1500)
    noise = random.normal(size=len(steps))
    ringing = (-1.0) ** steps * np.abs(steps - 1000)  # Its residue grows to a thousand, and then closes.
    series = np.array([noise, noise.cumsum(), np.round(noise), np.round(noise.cumsum() / 3), ringing])
    sums = DamageSums(
        (0, 0, 0), np.tile([1.0, 0, 0], (5, 2, 1)), np.array([[3, 1, 5, 0.25], [3.5, 1, 3.5, 1]])
    )
    cuts = np.sort(random.integers(0, len(steps), 2**seed))
    for block in np.split(series[:, None], cuts, axis=2):
        sums.add(block)
    for found, whole in zip(sums.sums(), map(mudline.rainflow, series), strict=True):
        each = np.minimum(whole.ranges**3, whole.ranges**5 / 4), whole.ranges**3.5
        assert found == pytest.approx(each @ whole.counts, rel=1e-12)


def test_points_round_a_section_have_the_cycles_of_their_own_stress():
    """Reversals are found from increments in single precision, so a large mean must not hide a small ripple."""
    random = np.random.default_rng(3)
    forces = random.normal(size=(2, 3, 5000)).cumsum(axis=2) + np.array([[1e8], [0], [-1e7]])
    weights, slopes = random.normal(size=(2, 5, 3)), np.array([3, 4, 5, 10])
    sums = DamageSums((0, 1, 2), weights, np.array([[[[m, 1, m, 1] for m in slopes]]]))
    for block in np.array_split(forces, 7, axis=2):
        sums.add(block)
        sums.sums()  # Reading the sums on the way changes nothing.
    for place in np.ndindex(2, 5):
        whole = mudline.rainflow(weights[place] @ forces[place[0]])
        assert sums.sums()[place] == pytest.approx(whole.ranges ** slopes[:, None] @ whole.counts, rel=1e-7)
        assert sums.histograms()[place].sum() == whole.counts.sum()


@pytest.mark.parametrize("slope", [3, 5])
def test_a_narrow_band_has_rayleigh_ranges(slope, verify):
    """40,000 cycles at 1 Hz, in a band 10 % wide. The tolerance covers the scatter of one record."""
    duration, rate = 40_000, 32
    frequencies = np.fft.rfftfreq(duration * rate, 1 / rate)
    phases = np.random.default_rng(1).uniform(0, 2 * np.pi, len(frequencies))
    series = np.fft.irfft((abs(frequencies - 1) < 0.05) * np.exp(1j * phases))
    found = mudline.rainflow(series / series.std()).equivalent_range(slope, duration)
    expected = 2 * 2**0.5 * gamma(1 + slope / 2) ** (1 / slope)
    verify(
        f"narrow-band equivalent range, m = {slope}", found, expected, 0.015, "closed form, Rayleigh ranges"
    )
