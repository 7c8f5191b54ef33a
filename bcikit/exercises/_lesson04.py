"""Answers for notebook 04."""

import numpy as np

from .._validation import Array
from ._checker import Exercise


def _gap_and_covariance(rng: np.random.Generator) -> tuple[Array, Array]:
    p = rng.integers(2, 6)
    return rng.standard_normal(p), np.cov(rng.standard_normal((p, 12)))


def _count(agv: Array, delta: float) -> int:
    return int(np.sum(np.cumsum(agv) <= delta * agv.sum())) + 1


def _components(rng: np.random.Generator) -> tuple[Array, Array]:
    k = rng.integers(2, 5)
    return rng.uniform(1, 9, k), np.linalg.qr(rng.standard_normal((7, k)))[0]


def _errors(rng: np.random.Generator) -> tuple[Array]:
    errors = rng.integers(3, 9, 10) / 20
    errors[rng.choice(10, 2, replace=False)] = 0.1
    return (errors,)


EXERCISES = {
    "mahalanobis": Exercise(
        _gap_and_covariance,
        lambda gap, cov: np.sqrt(gap @ np.linalg.solve(cov, gap)),
        {
            "that is the squared distance; take its root.": lambda gap, cov: (
                gap @ np.linalg.solve(cov, gap)
            ),
            "multiply by the inverse of the covariance, not by the covariance.": lambda gap, cov: (
                np.sqrt(gap @ cov @ gap)
            ),
            "you used the variances alone; the correlations matter too.": lambda gap, cov: np.sqrt(
                np.sum(gap**2 / np.diag(cov))
            ),
        },
        "np.linalg.solve(covariance, gap) multiplies gap by the inverse.",
    ),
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
        "np.argmin finds the first of the lowest errors.",
    ),
}
