import os
import subprocess
import sys

import mne
import numpy as np
import pytest
from scipy import signal, stats
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import RandomForestClassifier
from sklearn.model_selection import LeaveOneGroupOut, cross_val_score

from bcikit.datasets import simulate_motor_imagery, simulate_rsvp
from bcikit.datasets._simulated import _head
from bcikit.features import SlowPotentials
from bcikit.preprocessing import cut_trials

HANDS = ["left_hand", "right_hand"]
LDA = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")


def by_run(model, X, y, runs, scoring=None):
    return cross_val_score(model, X, y, groups=runs, cv=LeaveOneGroupOut(), scoring=scoring).mean()


def imagery_scores(seed, models, **options):
    raw, _ = simulate_motor_imagery(channels=9, sfreq=80, random_state=seed, **options)
    slow = SlowPotentials(80).fit_transform(cut_trials(raw, HANDS, 0, 2)[0])
    X, y, runs = cut_trials(raw.filter(8, 30), HANDS, 0.5, 4)
    return [by_run(model, 1e6 * F, y, runs) for F in (np.log(X.var(2)), slow) for model in models]


def rsvp_auc(seed, **options):
    raw, _ = simulate_rsvp(60, channels=8, sfreq=64, random_state=seed, **options)
    X, y, runs = cut_trials(raw.filter(0.5, 12), ["target", "nontarget"], 0, 0.5)
    return by_run(LDA, X[..., ::2].reshape(len(X), -1), y, runs, "roc_auc")


def test_the_head_is_mnes():
    rng = np.random.default_rng(0)
    sensors, moments = (_head.unit(rng.standard_normal((n, 3))) for n in (20, 6))
    positions = rng.uniform(-0.04, 0.04, (6, 3))
    names = list(map(str, range(20)))
    montage = mne.channels.make_dig_montage(dict(zip(names, 0.09 * sensors)), coord_frame="head")
    info = mne.create_info(names, 100, "eeg").set_montage(montage)
    space = mne.setup_volume_source_space(pos={"rr": positions, "nn": moments})
    forward = mne.make_forward_solution(info, None, space, mne.make_sphere_model((0, 0, 0), 0.09))
    expected = np.sum(forward["sol"]["data"].reshape(20, 6, 3) * moments, axis=2)
    ours = _head.potential(0.09 * sensors[:, None], positions, moments)
    np.testing.assert_allclose(ours, expected, atol=1e-4 * np.abs(expected).max())


def test_simulated_eeg_does_not_depend_on_the_processor(tmp_path):
    script = """import sys, numpy as np; from bcikit.datasets import *
options = dict(channels=9, sfreq=80, blinks=True, random_state=0)
people = simulate_motor_imagery(6, **options), simulate_rsvp(2, **options)
np.save(sys.argv[1], np.hstack([raw.get_data() for raw, _ in people]))"""
    older = {"OPENBLAS_CORETYPE": "Nehalem", "NPY_DISABLE_CPU_FEATURES": "X86_V3 X86_V4"}
    for name, settings in (("here.npy", {}), ("older.npy", older)):
        command = [sys.executable, "-c", script, tmp_path / name]
        subprocess.run(command, env=os.environ | settings, check=True)
    here, there = (np.load(tmp_path / name) for name in ("here.npy", "older.npy"))
    np.testing.assert_allclose(there, here, rtol=0, atol=1e-11 * here.std())


def test_without_an_effect_every_classifier_is_at_chance():
    models = [LDA, RandomForestClassifier(20, random_state=0)]
    scores = np.mean([imagery_scores(seed, models, effect=0) for seed in range(8)], axis=0)
    np.testing.assert_allclose(scores, 0.5, atol=0.05)  # three standard errors
    assert np.mean([rsvp_auc(seed, effect=0) for seed in range(4)]) == pytest.approx(0.5, abs=0.04)
    assert simulate_rsvp(2, effect=0)[1].empty and simulate_motor_imagery(3, effect=0)[1].empty


def test_the_defaults_score_like_real_people():
    accuracy = [imagery_scores(seed, [LDA])[0] for seed in range(8)]
    assert 0.65 < np.mean(accuracy) < 0.9 and max(accuracy) < 0.97
    assert 0.75 < np.mean([rsvp_auc(seed) for seed in range(4)]) < 0.9


@pytest.mark.parametrize(
    "label, near",
    [
        ("left_hand", {"C4", "C2", "C6", "CP4", "FC4"}),
        ("right_hand", {"C3", "C1", "C5", "CP3", "FC3"}),
        ("feet", {"Cz", "C1", "C2", "FCz", "CPz"}),
        ("tongue", {"C5", "C6", "C3", "C4"}),
        ("word", {"FC5", "FC3", "F5", "C5"}),
    ],
)
def test_power_falls_where_and_when_the_truth_says(label, near):
    raw, truth = simulate_motor_imagery(
        90, classes=[label], effect=2, channels=64, sfreq=64, rest_duration=4, random_state=1
    )
    planted = truth[truth["effect"] == "mu"]
    top = planted.iloc[0]
    X, y, _ = cut_trials(raw.filter(top.fmin, top.fmax), [label, "rest"], top.tmin, top.tmax)
    t = stats.ttest_ind(*(np.log(X[y == name].var(2)) for name in ("rest", label))).statistic
    assert top.channel in near and raw.ch_names[t.argmax()] in set(planted["channel"])


def test_the_rsvp_paradigm_and_its_p300():
    raw, truth = simulate_rsvp(channels=9, sfreq=128, random_state=0)
    notes = raw.annotations.to_data_frame(time_format=None).dropna()
    assert len(notes) == 3000
    sequences = notes.groupby(["choice", "sequence"])
    assert (sequences["item"].nunique() == 10).all()
    assert sequences["onset"].diff().mean() == pytest.approx(0.167, abs=0.001)
    targets = notes[notes["description"] == "target"].groupby("choice")["item"]
    assert (targets.size() == 3).all() and (targets.nunique() == 1).all()
    X, y, _ = cut_trials(raw, ["target", "nontarget"], 0, 0.6)
    gap = X[y == "target"].mean(0) - X[y == "nontarget"].mean(0)
    channel, sample = np.unravel_index(gap.argmax(), gap.shape)
    assert raw.ch_names[channel] in set(truth["channel"])
    assert truth["tmin"][0] < sample / 128 < truth["tmax"][0]


def test_the_background_looks_like_eeg():
    raw, _ = simulate_motor_imagery(30, channels=64, random_state=0)
    f, power = signal.welch(raw.get_data(["Fz", "Oz"]), 256, nperseg=512)
    low = (f >= 2) & (f <= 7)
    assert -2 < np.polyfit(np.log(f[low]), np.log(power[0, low]), 1)[0] < -0.8
    assert power[1, (f > 8) & (f < 12)].max() > 2 * power[1, f == 7]
    near, far = np.corrcoef(raw.get_data(["C3", "C1", "C4"]))[0, 1:]
    assert near > 0.8 > 0.6 > far > 0 and 1e-5 < raw.get_data().std() < 5e-5


@pytest.mark.parametrize("simulate", [simulate_motor_imagery, simulate_rsvp])
def test_artefacts_are_added_to_the_same_recording(simulate):
    clean = simulate(6, random_state=0)[0]

    def added(**artefact):
        return simulate(6, random_state=0, **artefact)[0].get_data() - clean.get_data()

    assert not added().any()
    assert clean.ch_names[added(blinks=True).max(1).argmax()].startswith("Fp")
    assert np.flatnonzero(added(bad_channel="C3").any(1)) == [clean.ch_names.index("C3")]
    f, power = signal.welch(added(line_freq=50)[0], 256)
    assert f[power.argmax()] == 50


def test_drift_moves_the_power_between_runs_and_sessions():
    def change(drift):
        options = {"drift": drift, "channels": 15, "sfreq": 64, "effect": 0, "random_state": 0}
        days = [simulate_motor_imagery(session=day, **options)[0] for day in (0, 1)]
        first, second = (np.log(cut_trials(raw, HANDS, 0, 4)[0].var(2)) for raw in days)
        return np.std(first[:40].mean(0) - first[-40:].mean(0)), np.std(np.mean(first - second, 0))

    assert np.all(np.array(change(4)) > 3 * np.array(change(0)))


@pytest.mark.parametrize("channels, sfreq", [(9, 256), (118, 100), (32, 512), (15, 256)])
def test_the_papers_shapes(channels, sfreq):
    raw, _ = simulate_motor_imagery(6, channels=channels, sfreq=sfreq, random_state=0)
    X, _, runs = cut_trials(raw, HANDS, 0, 4)
    assert X.shape == (6, channels, 4 * sfreq) and runs.tolist() == [0, 0, 1, 1, 2, 2]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("montage", ["biosemi16", "easycap-M10", "GSN-HydroCel-32", "mgh60"])
def test_on_any_montage_the_left_hand_is_on_the_right(montage):
    raw, truth = simulate_motor_imagery(3, montage=montage, random_state=0)
    assert raw.get_montage().get_positions()["ch_pos"][truth["channel"][0]][0] > 0.02
    assert np.isfinite(raw.get_data()).all()


@pytest.mark.parametrize(
    "bad",
    [
        {"classes": ["nose"]},
        {"channels": 7},
        {"channels": ["C33"]},
        {"effect": -1},
        {"sfreq": 30},
        {"montage": "cap"},
        {"line_freq": 200},
        {"n_trials": 2},
    ],
)
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match=next(iter(bad))):
        simulate_motor_imagery(**bad)


def test_a_glance_adds_a_step_at_the_temples_and_changes_nothing_else():
    plain, truth = simulate_motor_imagery(60, sfreq=80, random_state=0)
    raw, with_glance = simulate_motor_imagery(60, sfreq=80, glance=1, random_state=0)
    raw._data -= plain.get_data()
    X, y, _ = cut_trials(raw, HANDS, -1, 4, channels=["F7", "F8", "Cz"])
    step = 1e6 * X[..., 104:136].mean(axis=2)  # 0.3 to 0.7 s
    for label, sign in zip(HANDS, (1, -1)):
        left, right, middle = sign * step[y == label].mean(axis=0)
        assert 45 < left - right < 80 and left > 10 * abs(middle) and right < 0
    assert not X[..., :92].any() and not X[..., 240:].any()
    assert with_glance.query("effect != 'glance'").equals(truth)
    assert set(with_glance.query("effect == 'glance'")["channel"][:2]) == {"F7", "F8"}
