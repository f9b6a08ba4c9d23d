"""Spikes, synchrony, entropies, periods, spectra and spirals."""

import math
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import fracneuro as fn

NOISE = np.random.default_rng(0).normal(size=2000)


def test_spike_times_are_interpolated_between_samples():
    t = np.arange(0, 20, 0.01)
    assert_allclose(fn.spike_times(t, np.sin(t), 0.5), np.pi / 6 + 2 * np.pi * np.arange(4), atol=1e-5)


def test_bursts_split_at_long_intervals():
    assert [list(each) for each in fn.bursts([1, 2, 3, 30, 60, 61], gap=5)] == [[1, 2, 3], [30], [60, 61]]
    assert fn.bursts([], gap=5) == []


def test_mixed_modes_count_the_small_peaks_between_spikes():
    assert_array_equal(fn.mixed_modes([0, 9, 0, 2, 0, 0.1, 0, 3, 0, 9, 0, 9, 0], threshold=5, prominence=1), [2, 0])


def test_synchrony_runs_from_chance_to_one():
    assert fn.synchrony([NOISE, NOISE + 5]) == pytest.approx(1)
    assert fn.synchrony([NOISE, -NOISE]) == pytest.approx(0)
    assert fn.synchrony(np.random.default_rng(1).normal(size=(100, 5000))) == pytest.approx(0.1, abs=0.01)
    assert math.isnan(fn.synchrony(np.full((3, 9), 0.1)))


def test_entropies_agree_with_antropy():
    import antropy

    for x in (NOISE, np.sin(0.3 * np.arange(2000)) + 0.1 * NOISE):
        for m in (2, 3, 5):
            assert fn.sample_entropy(x, m) == pytest.approx(antropy.sample_entropy(x, m), rel=1e-12)
            wanted = antropy.perm_entropy(x, m, delay=2, normalize=True)
            assert fn.permutation_entropy(x, m, delay=2) == pytest.approx(wanted, rel=1e-12)


@pytest.mark.parametrize(("m", "bits"), [(2, 0.918), (3, 1.522)])
def test_permutation_entropy_of_bandt_and_pompes_example(m, bits):
    found = fn.permutation_entropy([4, 7, 9, 10, 6, 11, 3], m) * math.log2(math.factorial(m))
    assert found == pytest.approx(bits, abs=5e-4)


def test_ties_rank_by_position():
    x = np.random.default_rng(2).integers(0, 3, 500)
    assert fn.permutation_entropy(x) == fn.permutation_entropy(x + 1e-6 * np.arange(500))
    assert fn.permutation_entropy(np.ones(20)) == 0


def test_sample_entropy_without_matches_is_never_zero():
    assert fn.sample_entropy([1, 2, 50, 1, 2, 90]) == math.inf
    assert math.isnan(fn.sample_entropy([1, 20, 40, 60, 80]))
    assert math.isnan(fn.sample_entropy(np.full(50, 0.1)))


def test_sample_entropy_of_a_long_series_takes_linear_storage():
    x = np.random.default_rng(3).normal(size=200_000)
    fn.sample_entropy(x[:50])
    tracemalloc.start()
    found, peak = fn.sample_entropy(x), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert found == pytest.approx(-math.log(math.erf(0.1)), abs=0.005)  # exact for white noise
    assert peak < 20 * x.nbytes


@pytest.mark.parametrize("entropy", [fn.sample_entropy, fn.permutation_entropy])
@pytest.mark.parametrize(("x", "message"), [([1, 2, 3], "too short"), ([*NOISE, np.nan], "NaN"), ([NOISE], "one-dim")])
def test_bad_series_are_named(entropy, x, message):
    with pytest.raises(ValueError, match=message):
        entropy(x)


@pytest.mark.parametrize(("r", "period"), [(2.8, 1), (3.2, 2), (3.5, 4), (3.83, 3), (3.9, 0)])
def test_periods_of_the_logistic_map(r, period):
    x = fn.iterate(lambda t, y: r * y * (1 - y) - y, 0.3, order=1, steps=1000).y[0]
    assert fn.period(x[-100:], 1e-6) == period


def test_the_spectrum_peaks_at_the_signals_frequency_and_holds_its_variance():
    frequency, power = fn.power_spectrum(7 + np.sin(2 * np.pi * 1.25 * 0.1 * np.arange(800)), dt=0.1)
    assert frequency[power.argmax()] == pytest.approx(1.25)
    assert power.sum() * frequency[1] == pytest.approx(0.5)


def wave(phase):
    row, column = np.indices((60, 60)) - np.array([20.5, 35.5])[:, None, None]
    return np.cos(phase(np.arctan2(row, column), np.hypot(row, column))[:, :, None] - 2 * np.pi * np.arange(32) / 6.3)


@pytest.mark.parametrize("turn", [1, -1])
def test_a_spiral_has_one_core_at_its_centre(turn):
    found = fn.spirals(wave(lambda angle, radius: turn * angle + 0.4 * radius))
    assert_array_equal(found.cores, [[20.5, 35.5, -turn]])
    assert found.coherence > 0.9


def test_a_target_wave_has_no_defect():
    assert len(fn.spirals(wave(lambda angle, radius: 0.4 * radius)).defects) == 0


def test_noise_has_many_defects_and_no_core():
    found = fn.spirals(np.random.default_rng(4).normal(size=(60, 60, 32)))
    assert (len(found.cores), len(found.defects) > 500, abs(found.coherence) < 0.05) == (0, True, True)


def test_a_faint_spiral_is_no_core():
    assert len(fn.spirals(1e-3 * wave(lambda angle, radius: angle + 0.4 * radius)).cores) == 0


def test_hysteresis_keeps_noise_from_splitting_spikes():
    run = fn.solve(fn.models.MorrisLecar(current=45), (0, 1050), [-30, 0], order=1, dt=0.01)
    noisy = run.y[0] + np.random.default_rng(0).normal(0, 0.5, len(run.t))
    clean = fn.spike_times(run.t, run.y[0], 0)
    assert len(fn.spike_times(run.t, noisy, 0)) > 2 * len(clean) > 10
    assert_allclose(fn.spike_times(run.t, noisy, 0, hysteresis=5), clean, atol=0.5)


def test_a_peak_with_a_flat_or_notched_top_is_one_peak():
    assert_array_equal(fn.mixed_modes([0, 9, 8.9, 9, 0, 2, 2, 1.9, 2, 0, 9, 9, 0], threshold=5, prominence=1), [1])


@pytest.mark.parametrize(
    "call",
    [
        fn.sample_entropy,
        fn.power_spectrum,
        lambda x: fn.spike_times(np.arange(len(x)), x, 0),
        lambda x: fn.synchrony([x, x]),
        lambda x: fn.solve(lambda t, y: -y, (0, 1), x, order=1, dt=1),
    ],
)
def test_a_mask_is_not_dropped(call):
    with pytest.raises(ValueError, match="masked"):
        call(np.ma.masked_greater(NOISE, 2))
    call(np.ma.masked_greater(NOISE, 9))
