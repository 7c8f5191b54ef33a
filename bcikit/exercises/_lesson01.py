"""Answers for notebook 01."""

import numpy as np
from scipy import stats

from .._validation import Array
from ._checker import Exercise


def two_classes(rng: np.random.Generator) -> tuple[Array, Array]:
    y = rng.permutation(np.arange(25) < 10).astype(int)
    return rng.normal(1, rng.uniform(0.5, 3, 12), (25, 12)) * (1 + y[:, None]) - 2 * y[:, None], y


def _gap(X: Array, y: Array) -> Array:
    return X[y == 1].mean(axis=0) - X[y == 0].mean(axis=0)


EXERCISES = {
    "class_gap": Exercise(
        two_classes,
        lambda X, y: np.abs(_gap(X, y)) / X.std(axis=0),
        {
            "a negative gap is as useful as a positive one.": lambda X, y: _gap(X, y) / X.std(0),
            "divide by each column's standard deviation.": lambda X, y: np.abs(_gap(X, y)),
            "take the standard deviation of each column, with axis=0.": lambda X, y: (
                np.abs(_gap(X, y)) / X.std()
            ),
            "use NumPy's default, ddof=0.": lambda X, y: np.abs(_gap(X, y)) / X.std(0, ddof=1),
        },
        "X[y == 1].mean(axis=0) gives the means of class 1.",
    ),
    "lucky_accuracy": Exercise(
        lambda rng: (int(rng.integers(20, 300)),),
        lambda n: stats.binom.ppf(0.95, n, 0.5) / n,
        {
            "that is a number of trials; return a share.": lambda n: stats.binom.ppf(0.95, n, 0.5),
            "that is the unlucky end.": lambda n: stats.binom.ppf(0.05, n, 0.5) / n,
            "a guesser's mean is 0.5, but luck can add to it.": lambda n: 0.5,
        },
        "binom.ppf(0.95, n, 0.5) is the count that 95% of guessers do not exceed.",
    ),
    "scalp_signal": Exercise(
        lambda rng: (rng.standard_normal((4, 4)), rng.standard_normal((4, 50))),
        lambda gain, sources: gain @ sources,
        {
            "gain has a row for each electrode; do not transpose it.": lambda g, s: g.T @ s,
            "each electrode hears every source, not one.": lambda g, s: np.diag(g)[:, None] * s,
        },
        "each electrode is a weighted sum of the sources: one matrix product.",
    ),
}
