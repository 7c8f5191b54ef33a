"""Which trials are trained on."""

from collections.abc import Sequence
from itertools import product

import numpy as np

from ..._validation import Array, Rng

Splits = list[tuple[float, int, Array]]  # the share, the repeat, and a mask of the training trials


def _training_set(y: Array, share: float, rng: Rng | None) -> Array:
    """Return a mask of the earliest trials or, with ``rng``, of a stratified draw."""
    order = np.arange(len(y))
    if rng is not None:
        place = np.empty(len(y))
        for label in np.unique(y):
            n = np.sum(y == label)
            place[y == label] = (rng.permutation(n) + 0.5) / n
        order = np.argsort(place, kind="stable")
    both_seen = int(np.argmax(y[order] != y[order[0]])) + 1
    size = max(int(share * len(y) + 1e-9), both_seen, 3)
    if size >= len(y):
        raise ValueError(
            f"With a share of {share}, none of the {len(y)} trials is left to test on once both "
            "classes are in the training set. Use more trials, or split='stratified'."
        )
    return np.isin(np.arange(len(y)), order[:size])


def by_share(y: Array, shares: Sequence[float], seeds: Sequence[int | None] = (None,)) -> Splits:
    """The paper's splits: the earliest trials or, for each seed, a stratified draw."""
    return [
        (share, i, _training_set(y, share, None if seed is None else np.random.default_rng(seed)))
        for share, (i, seed) in product(shares, enumerate(seeds))
    ]


def by_run(runs: Array) -> Splits:
    """Train on one, two, … whole runs in a row, starting from each, and test on the others.

    More than five are joined into five groups, since the splits grow with their square.
    """
    numbers, run = np.unique(runs, return_inverse=True)
    n = min(len(numbers), 5)
    group = run * n // len(numbers)
    return [
        (round(size / n, 2), first, (group - first) % n < size)
        for size, first in product(range(1, n), range(n))
    ]
