"""What should not matter does not: one property, for every estimator, score function and tool."""

import inspect
from functools import partial
from typing import Any, NamedTuple

import mne
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sklearn.base import BaseEstimator, clone
from sklearn.decomposition import PCA
from sklearn.feature_selection import SelectKBest
from sklearn.pipeline import make_pipeline
from sklearn.utils import Bunch

from bcikit import decomposition as dec
from bcikit import discriminant as dis
from bcikit import evaluation as ev
from bcikit import features as fea
from bcikit import preprocessing as pre
from bcikit import selection as sel
from bcikit.datasets import simulate_motor_imagery
from bcikit.papers import dias2009, head_to_head, majkowski2012, ortega2016

N, CAP = 36, ["F3", "Fz", "F4", "C3", "Cz", "C4", "PO7", "Pz", "PO8"]
SEARCH = {"pop_size": 8, "n_generations": 3, "cv": 3, "random_state": 0}
EACH, ALL = "each column's unit", "a common unit"
FLAT, PANDAS, LABELS, CASE = "a flat column", "pandas", "the labels' names", "the channels' case"
SORTED = "the labels' names, in the same order"  # where the order of classes_ is part of the answer
FREE, VARIANCES = {EACH, FLAT, PANDAS, LABELS}, {ALL, FLAT, PANDAS, LABELS}
ON_TRIALS = {FLAT, PANDAS, LABELS, CASE}


class Data(NamedTuple):
    X: Any
    y: Any
    groups: Any
    names: Any  # what the classes 0 and 1 are called


def draw(seed, on_trials):
    rng = np.random.default_rng(seed)
    y = np.concatenate([rng.permutation(12) % 2 for _ in range(3)])
    X = rng.standard_normal((N, 9, 100) if on_trials else (N, 9))
    X[y == 1, 2:4] += 1
    return Data(X, y, np.arange(N) // 12, np.array([0, 1]))


def changed(data, change, seed):
    X, y, groups, names = data
    rng, cap = np.random.default_rng(seed), CAP
    if change == EACH:
        units = 10.0 ** rng.integers(-13, 7, 9)
        X = X * (units if X.ndim == 2 else units[:, None])
    elif change == ALL:
        X = X * 10.0 ** rng.choice([-12, -6, 6])
    elif change == FLAT:
        X = np.concatenate([X, np.full_like(X[:, :1], rng.choice([0, 0.1, 47]))], axis=1)
        cap = [*CAP, "Oz"]
    elif change in (LABELS, SORTED):
        names = np.array(["zebra", "ant"] if change == LABELS else ["ant", "zebra"])
        y, groups = names[y], np.array(["monday", "friday", "sunday"])[groups]
    elif change == CASE:
        cap = [name.swapcase() for name in CAP]
    elif change == PANDAS:
        index = 3 * rng.permutation(N)
        y, groups = pd.Series(y, index), pd.Series(groups, rng.permutation(index), dtype="category")
        X = pd.DataFrame(X, index).add_prefix("f") if X.ndim == 2 else X
    if X.ndim == 3:
        X = mne.EpochsArray(X, info_of(cap), verbose=False)
    return Data(X, y, groups, names)


def info_of(cap):
    return mne.create_info(cap, 100, "eeg").set_montage("spherical_1005", match_case=False)


def fitted(estimator, data):
    takes_groups = "groups" in inspect.signature(estimator.fit).parameters
    return clone(estimator).fit(data.X, data.y, *[data.groups] * takes_groups)


def predictions(estimator, data):
    return fitted(estimator, data).predict(data.X) == data.names[1]


def support(estimator, data):
    return fitted(estimator, data).get_support(indices=True)


def output(estimator, data):
    """Compare what a classifier could use: each column up to its offset and scale."""
    out = np.asarray(fitted(estimator, data).transform(data.X)).reshape(N, -1)
    out = out[:, out.std(axis=0) > 1e-9 * np.abs(out).max(axis=0)]
    return np.abs(out - out.mean(axis=0)) / out.std(axis=0)


def halves(function, data):
    X, y = pd.DataFrame(data.X), pd.Series(data.y)
    return function(X.iloc[:24], y.iloc[:24], X.iloc[24:], y.iloc[24:])[:9]


def audited(data):
    pipeline = make_pipeline(SelectKBest(sel.welch_t_scores, k=3), dis.CanonicalDiscriminant())
    table = ev.audit(pipeline, data.X, data.y, groups=data.groups, cv=3, n_permutations=3)
    return table[["score", "chance", "p"]]


def curve(data):
    table = ev.selection_curve(data.X, data.y, data.groups, n_features=[1, 4])
    return table.drop(columns="n_features")


def each_person(data):
    people = Bunch(y=data.y, subjects=np.zeros(N), runs=data.groups)
    return ev.score_people(dis.CanonicalDiscriminant(), data.X, people)


def gains(data):
    table = pd.DataFrame(data.X)
    return ev.paired_gains(table, over=table.columns[0]) / table.iloc[:, 0].std()


def vote(data):
    first = np.tile([1, 0], N // 2)
    y = data.names[first]
    return ev.VoteScorer(2)(dis.CanonicalDiscriminant().fit(data.X, y), data.X, y)


def sifted(function, data):
    signal = pd.DataFrame(data.X).iloc[:, 0]
    return function(signal) / signal.std()


def masks(data):
    return ev.stability(pd.DataFrame(data.X) > 0)


def estimator(how, model, changes):
    return type(model), partial(how, model), changes


# Each entry: the public name, its answer, and what must not matter to it. A method that compares
# variances needs a common unit. A random search draws other subsets once there is a further column,
# and so does a dictionary's start; a spatial filter mixes a flat channel into the others.
ENTRIES = [
    estimator(predictions, dis.CanonicalDiscriminant(), FREE),
    estimator(predictions, dis.VotingLDA(), FREE),
    estimator(predictions, dis.VotingLDA(3), FREE - {FLAT}),
    estimator(predictions, sel.NSGA2Voting(3, "inputs", **SEARCH), FREE - {FLAT}),
    estimator(predictions, sel.NSGA2Voting(3, "voters", **SEARCH), {EACH, PANDAS, SORTED}),
    estimator(support, sel.NSGA2Selector(4, **SEARCH), FREE - {FLAT}),
    estimator(support, sel.VariableSubsetSelector(), VARIANCES),
    estimator(support, sel.VariableSubsetSelector(None), FREE),
    estimator(output, dec.LeaveOneOutPCA(), {FLAT, PANDAS, LABELS}),  # an SVM's C has a unit
    estimator(output, dec.DSPCA(2), VARIANCES),
    estimator(output, dec.KSVD(3, 2, max_iter=3, random_state=0), VARIANCES - {FLAT}),
    estimator(output, dec.BagOfAtoms(3, dec.KSVD(3, 2), 2, random_state=0), {ALL, PANDAS, SORTED}),
    estimator(support, sel.GreedyChannelSelector(cv=3, max_channels=1), ON_TRIALS | {EACH}),
    estimator(output, dec.ChannelWise(PCA(2, svd_solver="full")), ON_TRIALS | {EACH}),
    estimator(output, dec.DropFastModes("emd"), ON_TRIALS | {EACH}),
    estimator(output, dec.DropFastModes("lmd"), ON_TRIALS | {EACH}),
    estimator(output, fea.LogVariance(), ON_TRIALS | {ALL}),  # its floor is shared
    estimator(output, fea.SlowPotentials(100), ON_TRIALS | {EACH}),
    estimator(output, fea.SpectralLines(100), ON_TRIALS | {EACH}),
    estimator(
        output, fea.WaveletVariance(n_segments=2, segment_length=32, n_levels=2), ON_TRIALS | {EACH}
    ),
    estimator(output, pre.CommonAverageReference(), ON_TRIALS - {FLAT} | {ALL}),
    estimator(output, pre.Laplacian(info_of(CAP)), ON_TRIALS - {FLAT} | {ALL}),
    (sel.welch_t_scores, lambda d: sel.welch_t_scores(d.X, d.y)[:9], FREE),
    (sel.correlation_sum_scores, lambda d: sel.correlation_sum_scores(d.X, d.y)[:9], FREE),
    (dis.wilks_lambda, lambda d: dis.wilks_lambda(d.X, d.y), FREE),
    (dis.lda_loo_error, lambda d: dis.lda_loo_error(d.X, d.y), FREE),
    (dis.lda_error_curve, partial(halves, dis.lda_error_curve), FREE),
    (dis.qda_error_curve, partial(halves, dis.qda_error_curve), FREE),
    (dec.emd, partial(sifted, dec.emd), {EACH, PANDAS}),
    (dec.lmd, partial(sifted, dec.lmd), {EACH, PANDAS}),
    (dec.sparse_code, lambda d: dec.sparse_code(d.X, np.eye(9), 3) != 0, {ALL, PANDAS}),
    (ev.audit, audited, FREE),
    (ev.selection_curve, curve, FREE),
    (ev.VoteScorer, vote, {EACH, FLAT, PANDAS, SORTED}),  # the target is the second class
    (ev.score_people, each_person, FREE),
    (ev.paired_gains, gains, {ALL, PANDAS}),
    (ev.stability, masks, {EACH, PANDAS}),
    (ev.compare_repeats, lambda d: ev.compare_repeats(d.X)["mean_rank"], {ALL, PANDAS}),
    (fea.graph_lifting, lambda d: np.sign(fea.graph_lifting(np.asarray(d.X).T)[1]), {EACH, PANDAS}),
]


def test_no_public_estimator_or_tool_is_left_out():
    public = {getattr(m, name) for m in (dec, dis, ev, fea, pre, sel) for name in m.__all__}
    takes_a_recording = {
        pre.checked_trials,
        pre.cut_trials,
        pre.hamming_bandpass,
        pre.sliding_windows,
    }
    assert public - takes_a_recording - {thing for thing, *_ in ENTRIES} == set()


@pytest.mark.parametrize(
    "thing, answer, change",
    [
        pytest.param(thing, answer, change, id=f"{thing.__name__}: {change}")
        for thing, answer, changes in ENTRIES
        for change in sorted(changes)
    ],
)
@settings(max_examples=4)
@given(seed=st.integers(0, 10**6))
def test_what_should_not_matter_does_not(thing, answer, change, seed):
    is_estimator = inspect.isclass(thing) and issubclass(thing, BaseEstimator)
    data = draw(seed, is_estimator and hasattr(thing, "_fit_epochs"))
    expected = answer(changed(data, None, seed))
    np.testing.assert_allclose(answer(changed(data, change, seed)), expected, atol=1e-6)


@pytest.mark.parametrize(
    "answer",
    [
        lambda raw: head_to_head.electrodes([raw], ["usual electrodes"], sizes=[2, 4])["score"],
        lambda raw: head_to_head.compare([raw], ["C3 and C4", "eyes only"])["score"],
        lambda raw: head_to_head.without_eyes(raw).get_data(),
        lambda raw: dias2009.features(raw)[0],
        lambda raw: majkowski2012.spectra(raw)[0],
        lambda raw: ortega2016.features(raw)[0],
        lambda raw: pre.cut_trials(raw, ["left_hand"], 0, 1, channels=["Cz", "C3"])[0],
        lambda raw: pre.sliding_windows(raw, ["left_hand"], channels=["Cz", "C3"])[0],
    ],
)
def test_the_case_of_a_recordings_channels_does_not_matter(answer):
    raw, _ = simulate_motor_imagery(
        12, n_runs=2, channels=64, sfreq=80, rest_duration=4, random_state=0
    )
    np.testing.assert_allclose(answer(raw.copy().rename_channels(str.swapcase)), answer(raw))
