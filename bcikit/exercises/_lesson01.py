"""Answers for notebook 01."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy import stats
from sklearn.model_selection import LeaveOneGroupOut

from .._validation import Array
from ..discriminant import CanonicalDiscriminant
from ..evaluation._permute import permute_labels
from ._exercise import Exercise, Inputs, agree


def two_classes(rng: np.random.Generator) -> tuple[Array, Array]:
    y = rng.permutation(np.arange(25) < 10).astype(int)
    return rng.normal(1, rng.uniform(0.5, 3, 12), (25, 12)) * (1 + y[:, None]) - 2 * y[:, None], y


def _gap(X: Array, y: Array) -> Array:
    return X[y == 1].mean(axis=0) - X[y == 0].mean(axis=0)


def _unequal_runs(rng: np.random.Generator) -> Inputs:
    runs = np.repeat([0, 1, 2], [9, 12, 14])
    return (rng.random(35) < np.array([0.3, 0.5, 0.75])[runs]).astype(int), runs, rng


_SAME_LABELS = "each run must keep its own labels, in another order."
_NOT_MOVED = "some run's labels never move."


def _judge_false_labels(results: list[Any], tries: list[Inputs]) -> str | None:
    moved = set()
    for false, (y, runs, _) in zip(results, tries):
        if np.shape(false) != y.shape or sorted(zip(runs, false)) != sorted(zip(runs, y)):
            return _SAME_LABELS
        moved |= set(runs[np.asarray(false) != y])
    return None if len(moved) == 3 else _NOT_MOVED


def _p(score: float, null: Array) -> float:
    return float(np.mean(np.append(null, score) >= score - 1e-9))


def _noisy_runs(rng: np.random.Generator) -> Inputs:
    y, runs = np.arange(36) % 2, np.arange(36) // 12
    X = rng.standard_normal((36, 150)) + np.outer(y, np.arange(150) < 2)
    return X, y, runs, [permute_labels(y, rng, runs) for _ in range(9)]


def _honest_test(
    X: Array, y: Array, runs: Array, false: Sequence[Array], leak: str = ""
) -> tuple[float, Array, float]:
    def score(labels: Array) -> float:
        accuracies = []
        for train, test in LeaveOneGroupOut().split(X, labels, runs):
            seen = slice(None) if leak == "all runs" else train
            gaps = _gap(X[seen], (y if leak == "true labels" else labels)[seen]) / X[seen].std(0)
            best = np.argsort(-np.abs(gaps))[:10]
            model = CanonicalDiscriminant().fit(X[train][:, best], labels[train])
            accuracies.append(np.mean(model.predict(X[test][:, best]) == labels[test]))
        return float(np.mean(accuracies))

    true, null = score(y), np.array([score(labels) for labels in false])
    return true, null, _p(true, null)


def _same_test(got: Any, expected: tuple[float, Array, float]) -> bool:
    # Round-off may turn a tie either way.
    least = (1 + np.sum(expected[1] > expected[0] + 1e-9)) / (1 + len(expected[1]))
    return (
        len(got) == 3
        and agree(got[:2], expected[:2])
        and least - 1e-9 <= got[2] <= expected[2] + 1e-9
    )


EXERCISES = {
    "class_gap": Exercise(
        two_classes,
        lambda X, y: np.abs(_gap(X, y)) / X.std(axis=0),
        {
            "a negative gap is as useful as a positive one.": lambda X, y: _gap(X, y) / X.std(0),
            "divide by each column's standard deviation.": lambda X, y: np.abs(_gap(X, y)),
            "take the standard deviation of each column, with axis=0.": lambda X, y: (
                np.abs(_gap(X, y)) / X.std()
            ),
        },
        "a mask picks one class's rows. The deviation is over all trials, of both classes.",
        also=[lambda X, y: np.abs(_gap(X, y)) / X.std(0, ddof=1)],
    ),
    "lucky_accuracy": Exercise(
        lambda rng: (int(rng.integers(20, 300)),),
        lambda n: stats.binom.ppf(0.95, n, 0.5) / n,
        {
            "that is a number of trials; return a share.": lambda n: stats.binom.ppf(0.95, n, 0.5),
            "that is the unlucky end.": lambda n: stats.binom.ppf(0.05, n, 0.5) / n,
            "a guesser's mean is 0.5, but luck can add to it.": lambda n: 0.5,
        },
        "ppf turns a probability into a count of right guesses.",
    ),
    "scalp_signal": Exercise(
        lambda rng: (rng.standard_normal((5, 3)), rng.standard_normal((3, 50))),
        lambda gain, sources: gain @ sources,
        {
            "the result needs a row for each electrode.": lambda g, s: (g @ s).T,
            "voltages add up; they are not averaged.": lambda g, s: g @ s / len(s),
        },
        "at each moment, an electrode hears a weighted sum of all sources.",
    ),
    "false_labels": Exercise(
        _unequal_runs,
        lambda y, runs, rng: permute_labels(y, rng, runs),
        {_SAME_LABELS: lambda y, runs, rng: rng.permutation(y), _NOT_MOVED: lambda y, runs, rng: y},
        "it is one label for each trial.",
        judge=_judge_false_labels,
    ),
    "honest_test": Exercise(
        _noisy_runs,
        _honest_test,
        {
            "the test run still helps to choose the features.": partial(
                _honest_test, leak="all runs"
            ),
            "false labels must go through the whole pipeline, selection included.": partial(
                _honest_test, leak="true labels"
            ),
        },
        "in each fold, choose 10 features and fit LDA on the other two runs, and nothing else.",
        same=_same_test,
        n_tries=1,
    ),
}
