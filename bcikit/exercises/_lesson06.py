"""Answers for notebook 06."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats
from sklearn.decomposition import PCA
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import cross_val_score

from .._validation import Array, Rng
from ..decomposition import ChannelWise
from ..discriminant import CanonicalDiscriminant
from ._exercise import (
    LEAK,
    Attempts,
    Changed,
    Exercise,
    HeldOut,
    Hint,
    Inputs,
    agree,
    replaced,
    second_half,
)


def _waves(rng: Rng) -> Inputs:
    X = np.cumsum(rng.standard_normal((40, 4, 12)), axis=2) + rng.normal(0, 2, (4, 12))
    return X, np.r_[0, 1 + rng.permutation(38)[:23], 39], int(rng.integers(2, 6))


def _other_test_trials(X: Array, train: Array, k: int) -> Changed:
    return (replaced(X, np.delete(np.arange(len(X)), train)), train, k), 1


def _channelwise(X: Array, train: Any, k: int) -> Array:
    return ChannelWise(PCA(k, svd_solver="full")).fit(X[train]).transform(X)


def _same_but_for_signs(got: Any, expected: Array) -> bool:
    got = np.asarray(got, dtype=float)
    return got.shape == expected.shape and agree(got * np.sign(np.sum(got * expected, 0)), expected)


def _overlapping_channels(rng: Rng) -> Inputs:
    """Each channel knows some facts, and costs a little. The last ones add nothing, and tie."""
    knows = rng.random((rng.integers(5, 9), 12)) < 0.35
    worth = rng.integers(1, 9, 12)  # a score counts what the channels miss, so it is negative
    return lambda chosen: float(-worth @ ~knows[list(chosen)].any(0) - len(chosen)), len(knows)


def _greedy(score: Callable[[list[int]], float], n_channels: int) -> Inputs:
    order: list[int] = []
    scores = []
    for _ in range(n_channels):
        tried = {c: score([*order, c]) for c in range(n_channels) if c not in order}
        order.append(max(tried, key=tried.__getitem__))
        scores.append(tried[order[-1]])
    return order, scores


def _judge_greedy(attempts: Attempts) -> Hint:
    """Any way of breaking a tie is right."""
    for (order, scores), (score, n) in attempts:
        if sorted(order) != list(range(n)):
            return "every channel should appear in the order, once."
        order = list(order)
        path = [score(order[: k + 1]) for k in range(n)]
        if any(path[k] < score([*order[:k], c]) for k in range(n) for c in order[k:]):
            return "some step does not take the channel that adds most to those already chosen."
        if not agree(scores, path):
            return "scores[k] should be the score of the first k + 1 channels together."
    return None


def _two_halves(rng: Rng) -> Inputs:
    y = (rng.permutation(240) % 4 == 0).astype(int)
    shape = (rng.integers(3, 5), 3)
    F = rng.standard_normal((240, *shape)) + y[:, None, None] * rng.normal(0, 0.3, shape)
    return F[:120], y[:120], F[120:], y[120:]


def _honest_ranking(
    F: Array, y: Array, F_test: Array, y_test: Array, ranked_on: str = "folds"
) -> Inputs:
    def columns(trials: Array, channels: list[int]) -> Array:
        return trials[:, channels].reshape(len(trials), -1)

    def auc(channels: list[int], trials: Array = F_test, labels: Array = y_test) -> float:
        model = CanonicalDiscriminant().fit(columns(F, channels), y)
        return roc_auc_score(labels, model.decision_function(columns(trials, channels)))

    def inside(channels: list[int]) -> float:
        model = CanonicalDiscriminant()
        return cross_val_score(model, columns(F, channels), y, cv=3, scoring="roc_auc").mean()

    score = {"folds": inside, "test": auc, "training": lambda channels: auc(channels, F, y)}
    order, scores = _greedy(score[ranked_on], F.shape[1])
    return order, scores, [auc(order[: k + 1]) for k in range(len(order))]


EXERCISES = {
    "auc": Exercise(
        lambda rng: (rng.normal(rng.normal(), 1, 12), rng.normal(0, 1, 40)),
        lambda t, o: stats.mannwhitneyu(t, o).statistic / (len(t) * len(o)),
        {
            "count the pairs that the target wins.": lambda t, o: np.mean(t[:, None] < o),
            "divide by the number of pairs.": lambda t, o: np.sum(t[:, None] > o),
            "compare with every nontarget, not their mean.": lambda t, o: np.mean(t > o.mean()),
        },
        "every target must meet every nontarget, and the result can be below 0.5.",
    ),
    "channelwise_pca": Exercise(
        _waves,
        _channelwise,
        {
            f"{LEAK}the PCAs have seen the test trials.": lambda X, _, k: _channelwise(
                X, slice(None), k
            ),
            "the channels belong on the middle axis.": lambda X, train, k: _channelwise(
                X, train, k
            ).swapaxes(0, 1),
        },
        "each channel gets a PCA of its own, in which a trial is a row.",
        same=_same_but_for_signs,
        held_out=HeldOut(_other_test_trials, lambda F: np.abs(F)[[0, 39]]),
    ),
    "greedy": Exercise(
        _overlapping_channels,
        _greedy,
        {},
        "it is a pair of lists.",
        judge=_judge_greedy,
    ),
    "honest_ranking": Exercise(
        _two_halves,
        _honest_ranking,
        {
            f"{LEAK}the test half guides the search.": partial(_honest_ranking, ranked_on="test"),
            f"{LEAK}the search is scored on the trials that its LDA was fitted to.": partial(
                _honest_ranking, ranked_on="training"
            ),
        },
        "the search needs cv=3 with no shuffling, and each AUC needs decision_function.",
        n_tries=2,
        held_out=HeldOut(second_half, lambda result: tuple(result[:2])),
    ),
}
