"""Answers for exercises that only earlier editions of notebook 04 have."""

from functools import partial

import numpy as np
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import LeaveOneGroupOut

from ..._validation import Array
from ...discriminant import CanonicalDiscriminant
from ...exercises._exercise import LEAK, Exercise, HeldOut
from ...exercises._lesson04 import _choose, _count, _glances, _one_run
from ._lists import ListOrArray


def _components(rng: np.random.Generator) -> tuple[Array, Array]:
    k = rng.integers(2, 5)
    return rng.uniform(1, 9, k), np.linalg.qr(rng.standard_normal((7, k)))[0]


def _errors(rng: np.random.Generator) -> tuple[Array]:
    errors = rng.integers(3, 9, 10) / 20
    errors[rng.choice(10, 2, replace=False)] = 0.1
    return (errors.view(ListOrArray),)


def _brain_or_eyes(X: Array, y: Array, runs: Array, eye: Array, mistake: str = "") -> Array:
    scores = []
    for train, test in LeaveOneGroupOut().split(X, y, runs):
        fit = slice(None) if mistake == "regression" else train
        seen = slice(None) if mistake == "selection" else train
        cleaned = X - LinearRegression().fit(eye[fit], X[fit]).predict(eye)
        first, last = (F[:, _choose(F[seen], y[seen])] for F in (X, cleaned))
        models = [(CanonicalDiscriminant().fit(F[train], y[train]), F) for F in (first, eye, last)]
        scores.append([model.score(F[test], y[test]) for model, F in models])
    return np.mean(scores, axis=0)


EXERCISES = {
    "components_to_keep": Exercise(
        lambda rng: (rng.exponential(size=12), rng.uniform(0.5, 0.9)),
        lambda agv, delta: _count(np.sort(agv)[::-1], delta),
        {
            "sort the scores first, largest first.": _count,
            "np.sort puts the smallest first; reverse it.": lambda agv, delta: _count(
                np.sort(agv), delta
            ),
            "one short: count the component that crosses delta too.": lambda agv, delta: (
                _count(np.sort(agv)[::-1], delta) - 1
            ),
        },
        "compare the cumulative sum, as a share of the total, with delta.",
    ),
    "truncated_variance": Exercise(
        _components,
        lambda values, vectors: vectors**2 @ values,
        {
            "square the entries of the vectors.": lambda values, vectors: vectors @ values,
            "weight each component by its eigenvalue.": lambda values, vectors: np.sum(
                vectors**2, axis=1
            ),
        },
        "sum over the components, so that each variable gets one number.",
    ),
    "best_size": Exercise(
        _errors,
        lambda errors: errors.argmin() + 1,
        {
            "that is an index; errors[0] belongs to one variable.": np.argmin,
            "among equal errors, take the fewest variables.": lambda errors: (
                len(errors) - errors[::-1].argmin()
            ),
            "return the number of variables, not the error.": np.min,
        },
        "the answer counts variables, from 1.",
    ),
    "brain_or_eyes": Exercise(
        _glances,
        _brain_or_eyes,
        {
            f"{LEAK}the test run helps to choose the variables.": partial(
                _brain_or_eyes, mistake="selection"
            ),
            f"{LEAK}the test run helps to fit the regression.": partial(
                _brain_or_eyes, mistake="regression"
            ),
        },
        "the cleaned variables need a choice of their own, in each fold.",
        n_tries=2,
        held_out=HeldOut(_one_run),
    ),
}
