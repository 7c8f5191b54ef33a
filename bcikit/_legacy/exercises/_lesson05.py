"""Answers for exercises that only earlier editions of notebook 05 have."""

import numpy as np

from ..._validation import Array
from ...exercises._exercise import Exercise
from ._lists import ListOrArray


def _ratio_inputs(rng: np.random.Generator) -> tuple[Array, Array, Array]:
    A, B = rng.standard_normal((2, 4, 9))
    return rng.standard_normal(4), np.cov(A), np.cov(B)


def _size(variances: Array) -> int:
    return int(np.argmax(np.cumsum(variances) >= 0.9 * variances.sum())) + 1


EXERCISES = {
    "power_share": Exercise(
        _ratio_inputs,
        lambda w, A, B: w @ A @ w / (w @ (A + B) @ w),
        {
            "divide by the power of both classes together.": lambda w, A, B: (
                w @ A @ w / (w @ B @ w)
            ),
            "that is class B's share.": lambda w, A, B: w @ B @ w / (w @ (A + B) @ w),
        },
        "each power is a single number: a row, times a matrix, times a column.",
    ),
    "log_power": Exercise(
        lambda rng: (rng.normal(1, 2, (5, 3, 40)),),
        lambda X: np.log(X.var(axis=2)),
        {
            "take the logarithm.": lambda X: X.var(axis=2),
            "use the natural logarithm.": lambda X: np.log10(X.var(axis=2)),
            "use the variance, not the standard deviation.": lambda X: np.log(X.std(axis=2)),
        },
        "which axis is time?",
        also=[lambda X: np.log(X.var(axis=2, ddof=1))],
    ),
    "ninety_percent": Exercise(
        lambda rng: (np.sort(rng.exponential(2, 15) ** 2)[::-1].view(ListOrArray),),
        _size,
        {
            "one short: count the component that reaches 90% too.": lambda v: _size(v) - 1,
            "these are variances already; do not square them.": lambda v: _size(v**2),
        },
        "compare the cumulative sum with 0.9 times the total.",
    ),
}
