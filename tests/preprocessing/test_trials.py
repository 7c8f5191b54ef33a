import mne
import numpy as np
import pytest

from bcikit.preprocessing import cut_trials


def two_runs():
    """Channel A counts the samples of its run."""
    info = mne.create_info(["A", "B", "marker"], 100, ["eeg", "eeg", "stim"])
    run = mne.io.RawArray(np.arange(1000.0) * [[1], [-1], [0]], info)
    run.set_annotations(mne.Annotations([0, 4, 8], 2, ["left", "right", "left"]))
    return mne.concatenate_raws([run, run.copy()])


@pytest.mark.parametrize("cropped", [0, 3])
def test_matches_mne_epochs(cropped):
    raw = two_runs().crop(cropped)
    X, _, runs = cut_trials(raw, ["left", "right"], 0.5, 1.5)
    events, _ = mne.events_from_annotations(raw)
    epochs = mne.Epochs(raw, events, tmin=0.5, tmax=1.49, baseline=None, picks="eeg")
    np.testing.assert_array_equal(X, epochs.get_data())
    assert runs.tolist() == [0, 0, 0, 1, 1, 1][bool(cropped) :]


def test_trials_that_leave_their_run_or_are_marked_bad_go_with_a_warning():
    raw = two_runs()
    raw.annotations.append(14.5, 0.1, "BAD_blink")
    with pytest.warns(UserWarning, match="Left out 3 of 6"):
        X, y, _ = cut_trials(raw, ["left", "right"], 0, 3, channels=["B", "A"])
    assert y.tolist() == ["left", "right", "left"] and X[1, :, 0].tolist() == [-400, 400]


def test_mistakes_are_named():
    with pytest.raises(ValueError, match=r"Choose from.*right"):
        cut_trials(two_runs(), ["T1"], 0, 1)
    with pytest.raises(ValueError, match=r"Unknown channels.*C3"):
        cut_trials(two_runs(), ["left"], 0, 1, channels=["C3"])
    with pytest.raises(ValueError, match="No trial is left"):
        cut_trials(two_runs(), ["left"], 0, 11)
