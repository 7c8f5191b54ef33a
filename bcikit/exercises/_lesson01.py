"""Answers for notebook 01."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from sklearn.model_selection import LeaveOneGroupOut, cross_val_predict
from sklearn.neighbors import KNeighborsClassifier
from sklearn.utils import Bunch

from .._validation import Array, Rng
from ..discriminant import CanonicalDiscriminant
from ..evaluation import score_people
from ..evaluation._permute import permute_labels
from ._exercise import (
    LEAK,
    Attempts,
    Changed,
    Exercise,
    HeldOut,
    Hint,
    Inputs,
    Labelled,
    agree,
    any_names,
    fold_accuracy,
    one_run,
    replaced,
)


def two_classes(rng: Rng) -> Labelled:
    y = rng.permutation(np.arange(25) < 10).astype(int)
    return rng.normal(1, rng.uniform(0.5, 3, 12), (25, 12)) * (1 + y[:, None]) - 2 * y[:, None], y


def _gap(X: Array, y: Array) -> Array:
    return X[y == 1].mean(axis=0) - X[y == 0].mean(axis=0)


def _class_gap(X: Array, y: Array) -> Array:
    return np.abs(_gap(X, y)) / X.std(axis=0)


def _unequal_runs(rng: Rng) -> Inputs:
    """The runs come in any order, and their trials need not lie together."""
    runs = np.repeat(rng.permutation(3), rng.integers(9, 15, 3))
    runs = rng.permutation(runs) if rng.random() < 0.3 else runs
    y = (rng.random(len(runs)) < np.array([0.3, 0.5, 0.75])[runs]).astype(int)
    return any_names(y, rng), any_names(runs, rng), rng


def _judge_false_labels(attempts: Attempts) -> Hint:
    moved = []
    for false, (y, runs, _) in attempts:
        if np.shape(false) != y.shape or sorted(zip(runs, false)) != sorted(zip(runs, y)):
            return (
                "each run must keep its own labels. Write a run's shuffled labels back to that "
                "run's rows, which need not lie together."
            )
        moved.append([(np.asarray(false) != y)[runs == run].any() for run in np.unique(runs)[:3]])
    if np.any(moved, axis=0).all() and np.any(moved, axis=1).all():
        return None
    return "some run's labels never move. Take the runs' names from np.unique(runs)."


def _noisy_runs(rng: Rng) -> Inputs:
    runs = np.repeat(rng.permutation(3) + rng.integers(2), rng.permutation([10, 12, 14]))
    y = permute_labels(np.arange(36) % 2, rng, runs)
    X = rng.standard_normal((36, 150)) + np.outer(y, np.arange(150) < 2)
    return X, y, runs, [y, *(permute_labels(y, rng, runs) for _ in range(rng.integers(6, 10)))]


def _honest_test(
    X: Array, y: Array, runs: Array, false: Sequence[Array], leak: str = ""
) -> tuple[float, Array, float]:
    def score(labels: Array) -> float:
        accuracies = []
        for train, test in LeaveOneGroupOut().split(X, labels, runs):
            seen = slice(None) if leak == "all runs" else train
            gaps = _class_gap(X[seen], (y if leak == "true labels" else labels)[seen])
            best = X[:, np.argsort(-gaps)[:10]]
            accuracies.append(fold_accuracy(CanonicalDiscriminant(), best, labels, train, test))
        return float(np.mean(accuracies))

    true = score(y)
    null = np.array([score(labels) for labels in false])
    p = float(np.mean(np.append(null, true) >= true - 1e-9))
    return true, null, p


def _same_test(got: Any, expected: tuple[float, Array, float]) -> bool:
    # Round-off may turn a tie either way, but scores that are exactly equal must count.
    least = (1 + np.sum(np.asarray(got[1]) >= got[0])) / (1 + len(expected[1]))
    return (
        len(got) == 3
        and agree(got[:2], expected[:2])
        and least - 1e-9 <= got[2] <= expected[2] + 1e-9
    )


def _misleading(y: Array, rng: Rng) -> Array:
    a, b, jitter = rng.standard_normal((3, len(y)))
    return np.column_stack([a + 1.5 * y, a + 1.5 * y + 0.1 * jitter, b + 1.3 * y])


def _judge_misleading(attempts: Attempts) -> Hint:
    for result, (y, _) in attempts:
        X = np.asarray(result)
        if X.shape != (len(y), 3):
            return f"X has shape {X.shape}, where {(len(y), 3)} was expected."
        gaps = _class_gap(X, y)
        if not np.all(gaps[:2] > gaps[2]):
            return (
                "columns 0 and 1 must each have a larger class_gap than column 2. "
                f"Yours are {gaps.round(2).tolist()}."
            )
        ranked, other = (
            CanonicalDiscriminant().fit(X[:, c], y).score(X[:, c], y) for c in ([0, 1], [0, 2])
        )
        if other < ranked + 0.03:
            return (
                "columns 0 and 2 together must be at least 0.03 more accurate than columns 0 "
                f"and 1. Yours have {other:.2f} and {ranked:.2f}."
            )
    return None


def _some_people(rng: Rng) -> Inputs:
    """Each person has a signal of their own, and the trials come in any order."""
    people, runs = np.divmod(np.arange(135) // 15, 3)
    y = rng.permutation(135) % 2
    X = rng.standard_normal((135, 6)) + y[:, None] * rng.normal(0, 0.6, (3, 6))[people]
    order = rng.permutation(135)
    model = KNeighborsClassifier(int(rng.choice([1, 3, 5, 7])))
    subjects = rng.choice(99, 3, replace=False)[people]
    return model, X[order], any_names(y, rng)[order], subjects[order], any_names(runs, rng)[order]


def _each_person(model: Any, X: Array, y: Array, subjects: Array, runs: Array) -> Array:
    return score_people(model, X, Bunch(y=y, subjects=subjects, runs=runs)).to_numpy()


def _pooled(model: Any, X: Array, y: Array, subjects: Array, runs: Array) -> Array:
    predicted = cross_val_predict(model, X, y, groups=runs, cv=LeaveOneGroupOut())
    return pd.Series(predicted == y).groupby(subjects).mean().to_numpy()


def _last_runs(model: Any, X: Array, y: Array, subjects: Array, runs: Array) -> Changed:
    return (model, replaced(X, runs == max(runs)), y, subjects, runs), 3


def _two_scores(rng: Rng) -> Inputs:
    b = rng.random(rng.integers(5, 12))
    return b + rng.normal(0.1, 0.1, len(b)), b


def _interval(gain: float, error: float, n: int, quantile: float = 0.975) -> Inputs:
    reach = stats.t.ppf(quantile, n - 1) * error
    return gain, gain - reach, gain + reach


def _mean_gain(a: Array, b: Array, ddof: int = 1, quantile: float = 0.975) -> Inputs:
    gains = np.asarray(a) - np.asarray(b)
    return _interval(gains.mean(), stats.sem(gains, ddof=ddof), len(gains), quantile)


EXERCISES = {
    "score_each_person": Exercise(
        _some_people,
        _each_person,
        {
            "the people should come in the order of their numbers.": lambda *inputs: pd.Series(
                _each_person(*inputs), np.unique(inputs[3])
            )[pd.unique(inputs[3])],
            "each person's decoder must be trained on their own trials alone.": _pooled,
        },
        "train model, and no other classifier, on each person's own two other runs.",
        n_tries=3,
        held_out=HeldOut(
            _last_runs,
            hint="trials of the test run, this person's or other people's, are among the training "
            "trials. Hold out whole runs, and train on each person's own trials alone.",
        ),
    ),
    "mean_gain": Exercise(
        _two_scores,
        _mean_gain,
        {
            "the gain is a minus b.": lambda a, b: _mean_gain(b, a),
            "take the standard deviation with ddof=1.": partial(_mean_gain, ddof=0),
            "1.96 is right only for very many people. Use the t distribution.": lambda a, b: (
                np.mean(a - b) + np.array([0, -1.96, 1.96]) * stats.sem(a - b)
            ),
            "leave 2.5% on each side.": partial(_mean_gain, quantile=0.95),
            "a and b hold the same people, so take each person's difference first.": lambda a, b: (
                _interval(np.mean(a - b), np.hypot(stats.sem(a), stats.sem(b)), len(a))
            ),
        },
        "use the standard error of the differences, and the exact multiple for n people.",
    ),
    "misleading_features": Exercise(
        lambda rng: (rng.permutation(int(rng.integers(20_000, 21_000))) % 2, rng),
        _misleading,
        {},
        "it is an array with three columns.",
        judge=_judge_misleading,
        n_tries=2,
    ),
    "class_gap": Exercise(
        two_classes,
        _class_gap,
        {
            "a negative gap is as useful as a positive one.": lambda X, y: _gap(X, y) / X.std(0),
            "divide by each column's standard deviation.": lambda X, y: np.abs(_gap(X, y)),
            "take the standard deviation of each column, with axis=0.": lambda X, y: (
                np.abs(_gap(X, y)) / X.std()
            ),
        },
        "a mask picks one class's rows. The deviation is over all trials, of both classes.",
        also=[lambda X, y: np.abs(_gap(X, y)) / X.std(0, ddof=1)],
    ),
    "false_labels": Exercise(
        _unequal_runs,
        lambda y, runs, rng: permute_labels(y, rng, runs),
        {},
        "it is one label for each trial.",
        judge=_judge_false_labels,
    ),
    "honest_test": Exercise(
        _noisy_runs,
        _honest_test,
        {
            f"{LEAK}the test run still helps to choose the features.": partial(
                _honest_test, leak="all runs"
            ),
            "false labels must go through the whole pipeline, selection included.": partial(
                _honest_test, leak="true labels"
            ),
        },
        "each fold needs its own 10 features and its own LDA. If only p is off, count ties and the "
        "true labelling, as p_value does.",
        same=_same_test,
        n_tries=2,
        held_out=HeldOut(one_run),
    ),
}
