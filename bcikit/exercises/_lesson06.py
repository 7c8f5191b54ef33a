"""Answers for notebook 06."""

import numpy as np
from scipy import stats

from .._validation import Array
from ._checker import Exercise


def _votes(scores: Array) -> Array:
    return np.bincount(scores.argmax(axis=1), minlength=scores.shape[1])


def _sequences(rng: np.random.Generator) -> tuple[Array]:
    scores = rng.standard_normal((3, 10))
    if rng.random() < 0.3:  # two narrow wins for one letter, and a landslide for another
        narrow, landslide = rng.choice(10, 2, replace=False)
        scores[:2, narrow], scores[2, landslide] = scores[:2].max(axis=1) + 0.1, 20
    return (scores,)


EXERCISES = {
    "auc": Exercise(
        lambda rng: (rng.normal(1, 1, 12), rng.normal(0, 1, 40)),
        lambda t, o: stats.mannwhitneyu(t, o).statistic / (len(t) * len(o)),
        {
            "count the pairs that the target wins.": lambda t, o: np.mean(t[:, None] < o),
            "divide by the number of pairs.": lambda t, o: np.sum(t[:, None] > o),
            "compare with every nontarget, not their mean.": lambda t, o: np.mean(t > o.mean()),
        },
        "targets[:, None] > others compares every pair.",
    ),
    "soft_threshold": Exercise(
        lambda rng: (rng.standard_normal((4, 4)), rng.uniform(0.3, 0.9)),
        lambda M, amount: M - np.clip(M, -amount, amount),
        {
            "the entries that survive shrink too.": lambda M, amount: M * (np.abs(M) > amount),
            "negative entries move up towards zero.": lambda M, amount: np.maximum(M - amount, 0),
            "keep the signs.": lambda M, amount: np.maximum(np.abs(M) - amount, 0),
        },
        "shrink the absolute values, stop at zero, and restore the signs.",
    ),
    "peaks": Exercise(
        lambda rng: (rng.standard_normal(30),),
        lambda x: np.flatnonzero(np.diff(np.sign(np.diff(x))) < 0) + 1,
        {
            "add 1: x[1:-1] starts at index 1.": lambda x: np.flatnonzero(
                np.diff(np.sign(np.diff(x))) < 0
            ),
            "those are the minima.": lambda x: np.flatnonzero(np.diff(np.sign(np.diff(x))) > 0) + 1,
        },
        "compare x[1:-1] with x[:-2] and with x[2:], and return indices.",
    ),
    "elect": Exercise(
        _sequences,
        lambda scores: np.lexsort([scores.sum(axis=0), _votes(scores)])[-1],
        {
            "votes come first; sums only break ties.": lambda scores: scores.sum(axis=0).argmax(),
            "break a tie with the summed scores.": lambda scores: _votes(scores).argmax(),
        },
        "each row votes for its argmax; np.bincount counts the votes.",
    ),
}
