"""Answers for exercises that only earlier editions of notebook 06 have."""

import numpy as np

from ..._validation import Array
from ...exercises._exercise import Exercise
from ._lists import ListOrArray


def _votes(scores: Array) -> Array:
    return np.bincount(scores.argmax(axis=1), minlength=scores.shape[1])


def _sequences(rng: np.random.Generator) -> tuple[Array]:
    scores = rng.standard_normal((3, 10))
    if rng.random() < 0.3:  # two narrow wins for one letter, and a landslide for another
        narrow, landslide = rng.choice(10, 2, replace=False)
        scores[:2, narrow], scores[2, landslide] = scores[:2].max(axis=1) + 0.1, 20
    return (scores,)


def _peaks(x: Array) -> Array:
    return np.flatnonzero((x[1:-1] > x[:-2]) & (x[1:-1] > x[2:])) + 1


EXERCISES = {
    "soft_threshold": Exercise(
        lambda rng: (rng.standard_normal((4, 4)), rng.uniform(0.3, 0.9)),
        lambda M, amount: M - np.clip(M, -amount, amount),
        {
            "the entries that survive shrink too.": lambda M, amount: M * (np.abs(M) > amount),
            "negative entries move up towards zero.": lambda M, amount: np.maximum(M - amount, 0),
            "keep the signs.": lambda M, amount: np.maximum(np.abs(M) - amount, 0),
        },
        "think of each entry's size and its sign separately.",
    ),
    "peaks": Exercise(
        lambda rng: ((rng.integers(0, 5, 30) / 2).view(ListOrArray),),
        _peaks,
        {
            "each index is one too low.": lambda x: _peaks(x) - 1,
            "those are the minima.": lambda x: _peaks(-x),
            "a sample that equals a neighbour is not higher.": lambda x: (
                np.flatnonzero((x[1:-1] >= x[:-2]) & (x[1:-1] >= x[2:])) + 1
            ),
        },
        "three shifted slices of x line up each sample with its neighbours.",
    ),
    "elect": Exercise(
        _sequences,
        lambda scores: np.lexsort([scores.sum(axis=0), _votes(scores)])[-1],
        {
            "votes come first; sums only break ties.": lambda scores: scores.sum(axis=0).argmax(),
            "break a tie with the summed scores.": lambda scores: _votes(scores).argmax(),
        },
        "np.bincount counts votes.",
    ),
}
