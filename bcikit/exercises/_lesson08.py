"""Answers for notebook 08."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from sklearn.linear_model import LogisticRegression

from .._validation import Array, Rng
from ..features._csp import mean_products
from ._exercise import (
    LEAK,
    Changed,
    Exercise,
    HeldOut,
    Inputs,
    agree,
    any_names,
)


def _score_table(rng: Rng) -> Inputs:
    people = [f"S{n}" for n in rng.permutation(30)]
    table = pd.DataFrame(rng.random((30, 7)), people, [f"method {k}" for k in "ABCDEFG"])
    return table, rng.choice(people, 5, replace=False), rng.choice(table.columns)


def _leads(scores: pd.DataFrame, people: Any, rival: str, everyone: bool = False) -> Inputs:
    winner = scores.loc[people].mean().idxmax()
    leads = scores[winner] - scores[rival]
    return winner, leads[people].mean(), (leads if everyone else leads.drop(people)).mean()


def _covariances(n: int, rng: Rng, y: Any = 0) -> Array:
    sources = rng.standard_normal((n, 4, 12))
    sources[:, 0] *= 1 + 0.4 * np.reshape(y, (-1, 1))
    return mean_products(rng.standard_normal((4, 4)) @ sources)


def tangent(covariances: Array, reference: Array, weight: float = 2**0.5) -> Array:
    from pyriemann.geometry.base import invsqrtm, logm  # slow to import

    root = invsqrtm(reference)
    logs = logm(root @ covariances @ root)
    rows, columns = np.triu_indices(len(reference))
    return logs[:, rows, columns] * np.where(rows == columns, 1, weight)


def _same_distances(got: Any, expected: Array) -> bool:
    """The entries may come in any order."""
    return np.shape(got) == expected.shape and agree(
        np.inner(got, got), np.inner(expected, expected)
    )


def two_sets(rng: Rng) -> Inputs:
    y = rng.permutation(70) % 2
    X = _covariances(70, rng, y)
    return X[:30], any_names(y, rng)[:30], X[30:]


def other_test_matrices(*inputs: Any) -> Changed:
    *given, X_test = inputs
    return (*given, 9 * X_test[::-1, ::-1, ::-1]), 1


def _tangent_decoder(X: Array, y: Array, X_test: Array, mistake: str = "") -> Array:
    reference = np.eye(X.shape[1]) if mistake == "no reference" else X.mean(axis=0)
    if mistake == "test reference":
        reference = X_test.mean(axis=0)
    model = LogisticRegression().fit(tangent(X, reference), y)
    if mistake == "two references":
        reference = X_test.mean(axis=0)
    return model.predict(tangent(X_test, reference))


def _successes(gains: Array, n_people: int, rng: Rng, level: float = 0.025) -> float:
    studies = rng.choice(gains, (2000, n_people))
    return np.mean(stats.ttest_1samp(studies.T, 0, alternative="greater").pvalue < level)


EXERCISES = {
    "lead_elsewhere": Exercise(
        _score_table,
        _leads,
        {
            "the people who chose the winner must not count in the second lead.": partial(
                _leads, everyone=True
            ),
            "a lead is the winner's score minus the rival's, and not the reverse.": lambda *given: (
                _leads(*given)[0],
                *np.negative(_leads(*given)[1:]),
            ),
        },
        "the winner is chosen on the given people, and stays the same for the others.",
    ),
    "tangent_vectors": Exercise(
        lambda rng: (_covariances(5, rng), _covariances(1, rng)[0]),
        tangent,
        {
            "your vectors are too short. Each entry above the diagonal stands for two entries of "
            "the matrix.": partial(tangent, weight=1),
            "your vectors are too long. It is the squares of the entries that add up.": partial(
                tangent, weight=2
            ),
            "the reference plays no part.": lambda X, reference: tangent(X, np.eye(4)),
        },
        "the reference gets the power −1/2 on both sides, and all functions act on eigenvalues.",
        same=_same_distances,
    ),
    "share_of_successes": Exercise(
        lambda rng: (
            rng.normal(rng.uniform(-0.07, 0.07), 0.1, 60),
            int(rng.integers(8, 50)),
            rng,
        ),
        _successes,
        {
            "a positive mean is not enough. The whole interval must lie above zero.": partial(
                _successes, level=0.5
            ),
            "your intervals are too narrow. Leave 2.5% on each side.": partial(
                _successes, level=0.05
            ),
        },
        "each study has its own standard error, and the multiple comes from the t distribution.",
        same=partial(agree, tolerance=0.06),
    ),
    "tangent_decoder": Exercise(
        two_sets,
        _tangent_decoder,
        {
            LEAK + "the test trials' own mean is not known until all of them are recorded. Use "
            "the training trials' mean for both.": partial(
                _tangent_decoder, mistake="two references"
            ),
            LEAK + "the reference must come from the training trials.": partial(
                _tangent_decoder, mistake="test reference"
            ),
            "the reference should be the mean of the training matrices.": partial(
                _tangent_decoder, mistake="no reference"
            ),
        },
        "the training and the test trials need the same reference.",
        same=np.array_equal,
        held_out=HeldOut(other_test_matrices),
    ),
}
