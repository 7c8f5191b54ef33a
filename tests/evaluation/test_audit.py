import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.base import BaseEstimator
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.feature_selection import SelectKBest
from sklearn.metrics import f1_score, roc_auc_score
from sklearn.model_selection import (
    GridSearchCV,
    GroupKFold,
    KFold,
    LeaveOneGroupOut,
    LeaveOneOut,
    cross_val_predict,
    cross_val_score,
    permutation_test_score,
)
from sklearn.model_selection._validation import _shuffle
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import Pipeline, make_pipeline

from bcikit.discriminant import CanonicalDiscriminant
from bcikit.evaluation import _audit, audit
from bcikit.features import LogVariance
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


def patients_and_controls():
    person = np.arange(120) // 15
    X = np.random.default_rng(0).standard_normal((120, 40)) + 0.8 * (person % 2)[:, None]
    return make_pipeline(SelectKBest(k=5), GaussianNB()), X, person % 2, person


@pytest.mark.parametrize(
    "scoring, metric, method",
    [("f1", f1_score, "predict"), ("roc_auc", roc_auc_score, "predict_proba")],
)
def test_folds_with_one_class_are_scored_together(scoring, metric, method):
    pipeline, X, y, person = patients_and_controls()
    for cv, groups in ((LeaveOneGroupOut(), person), (LeaveOneOut(), None)):
        said = cross_val_predict(pipeline, X, y, groups=groups, cv=cv, method=method)
        honest = audit(pipeline, X, y, groups=groups, cv=cv, scoring=scoring)["score"].iloc[-1]
        assert honest == pytest.approx(metric(y, said if said.ndim == 1 else said[:, 1]))


def test_labels_in_a_column_or_with_decimals():
    pipeline, X, y, _ = patients_and_controls()
    for labels in (y[:, None], np.array([7.5, 8.57])[y]):
        assert audit(pipeline, X, labels).equals(audit(pipeline, X, y))


def test_a_search_around_the_pipeline_is_nested():
    pipeline, X, y, person = patients_and_controls()
    search, runs = GridSearchCV(pipeline, {"selectkbest__k": [2, 9]}, cv=2), person // 2
    expected = cross_val_score(search, X, y, groups=runs, cv=LeaveOneGroupOut()).mean()
    assert audit(search, X, y, groups=runs, cv=4)["score"].iloc[-1] == pytest.approx(expected)


class Doubler(BaseEstimator):
    def fit_resample(self, X, y):
        return np.vstack([X, X]), np.append(y, y)

    fit = fit_resample


class Resampling(Pipeline):
    """Like imbalanced-learn's: a sampler works during the fit, and is skipped afterwards."""

    def fit(self, X, y):
        for _, step in self.steps[:-1]:
            X, y = (
                step.fit_resample(X, y)
                if isinstance(step, Doubler)
                else (step.fit_transform(X, y), y)
            )
        self.steps[-1][1].fit(X, y)
        return self

    def predict(self, X):
        return Pipeline([s for s in self.steps if not isinstance(s[1], Doubler)]).predict(X)


def test_a_sampler_stays_inside_the_folds():
    pipeline, X, y, _ = patients_and_controls()
    doubled = Resampling([pipeline.steps[0], ("twice", Doubler()), pipeline.steps[1]])
    np.testing.assert_allclose(audit(doubled, X, y)["score"], audit(pipeline, X, y)["score"])


def test_swapped_axes_get_a_warning():
    X, y = np.random.default_rng(0).standard_normal((20, 500, 3)), np.arange(20) % 2
    with pytest.warns(UserWarning, match="axes look swapped"):
        audit(make_pipeline(LogVariance(), GaussianNB()), X, y, cv=2)
