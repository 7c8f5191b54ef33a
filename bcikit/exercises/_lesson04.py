"""Answers for notebook 04."""

from functools import partial
from typing import Any

import numpy as np
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import LeaveOneGroupOut

from .._validation import Array, Rng
from ..datasets import make_correlated_pairs
from ..discriminant import CanonicalDiscriminant
from ..selection import VariableSubsetSelector
from ._exercise import (
    LEAK,
    Changed,
    Exercise,
    HeldOut,
    Inputs,
    Labelled,
    agree,
    any_names,
    fold_accuracy,
    one_run,
    replaced,
)
from ._lesson03 import _rank


def _gap_and_covariance(rng: Rng) -> tuple[Array, Array]:
    p = rng.integers(2, 6)
    return rng.standard_normal(p), np.cov(rng.standard_normal((p, 12)))


def _count(agv: Array, delta: float) -> int:
    return int(np.sum(np.cumsum(agv) <= delta * agv.sum())) + 1


def _scored_components(rng: Rng) -> Inputs:
    vectors = np.linalg.qr(rng.standard_normal((14, 11)))[0]
    return rng.uniform(1, 9, 11), vectors, rng.exponential(size=11) ** 2, rng.uniform(0.6, 0.9)


def _shortlist(variances: Array, vectors: Array, agv: Array, delta: float, more: int = 0) -> Array:
    order = np.argsort(-agv)
    kept = order[: _count(agv[order], delta) + more]
    return np.argsort(-(vectors[:, kept] ** 2 @ variances[kept]))[: len(kept)]


def _pairs(n_features: int, rng: Rng) -> Labelled:
    X, y, _ = make_correlated_pairs(40, n_features, 4, random_state=rng)
    return X, any_names(y, rng)


def _pairs_to_cut(rng: Rng) -> Labelled:
    """In some of these, the whole shortlist is best."""
    X, y, whole = *_pairs(20, rng), rng.random() < 0.4
    while whole and not 1 < len(_choose(X, y)) == len(_choose(X, y, None)):
        X, y = _pairs(20, rng)
    return X, y


def _by_drop(X: Array, y: Array) -> Array:
    return VariableSubsetSelector(None).fit(X, y).order_


def _choose(X: Array, y: Array, cut: int | None = 1) -> Array:
    selector = VariableSubsetSelector().fit(X, y)
    return selector.order_[: None if cut is None else selector.errors_.argmin() + cut]


def _same_set(got: Any, expected: Array) -> bool:
    return np.ndim(got) == 1 and agree(np.sort(got), np.sort(expected))


def _labels_and_runs(rng: Rng) -> Inputs:
    return rng.permutation(48) % 2, np.repeat([0, 1, 2], rng.permutation([14, 16, 18]))


def _glances(rng: Rng) -> Inputs:
    y, runs = _labels_and_runs(rng)
    eye = rng.normal(1 - 2 * y, 0.9)[:, None]
    X = rng.standard_normal((48, 30)) + eye * (np.arange(30) < 3)
    return X, any_names(y, rng), runs, eye


def _one_run(X: Array, y: Array, runs: Array, eye: Array, *others: Any) -> Changed:
    other_eye = replaced(eye, runs == max(runs))
    return one_run(X, y, runs, other_eye, *others)


def _with_a_cleaning(rng: Rng) -> Inputs:
    share = rng.uniform(0.3, 1.5)

    def clean(X: Array, y: Array, eye: Array, train: Array) -> Array:
        return X - share * LinearRegression().fit(eye[train], X[train]).predict(eye)

    return *_glances(rng), clean


def _cleaned_score(
    X: Array, y: Array, runs: Array, eye: Array, clean: Any, mistake: str = ""
) -> float:
    scores = []
    for train, test in LeaveOneGroupOut().split(X, y, runs):
        F = clean(X, y, eye, slice(None) if mistake == "cleaning" else train)
        source = X if mistake == "before" else F
        F = F[:, _choose(source[train], y[train])]
        scores.append(fold_accuracy(CanonicalDiscriminant(), F, y, train, test))
    return float(np.mean(scores))


EXERCISES = {
    "mahalanobis": Exercise(
        _gap_and_covariance,
        lambda gap, cov: np.sqrt(gap @ np.linalg.solve(cov, gap)),
        {
            "that is the squared distance; take its root.": lambda gap, cov: (
                gap @ np.linalg.solve(cov, gap)
            ),
            "more noise should make the distance smaller, and yours grows.": lambda gap, cov: (
                np.sqrt(gap @ cov @ gap)
            ),
            "you used the variances alone; the correlations matter too.": lambda gap, cov: np.sqrt(
                np.sum(gap**2 / np.diag(cov))
            ),
        },
        "the inverse is that of a matrix, not of each entry: see np.linalg.",
    ),
    "shortlist": Exercise(
        _scored_components,
        _shortlist,
        {
            "one short: the component that crosses delta is kept too.": partial(
                _shortlist, more=-1
            ),
            "you keep the first k components. Keep the k with the highest AGV.": (
                lambda variances, vectors, agv, delta: _shortlist(
                    variances, vectors, np.sort(agv)[::-1], delta
                )
            ),
            "both faults are still there. Try the example under “Stuck?”.": (
                lambda variances, vectors, agv, delta: _shortlist(
                    variances, vectors, -np.sort(-agv), delta, more=-1
                )
            ),
            "those are components; the shortlist holds variables.": lambda v, V, agv, delta: (
                np.argsort(-agv)[: _count(np.sort(agv)[::-1], delta)]
            ),
            "a component with more variance counts for more.": lambda variances, *rest: _shortlist(
                np.ones_like(variances), *rest
            ),
        },
        "first find the k components, then each variable's variance inside them.",
        same=_same_set,
    ),
    "rank_by_drop": Exercise(
        partial(_pairs, 9),
        _by_drop,
        {
            "the variable that is missed most comes first.": lambda X, y: _by_drop(X, y)[::-1],
            "that scores each variable alone; score the others without it.": _rank,
        },
        "leaving a variable out removes one entry of the gap, and a row and a column of Σ.",
    ),
    "choose_variables": Exercise(
        _pairs_to_cut,
        _choose,
        {
            "that is the whole shortlist; step 3 cuts it.": partial(_choose, cut=None),
            "one short: the first error belongs to one variable, not none.": partial(
                _choose, cut=0
            ),
        },
        "step 2 gives places within the shortlist, and the answer needs columns of X.",
        same=_same_set,
    ),
    "cleaned_score": Exercise(
        _with_a_cleaning,
        _cleaned_score,
        {
            f"{LEAK}the test run helps to fit the cleaning.": partial(
                _cleaned_score, mistake="cleaning"
            ),
            "the variables are chosen before the cleaning. Choose among the cleaned ones.": partial(
                _cleaned_score, mistake="before"
            ),
        },
        "each fold needs its own cleaning, its own variables and its own LDA.",
        n_tries=4,
        held_out=HeldOut(_one_run),
    ),
}
