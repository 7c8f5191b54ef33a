import mne
import numpy as np
import pytest
from sklearn.pipeline import make_pipeline

from bcikit.features import SlowPotentials
from bcikit.preprocessing import CommonAverageReference


@pytest.mark.parametrize("sfreq", [100, 128, 160, 250.5, 256, 2048])
@pytest.mark.parametrize("window", range(4))
def test_keeps_the_slow_wave_and_drops_alpha_at_any_rate(sfreq, window):
    t = np.arange(round(4 * sfreq)) / sfreq
    trial = np.cos(2 * np.pi * t) + 3 * np.cos(2 * np.pi * 11 * t)
    features = SlowPotentials(sfreq, window).fit_transform(np.tile(trial, (2, 9, 1)))
    expected = np.tile(np.cos(2 * np.pi * np.arange(8) / 10), (2, 9))
    np.testing.assert_allclose(features, expected, atol=0.06)


def test_epochs_bring_their_channel_names():
    epochs = mne.EpochsArray(np.ones((3, 2, 200)), mne.create_info(["C3", "C4"], 100, "eeg"))
    assert SlowPotentials(100, 1).fit(epochs).get_feature_names_out()[9] == "C4 1.1 s"


def test_names_pass_through_a_spatial_filter():
    epochs = mne.EpochsArray(np.ones((3, 2, 200)), mne.create_info(["C3", "C4"], 100, "eeg"))
    pipeline = make_pipeline(CommonAverageReference(), SlowPotentials(100))
    pipeline.set_output(transform="pandas").fit_transform(epochs)
    assert pipeline.get_feature_names_out()[9] == "C4 0.1 s"


def test_epochs_that_contradict_the_fit_are_refused():
    def epochs(names=("C3", "C4"), sfreq=100, kinds="eeg", tmin=0):
        info = mne.create_info(list(names), sfreq, kinds)
        return mne.EpochsArray(np.ones((3, 2, 200)), info, tmin=tmin)

    fitted = SlowPotentials(100).fit(epochs())
    for other, message in [
        (epochs(names=("C4", "C3")), "same order"),
        (epochs(sfreq=128), "128 Hz"),
        (epochs(kinds=["eeg", "stim"]), "stimulus"),
        (epochs(tmin=-0.5), "crop"),
    ]:
        with pytest.raises(ValueError, match=message):
            fitted.transform(other)


def test_short_trials_are_refused():
    with pytest.raises(ValueError, match="Cut longer trials"):
        SlowPotentials(100, 3).fit(np.ones((3, 2, 300)))
