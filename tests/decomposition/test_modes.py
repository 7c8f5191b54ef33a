import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from scipy import signal
from scipy.interpolate import CubicSpline

from bcikit.decomposition import DropFastModes, _sifting, emd, lmd

both = pytest.mark.parametrize("decompose", [emd, lmd])
t, INNER = np.arange(1000) / 1000, slice(100, -100)
TONES = np.array([np.sin(2 * np.pi * f * t + f) * a for f, a in ((60, 1), (14, 1.5), (3, 2))])
EEG = signal.sosfiltfilt(
    signal.butter(4, 0.2, output="sos"), np.random.default_rng(0).standard_normal((400, 129))
)


@both
@given(arrays(float, array_shapes(max_dims=3, max_side=14), elements=st.integers(-3, 3)))
def test_modes_sum_to_any_signal_and_stay_bounded(decompose, x):
    modes = decompose(x, max_modes=3)
    assert modes.shape == (*x.shape[:-1], 4, x.shape[-1]) and np.abs(modes).max() < 30
    np.testing.assert_allclose(modes.sum(axis=-2), x, atol=1e-12)


@both
def test_units_and_batches_do_not_matter(decompose):
    modes = decompose(EEG)
    np.testing.assert_allclose(decompose(1e-6 * EEG) * 1e6, modes, atol=1e-7)
    np.testing.assert_array_equal(decompose(EEG[7]), modes[7])
    assert np.abs(modes).max() < 2 * np.abs(EEG).max()


@both
@pytest.mark.parametrize("x", [[4.0], [1, 2], [1, 3, 2], np.full(50, 0.1), np.zeros(9), t**2])
def test_a_signal_without_oscillation_is_all_residue(decompose, x):
    modes = decompose(x, max_modes=2)
    assert not modes[:2].any() and np.array_equal(modes[2], x)


def test_the_spline_is_scipys():
    at, value = np.array([-3, 2.5, 4, 11, 25.0]), np.array([1, -2, 0.5, 3, 1.0])
    out = np.zeros(20)
    _sifting._add_half_spline(at, value, out, np.empty(5), np.empty(5))
    np.testing.assert_allclose(2 * out, CubicSpline(at, value, bc_type="natural")(np.arange(20)))


def test_emd_separates_known_tones_as_emd_signal_does():
    ours = emd(TONES.sum(axis=0))[:3, INNER]
    peer = pytest.importorskip("PyEMD").EMD()(TONES.sum(axis=0))[:3, INNER]
    for mode, tone, theirs in zip(ours, TONES[:, INNER], peer):
        assert np.std(mode - tone) < 1.2 * np.std(theirs - tone)
        assert np.corrcoef(mode, theirs)[0, 1] > 0.98
    np.testing.assert_allclose(ours[:2], TONES[:2, INNER], atol=0.15)


def test_emd_modes_are_intrinsic_mode_functions():
    modes = emd(EEG)[:, 0]
    extrema, crossings = (np.sum(np.diff(np.sign(x)) != 0, axis=1) for x in (np.diff(modes), modes))
    assert np.mean(np.abs(extrema - crossings) <= 1) > 0.97


def test_lmd_recovers_an_am_fm_signal_and_its_envelope():
    size = 1 + 0.5 * np.cos(2 * np.pi * 2 * t)
    wave = size * np.cos(2 * np.pi * 40 * t + 2 * np.sin(2 * np.pi * 3 * t))
    modes, envelopes = lmd(wave + TONES[2] / 2, return_envelopes=True)
    np.testing.assert_allclose(modes[0, INNER], wave[INNER], atol=0.1)
    np.testing.assert_allclose(envelopes[0, INNER], size[INNER], atol=0.1)


@pytest.mark.parametrize("method", ["emd", "lmd"])
def test_dropping_the_fastest_mode_leaves_the_slow_ones(method):
    smooth = DropFastModes(method).fit_transform([[TONES[0] + TONES[2]]])
    np.testing.assert_allclose(smooth[0, 0, INNER], TONES[2, INNER], atol=0.1)


@both
def test_nan_is_refused(decompose):
    with pytest.raises(ValueError, match="NaN"):
        decompose([1, np.nan, 2])
