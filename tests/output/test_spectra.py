import numpy as np
import pytest

from mudline.output.spectra import resample, spectrum

STEP = 0.02


def refined_round(centre, duration=200):
    """Even steps, and steps 64 times finer for a second."""
    even = STEP * np.arange(round(duration / STEP) + 1)
    fine = round(centre) - 0.5 + STEP / 64 * np.arange(64 * 50)
    return np.unique(np.concatenate([even, fine]).round(10))


def test_a_sine_is_found_with_its_variance(verify):
    time = refined_round(100)
    frequencies, density = spectrum(time, 7 + 3 * np.sin(2 * np.pi * 1.3 * time), STEP, 0.02)
    assert frequencies[density.argmax()] == pytest.approx(1.3, abs=frequencies[1] / 2)
    verify("Area of a sine's spectrum, uneven steps", density.sum() * frequencies[1], 4.5, 1e-3, "a^2 / 2")


def test_noise_integrates_to_its_variance():
    values = np.random.default_rng(1).normal(5, 2, 100_001)
    frequencies, density = spectrum(STEP * np.arange(len(values)), values, STEP, 1)
    assert density.sum() * frequencies[1] == pytest.approx(values.var(), rel=0.01)


@pytest.mark.parametrize("centre", [100.0, 100.005, 100.01])
def test_a_pulse_shorter_than_the_step_keeps_its_impulse_and_its_flat_spectrum(centre):
    time = refined_round(centre)
    pulse = np.maximum(0, 1 - abs(time - centre) / 0.0025) / 0.0025  # A triangle of unit area.
    even = resample(time, pulse, STEP)
    amplitudes = abs(np.fft.rfft(even)) * STEP
    frequencies = np.fft.rfftfreq(len(even), STEP)
    kept = frequencies <= 0.4 / STEP
    assert amplitudes[kept] == pytest.approx(np.sinc(0.0025 * frequencies[kept]) ** 2, abs=0.01)


def test_ringing_above_the_nyquist_frequency_does_not_fold_down():
    time = refined_round(100)
    burst = np.exp(-(((time - 100) / 0.1) ** 2)) * np.cos(2 * np.pi * 48 * time)
    assert abs(resample(time, burst, STEP)).max() < 0.005


def test_even_samples_are_left_alone():
    values = np.random.default_rng(1).normal(size=500)
    assert resample(26 + STEP * np.arange(500), values, STEP) == pytest.approx(values, abs=1e-9)


def test_a_pulse_weighs_the_same_anywhere_inside_the_record():
    areas = []
    for centre in (80, 93, 111):
        time = refined_round(centre)
        areas.append(spectrum(time, np.exp(-(((time - centre) / 0.05) ** 2)), STEP, 1)[1].sum())
    assert areas == pytest.approx([areas[0]] * 3, rel=0.01)
