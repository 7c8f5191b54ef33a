"""Answers for exercises that only earlier editions of notebook 07 have."""

import numpy as np

from ..._validation import Rng
from ...exercises._exercise import Attempts, Exercise, Inputs
from ...exercises._lesson07_search import _REPEATS, _crossover, _is_subset


def _parents(rng: Rng) -> Inputs:
    features = rng.permutation(20)
    return rng.permutation(features[:6]), rng.permutation(features[3:9]), rng


_ONE_PARENT = "a child should mostly have features from both parents."


def _judge_crossover(attempts: Attempts) -> str | None:
    mixed = []
    for child, (a, b, _) in attempts:
        if not _is_subset(child, len(a), 20):
            return _REPEATS
        if not set(child) <= {*a, *b}:
            return "a child has a feature that neither parent has."
        mixed.append(not set(child) <= set(a) and not set(child) <= set(b))
    return None if np.mean(mixed) > 0.5 else _ONE_PARENT


EXERCISES = {
    "crossover": Exercise(
        _parents,
        _crossover,
        {
            _REPEATS: lambda a, b, rng: np.where(rng.random(len(a)) < 0.5, a, b),
            _ONE_PARENT: lambda a, b, rng: (a, b)[rng.integers(2)],
        },
        "it is one array of column numbers.",
        judge=_judge_crossover,
        n_tries=40,
    ),
}
