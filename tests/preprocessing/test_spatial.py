import mne
import numpy as np
import pytest
from mne.decoding import CSP
from scipy import signal
from sklearn.pipeline import make_pipeline

from bcikit.datasets._simulated._head import make_info
from bcikit.features import LogVariance
from bcikit.preprocessing import CommonAverageReference, Laplacian, hamming_bandpass

X = np.random.default_rng(0).standard_normal((12, 64, 100))


@pytest.mark.parametrize("montage", ["spherical_1005", "colin27_1005", "fsaverage_1005"])
@pytest.mark.parametrize(
    "cap, size, around",
    [
        (64, "small", "FC3 CP3 C1 C5"),
        (64, "large", "F3 P3 Cz T7"),
        (118, "small", "FC3 CP3 C1 C5"),
        (32, "small", "F3 P3 Cz T7"),
        (9, "small", "F3 P3 Cz"),
    ],
)
def test_the_neighbours_of_c3(montage, cap, size, around):
    laplacian = Laplacian(make_info(cap, montage, 100), size).fit(np.zeros((1, cap, 2)))
    assert set(laplacian.neighbors_["C3"]) == set(around.split())
    np.testing.assert_allclose(laplacian.filters_.sum(axis=1), 0, atol=1e-12)


def test_weights_are_inverse_distances():
    info = make_info(64, "colin27_1005", 100)
    where, index = info.get_montage().get_positions()["ch_pos"], info.ch_names.index
    around = ["FC3", "CP3", "C1", "C5"]
    weights = [1 / np.linalg.norm(where[name] - where["C3"]) for name in around]
    expected = X[:, index("C3")] - np.average(X[:, list(map(index, around))], 1, weights)
    np.testing.assert_allclose(Laplacian(info).fit_transform(X)[:, index("C3")], expected)


def test_a_lone_channel_passes_and_a_missing_montage_is_named():
    lone = Laplacian(make_info(["Cz"], None, 100)).fit_transform(X[:, :1])
    np.testing.assert_array_equal(lone, X[:, :1])
    with pytest.raises(ValueError, match="no position"):
        Laplacian(mne.create_info(64, 100, "eeg")).fit(X)


def test_car_is_mnes_and_csp_copes_with_the_lost_rank():
    epochs = mne.EpochsArray(X.copy(), make_info(64, None, 100))
    ours = CommonAverageReference().fit_transform(epochs)
    np.testing.assert_allclose(ours, epochs.set_eeg_reference().get_data(), atol=1e-12)
    features = make_pipeline(CommonAverageReference(), CSP(64)).fit_transform(X, np.arange(12) % 2)
    assert features.shape == (12, 63) and np.isfinite(features).all()


@pytest.mark.parametrize("sfreq", [100, 160])
def test_the_bandpass_is_a_one_second_hamming_window(sfreq):
    spike = signal.unit_impulse((1, 6 * sfreq + 1), "mid")
    raw = mne.io.RawArray(spike.copy(), mne.create_info(1, sfreq, "eeg"))
    taps = signal.firwin(sfreq + 1, [7, 30], pass_zero=False, fs=sfreq)
    expected = np.convolve(spike[0], taps, "same")
    np.testing.assert_allclose(hamming_bandpass(raw).get_data()[0], expected, atol=1e-3)
    np.testing.assert_array_equal(raw.get_data(), spike)


def test_log_variance_only_shifts_with_the_unit_even_for_a_flat_channel():
    flat = X * (np.arange(64) > 0)[:, None]
    volts, microvolts = (LogVariance().fit_transform(flat * unit) for unit in (1e-6, 1))
    np.testing.assert_allclose(microvolts - volts, np.log(1e12))
    np.testing.assert_allclose(microvolts[:, 1:], np.log(X[:, 1:].var(axis=2)))
