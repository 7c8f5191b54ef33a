"""Answers for notebook 07."""

import numpy as np

from .._validation import Array
from ._exercise import Exercise, same_mask


def on_front(costs: Array) -> Array:
    first, second = (cost[:, None] - cost for cost in np.asarray(costs).T)
    return ~np.any((np.minimum(first, second) >= 0) & (first + second > 0), axis=1)


EXERCISES = {
    "on_front": Exercise(
        lambda rng: (rng.integers(0, 5, (14, 2)) / 10,),
        on_front,
        {
            "being equal in one cost and better in the other dominates too.": lambda c: (
                ~(c[:, None] < c).all(axis=2).any(axis=0)
            ),
            "a point does not dominate itself.": lambda c: np.zeros(len(c), dtype=bool),
            "lower costs are better.": lambda costs: on_front(-costs),
            "those are the dominated points.": lambda costs: ~on_front(costs),
            "0 and 1 would be taken for row numbers; return True and False.": lambda c: (
                1 * on_front(c)
            ),
        },
        "two equal rows do not dominate each other.",
        same=same_mask,
    ),
}
