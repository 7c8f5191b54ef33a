"""Wrong answers that a check recognises by their properties, each under the start of its hint."""

from functools import partial

import numpy as np
from scipy import signal
from sklearn.base import clone
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis
from sklearn.model_selection import GroupKFold, KFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from bcikit.evaluation._permute import permute_labels
from bcikit.exercises import _lesson01, _lesson02, _lesson03, _lesson06, _lesson10
from bcikit.exercises import _lesson07_search as search
from bcikit.exercises._exercise import LEAK, NOT_WHOLE_RUNS
from bcikit.exercises._lesson07 import on_front
from bcikit.exercises._lesson08 import tangent
from bcikit.papers.ortega2016 import costs_for
from bcikit.papers.when_to_select._planting import plant
from bcikit.preprocessing import cut_trials


def score_on_mixed_runs(raw):
    X, _ = _lesson02._first_score(raw)
    y = cut_trials(raw, _lesson02._HANDS, 0.5, 3.5)[1]
    return X, _lesson02._by_run(X, y, np.arange(len(y)) % 5)


def scores_on_false_labels(X, y, trials, runs, rng, by_trial=True, by_run=True):
    false = permute_labels(y, rng, runs, trials if by_trial else None)
    shuffled = _lesson03._qda_on(X, false, None)
    return false, shuffled, _lesson03._qda_on(X, false, runs) if by_run else shuffled


def scores_the_training_windows(X, y, trials, runs, rng):
    false, _, honest = _lesson03._triumph(X, y, trials, runs, rng)
    qda = make_pipeline(StandardScaler(), QuadraticDiscriminantAnalysis(reg_param=0.01))
    return false, _lesson03._nested(X, false, [(slice(None), slice(None))], qda, 50), honest


def first_score_on_true_labels(X, y, trials, runs, rng):
    false, _, honest = _lesson03._triumph(X, y, trials, runs, rng)
    return false, _lesson03._qda_on(X, y, None), honest


def only_runs_0_to_2(y, runs, rng):
    false = y.copy()
    for run in range(3):
        false[runs == run] = rng.permutation(y[runs == run])
    return false


def starts_from_zero(score, n):
    order = []
    for _ in range(n):
        left = [channel for channel in range(n) if channel not in order]
        order.append(max(left, key=lambda channel: max(score([*order, channel]), 0)))
    return order, [score(order[: k + 1]) for k in range(n)]


def never_the_last_feature(subset, n, rng):
    return search._mutate(subset, n - 1, rng)


def each_channel_alone(score, n):
    order = sorted(range(n), key=lambda channel: -score([channel]))
    return order, [score(order[: k + 1]) for k in range(n)]


def scores_of_single_channels(score, n):
    order, _ = _lesson06._greedy(score, n)
    return order, [score([channel]) for channel in order]


def evolve(costs, population, n_features, n_generations, rng, without):
    size = len(population)
    history = [population[search._best_first(costs(population))]]
    while len(history) < n_generations:
        parents = history[-1][rng.integers(size, size=(size, 2, 2)).min(axis=2)]
        children = [
            a if without == "crossover" else search._crossover(a, b, rng) for a, b in parents
        ]
        if without != "mutation":
            children = [search._mutate(child, n_features, rng) for child in children]
        everyone = np.vstack([children] if without == "parents" else [history[-1], children])
        order = search._best_first(costs(everyone))
        if without == "crowding" and on_front(costs(everyone)).all():
            order = np.arange(len(everyone))  # as sorting by the front alone leaves them
        history.append(everyone[order[:size]])
    return history


def race_with_one_random_subset(X, y, X_test, y_test, rng):
    found = search._race(X, y, X_test, y_test, rng)
    subsets = search._random_subsets(900, 10, X.shape[1], rng)
    costs_for(X, y)(subsets)
    return found | {"random": (subsets[0], search._test_kappa(X, y, X_test, y_test, subsets[0]))}


def race_with_ties_broken_on_the_test(X, y, X_test, y_test, rng):
    costs, n, found = costs_for(X, y), X.shape[1], {}
    evolved = search._evolve(costs, search._random_subsets(30, 10, n, rng), n, 30, rng)[-1]
    tried = {"evolution": evolved, "random": search._random_subsets(900, 10, n, rng)}
    for name, subsets in tried.items():
        c2 = costs(subsets)[:, 1]
        tied = [(s, search._test_kappa(X, y, X_test, y_test, s)) for s in subsets[c2 == c2.min()]]
        found[name] = max(tied, key=lambda pair: pair[1])
    return found


def each_alone(align, calibration, test):
    return align(calibration, calibration)[0], align(test, test)[0]


def with_a_clone(pooled, X, y, X_test):
    F, F_test = (tangent(each, X.mean(axis=0)) for each in (X, X_test))
    output = clone(pooled).fit(F, y).decision_function(F_test) + pooled.decision_function(F_test)
    return pooled.classes_[1 * (output > 0)]


def zero_phase(stream, sos):
    chunks = list(stream)
    joints = np.cumsum([chunk.shape[1] for chunk in chunks])[:-1]
    yield from np.split(signal.sosfiltfilt(sos, np.hstack(chunks)), joints, axis=1)


SEES_THE_TEST = f"{LEAK}the alignment depends on the test trials"
WRONG = {
    "misleading_features": {
        "columns 0 and 1 must each": lambda y, rng: _lesson01._misleading(y, rng)[:, ::-1],
        "columns 0 and 2 together": lambda y, rng: rng.normal(np.outer(y, [1.5, 1.5, 1.3])),
    },
    "false_labels": {
        "each run must keep its own labels": lambda y, runs, rng: rng.permutation(y),
        "some run's labels never move": lambda y, runs, rng: y,
        "some run's labels never move. Take the runs' names": only_runs_0_to_2,
    },
    "rank_by_t": {"on one of our": lambda X, y: _lesson03._rank(X, y)[:50]},
    "first_score": {
        LEAK + NOT_WHOLE_RUNS: score_on_mixed_runs,
        **{
            hint: partial(_lesson02._first_score, without=step)
            for step, hint in _lesson02._SKIPPED.items()
        },
    },
    "scores_on_false_labels": {
        "all windows of a trial": partial(scores_on_false_labels, by_trial=False),
        f"{LEAK}for the second score": partial(scores_on_false_labels, by_run=False),
        "the first score is not": scores_the_training_windows,
    },
    "auc": {"on one of our": lambda t, o: max(np.mean(t[:, None] > o), np.mean(t[:, None] < o))},
    "greedy": {
        "some step does not take the channel that adds most": each_channel_alone,
        "some step does not take": starts_from_zero,
        "scores[k] should be": scores_of_single_channels,
    },
    "mutate": {
        "a subset must keep its size": lambda subset, n, rng: np.append(subset[1:], subset[1]),
        "draw both features": never_the_last_feature,
        "exactly one feature": lambda subset, n, rng: rng.permutation(n)[: len(subset)],
    },
    "evolve": {
        "the best subset got lost": partial(evolve, without="parents"),
        "the first generation should": lambda costs, first, p, n, rng: search._evolve(
            costs, first, p, n + 1, rng
        )[1:],
        "every new subset is an old one": partial(evolve, without="crossover"),
        "within a front": partial(evolve, without="crowding"),
        "no feature ever appears": partial(evolve, without="mutation"),
    },
    "race": {
        "a subset's c2 is no better": race_with_one_random_subset,
        f"{LEAK}when we change only": race_with_ties_broken_on_the_test,
        f"{LEAK}every classifier is scored": lambda X, y, X_test, y_test, rng: search._race(
            X, y, X, y, rng
        ),
    },
    "plant_signal": {
        "the squares of the gaps": lambda Z, y, k, strength, rng: plant(
            Z, y, k, strength / k**0.5, rng
        ),
        "your function raised": lambda Z, y, k, strength, rng: rng.choice(len(Z), k, replace=False),
        "all gaps have the same sign": lambda Z, y, *rest: (
            Z + np.abs(plant(0 * Z, y, *rest)) * (2 * y[:, None] - 1)
        ),
    },
    "people_folds": {
        f"{LEAK}one person's trials": lambda subjects, n: list(KFold(n).split(subjects)),
        "every trial should be tested exactly once.": lambda subjects, n: (
            n * [next(GroupKFold(n).split(subjects, groups=subjects))]
        ),
    },
    "combined_decoder": {"on one of our": with_a_clone},
    "standardise": {SEES_THE_TEST: partial(each_alone, _lesson10._standardise)},
    "recentre": {SEES_THE_TEST: partial(each_alone, _lesson10._recentre)},
    "filtered": {
        "the size of the chunks": lambda chunks, sos: (signal.sosfilt(sos, c) for c in chunks),
        "a later sample changes an earlier output": zero_phase,
    },
}
WRONG["false_triumph"] = dict(WRONG["scores_on_false_labels"])  # its earlier name, with any folds
WRONG["scores_on_false_labels"]["the first score is not that of"] = first_score_on_true_labels
