import mne
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bcikit.preprocessing import sliding_windows


def two_runs(lengths):
    """The channels hold each sample's trial and run."""
    runs = []
    for run in (0, 1):
        trial = np.repeat(np.arange(len(lengths)) + run * len(lengths), lengths)
        raw = mne.io.RawArray([trial, np.full(len(trial), run)], mne.create_info(2, 100, "eeg"))
        starts = np.cumsum([0, *lengths[:-1]])
        runs.append(
            raw.set_annotations(mne.Annotations(starts / 100, np.divide(lengths, 100), "a"))
        )
    return mne.concatenate_raws(runs)


@given(st.lists(st.integers(5, 200), min_size=1, max_size=4), st.integers(1, 60))
def test_no_window_crosses_a_trial_or_a_run(lengths, step):
    lengths = [*lengths, 50]
    windows, _, trials, runs = sliding_windows(two_runs(lengths), ["a"], 0.5, step / 100)
    assert len(windows) == 2 * sum((n - 50) // step + 1 for n in lengths if n >= 50)
    for window, trial, run in zip(windows, trials, runs):
        assert window.shape == (2, 50) and ([trial, run] == window.T).all()


def test_windows_share_memory_and_avoid_bad_spans():
    raw = two_runs([300])
    raw.annotations.append(1.2, 0.1, "BAD_blink")
    windows, _, _, runs = sliding_windows(raw, ["a"], 1, 0.5)
    assert runs.tolist() == [0, 0, 0, 1, 1, 1, 1, 1]
    assert np.shares_memory(windows[1], windows[2]) and not windows[0].flags.writeable
    with pytest.raises(ValueError, match="No window of 4 s"):
        sliding_windows(raw, ["a"], 4)
