"""False labels that keep the design of a recording."""

import numpy as np

from .._validation import Array


def permute_labels(
    y: Array, rng: np.random.Generator, runs: Array | None = None, trials: Array | None = None
) -> Array:
    """Deal the labels out again among the trials of each run.

    Rows that share a number in ``trials`` are windows of one trial, and go on sharing a label.
    """
    rows = np.arange(len(y))
    _, first, trial = np.unique(
        rows if trials is None else trials, return_index=True, return_inverse=True
    )
    run = np.zeros(len(first)) if runs is None else np.asarray(runs)[first]
    dealt = first.copy()
    for each in np.unique(run):
        dealt[run == each] = rng.permutation(first[run == each])
    return np.asarray(y)[dealt][trial]
