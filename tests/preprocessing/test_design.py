import mne
import numpy as np
import pytest

from bcikit.preprocessing import checked_trials


def recording(labels, duration=0, step=5):
    data = np.random.default_rng(0).standard_normal((2, 50 * (step * len(labels) + 20)))
    raw = mne.io.RawArray(data, mne.create_info(2, 50, "eeg"), verbose=False)
    return raw.set_annotations(
        mne.Annotations(step * np.arange(len(labels)), duration, list(labels))
    )


@pytest.mark.parametrize(
    "raw, message",
    [
        (recording(""), "has no events"),
        (recording("a" * 20), "only one class"),
        (recording("ab" * 3), "too few trials"),
        (recording("ab" * 6), "Too few trials can be cut"),
        (
            recording("ab" * 10).set_annotations(
                mne.Annotations(np.arange(20) // 2, 0, ["a", "b"] * 10)
            ),
            "same moments",
        ),
        (recording("a" * 10 + "b" * 10), "passing of time"),
        (recording("ab" * 10, 1, 1), "outlast their label"),
    ],
)
def test_an_unfit_recording_gets_one_sentence(raw, message):
    with pytest.raises(ValueError, match=message) as refusal:
        checked_trials(raw, None, 0.5, 3.5)
    assert refusal.value._render_traceback_() == [str(refusal.value)]


def test_runs_are_the_groups_and_else_blocks_of_time():
    blocks = checked_trials(recording("ab" * 10), None, 0, 3)[2]
    assert blocks["block"].tolist() == (np.arange(20) // 4).tolist()
    joined = mne.concatenate_raws([recording("ab" * 5), recording("ab" * 5)])
    assert checked_trials(joined, None, 0, 3)[2]["run"].tolist() == [0] * 10 + [1] * 10


def test_a_long_label_gives_several_trials_that_stay_together():
    raw = recording("abba" * 2, 10, 10)
    X, y, groups = checked_trials(raw, None, 0.5, 3.5)
    np.testing.assert_array_equal(np.hstack(X[3:6]), raw.get_data()[:, 500:950])
    assert "".join(y[:9]) == "aaabbbbbb" and groups["event"].tolist() == [*np.arange(24) // 3]
    assert groups["block"].tolist() == [*np.arange(24) // 6]


def test_a_marker_that_is_sent_twice_gives_one_trial():
    raw = recording("ab" * 10)
    raw.annotations.append(raw.annotations.onset + 0.01, 0, raw.annotations.description)
    with pytest.warns(UserWarning, match="20 markers that repeat"):
        assert len(checked_trials(raw, None, 0, 3)[0]) == 20
    assert len(raw.annotations) == 40
