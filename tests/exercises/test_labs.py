"""The labs, solved in other ways than the notebooks' and in wrong ones."""

from functools import partial
from itertools import islice

import mne
import numpy as np
import pandas as pd
import pytest
from pyriemann.classification import MDM
from pyriemann.estimation import Covariances
from pyriemann.geometry.tangentspace import tangent_space
from scipy.linalg import eigh
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis, QuadraticDiscriminantAnalysis
from sklearn.feature_selection import SelectKBest
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import cohen_kappa_score, roc_auc_score
from sklearn.model_selection import GridSearchCV, KFold, LeaveOneGroupOut, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

from bcikit.exercises import _lesson07_search as search
from bcikit.exercises._checker import _judge, all_exercises
from bcikit.features import LogVariance
from bcikit.papers import imagery_recordings, ortega2016
from bcikit.papers.ortega2016 import costs_for
from bcikit.selection import (
    GreedyChannelSelector,
    VariableSubsetSelector,
    welch_t_scores,
)

LDA = LinearDiscriminantAnalysis
MUTATE = all_exercises()["mutate"].answer


def by_run(model, X, y, runs, **options):
    return cross_val_score(model, X, y, groups=runs, cv=LeaveOneGroupOut(), **options).mean()


def honest_test(X, y, runs, false, k=10, box=tuple, plus=1):
    true, *null = (
        by_run(make_pipeline(SelectKBest(k=k), LDA()), X, labels, runs) for labels in [y, *false]
    )
    return box([true, null, (plus + sum(np.array(null) >= true)) / (plus + len(null))])


def first_score(raw, method="fir", log=np.log, band=(8, 30), tmin=0.5, cv=None, fault=""):
    raw = raw.copy().set_eeg_reference()
    if fault != "cuts first":
        raw.filter(*band, method=method)
    epochs = mne.Epochs(
        raw,
        event_id=["left_hand", "right_hand"],
        tmin=tmin,
        tmax=tmin + 3,
        baseline=None,
        reject_by_annotation=False,
    )
    if fault == "cuts first":
        epochs.load_data().filter(*band, method=method)
    X, y = log((1e6 * epochs.get_data(["C3", "C4", "CP3", "CP4"])).var(2)), epochs.events[:, 2]
    if fault == "a fit that is never used":
        LDA().fit(X, y)
    return pd.DataFrame(X), cross_val_score(LDA(), X, y, cv=cv or KFold(3)).mean()


def false_triumph(X, y, trials, runs, rng, folds=5, deal=True, honest="run"):
    own = pd.Series(y).groupby(trials).first().to_numpy()
    false = (rng.permutation(own) if deal else own)[trials]
    qda = QuadraticDiscriminantAnalysis(reg_param=0.01)
    model = make_pipeline(SelectKBest(welch_t_scores, k=50), StandardScaler(), qda)
    shuffled = cross_val_score(
        model, X, false, cv=KFold(folds, shuffle=True, random_state=3)
    ).mean()
    groups = {"run": runs, "trial": trials // 3 % 3, "not": np.arange(len(y)) % 3}[honest]
    return list(false), shuffled, by_run(model, X, false, groups, scoring="balanced_accuracy")


def brain_or_eyes(X, y, runs, eye, box=list, sign=1, order=1):
    model, cleaned = make_pipeline(VariableSubsetSelector(), LDA()), []
    for run in set(runs):
        slope, offset = np.polyfit(eye[runs != run, 0], X[runs != run], 1)
        rest = X - sign * (eye * slope + offset)
        cleaned.append(
            model.fit(rest[runs != run], y[runs != run]).score(rest[runs == run], y[runs == run])
        )
    return box([by_run(model, X, y, runs), by_run(LDA(), eye, y, runs), np.mean(cleaned)][::order])


def learning_curves(X, y, sizes, box=list, test=slice(-15, None), pairs=(0, -1, 1, -2, 2, -3)):
    rows = []
    for n in sizes:
        W = eigh(*(np.cov(np.hstack(X[:n][y[:n] == label])) for label in set(y)))[1].T
        model = make_pipeline(LogVariance(), PCA(0.9), SVC(kernel="linear"))
        filtered = X - X.mean(axis=1, keepdims=True), W @ X, W[list(pairs)] @ X
        rows.append([model.fit(Z[:n], y[:n]).score(Z[test], y[test]) for Z in filtered])
    return box(rows)


def honest_ranking(F, y, F_test, y_test, method="decision_function", cv=3):
    search, tested = GreedyChannelSelector(cv=cv, scoring="roc_auc").fit(F, y), []
    for n in range(1, F.shape[1] + 1):
        a, b = (each[:, search.order_[:n]].reshape(len(each), -1) for each in (F, F_test))
        said = getattr(LDA().fit(a, y), method)(b)
        tested.append(roc_auc_score(y_test, said if said.ndim == 1 else said[:, 1]))
    return search.order_, search.scores_, tested


def race(X, y, X_test, y_test, rng, box=tuple, choose="c2", score=cohen_kappa_score, rounds=30):
    """Its evolution is the simplest one: keep the best subset, and try 30 changes of it."""
    costs, found = ortega2016.costs_for(X, y), {}

    def tested(subset):
        return score(y_test, LDA().fit(X[:, subset], y).predict(X_test[:, subset]))

    def draw(n):
        return rng.random((n, X.shape[1])).argsort(axis=1)[:, :10]

    last = draw(30 if rounds > 1 else 900)
    for _ in range(rounds - 1):
        best = last[costs(last)[:, 1].argmin()]
        last = np.array([best, *(MUTATE(best, X.shape[1], rng) for _ in range(29))])
    for name, subsets in {"evolution": last, "random": draw(900)}.items():
        good = subsets[costs(subsets)[:, int(choose != "c1")].argsort(kind="stable")[:8]].tolist()
        best = max(good, key=tested) if choose == "test" else good[0]
        found[name] = box([best, tested(best)])
    return found


def cleaned_score(X, y, runs, eye, clean, mask=True, fit_on_all=False):
    scores = []
    for run in set(runs):
        train = runs != run
        F = clean(X, y, eye, train | fit_on_all if mask else np.flatnonzero(train))
        model = make_pipeline(VariableSubsetSelector(), LDA()).fit(F[train], y[train])
        scores.append(model.score(F[~train], y[~train]))
    return np.mean(scores)


def tangent_decoder(X_train, y_train, X_test, reference="train"):
    sets = {
        "train": [X_train] * 2,
        "all": [np.vstack([X_train, X_test])] * 2,
        "own": [X_train, X_test],
    }
    F, F_test = (tangent_space(X, of.mean(0)) for X, of in zip([X_train, X_test], sets[reference]))
    return list(LogisticRegression().fit(F, y_train).predict(F_test))


def combined_decoder(pooled, X, y, X_test, sees_test=False, weight=1):
    mean = np.vstack([X, X_test][: 1 + sees_test]).mean(axis=0)
    own, F_test = LogisticRegression().fit(tangent_space(X, mean), y), tangent_space(X_test, mean)
    return own.classes_[
        np.argmax(weight * own.predict_log_proba(F_test) + pooled.predict_log_proba(F_test), axis=1)
    ]


def choose_letter(flashes, level, wait=False, give_up=False):
    stream, seen = iter(list(flashes)) if wait else flashes, []
    while sequence := list(islice(stream, 12)):
        seen += sequence
        chances = all_exercises()["letter_chances"].answer(seen)
        if chances.max() > level:
            return [chances.argmax(), len(seen)]
    return 0 if give_up else chances.argmax(), len(seen)


def selection_gain(X, y, runs, k, shrinkage="auto", search=False):
    lda = LDA(solver="lsqr", shrinkage=shrinkage)
    few = make_pipeline(SelectKBest(welch_t_scores, k=k), lda)
    if search:  # which ends by fitting on all the trials, and never uses that fit
        grid = GridSearchCV(few, {"selectkbest__k": [k, "all"]}, cv=LeaveOneGroupOut())
        return np.subtract(*grid.fit(X, y, groups=runs).cv_results_["mean_test_score"])
    return by_run(few, X, y, runs) - by_run(lda, X, y, runs)


ANSWERS = {
    "combined_decoder": (combined_decoder, [{}], [{"sees_test": True}, {"weight": 0}]),
    "choose_letter": (choose_letter, [{}], [{"wait": True}, {"give_up": True}]),
    "honest_test": (honest_test, [{}, {"box": list}], [{"k": 20}, {"plus": 0}]),
    "first_score": (
        first_score,
        [{}, {"method": "iir", "log": np.log10}, {"fault": "a fit that is never used"}],
        [
            {"band": (1, 8)},
            {"tmin": -2},
            {"log": np.array},
            {"cv": KFold(9)},
            {"fault": "cuts first"},
        ],
    ),
    "false_triumph": (
        false_triumph,
        [{}, {"folds": 10}],
        [{"deal": False}, {"honest": "not"}, {"honest": "trial"}],
    ),
    "brain_or_eyes": (brain_or_eyes, [{}, {"box": pd.Series}], [{"sign": -1}, {"order": -1}]),
    "learning_curves": (
        learning_curves,
        [{}, {"box": pd.DataFrame}],
        [{"test": slice(15)}, {"box": np.transpose}],
    ),
    "honest_ranking": (
        honest_ranking,
        [{}, {"method": "predict_proba"}],
        [{"method": "predict"}, {"cv": 5}],
    ),
    "race": (
        race,
        [{}, {"box": list}],
        [
            {"choose": "test"},
            {"choose": "c1"},
            {"rounds": 100},
            {"rounds": 1},
            {"score": lambda a, b: np.mean(a == b)},
        ],
    ),
    "cleaned_score": (cleaned_score, [{}, {"mask": False}], [{"fit_on_all": True}]),
    "selection_gain": (selection_gain, [{}, {"search": True}], [{"shrinkage": 0.01}]),
    "tangent_decoder": (tangent_decoder, [{}], [{"reference": "all"}, {"reference": "own"}]),
    "my_method": (
        lambda people, model: model,
        [
            {"model": make_pipeline(Covariances("oas"), MDM())},
            {"model": make_pipeline(LogVariance(), SVC())},
        ],
        [{"model": SVC()}, {"model": 0.8}],
    ),
}


@pytest.mark.parametrize("name", ANSWERS)
def test_right_answers_pass_and_wrong_ones_get_a_hint(name):
    function, *kinds = ANSWERS[name]
    right, wrong = (
        [_judge(partial(function, **how), all_exercises()[name]) for how in kind] for kind in kinds
    )
    assert right == ["correct"] * len(right)
    assert [verdict[:5] for verdict in wrong] == ["hint:"] * len(wrong)


def test_other_recipes_pass_on_the_real_person_or_the_stand_in():
    on, exercise = imagery_recordings([7]), all_exercises()["first_score"]
    assert _judge(partial(first_score, method="iir", log=np.log10), exercise, on) == "correct"


@pytest.mark.parametrize(
    "name, how",
    [
        ("race", {"choose": "test"}),
        ("combined_decoder", {"sees_test": True}),
        ("tangent_decoder", {"reference": "all"}),
        ("false_triumph", {"honest": "trial"}),
    ],
)
def test_a_leak_that_no_list_of_mistakes_holds_is_called_a_leak(name, how):
    assert "this is a leak" in _judge(partial(ANSWERS[name][0], **how), all_exercises()[name])


def test_a_random_search_may_score_its_subsets_one_by_one():
    def race(X, y, X_test, y_test, rng):
        costs, n = costs_for(X, y), X.shape[1]
        evolved = search._evolve(costs, search._random_subsets(30, 10, n, rng), n, 30, rng)[-1]
        tried = {"evolution": evolved, "random": search._random_subsets(900, 10, n, rng)}
        best = {name: min(each, key=lambda s: costs([s])[0, 1]) for name, each in tried.items()}
        return {k: (s, search._test_kappa(X, y, X_test, y_test, s)) for k, s in best.items()}

    assert _judge(race, all_exercises()["race"]) == "correct"
