from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.model_selection import LeaveOneOut, cross_val_score

from bcikit import _study, papers
from bcikit.datasets import simulate_motor_imagery
from bcikit.papers import dias2009, head_to_head
from bcikit.selection import VariableSubsetSelector

CAP = {"channels": [*dias2009.CHANNELS, "F7", "F8"], "sfreq": 80}
CLEANINGS = ("no_cleaning", "drop_frontal", "regress_eye", "regress_within")


@pytest.fixture(scope="module")
def scores(lesson):
    """Other people than the notebook's, and the kit's own cleaning beside the notebook's."""
    rows = []
    for seed in range(100, 112):
        for version, (effect, glance) in {
            "brain": (4, 0),
            "glance": (0, 2.5),
            "both": (4, 2.5),
        }.items():
            raw, _ = simulate_motor_imagery(
                45, effect=effect, glance=glance, random_state=seed, **CAP
            )
            person = lesson["prepared"](raw)
            row = {name: lesson["cleaned_score"](*person, lesson[name]) for name in CLEANINGS}
            person = lesson["prepared"](head_to_head.without_eyes(raw, drop_frontal=False))
            row["without_eyes"] = lesson["cleaned_score"](*person, lesson["no_cleaning"])
            rows.append({"version": version, **row})
    return pd.DataFrame(rows).groupby("version").mean()


@pytest.mark.parametrize("cleaning", ["regress_eye", "without_eyes"])
def test_a_regression_removes_the_glance_and_the_brain_with_it(scores, cleaning):
    assert scores[cleaning]["glance"] < 0.55
    assert scores[cleaning]["both"] < 0.57 < 0.65 < scores["no_cleaning"]["brain"]


@pytest.mark.parametrize("cleaning", ["drop_frontal", "regress_within"])
def test_the_other_cleanings_leave_the_glance_in(scores, cleaning):
    assert scores[cleaning]["glance"] > 0.6


def test_an_exact_slope_would_remove_the_glance_and_an_estimated_one_does_not(lesson):
    rng, y, runs, scores = np.random.default_rng(0), np.arange(45) % 2, np.arange(45) // 15, []
    for _ in range(20):
        eye = rng.normal(6 * y)[:, None]
        X = eye + rng.standard_normal((45, 30))
        cleanings = lambda X, y, eye, train: X - eye, lesson["regress_within"]
        scores.append([lesson["cleaned_score"](X, y, runs, eye, clean) for clean in cleanings])
    exact, estimated = np.mean(scores, axis=0)
    assert exact < 0.55 and estimated > 0.75


def test_a_partner_raises_the_distance(lesson):
    assert lesson["mahalanobis"](np.array([1, 0]), np.array([[1, 0.95], [0.95, 1]])).round(1) == 3.2


def test_step_1_favours_large_variables_and_the_leak_shrinks_with_more_trials():
    rng, chosen, errors = np.random.default_rng(0), [], {45: [], 80: []}
    for n in [45, 80] * 30:
        X = rng.standard_normal((n, 72)) * np.repeat([2, 1, 1], 24)
        selector = VariableSubsetSelector().fit(X, np.arange(n) % 2)
        chosen += selector.get_support(indices=True).tolist()
        errors[n].append(selector.errors_.min())
    assert np.mean(np.array(chosen) < 24) > 0.6 and np.mean(errors[45]) < np.mean(errors[80]) < 0.45


def test_leave_one_out_is_always_wrong_where_the_classes_have_the_same_mean():
    values = np.random.default_rng(0).standard_normal(40)
    X, y = np.concatenate([values, values + 0.01])[:, None], np.repeat([0, 1], 40)
    assert cross_val_score(LinearDiscriminantAnalysis(), X, y, cv=LeaveOneOut()).mean() == 0


@pytest.mark.recordings
def test_the_notes_on_the_call(lesson):
    (path,) = Path(__file__).parents[2].glob("notebooks/04_*")
    for name in ("drop_frontal", "regress_eye", "regress_within"):
        scores = lesson["on_new_people"](lesson[name])["method, cleaned"]
        assert f"| {name} | {', '.join(map(str, scores))} |" in path.read_text("utf-8")


@pytest.mark.recordings
def test_subject_3s_variables_from_before_the_glance_follow_it():
    (raw,) = papers.imagery_recordings([3])
    X = dias2009.features(raw)[0]
    eye = _study.glance(raw, ["left_hand", "right_hand"], 0, 4).ravel()
    assert np.corrcoef(X["F3 0.1 s"] - X["F4 0.1 s"], eye)[0, 1] < -0.7
