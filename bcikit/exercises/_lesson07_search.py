"""Answers for notebook 07's search. It is random, so its properties are judged, not its numbers."""

from itertools import pairwise
from typing import Any
from unittest import mock

import numpy as np
from sklearn.metrics import cohen_kappa_score

from .._validation import Array, Rng
from ..discriminant import CanonicalDiscriminant
from ..discriminant._population import PopulationLDA
from ..papers.ortega2016 import costs_for
from ..selection._evolve import Costs
from ._behaviour import leak_in
from ._exercise import (
    Attempts,
    Exercise,
    Function,
    HeldOut,
    Hint,
    Inputs,
    agree,
    any_names,
    second_half,
)
from ._lesson07 import on_front

_REPEATS = "a subset must keep its size, and hold different features, from 0 to n_features - 1."


def _is_subset(subset: Any, size: int, n_features: int) -> bool:
    subset = np.asarray(subset)
    whole = subset.shape == (size,) and subset.dtype.kind in "iu"
    return whole and len(set(subset.tolist()) & set(range(n_features))) == size


def _crossover(a: Array, b: Array, rng: Rng) -> Array:
    return rng.choice(np.union1d(a, b), len(a), replace=False)


def _mutate(subset: Array, n_features: int, rng: Rng) -> Array:
    child = np.array(subset)
    child[rng.integers(len(child))] = rng.choice(np.setdiff1d(np.arange(n_features), subset))
    return child


def _judge_mutation(attempts: Attempts) -> Hint:
    places = set()
    news = set()
    for child, (subset, n_features, _) in attempts:
        if not _is_subset(child, len(subset), n_features):
            return _REPEATS
        new = set(child) - set(subset)
        if len(new) != 1:
            return "exactly one feature should be new."
        places.add(int(np.isin(subset, child).argmin()))
        news |= new
    if len(places) < 6 or len(news) < 11:
        return "draw both features at random, the first and the last included."
    return None


def _best_first(costs: Array) -> Array:
    front = np.zeros(len(costs))
    crowding = np.zeros(len(costs))
    while not front.all():
        left = np.flatnonzero(front == 0)
        rows = left[on_front(costs[left])]
        front[rows] = front.max() + 1
        rows = rows[np.unique(costs[rows], axis=0, return_index=True)[1]]
        crowding[rows[[0, -1]]] = np.inf
        if len(rows) > 2:
            gaps = np.abs(costs[rows[2:]] - costs[rows[:-2]])
            crowding[rows[1:-1]] = np.sum(gaps / np.ptp(costs[rows], axis=0), axis=1)
    return np.lexsort([-crowding, front])


def _evolve(
    costs: Costs, population: Array, n_features: int, n_generations: int, rng: Rng
) -> list[Array]:
    size = len(population)
    history = [population[_best_first(costs(population))]]
    while len(history) < n_generations:
        parents = history[-1][rng.integers(size, size=(size, 2, 2)).min(axis=2)]
        children = [_crossover(a, b, rng) for a, b in parents]
        children = [_mutate(child, n_features, rng) for child in children]
        everyone = np.vstack([history[-1], children])
        history.append(everyone[_best_first(costs(everyone))[:size]])
    return history


def _random_subsets(n: int, size: int, n_features: int, rng: Rng) -> Array:
    return np.array([rng.choice(n_features, size, replace=False) for _ in range(n)])


def _toy_search(rng: Rng) -> Inputs:
    n = int(rng.integers(100, 300))
    n_generations = int(rng.integers(18, 24))
    price = rng.random((n, 1)) + 0.3 * rng.random((n, 2))
    population = _random_subsets(int(rng.integers(12, 16)), 4, n, rng)
    return lambda subsets: price[np.asarray(subsets)].sum(axis=1), population, n, n_generations, rng


def _judge_evolution(attempts: Attempts) -> Hint:
    crossed = False
    for history, (costs, first, n_features, n_generations, _) in attempts:
        history = np.asarray(history)
        expected = (n_generations, *first.shape)
        if history.shape != expected:
            return f"your generations stack to the shape {history.shape}, not {expected}."
        if not all(_is_subset(subset, 4, n_features) for subset in history[-1]):
            return _REPEATS
        if set(history[0].flat) != set(first.flat):
            return "the first generation should be the given population, sorted."
        scores = np.array([costs(population) for population in history])
        if (np.diff(scores.min(axis=1), axis=0) > 1e-9).any():
            return (
                "the best subset got lost, for at least one of the two costs. Sort parents and "
                "children together, and use best_first to do it."
            )
        if set(history.ravel()) <= set(first.ravel()):
            return "no feature ever appears that the first generation lacked."
        if not all(on_front(each)[0] for each in scores):
            return "each generation, the first too, should be sorted with its best subset first."
        if scores[-1].mean() > 0.6 * scores[0].mean():
            return "the population hardly improves. Do the best survive, or the worst?"
        if any((~np.isin(new, old)).sum(axis=1).max() > 1 for old, new in pairwise(history)):
            return "a child has several features that the generation before it lacks."
        crossed = crossed or any(
            np.isin(old, child).sum(axis=1).max() < len(child) - 1
            for old, new in pairwise(history)
            for child in new
        )
    if not crossed:
        return "every new subset is an old one with one feature changed. Where is the crossover?"
    return None


def _uses_rank_and_crowding(function: Function) -> Hint:
    """Start from subsets that share no feature, so that a child's features name its parents."""
    first = np.arange(800).reshape(100, 8)
    tried: list[Array] = []

    def in_order(subsets: Array) -> Array:
        tried.extend(subsets)
        return np.repeat(np.median(subsets, axis=1)[:, None], 2, axis=1)

    function(in_order, first, 10_000, 2, np.random.default_rng(0))
    children = np.array([subset for subset in tried if np.ptp(subset) > 7])
    if children[children < 800].mean() > 0.42 * 800:  # a third with a tournament, a half without
        return "good subsets become parents no more often than poor ones. Use pick_parent."
    if len(np.unique(children[children < 800] // 8)) < 20:
        return "nearly all your children have the same parents. Pick two for each child."

    def one_front(subsets: Array) -> Array:
        return np.outer(np.sqrt(subsets).sum(axis=1), [1, -1])

    start = np.random.default_rng(0).permutation(first[:12])
    history = function(one_front, start, 800, 3, np.random.default_rng(0))
    for population in history:
        costs = one_front(population)[:, 0]
        if set(costs[:2]) != {costs.min(), costs.max()} or agree(history[-1], history[0]):
            return "within a front, the crowding distance should decide. Sort with best_first."
    return None


def _needles(rng: Rng) -> Inputs:
    """A random subset holds one or two of the useful features, and evolution gathers many."""
    X = rng.standard_normal((240, 200))
    y = rng.permutation(240) % 2
    X[:, rng.choice(200, 14, replace=False)] += 0.9 * y[:, None]
    y = any_names(y, rng)
    return X[:200], y[:200], X[200:], y[200:], rng


def _test_kappa(X: Array, y: Array, X_test: Array, y_test: Array, subset: Array) -> float:
    predicted = CanonicalDiscriminant().fit(X[:, subset], y).predict(X_test[:, subset])
    return cohen_kappa_score(y_test, predicted)


def _race(X: Array, y: Array, X_test: Array, y_test: Array, rng: Rng) -> dict[str, Inputs]:
    costs = costs_for(X, y)
    n_features = X.shape[1]
    start = _random_subsets(30, 10, n_features, rng)
    tried = {
        "evolution": _evolve(costs, start, n_features, 30, rng)[-1],
        "random": _random_subsets(900, 10, n_features, rng),
    }
    found = {}
    for name, subsets in tried.items():
        best = subsets[costs(subsets)[:, 1].argmin()]
        found[name] = best, _test_kappa(X, y, X_test, y_test, best)
    return found


def _judge_race(attempts: Attempts) -> Hint:
    leads = []
    for found, (*data, _) in attempts:
        costs = costs_for(*data[:2])
        n_features = data[0].shape[1]
        luck = costs(_random_subsets(600, 10, n_features, np.random.default_rng(1)))[:, 1]
        for subset, kappa in (found["evolution"], found["random"]):
            if not _is_subset(subset, 10, n_features):
                return "each subset should be 10 different column numbers."
            if costs([subset])[0, 1] > np.quantile(luck, 0.02):
                return (
                    "a subset's c2 is no better than a few random draws would give. Are the costs "
                    "those of this X_train? Did you try enough subsets, and choose by the right "
                    "cost?"
                )
            if not agree(kappa, _test_kappa(*data, np.asarray(subset))):  # type: ignore[call-arg]
                return (
                    "a kappa is not that of an LDA on its subset, trained on X_train and tested on "
                    "X_test."
                )
        leads.append(luck.min() - costs([found["evolution"][0]])[0, 1])
    if np.mean(leads[:2]) > 0.05:
        return None
    return "the subset under “evolution” is no better than a random search would find."


_TEST_HALF = HeldOut(second_half, lambda found: [found[k][0] for k in ("evolution", "random")])


def _is_a_fair_race(function: Function) -> Hint:
    """See which subsets are given to the costs. On noise, the two costs often disagree, or tie."""
    y = np.arange(80) % 2
    usual = PopulationLDA.predict
    runs = []

    def spied_on(*inputs: Any) -> Any:
        with mock.patch.object(PopulationLDA, "predict", autospec=True, side_effect=usual) as spy:
            found = function(*inputs)
        runs.append((found, [np.sort(call.args[1]) for call in spy.call_args_list]))
        return found

    for rng in map(np.random.default_rng, range(4)):
        X = rng.standard_normal((80, 200))
        inputs = X[:60], y[:60], X[60:], y[60:], rng
        leak = leak_in(spied_on, inputs, _TEST_HALF, unexplained=False)
        if leak:
            return leak
        found, batches = runs[-2]  # the last run was on changed test trials
        n_tried = len(np.unique(np.vstack(batches), axis=0)) if batches else 1800
        if not 1500 < n_tried < 1900:
            return f"your searches try {n_tried} subsets together. A fair race gives each 900."
        costs = costs_for(*inputs[:2])
        for subset, _ in found.values():
            rivals = [
                batch
                for batch in batches
                if len(batch) > 1 and (batch == np.sort(subset)).all(axis=1).any()
            ]
            if rivals and costs(rivals[-1])[:, 1].min() < costs([subset])[0, 1]:
                return "a subset that you tried has a lower c2 than yours. c2 is the second column."
    return None


def _a_subset(rng: Rng) -> Inputs:
    n_features = int(rng.integers(9, 12))
    return rng.permutation(n_features)[:6], n_features, rng


EXERCISES = {
    "mutate": Exercise(
        _a_subset,
        _mutate,
        {},
        "it is one array of column numbers.",
        judge=_judge_mutation,
        n_tries=400,
    ),
    "evolve": Exercise(
        _toy_search,
        _evolve,
        {},
        "it is a list with one population for each generation.",
        judge=_judge_evolution,
        probe=_uses_rank_and_crowding,
        n_tries=3,
    ),
    "race": Exercise(
        _needles,
        _race,
        {},
        "it is a dict with two keys, and a pair under each.",
        judge=_judge_race,
        probe=_is_a_fair_race,
        n_tries=2,
        held_out=_TEST_HALF,
    ),
}
