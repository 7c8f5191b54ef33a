"""Answers for exercises that only earlier editions of notebook 07 have."""

import numpy as np
from sklearn.metrics import cohen_kappa_score

from ..._validation import Array
from ...exercises._exercise import Exercise


def _labels(rng: np.random.Generator) -> tuple[Array, Array]:
    y = rng.choice(3, 60, p=[0.5, 0.3, 0.2])
    return y, np.where(rng.random(60) < 0.5, y, rng.choice(3, 60))


def _rescaled(y: Array, predicted: Array, luck: float) -> float:
    return float((np.mean(y == predicted) - luck) / (1 - luck))


EXERCISES = {
    "unlift": Exercise(
        lambda rng: (rng.standard_normal(5), rng.standard_normal(5)),
        lambda a, d: np.column_stack([a - d / 2, a + d / 2]).ravel(),
        {
            "interleave the even and the odd samples.": lambda a, d: np.r_[a - d / 2, a + d / 2],
            "undo the last step first: find even before odd.": lambda a, d: np.column_stack(
                [a - d / 2, a + d]
            ).ravel(),
        },
        "the update was the last step, so undo it first.",
    ),
    "kappa": Exercise(
        _labels,
        cohen_kappa_score,
        {
            "that is the accuracy.": lambda y, predicted: _rescaled(y, predicted, 0),
            "luck is not 1/3 when the classes differ in size.": lambda y, p: _rescaled(y, p, 1 / 3),
            "luck needs the shares of the predictions too.": lambda y, predicted: _rescaled(
                y, predicted, np.sum((np.bincount(y) / len(y)) ** 2)
            ),
        },
        "luck has one term for each class.",
    ),
    "crowding": Exercise(
        lambda rng: (np.sort(rng.random((2, 6))).T * [2, -1] + [0, 1],),
        lambda f: np.sum(np.abs(f[2:] - f[:-2]) / np.ptp(f, axis=0), axis=1),
        {
            "divide each cost by its range.": lambda f: np.sum(np.abs(f[2:] - f[:-2]), axis=1),
            "one cost falls as the other rises; take absolute values.": lambda f: np.sum(
                (f[2:] - f[:-2]) / np.ptp(f, axis=0), axis=1
            ),
        },
        "the point itself plays no part: only the rows before and after it do.",
    ),
}
