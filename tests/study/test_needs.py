"""What real data sets bring: epochs, small or nameless caps, filters and unequal classes."""

import mne
import numpy as np
import pandas as pd
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.dummy import DummyClassifier
from sklearn.model_selection import LeaveOneGroupOut, cross_val_score

from bcikit._study import _needs as need
from bcikit._study._cases import Plan, run_person, stack, why_not
from bcikit._study._people import named
from bcikit._study._report import pictures, report
from bcikit.datasets import simulate_motor_imagery, simulate_rsvp
from bcikit.papers import STUDIES, head_to_head, majkowski2012, ortega2016, yu2014
from bcikit.preprocessing import cut_trials, sliding_windows

HANDS = ["left_hand", "right_hand"]
CAP = ["F7", "F3", "Fz", "F4", "F8", "C3", "Cz", "C4", "P3", "Pz", "P4"]


def person(seed=0, n=36, **options):
    options = {"channels": CAP, "sfreq": 100, "effect": 2, "rest_duration": 4, **options}
    return named(simulate_motor_imagery(n, random_state=seed, **options)[0], f"P{seed}")


def cut(raw, labels=HANDS, tmin=-0.5, tmax=4):
    X, y, runs = cut_trials(raw, labels, tmin, tmax)
    events = np.column_stack([np.arange(len(y)), 0 * runs, np.searchsorted(labels, y)])
    names, design = dict(zip(labels, range(9))), pd.DataFrame({"run": [f"r{9 - r}" for r in runs]})
    return mne.EpochsArray(X, raw.info, events, tmin, names, metadata=design, verbose=False)


def test_epochs_give_the_trials_windows_and_scores_of_their_recording():
    epochs = cut(raw := person(glance=1))
    for how in (
        lambda s: cut_trials(s, HANDS, 0.5, 2),
        lambda s: sliding_windows(s, HANDS, step=0.5),
    ):
        for ours, theirs in zip(how(epochs), how(raw)):
            np.testing.assert_array_equal(ours, theirs)
    methods = ["all features", "t ranking", "eyes only"]
    a, b = (head_to_head.compare([each], methods).drop(columns="seconds") for each in (epochs, raw))
    pd.testing.assert_frame_equal(a, b)
    with pytest.raises(ValueError, match=r"last from -0\.5"):
        cut_trials(epochs, HANDS, -1, 2)


def test_p300_epochs_with_an_offset_are_decoded():
    raw, _ = simulate_rsvp(8, effect=3, channels=8, sfreq=128, random_state=0)
    epochs = cut(raw, ["nontarget", "target"], -0.1, 0.6)
    offsets = np.random.default_rng(0).normal(0, 1e-3, (len(epochs), 8, 1))
    epochs.apply_function(lambda X: X + offsets, channel_wise=False)
    assert head_to_head.compare([epochs], ["all features"])["score"].item() > 0.85


def test_sessions_are_held_out_and_unequal_classes_get_a_balanced_score():
    epochs = cut(person(n=96, n_runs=4))
    epochs.metadata = epochs.metadata.assign(session=np.arange(96) // 48)
    epochs = epochs[(epochs.events[:, 2] == 0) | (np.arange(96) % 3 == 0)]
    X, y, _ = head_to_head.features(epochs)
    lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")
    by_session = {"groups": epochs.metadata["session"], "cv": LeaveOneGroupOut()}
    expected = cross_val_score(lda, X, y, scoring="balanced_accuracy", **by_session).mean()
    assert head_to_head.compare([epochs], ["all features"])["score"].item() == pytest.approx(
        expected
    )
    assert head_to_head.compare([epochs], {"commonest": DummyClassifier()})["score"].item() == 0.5


@pytest.mark.parametrize(
    "names, average",
    [
        (["C3", "Cz", "C4"], False),
        (["F3-C3", "C3-P3", "F4-C4", "C4-P4"], False),
        (["C3-A1", "C4-A2", "P3-A1", "P4-A2"], True),
        (["C3-Cz", "C4-Cz", "P3-Cz", "P4-Cz"], True),
        (["a", "b", "c", "d"], True),
    ],
)
def test_bipolar_channels_take_no_average_reference(names, average):
    raw = person(n=12).pick(range(len(names)))
    raw.rename_channels(dict(zip(raw.ch_names, names)))
    other = raw.copy().apply_function(lambda x: 2 * x, picks=names[-1])
    first = [head_to_head.features(each)[0].iloc[:, 0] for each in (raw, other)]
    assert np.allclose(*first) != average
    assert ("common reference" in why_not("yu2014", "imagery", raw)) != average


def test_three_channels_get_a_feature_for_each_second_and_narrow_band():
    raw = person(n=12, channels=["C3", "Cz", "C4"])
    second = raw.annotations.onset[raw.annotations.description != "rest"][0] + 1.5
    burst = (raw.times >= second) & (raw.times < second + 1)
    raw.apply_function(lambda x: x + burst * np.sin(2 * np.pi * 21 * raw.times), picks="C4")
    X = head_to_head.features(raw)[0]
    assert X.shape[1] == 108 and X.iloc[0].idxmax() == "C4 21-22 Hz 1.5-2.5 s"


def test_a_filter_that_the_file_forgot_is_noticed():
    raw = person()
    forgot = mne.io.RawArray(
        raw.copy().filter(8, 25, verbose=False).get_data(), raw.info, verbose=False
    )
    forgot.set_annotations(raw.annotations)
    assert not why_not("dias2009", "imagery", raw)
    assert "slow waves" in why_not("dias2009", "imagery", forgot)
    low, high = need.passband(forgot)
    assert 4 <= low <= 8 and 25 <= high <= 32 and need.passband(raw) == (1, 49)
    assert majkowski2012.spectra(forgot)[0].shape[1] == len(CAP) * (high - low + 1)
    with pytest.raises(ValueError, match="slow waves"):
        head_to_head.compare([forgot], ["eyes only"])


def nameless(raw):
    return raw.set_montage(None).rename_channels(lambda name: f"EEG {CAP.index(name):03d}")


@pytest.mark.parametrize("study", STUDIES)
def test_people_with_different_caps_are_judged_on_what_they_share(study):
    people = [person(0), person(1, n_runs=1), nameless(person(2, sfreq=125))]
    people[1].info["bads"] = ["F7"]
    plan = Plan("population", 0)
    tables = stack(run_person(study, "imagery", plan, raw) for raw in people)
    record, _ = report(study, tables, {}, [])
    pictures(study, tables, record)
    assert "not drawn" not in record
    refused = {s for row in record["skipped"] if "whole" in row["part"] for s in row["subjects"]}
    expected = {"dias2009": {"P2"}, "yu2014": {"P2"}, "lan2010": {"P0", "P1", "P2"}}
    assert refused == expected.get(study, set())
    sizes = {row["n"] for row in record["verdicts"]}
    assert sizes - {0} == {3 - len(refused)} - {0}


def test_ortega_takes_epochs_and_tests_on_the_later_sessions():
    epochs = cut(raw := person(n=40, n_runs=4))
    epochs.metadata = epochs.metadata.assign(session=np.arange(40) // 30)
    X, y, is_test = ortega2016.features(epochs)
    assert X.shape == (40, 240 * len(CAP)) and is_test.tolist() == [False] * 30 + [True] * 10
    assert (y == cut_trials(raw, HANDS, 0, 1)[1]).all() and not why_not(
        "ortega2016", "imagery", epochs
    )


@pytest.mark.parametrize("n_trials, is_met", [(300, True), (301, False)])
def test_leave_one_out_takes_300_trials_and_any_number_of_rests(n_trials, is_met):
    raw = mne.io.RawArray(np.zeros((1, 700)), mne.create_info(1, 1, "eeg"), verbose=False)
    labels = ["left_hand", "rest"] * n_trials
    raw.set_annotations(mne.Annotations(range(len(labels)), 1, labels))
    assert need.LEAVE_ONE_OUT.is_met(raw) == is_met


def test_too_many_trials_leave_out_only_what_cannot_scale(monkeypatch):
    monkeypatch.setattr(need, "LEAVE_ONE_OUT", need.Need("fewer trials", lambda _: False))
    tables = run_person("yu2014", "imagery", Plan("population", 0), person())
    assert tables.pop("skipped")["reason"].item() == "It needs fewer trials."
    core = yu2014.verdicts(tables).query("core")
    assert (core["n"] == 0).tolist() == core["claim"].str.startswith("Leave-one-out").tolist()
