import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.feature_selection import SelectKBest
from sklearn.model_selection import (
    GridSearchCV,
    GroupKFold,
    KFold,
    LeaveOneGroupOut,
    cross_val_score,
    permutation_test_score,
)
from sklearn.model_selection._validation import _shuffle
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from bcikit.discriminant import CanonicalDiscriminant
from bcikit.evaluation import _audit, audit
from bcikit.selection import welch_t_scores

X = np.random.default_rng(0).standard_normal((60, 300))
y, runs = np.array(["left", "right"] * 30), np.arange(60) // 20
PIPELINE = make_pipeline(SelectKBest(k=5), LDA())


@pytest.mark.parametrize("scoring", ["accuracy", "roc_auc"])
def test_all_four_scores_match_scikit_learn(scoring):
    table = audit(PIPELINE, pd.DataFrame(X), y, groups=runs, cv=KFold(4), scoring=scoring)
    leaky = SelectKBest(k=5).fit_transform(X, y)
    expected = [
        cross_val_score(model, data, y, scoring=scoring, **folds).mean()
        for folds in ({"cv": KFold(4)}, {"cv": LeaveOneGroupOut(), "groups": runs})
        for model, data in ((LDA(), leaky), (PIPELINE, X))
    ]
    np.testing.assert_allclose(table["score"], expected)
    assert table["estimate"].tolist() == ["optimistic", "in between", "in between", "honest"]


def test_near_copies_fool_shuffled_folds_only():
    trial = np.repeat(np.arange(60), 5)
    pipeline = make_pipeline(SelectKBest(k=20), KNeighborsClassifier(1))
    table = audit(pipeline, X[trial], y[trial], groups={"trial": trial, "run": runs[trial]})
    score = table[table["selection"] == "inside folds"].set_index("folds")["score"]
    assert score["shuffled"] > 0.95 and score[["by trial", "by run"]].max() < 0.7


def test_group_splitters_work_outside_and_inside():
    search = GridSearchCV(LDA(), {"tol": [1e-4]}, cv=GroupKFold(2))
    table = audit(make_pipeline(SelectKBest(k=5), search), X, y, groups=runs, cv=GroupKFold(3))
    assert table["n_folds"].tolist() == [10, 10, 3, 3]
    np.testing.assert_allclose(table["score"], audit(PIPELINE, X, y, groups=runs)["score"])


def test_steps_get_the_training_groups():
    seen = []

    class Spy(SelectKBest):
        def fit(self, X, y, groups=None):
            seen.append(None if groups is None else set(groups))
            return super().fit(X, y)

    audit(make_pipeline(make_pipeline(Spy()), LDA()), X, y, groups=runs, cv=3)
    assert seen == [None] * 4 + [{1, 2}, {0, 2}, {0, 1}]
    audit(make_pipeline(Spy(), LDA()), X, y, groups=runs > 0, cv=3)
    assert seen[-2:] == [None, None]


@pytest.mark.parametrize(
    "pipeline, groups, message",
    [
        (LDA(), None, "Pipeline"),
        (PIPELINE, np.zeros(60), "only one group"),
        (PIPELINE, runs[:5], "one entry a trial"),
        (PIPELINE, y, "no trial of class"),
    ],
)
def test_mistakes_are_named(pipeline, groups, message):
    with pytest.raises(ValueError, match=message):
        audit(pipeline, X, y, groups=groups)


def test_chance_and_p_are_scikit_learns_on_the_same_permutations(monkeypatch):
    rng, runs = np.random.default_rng(0), np.arange(48) // 16
    X, y = rng.standard_normal((48, 30)), np.arange(48) % 2
    X[:, 0] += 0.8 * y
    model = make_pipeline(SelectKBest(k=3), LDA())
    _, null, p = permutation_test_score(
        model, X, y, groups=runs, cv=LeaveOneGroupOut(), n_permutations=30, random_state=0
    )
    theirs = np.random.RandomState(0)
    monkeypatch.setattr(_audit, "permute_in_groups", lambda y, *_: _shuffle(y, runs, theirs))
    table = audit(model, X, y, groups=runs, cv=3, n_permutations=30)
    assert table[["chance", "p"]].iloc[-1].tolist() == pytest.approx([null.mean(), p])
    pd.testing.assert_frame_equal(table.iloc[:, :-2], audit(model, X, y, groups=runs, cv=3))


def windows_of_noise(rng):
    """Three near copies of each of 16 trials, in two runs that differ in offset and in balance."""
    runs, trials = np.arange(48) // 24, np.arange(48) // 3
    y = np.concatenate([rng.permutation(np.arange(8) < n) for n in (3, 5)])[trials]
    X = rng.standard_normal((16, 12))[trials] + 0.1 * rng.standard_normal((48, 12)) + runs[:, None]
    return X, y, {"trial": trials, "run": runs}


def test_p_is_uniform_on_noise_even_where_the_score_leaks():
    rng = np.random.default_rng(0)
    model = make_pipeline(SelectKBest(welch_t_scores, k=4), CanonicalDiscriminant())

    def closeness(model, X, y):  # with no ties, and without scikit-learn's slow checks
        return model.predict_proba(X)[np.arange(len(y)), y.astype(int)].mean()

    tables = []
    for _ in range(40):
        X, y, groups = windows_of_noise(rng)
        tables.append(audit(model, X, y, groups=groups, cv=2, scoring=closeness, n_permutations=4))
    p = np.array([table["p"] for table in tables])
    for row in p.T:
        counts = np.bincount(np.round(5 * row).astype(int), minlength=6)[1:]
        assert stats.chisquare(counts).pvalue > 0.002
    assert abs(p.mean() - 0.6) < 0.1
    chance = np.mean([table["chance"] for table in tables], axis=0)
    assert chance[0] > 0.65 and chance[-1] < 0.55
