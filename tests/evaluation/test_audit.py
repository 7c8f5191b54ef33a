import numpy as np
import pandas as pd
import pytest
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA
from sklearn.feature_selection import SelectKBest
from sklearn.model_selection import (
    GridSearchCV,
    GroupKFold,
    KFold,
    LeaveOneGroupOut,
    cross_val_score,
)
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from bcikit.evaluation import audit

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
