"""Answers for notebook 03."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis
from sklearn.metrics import balanced_accuracy_score
from sklearn.model_selection import KFold, LeaveOneGroupOut
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from .._validation import Array, Rng
from ..evaluation._permute import permute_labels
from ..selection import welch_t_scores
from ._exercise import (
    Attempts,
    Changed,
    Exercise,
    Function,
    HeldOut,
    Hint,
    Inputs,
    Labelled,
    any_names,
    replaced,
    up_to_scale,
)
from ._lesson01 import EXERCISES as FIRST_LESSON


def _three_classes(rng: Rng) -> Labelled:
    y = rng.permutation(np.repeat([0, 1, 2], [14, 31, 15]))
    return rng.standard_normal((60, 55)) + rng.normal(0, 0.3, (3, 55))[y], any_names(y, rng)


def _rank(X: Array, y: Array) -> Array:
    return np.argsort(-welch_t_scores(X, y))


def _nested(X: Array, y: Array, folds: Any, classifier: Any, k: int, mistake: str = "") -> float:
    scores = []
    for train, test in folds:
        seen = slice(None) if mistake == "leak" else train
        best = X[:, _rank(X[seen], y[seen])[:k]]
        predicted = clone(classifier).fit(best[train], y[train]).predict(best[test])
        scores.append(balanced_accuracy_score(y[test], predicted))
    return float(np.mean(scores))


def _near_copies(rng: Rng) -> Inputs:
    trials = np.repeat(np.arange(36), rng.integers(13, 16, 36))
    X = rng.standard_normal((36, 70))[trials] + 1.5 * rng.standard_normal((len(trials), 70))
    y = any_names(rng.permutation(36) % 3, rng)[trials]
    return X, y, trials, rng.permutation(3)[trials // 12], rng


def _one_run(X: Array, y: Array, trials: Array, runs: Array, rng: Any) -> Changed:
    """The shuffled folds are meant to leak, so a single fit without this run is enough."""
    return (replaced(X, runs == runs[0]), y, trials, runs, rng), 1000


def _qda_on(X: Array, y: Array, runs: Array | None) -> float:
    qda = make_pipeline(StandardScaler(), QuadraticDiscriminantAnalysis(reg_param=0.01))
    splitter = KFold(5, shuffle=True, random_state=0) if runs is None else LeaveOneGroupOut()
    return _nested(X, y, splitter.split(X, y, runs), qda, 50)


def _triumph(X: Array, y: Array, trials: Array, runs: Array, rng: Rng) -> Inputs:
    false = permute_labels(y, rng, runs, trials)
    return false, _qda_on(X, false, None), _qda_on(X, false, runs)


def _judge_triumph(attempts: Attempts, leeway: float = 0.005) -> Hint:
    for (false, shuffled, honest), (X, y, trials, runs, _) in attempts:
        false = np.asarray(false)
        _, first, trial = np.unique(trials, True, True)
        if false.shape != y.shape or (false != false[first][trial]).any():
            return "all windows of a trial must get the same false label."
        if sorted(false[first]) != sorted(y[first]) or np.mean(false == y) > 0.8:
            return "the false labels should be the trials' own labels, dealt out again at random."
        if not abs(shuffled - _qda_on(X, false, None)) < leeway:
            return "the first score is not that of QDA on your false labels, with the given folds."
        if not abs(honest - _qda_on(X, false, runs)) < 0.005:
            return (
                "the second score is not that of QDA on your false labels, with whole runs held "
                "out."
            )
    return None


def _to_tune(rng: Rng) -> Inputs:
    y = np.concatenate([rng.permutation(20) % 2 for _ in range(5)])
    X = rng.standard_normal((100, 30)) + np.outer(y, 0.7 * (np.arange(30) < rng.integers(2, 15)))
    sizes = np.sort(rng.choice(np.arange(1, 30), 4, replace=False)).tolist()
    classifier = KNeighborsClassifier(int(rng.choice([1, 3, 5])))
    labels = rng.choice(["left", "right", "feet"], 2, replace=False)[y]
    return X[:40], labels[:40], X[40:], sizes, classifier


def _tuned(
    X: Array, y: Array, X_test: Array, sizes: list[int], classifier: Any, mistake: str = ""
) -> Array:
    folds = list(KFold(2).split(X))
    scores = [_nested(X, y, folds, classifier, k, mistake) for k in sizes]
    k = sizes[np.argmin(scores) if mistake == "worst" else np.argmax(scores)]
    rows = folds[-1][0] if mistake == "no refit" else slice(None)
    best = _rank(X[rows], y[rows])[:k]
    return clone(classifier).fit(X[rows][:, best], y[rows]).predict(X_test[:, best])


def _two_rankings(rng: Rng) -> Inputs:
    n = int(rng.integers(6, 12))
    rows = {"subject": np.tile(np.arange(n), 2), "ranking": np.repeat(["t", "random"], n)}
    return (pd.DataFrame(rows | {"score": rng.random(2 * n)}).sample(frac=1, random_state=rng),)


def _on_pairs(function: Function, table: pd.DataFrame, order: str = "subject") -> Inputs:
    """Give each person's two scores to an answer, or to a mistake, of notebook 01's exercise."""
    scores = table.sort_values(order, kind="stable").set_index("ranking")["score"]
    return function(scores["t"].to_numpy(), scores["random"].to_numpy())


_GAIN = FIRST_LESSON["mean_gain"]
EXERCISES = {
    "lead_of_t": Exercise(
        _two_rankings,
        partial(_on_pairs, _GAIN.answer),
        {
            "the rows are in no order. Pair each person's two scores.": partial(
                _on_pairs, _GAIN.answer, order="ranking"
            ),
            **{
                hint.replace("a minus b", "t minus random").replace("a and b", "both rankings"): (
                    partial(_on_pairs, mistake)
                )
                for hint, mistake in _GAIN.mistakes.items()
            },
        },
        "the standard error divides by the root of the number of people, which is half the rows.",
    ),
    "tuned_decoder": Exercise(
        _to_tune,
        _tuned,
        {
            "your inner folds use a ranking of all the training trials, so each k is scored on "
            "trials that chose its features. nested_score ranks inside each fold.": partial(
                _tuned, mistake="leak"
            ),
            "you take the size with the lowest score.": partial(_tuned, mistake="worst"),
            "your last classifier has seen only half of the training trials.": partial(
                _tuned, mistake="no refit"
            ),
        },
        "print your k. It should be the first size with the best score on KFold(2)'s folds.",
        same=np.array_equal,
        held_out=HeldOut(lambda X, y, X_test, *rest: ((X, y, replaced(X_test), *rest), 1)),
    ),
    "amplitudes": Exercise(
        lambda rng: (rng.standard_normal((3, rng.choice([128, 160]))),),
        lambda window: np.abs(np.fft.rfft(window))[:, 1:41],
        {
            "index 0 is 0 Hz; start at 1.": lambda window: np.abs(np.fft.rfft(window))[:, :40],
            "that is the power; do not square.": lambda w: np.abs(np.fft.rfft(w))[:, 1:41] ** 2,
            "your result is complex. Take its absolute value.": lambda w: np.fft.rfft(w)[:, 1:41],
            "take np.abs, not the real part.": lambda window: np.fft.rfft(window).real[:, 1:41],
        },
        "look at the shape of the transform: its first column is 0 Hz.",
        same=up_to_scale(None),
    ),
    "rank_by_t": Exercise(
        _three_classes,
        _rank,
        {
            "the best feature comes first, and a large t is good.": lambda X, y: _rank(X, y)[::-1],
            "those are the scores; return the column numbers in their order.": welch_t_scores,
            "there are three classes here, and so three pairs.": lambda X, y: _rank(
                X[y != max(y)], y[y != max(y)]
            ),
        },
        "check the absolute value, and that each variance is divided by its own n.",
    ),
    "scores_on_false_labels": Exercise(
        _near_copies,
        _triumph,
        {},
        "it has three parts: a label for each window, and two scores.",
        judge=_judge_triumph,
        n_tries=2,
        held_out=HeldOut(
            _one_run,
            hint="for the second score, windows of the test run still take part in the training.",
        ),
    ),
}
