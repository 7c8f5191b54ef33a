"""Answers for notebook 05."""

import numpy as np

from .._validation import Array
from ._checker import Exercise


def _ratio_inputs(rng: np.random.Generator) -> tuple[Array, Array, Array]:
    A, B = rng.standard_normal((2, 4, 9))
    return rng.standard_normal(4), np.cov(A), np.cov(B)


def _size(variances: Array) -> int:
    return int(np.argmax(np.cumsum(variances) >= 0.9 * variances.sum())) + 1


EXERCISES = {
    "laplacian": Exercise(
        lambda rng: (rng.standard_normal(30), rng.standard_normal((4, 30)), rng.uniform(2, 6, 4)),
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
        "subtract the weighted mean of the neighbours from the centre.",
    ),
    "power_share": Exercise(
        _ratio_inputs,
        lambda w, A, B: w @ A @ w / (w @ (A + B) @ w),
        {
            "divide by the power of both classes together.": lambda w, A, B: (
                w @ A @ w / (w @ B @ w)
            ),
            "that is class B's share.": lambda w, A, B: w @ B @ w / (w @ (A + B) @ w),
        },
        "the power of a filtered signal is w @ covariance @ w.",
    ),
    "log_power": Exercise(
        lambda rng: (rng.normal(1, 2, (5, 3, 40)),),
        lambda X: np.log(X.var(axis=2)),
        {
            "take the logarithm.": lambda X: X.var(axis=2),
            "use the natural logarithm.": lambda X: np.log10(X.var(axis=2)),
            "use the variance, not the standard deviation.": lambda X: np.log(X.std(axis=2)),
        },
        "take the variance over time, the last axis.",
    ),
    "ninety_percent": Exercise(
        lambda rng: (np.sort(rng.exponential(2, 15) ** 2)[::-1],),
        _size,
        {
            "one short: count the component that reaches 90% too.": lambda v: _size(v) - 1,
            "these are variances already; do not square them.": lambda v: _size(v**2),
        },
        "compare the cumulative sum with 0.9 times the total.",
    ),
}
