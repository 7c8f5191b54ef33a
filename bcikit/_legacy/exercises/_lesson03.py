"""Answers for exercises that only earlier editions of notebook 03 have."""

from functools import partial
from typing import Any

import numpy as np
from scipy import stats
from sklearn.base import clone
from sklearn.model_selection import StratifiedKFold
from sklearn.neighbors import KNeighborsClassifier

from ..._validation import Array
from ...exercises import _lesson03
from ...exercises._exercise import (
    LEAK,
    Exercise,
    HeldOut,
    Inputs,
    replaced,
    same_mask,
)
from ...exercises._lesson03 import _nested, _rank, _three_classes


def _two_samples(rng: np.random.Generator) -> tuple[Array, Array]:
    return rng.normal(0, 1, (9, 6)), rng.normal(0, 3, (14, 6))


def _mixed(rng: np.random.Generator) -> tuple[Array]:
    return (rng.standard_normal((20, 5)) @ rng.standard_normal((5, 5)),)


def _windows(rng: np.random.Generator) -> tuple[Array, Array]:
    return rng.permutation(np.repeat(np.arange(8), 5)), rng.choice(8, 2, replace=False)


def _with_folds(rng: np.random.Generator) -> Inputs:
    (X, y), seed = _three_classes(rng), int(rng.integers(1000))
    folds = list(StratifiedKFold(2 + seed % 3, shuffle=True, random_state=seed).split(X, y))
    return X, y, folds, KNeighborsClassifier(int(rng.integers(1, 9))), int(rng.integers(3, 9))


def _plain_accuracy(X: Array, y: Array, folds: Any, classifier: Any, k: int) -> float:
    scores = []
    for train, test in folds:
        best = X[:, _rank(X[train], y[train])[:k]]
        predicted = clone(classifier).fit(best[train], y[train]).predict(best[test])
        scores.append(np.mean(predicted == y[test]))
    return float(np.mean(scores))


def _one_fold(X: Array, y: Array, folds: Any, *others: Any) -> tuple[Inputs, int]:
    return (replaced(X, folds[-1][1]), y, folds, *others), len(folds)


EXERCISES = {
    "welch_t": Exercise(
        _two_samples,
        lambda A, B: np.abs(stats.ttest_ind(A, B, equal_var=False).statistic),
        {
            "take the absolute value.": lambda A, B: stats.ttest_ind(A, B, equal_var=False)[0],
            "keep the two variances apart.": lambda A, B: np.abs(stats.ttest_ind(A, B).statistic),
            "use var(ddof=1).": lambda A, B: (
                np.abs(A.mean(0) - B.mean(0)) / np.sqrt(A.var(0) / len(A) + B.var(0) / len(B))
            ),
        },
        "the two classes differ in size, so each needs its own n.",
    ),
    "correlation_sum": Exercise(
        _mixed,
        lambda X: np.corrcoef(X.T).sum(axis=1),
        {
            "np.corrcoef correlates rows; transpose X.": lambda X: np.corrcoef(X).sum(axis=1),
            "the paper keeps the signs.": lambda X: np.abs(np.corrcoef(X.T)).sum(axis=1),
            "use correlations, not covariances.": lambda X: np.cov(X.T).sum(axis=1),
            "count each feature's 1 with itself too.": lambda X: np.corrcoef(X.T).sum(axis=1) - 1,
        },
        "you need the correlations between features, which are the columns.",
    ),
    "training_rows": Exercise(
        _windows,
        lambda trials, held_out: ~np.isin(trials, held_out),
        {
            "those are the test rows.": np.isin,
            "0 and 1 would be taken for row numbers; return True and False.": lambda *both: (
                1 - np.isin(*both)
            ),
            "held_out holds trial numbers, not row numbers.": lambda trials, held_out: (
                ~np.isin(np.arange(len(trials)), held_out)
            ),
        },
        "return one True or False for each window; np.isin will help.",
        same=same_mask,
    ),
    "nested_score": Exercise(
        _with_folds,
        _nested,
        {
            f"{LEAK}the ranking has seen the test rows.": partial(_nested, mistake="leak"),
            "that is the plain accuracy, which rewards naming the largest class.": _plain_accuracy,
        },
        "each fold needs its own ranking, the given k and the given classifier.",
        n_tries=4,
        held_out=HeldOut(_one_fold),
    ),
}
# The lab's earlier name. Its prompt allowed any shuffled folds.
EXERCISES["false_triumph"] = _lesson03.EXERCISES["scores_on_false_labels"]._replace(
    judge=partial(_lesson03._judge_triumph, leeway=0.1)
)
