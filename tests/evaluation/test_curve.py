"""selection_curve, against scikit-learn and against planted truth."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.ensemble import ExtraTreesClassifier
from sklearn.feature_selection import RFE, SelectKBest, f_classif
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import balanced_accuracy_score
from sklearn.model_selection import (
    LeaveOneGroupOut,
    RepeatedStratifiedKFold,
    cross_val_predict,
    cross_val_score,
)
from sklearn.naive_bayes import GaussianNB
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from bcikit.evaluation import selection_curve
from bcikit.selection import welch_t_scores

SHRUNK = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")


def planted(n, p, n_relevant, strength, seed=0, n_classes=2):
    X, y = np.random.default_rng(seed).standard_normal((n, p)), np.arange(n) % n_classes
    X[:, :n_relevant] += y[:, None] * strength / np.sqrt(n_relevant)
    return X, y, np.arange(n) * 6 // n


@pytest.mark.parametrize(
    "scoring, n_classes, ranking, classifier",
    [
        ("balanced_accuracy", 2, welch_t_scores, None),
        ("accuracy", 3, f_classif, LogisticRegression()),
        ("roc_auc", 2, welch_t_scores, None),
        ("roc_auc", 2, f_classif, GaussianNB()),
    ],
)
def test_it_equals_a_plain_loop(scoring, n_classes, ranking, classifier):
    X, y, runs = planted(72, 20, 4, 1.5, n_classes=n_classes)
    curve = selection_curve(X, y, runs, ranking=ranking, classifier=classifier, scoring=scoring)
    models = [
        make_pipeline(SelectKBest(ranking, k=k), classifier or SHRUNK) for k in curve.n_features
    ]
    loop = np.array(
        [
            cross_val_score(model, X, y, groups=runs, cv=LeaveOneGroupOut(), scoring=scoring).mean()
            for model in models
        ]
    )
    assert curve["n_features"].tolist() == [1, 2, 4, 8, 16, 20]
    np.testing.assert_allclose(curve[["score", "gain"]].T, [loop, loop - loop[-1]], atol=1e-12)


def test_groups_of_one_class_are_scored_together():
    X, _, people = planted(72, 20, 4, 0)
    y = np.where(people < 2, "patient", "control")
    X[:, 0] += 2 * (people < 2)
    answers = cross_val_predict(SHRUNK, X, y, groups=people, cv=LeaveOneGroupOut())
    score = selection_curve(X, y, people)["score"].iloc[-1]
    assert score == pytest.approx(balanced_accuracy_score(y, answers))


@pytest.mark.parametrize("scoring, grouped", [("balanced_accuracy", False), ("roc_auc", True)])
def test_the_intervals_cover_zero_on_noise(scoring, grouped):
    curves = pd.concat(
        selection_curve(X, y, runs if grouped else None, n_features=[1, 8], cv=5, scoring=scoring)
        for X, y, runs in (planted(60, 40, 1, 0, seed) for seed in range(150))
    ).query("n_features < 40")
    assert np.mean((curves["low"] <= 0) & (curves["high"] >= 0)) >= 0.95
    # Nor are they needlessly wide.
    assert np.mean(curves["high"] - curves["gain"]) < 1.5 * 1.96 * curves["gain"].std()


def test_it_finds_a_sparse_effect_and_warns_off_a_dense_one():
    sparse, dense = (
        pd.concat(
            selection_curve(*planted(180, 384, *how, seed), n_features=[2]) for seed in range(8)
        ).query("n_features == 2")
        for how in ((2, 2.5), (384, 4))
    )
    assert (sparse["gain"] > 0).all() and (dense["high"] < 0).all()
    # The true gain is about 0.13, which 180 trials show in most draws but not in all.
    assert np.mean(sparse["low"] > 0) > 0.5


@pytest.mark.parametrize(
    "ranking",
    [
        RFE(LogisticRegression(), n_features_to_select=1),
        make_pipeline(StandardScaler(), LogisticRegression()),
        SelectKBest(k=1),
        ExtraTreesClassifier(20, random_state=0),
        lambda X, y: [{"C3": np.inf, "Cz": np.nan}.get(name, 0) for name in X.columns],
    ],
)
def test_any_ranking_on_a_data_frame(ranking):
    X, y, runs = planted(60, 4, 1, 8)
    X = pd.DataFrame(X[:, ::-1], np.arange(60)[::-1], ["Cz", "Pz", "C4", "C3"])
    assert (
        selection_curve(X, pd.Series(y).map({0: "a", 1: "b"}), runs, ranking=ranking).score[0] == 1
    )


@given(st.integers(0, 1000), st.sampled_from([1e-6, 1e6]))
def test_units_and_the_order_of_columns_do_not_matter(seed, unit):
    X, y, runs = planted(24, 6, 2, 2, seed)
    X[:, 5] = 1
    curve = selection_curve(X, y, runs // 2)
    pd.testing.assert_frame_equal(curve, selection_curve(unit * X[:, ::-1], y, runs // 2))
    assert curve.iloc[-1][["gain", "low", "high"]].tolist() == [0, 0, 0]


def test_repeated_folds_do_not_shrink_the_interval_to_nothing():
    X, y, _ = planted(60, 20, 2, 1)
    once, often = (
        selection_curve(X, y, cv=RepeatedStratifiedKFold(n_repeats=n, random_state=0)).iloc[0]
        for n in (1, 16)
    )
    assert often["high"] - often["low"] > 0.6 * (once["high"] - once["low"])


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"n_features": 5}, "list of numbers"),
        ({"n_features": [0]}, "at least 1"),
        ({"ranking": GaussianNB()}, "one score for each"),
        ({"groups": np.zeros(24)}, "only one group"),
        ({"groups": [1, 2]}, "one entry a trial"),
        ({"scoring": "f1"}, "scoring must be"),
        ({"y": np.arange(24) % 3, "scoring": "roc_auc"}, "two classes"),
        ({"y": np.zeros(24)}, "one class"),
        ({"X": np.full((24, 3), np.nan)}, "NaN"),
    ],
)
def test_bad_input_names_its_cause(options, cause):
    X, y, _ = planted(24, 6, 2, 2)
    with pytest.raises(ValueError, match=cause):
        selection_curve(**{"X": X, "y": y} | options)
