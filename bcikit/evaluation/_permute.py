"""False labels that keep the design of a recording."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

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


def permute_in_groups(y: Array, groupings: Iterable[Array], rng: np.random.Generator) -> Array:
    """As ``permute_labels``, and tell trials from runs by whether a group holds one class."""
    trials, mixed = None, []
    for members in groupings:
        if pd.Series(y).groupby(members).nunique().max() > 1:
            mixed.append(members)
        elif trials is None or len(np.unique(members)) < len(np.unique(trials)):
            trials = members
    runs = pd.Series(y).groupby(mixed).ngroup().to_numpy() if mixed else None
    return permute_labels(y, rng, runs, trials)
