"""Answers for notebook 10."""

from functools import partial
from typing import Any

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression

from .._folds import Fold
from .._validation import Array, Rng
from ._exercise import (
    LEAK,
    Attempts,
    Exercise,
    Function,
    HeldOut,
    Hint,
    Inputs,
    agree,
)
from ._lesson08 import other_test_matrices, tangent, two_sets

_SEES_THE_TEST = (
    f"{LEAK}the alignment depends on the test trials. In use, those arrive one by one. Take the "
    "mean from the calibration trials alone."
)


def _people(rng: Rng) -> Inputs:
    numbers = rng.choice(99, rng.integers(9, 14), replace=False)
    return rng.permutation(np.repeat(numbers, 6)), int(rng.integers(2, 5))


def _folds(subjects: Array, n_folds: int) -> list[Fold]:
    people = np.unique(subjects)
    rows = np.arange(len(subjects))
    masks = [np.isin(subjects, people[first::n_folds]) for first in range(n_folds)]
    return [(rows[~held_out], rows[held_out]) for held_out in masks]


def _judge_folds(attempts: Attempts) -> Hint:
    for folds, (subjects, n_folds) in attempts:
        if len(folds) != n_folds:
            return f"you return {len(folds)} folds, where n_folds is {n_folds}."
        rows = np.arange(len(subjects))
        for train, test in folds:
            if set(subjects[train]) & set(subjects[test]):
                return f"{LEAK}one person's trials are on both sides of a split."
            if len(rows[train]) + len(rows[test]) != len(rows):
                return "each fold should train on all the people whom it does not test."
        if sorted(np.concatenate([rows[test] for _, test in folds])) != rows.tolist():
            return "every trial should be tested exactly once."
        if np.ptp([len(set(subjects[test])) for _, test in folds]) > 1:
            return "the folds' numbers of test people should differ by at most one."
    return None


def _powers(rng: Rng) -> Inputs:
    X = rng.normal(rng.normal(0, 5, 4), 1 + 3 * rng.random(4), (20, 4))
    return X[:12], X[12:]


def _standardise(calibration: Array, test: Array, ddof: int = 0, axis: int | None = 0) -> Inputs:
    mean = calibration.mean(axis)
    spread = calibration.std(axis, ddof=ddof)
    return (calibration - mean) / spread, (test - mean) / spread


def _recentre(calibration: Array, test: Array, power: float = -0.5) -> Inputs:
    from pyriemann.geometry.base import powm  # slow to import

    root = powm(calibration.mean(axis=0), power)
    return root @ calibration @ root, root @ test @ root


def _ignores_the_test(function: Function, inputs: Inputs) -> Hint:
    """Changing the last test trial must change no other trial's result."""
    calibration, test = inputs
    changed = np.concatenate([test[:-1], 5 * test[-1:]])
    before, after = (np.concatenate(function(calibration, each))[:-1] for each in (test, changed))
    return None if agree(after, before) else _SEES_THE_TEST


def _with_a_pooled_model(rng: Rng) -> Inputs:
    """It is of another kind than the own model must be, so that a clone of it shows."""
    others, labels, _ = two_sets(rng)
    X, y, X_test = two_sets(rng)
    y = np.unique(labels)[np.unique(y, return_inverse=True)[1]]
    return (
        LinearDiscriminantAnalysis().fit(tangent(others, others.mean(axis=0)), labels),
        X,
        y,
        X_test,
    )


def _combined(pooled: Any, X: Array, y: Array, X_test: Array, mistake: str = "") -> Array:
    F = tangent(X, X.mean(axis=0))
    F_test = tangent(X_test, (X_test if mistake == "leak" else X).mean(axis=0))
    output = LogisticRegression().fit(F, y).decision_function(F_test)
    if mistake != "own only":
        output += pooled.decision_function(F_test)
    return pooled.classes_[(output > 0).astype(int)]


EXERCISES = {
    "people_folds": Exercise(
        _people,
        _folds,
        {},
        "it is a list with one pair (training rows, test rows) for each fold.",
        judge=_judge_folds,
    ),
    "standardise": Exercise(
        _powers,
        _standardise,
        {
            "each feature needs a mean and a standard deviation of its own.": partial(
                _standardise, axis=None
            ),
            "the test trials are unchanged. Compute the mean and the standard deviation first, and "
            "then apply them to both arrays.": lambda c, test: (_standardise(c, test)[0], test),
        },
        "take the calibration trials' mean and standard deviation (not variance) for both arrays.",
        also=[partial(_standardise, ddof=1)],
        probe=partial(_ignores_the_test, inputs=_powers(np.random.default_rng(0))),
    ),
    "recentre": Exercise(
        lambda rng: two_sets(rng)[::2],
        _recentre,
        {
            "the mean is divided out on both sides, so each side takes only its root.": partial(
                _recentre, power=-1
            ),
        },
        "the ordinary mean of the recentred calibration trials should be the identity matrix.",
        probe=partial(_ignores_the_test, inputs=two_sets(np.random.default_rng(0))[::2]),
    ),
    "combined_decoder": Exercise(
        _with_a_pooled_model,
        _combined,
        {
            _SEES_THE_TEST: partial(_combined, mistake="leak"),
            "what the pooled model has learnt plays no part. Do not train it again.": partial(
                _combined, mistake="own only"
            ),
        },
        "add the log odds of pooled and of a new LogisticRegression() with its default settings. "
        "A positive sum means pooled.classes_[1].",
        same=np.array_equal,
        held_out=HeldOut(other_test_matrices),
    ),
}
