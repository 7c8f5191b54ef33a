"""False labels that keep the design of a recording."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd

from .._validation import Array, Rng


def permute_labels(
    y: Array, rng: Rng, runs: Array | None = None, trials: Array | None = None
) -> Array:
    """Deal the labels out again among the trials of each run.

    Rows that share a number in ``trials`` are windows of one trial, and go on sharing a label.
    """
    rows = np.arange(len(y)) if trials is None else trials
    _, first, trial = np.unique(rows, return_index=True, return_inverse=True)
    run = np.zeros(len(first)) if runs is None else np.asarray(runs)[first]
    dealt = first.copy()
    for each in np.unique(run):
        dealt[run == each] = rng.permutation(first[run == each])
    return np.asarray(y)[dealt][trial]


def _balanced_blocks(y: Array, runs: Array) -> tuple[int, Array] | None:
    """Find the shortest stretch of trials that holds the same labels all through every run."""
    for size in range(2, 13):
        parts = (y[runs == run] for run in np.unique(runs))
        whole_blocks = [part[: len(part) // size * size].reshape(-1, size) for part in parts]
        blocks = np.sort(np.vstack(whole_blocks))
        # Eight pairs are all mixed by luck in one recording of 256.
        if len(blocks) >= 8 and (blocks == blocks[0]).all() and blocks[0, 0] != blocks[0, -1]:
            return size, blocks[0]
    return None


def redraw_labels(y: Array, rng: Rng, runs: Array, trials: Array | None = None) -> Array:
    """Draw false labels as the experiment drew the true ones.

    Experiments often deal their cues in short blocks: PhysioNet in pairs of one left and one right
    hand, and a speller in sequences with two targets. Each such block gets a new order. Labels
    that show no blocks are dealt out by ``permute_labels``.
    """
    rows = np.arange(len(y)) if trials is None else trials
    _, first, trial = np.unique(rows, return_index=True, return_inverse=True)
    dealt = np.asarray(y)[first]
    run = np.asarray(runs)[first]
    found = _balanced_blocks(dealt, run)
    if found is None:
        return permute_labels(y, rng, runs, trials)
    size, block = found
    for each in np.unique(run):
        own = run == each
        n_blocks = math.ceil(own.sum() / size)  # a run may end inside a block
        shuffled = rng.permuted(np.tile(block, (n_blocks, 1)), axis=1)
        dealt[own] = shuffled.flat[: own.sum()]
    return dealt[trial]


def permute_in_groups(y: Array, groupings: Iterable[Array], rng: Rng) -> Array:
    """As ``permute_labels``, and tell trials from runs by whether a group holds one class."""
    trials = None
    mixed = []
    for names in groupings:
        members = pd.factorize(names)[0]  # so that the draw does not depend on the names
        if pd.Series(y).groupby(members).nunique().max() > 1:
            mixed.append(members)
        elif trials is None or len(np.unique(members)) < len(np.unique(trials)):
            trials = members
    runs = pd.Series(y).groupby(mixed).ngroup().to_numpy() if mixed else None
    return permute_labels(y, rng, runs, trials)
