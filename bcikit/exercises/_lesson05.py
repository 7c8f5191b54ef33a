"""Answers for notebook 05."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy import linalg
from sklearn.decomposition import PCA
from sklearn.svm import SVC

from .._validation import Array, Rng
from ._exercise import (
    LEAK,
    Exercise,
    HeldOut,
    Inputs,
    Labelled,
    agree,
    any_names,
    fold_accuracy,
    replaced,
    up_to_scale,
)


def _neighbourhood(rng: Rng) -> Inputs:
    n = rng.integers(2, 5)
    return rng.standard_normal(30), rng.standard_normal((n, 30)), rng.uniform(2, 6, n)


def _trials(rng: Rng, n_channels: int = 5) -> Labelled:
    y = rng.permuted(np.tile([0, 1], (25, 1)), axis=1).ravel()[: rng.integers(45, 50)]
    sources = rng.standard_normal((len(y), n_channels, 40))
    sources[np.arange(len(y)), y] *= 1.35
    X = rng.standard_normal((n_channels, n_channels)) @ sources
    return X - X.mean(axis=2, keepdims=True), any_names(y, rng)


def _csp(X: Array, y: Array) -> Array:
    A, B = (np.mean([trial @ trial.T for trial in X[y == k]], axis=0) for k in np.unique(y))
    return linalg.eigh(A, A + B)[1].T


def _with_a_split(rng: Rng) -> Inputs:
    train, test = np.split(rng.permutation(45), [20])
    return rng.standard_normal((9, 12)), *_trials(rng, 12), train, test


def _pipeline(W: Array, X: Array, y: Array, train: Any, test: Any, mistake: str = "") -> float:
    F = np.log((W @ X).var(axis=2))
    if mistake != "no PCA":
        F = PCA(0.9).fit(F if mistake == "leak" else F[train]).transform(F)
    return fold_accuracy(SVC(kernel="linear"), F, y, train, test)


def _curves(X: Array, y: Array, sizes: Sequence[int], mistake: str = "") -> Array:
    rows = []
    car = np.eye(X.shape[1]) - 1 / X.shape[1]
    test = slice(-15, None)
    for n in sizes:
        W = _csp(X, y) if mistake == "leak" else _csp(X[:n], y[:n])
        pairs = W[:6] if mistake == "one end" else W[[0, 1, 2, -3, -2, -1]]
        rows.append([_pipeline(filters, X, y, slice(n), test) for filters in (car, W, pairs)])
    return np.array(rows)


EXERCISES = {
    "laplacian": Exercise(
        _neighbourhood,
        lambda centre, around, d: centre - np.average(around, axis=0, weights=1 / d),
        {
            "make the weights sum to 1.": lambda centre, around, d: centre - (1 / d) @ around,
            "nearer neighbours weigh more: use 1 / distance.": lambda centre, around, d: (
                centre - np.average(around, axis=0, weights=d)
            ),
            "weight the neighbours by their distances.": lambda centre, around, d: (
                centre - around.mean(axis=0)
            ),
        },
        "if all channels are equal, the result should be zero. There may be 2, 3 or 4 neighbours.",
    ),
    "csp_filters": Exercise(
        _trials,
        _csp,
        {
            "eigh returns one filter a column, and we want one a row.": lambda X, y: _csp(X, y).T,
            "you divide each trial by its total power. That is a well-known variant of CSP, and no "
            "error. But the paper and MNE do not do it, so leave it out here.": lambda X, y: _csp(
                X / np.linalg.norm(X, axis=(1, 2), keepdims=True), y
            ),
            "start with the lowest share for the first class.": lambda X, y: _csp(X, y)[::-1],
        },
        "A and B are each (n_channels, n_channels), and eigh needs both.",
        same=up_to_scale(1, signed=True),
    ),
    "spatial_pipeline": Exercise(
        _with_a_split,
        _pipeline,
        {
            f"{LEAK}PCA has seen the test trials.": partial(_pipeline, mistake="leak"),
            "the PCA is missing.": partial(_pipeline, mistake="no PCA"),
        },
        "filter first, then take the power. Nothing is standardised.",
        n_tries=12,
        held_out=HeldOut(lambda W, X, y, train, test: ((W, replaced(X, test), y, train, test), 1)),
    ),
    "learning_curves": Exercise(
        lambda rng: (
            *_trials(rng, int(rng.integers(14, 18))),
            [*range(8, 31, rng.choice([5, 7, 11]))],
        ),
        _curves,
        {
            f"{LEAK}CSP has seen trials outside the training set.": partial(
                _curves, mistake="leak"
            ),
            "a pair is one filter from each end.": partial(_curves, mistake="one end"),
        },
        "CSP must be fitted again for each size, and the test trials stay the same.",
        same=partial(agree, tolerance=0.07),  # round-off may turn one of the 15 trials
        n_tries=2,
        held_out=HeldOut(lambda X, y, sizes: ((replaced(X, slice(-15, None)), y, sizes), 1)),
    ),
}
