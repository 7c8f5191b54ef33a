"""Answers for notebook 08b."""

from functools import partial

import numpy as np
from sklearn.model_selection import LeaveOneGroupOut, StratifiedKFold

from .._validation import Array, Rng
from ..discriminant._shrunk import ShrunkLDA
from ..papers.when_to_select._planting import plant
from ._exercise import (
    LEAK,
    NOT_WHOLE_RUNS,
    Attempts,
    Exercise,
    HeldOut,
    Hint,
    Inputs,
    agree,
    fold_accuracy,
    one_run,
    up_to_scale,
)
from ._lesson01 import _gap
from ._lesson03 import _rank
from ._lesson04 import _labels_and_runs


def _few_trials(rng: Rng) -> Inputs:
    y = rng.permutation(24) % 2
    p = rng.integers(5, 30)
    X = rng.standard_normal((24, p)) @ rng.standard_normal((p, p))
    return X + np.outer(y, rng.normal(0, 2, p)), y, rng.uniform(0.05, 0.9)


def _weights(X: Array, y: Array, gamma: float, mistake: str = "") -> Array:
    means = np.array([X[y == label].mean(axis=0) for label in (0, 1)])
    noise = np.cov((X if mistake == "total" else X - means[y]).T)
    level = 1 if mistake == "unscaled" else noise.diagonal().mean()
    return np.linalg.solve(
        (1 - gamma) * noise + gamma * level * np.eye(len(noise)), means[1] - means[0]
    )


def _to_plant_in(rng: Rng) -> Inputs:
    Z = rng.standard_normal((10, rng.integers(30, 40)))
    y = rng.permutation(10) % 2
    return Z, y, int(rng.integers(4, 20)), rng.uniform(1, 3), rng


def _judge_planting(attempts: Attempts) -> Hint:
    signs = set()
    first = []
    for X, (Z, y, n_relevant, strength, _) in attempts:
        added = np.asarray(X) - Z
        gaps = _gap(added, y)
        if not all(np.allclose(added[y == label], added[y == label][0]) for label in (0, 1)):
            return "all trials of one class should get the same shift."
        columns = np.flatnonzero(np.abs(gaps) > 1e-9)
        if len(columns) != n_relevant:
            return f"{len(columns)} columns have a gap, where {n_relevant} were asked for."
        if not agree(np.abs(gaps[columns]), np.full(n_relevant, strength / np.sqrt(n_relevant))):
            return "the squares of the gaps should add up to the square of strength."
        signs.add(len(set(np.sign(gaps[columns]))))
        first.append(columns[-1] < n_relevant)
    if all(first):
        return "choose the columns at random."
    return None if 2 in signs else "all gaps have the same sign. Draw each sign at random."


def _planted_runs(rng: Rng) -> Inputs:
    y, runs = _labels_and_runs(rng)
    return plant(rng.standard_normal((48, 60)), y, 6, 2.5, rng), y, runs, int(rng.integers(2, 12))


def _gain(X: Array, y: Array, runs: Array, k: int, mistake: str = "") -> float:
    splitter = StratifiedKFold(3) if mistake == "cv=3" else LeaveOneGroupOut()
    gains = []
    sizes = []
    for train, test in splitter.split(X, y, None if mistake == "cv=3" else runs):
        seen = slice(None) if mistake == "leak" else train
        best = X[:, _rank(X[seen], y[seen])[:k]]
        few, every = (fold_accuracy(ShrunkLDA(), F, y, train, test) for F in (best, X))
        gains.append(few - every)
        sizes.append(len(test))
    return np.average(gains, weights=sizes if mistake == "pooled" else None)


EXERCISES = {
    "shrunk_weights": Exercise(
        _few_trials,
        _weights,
        {
            "the identity must be multiplied by the mean variance.": partial(
                _weights, mistake="unscaled"
            ),
            "Σ describes the noise. First subtract each trial's own class mean.": partial(
                _weights, mistake="total"
            ),
            "the gap is class 1 minus class 0.": lambda *inputs: -_weights(*inputs),
        },
        "with gamma = 1, the weights should be the gap between the means, times a constant.",
        same=up_to_scale(None),
    ),
    "plant_signal": Exercise(
        _to_plant_in,
        plant,
        {},
        "it is an array with the shape of Z.",
        judge=_judge_planting,
    ),
    "selection_gain": Exercise(
        _planted_runs,
        _gain,
        {
            f"{LEAK}the ranking has seen the test run.": partial(_gain, mistake="leak"),
            f"{LEAK}{NOT_WHOLE_RUNS} cv=3 ignores the groups.": partial(_gain, mistake="cv=3"),
            "you pool all runs' trials. Take each run's accuracy, and then the mean.": partial(
                _gain, mistake="pooled"
            ),
            "the gain is the best k minus all features.": lambda *inputs: -_gain(*inputs),
        },
        "both scores need LDA with shrinkage, and one whole run held out at a time.",
        same=partial(agree, tolerance=1e-9),
        n_tries=4,
        held_out=HeldOut(
            one_run,
            hint="the test run helps to rank or to train. Hold out whole runs, and rank inside "
            "each fold.",
        ),
    ),
}
