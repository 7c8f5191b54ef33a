"""Answers for notebook 03."""

import numpy as np
from scipy import stats

from .._validation import Array
from ._checker import Exercise


def _two_samples(rng: np.random.Generator) -> tuple[Array, Array]:
    return rng.normal(0, 1, (9, 6)), rng.normal(0, 3, (14, 6))


def _mixed(rng: np.random.Generator) -> tuple[Array]:
    return (rng.standard_normal((20, 5)) @ rng.standard_normal((5, 5)),)


def _windows(rng: np.random.Generator) -> tuple[Array, Array]:
    return rng.permutation(np.repeat(np.arange(8), 5)), rng.choice(8, 2, replace=False)


EXERCISES = {
    "amplitudes": Exercise(
        lambda rng: (rng.standard_normal((3, 128)),),
        lambda window: np.abs(np.fft.rfft(window))[:, 1:41],
        {
            "index 0 is 0 Hz; start at 1.": lambda window: np.abs(np.fft.rfft(window))[:, :40],
            "that is the power; do not square.": lambda w: np.abs(np.fft.rfft(w))[:, 1:41] ** 2,
            "take np.abs, not the real part.": lambda window: np.fft.rfft(window).real[:, 1:41],
        },
        "np.abs(np.fft.rfft(window)) has a column for each whole frequency from 0 Hz.",
    ),
    "welch_t": Exercise(
        _two_samples,
        lambda A, B: np.abs(stats.ttest_ind(A, B, equal_var=False).statistic),
        {
            "take the absolute value.": lambda A, B: stats.ttest_ind(A, B, equal_var=False)[0],
            "keep the two variances apart.": lambda A, B: np.abs(stats.ttest_ind(A, B).statistic),
            "use var(ddof=1).": lambda A, B: (
                np.abs(A.mean(0) - B.mean(0)) / np.sqrt(A.var(0) / len(A) + B.var(0) / len(B))
            ),
        },
        "divide each class's variance by its own number of rows, add, and take the root.",
    ),
    "correlation_sum": Exercise(
        _mixed,
        lambda X: np.corrcoef(X.T).sum(axis=1),
        {
            "np.corrcoef correlates rows; transpose X.": lambda X: np.corrcoef(X).sum(axis=1),
            "the paper keeps the signs.": lambda X: np.abs(np.corrcoef(X.T)).sum(axis=1),
            "use correlations, not covariances.": lambda X: np.cov(X.T).sum(axis=1),
            "count each feature's 1 with itself too.": lambda X: np.corrcoef(X.T).sum(axis=1) - 1,
        },
        "sum each row of the correlation matrix of the columns.",
    ),
    "training_rows": Exercise(
        _windows,
        lambda trials, held_out: ~np.isin(trials, held_out),
        {
            "those are the test rows.": np.isin,
            "held_out holds trial numbers, not row numbers.": lambda trials, held_out: (
                ~np.isin(np.arange(len(trials)), held_out)
            ),
        },
        "return one True or False for each window; np.isin will help.",
    ),
}
