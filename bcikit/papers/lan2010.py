"""Lan, Erdogmus, Black and van Santen (2010): reductions and channel ranking for ERPs.

"A comparison of different dimensionality reduction and feature selection methods for single trial
ERP detection". Notebook 06.
"""

import time
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
from sklearn.decomposition import PCA
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import GroupKFold

from .._validation import Array, check_choice, check_count
from ..datasets import simulate_rsvp
from ..decomposition import DSPCA, ChannelWise, DropFastModes
from ..discriminant import CanonicalDiscriminant
from ..evaluation import VoteScorer
from ..preprocessing import cut_trials
from ..preprocessing._trials import pick_channels
from ..selection import GreedyChannelSelector
from . import _claims as claims
from ._claims import Finding, Tables, by_closeness, by_difference, by_share
from ._recordings import Raw, for_each, named, speller_recordings

__all__ = [
    "audit_subjects",
    "compare",
    "reproduce",
    "simulated_sessions",
    "trials",
    "variance_shares",
    "verdicts",
]

_METHODS = ("raw", "LDA", "PCA 10", "SPCA 10", "EMD", "LMD", "PCA 5", "SPCA 5", "PCA 1", "SPCA 1")
_DECIM = 5
_LABELS = ("target", "nontarget")
_figure = partial(claims.figure, "lan2010")


def simulated_sessions(
    n_subjects: int = 1, n_sessions: int = 1, *, random_state: int = 0
) -> Iterator[Raw]:
    """Simulate sessions of the paper's shape, one at a time. It has 3 subjects × 2 sessions."""
    for subject, session in product(range(n_subjects), range(n_sessions)):
        raw, _ = simulate_rsvp(session=session, random_state=random_state + subject)
        yield named(raw, f"P{random_state + subject}, day {session + 1}")


def trials(raw: Raw) -> tuple[Array, Array, Array]:
    """Return ``X``, ``y`` and ``choices``, as in section I.B and sorted for ``VoteScorer``.

    ``X`` holds 0 to 0.5 s, below 20 Hz, less the mean of the 0.1 s before. ``y`` is 1 for a target.
    ``choices`` numbers each trial's choice. Sequences beyond the last multiple of three are unused.

    Examples
    --------
    >>> X, y, choices = trials(simulate_rsvp(4, random_state=0)[0])
    >>> X.shape, int(y.sum()), int(choices[-1])
    ((120, 32, 129), 12, 3)
    """
    sfreq, before = raw.info["sfreq"], round(0.1 * raw.info["sfreq"])
    low = raw.copy().load_data(verbose=False).filter(None, 20, verbose=False)
    X, labels, _ = cut_trials(low, _LABELS, -before / sfreq, 0.5 + 1 / sfreq)
    del low
    notes = raw.annotations.to_data_frame(time_format=None)
    notes = notes[notes["description"].isin(_LABELS)].reset_index(drop=True)
    if not {"choice", "sequence", "item"} <= set(notes) or len(notes) != len(X):
        raise ValueError(
            "The vote needs every stimulus, with its choice, sequence and item in the annotation's "
            "extras, as simulate_rsvp and load_p300_speller give them."
        )
    n_sequences = notes.groupby("choice")["sequence"].transform("max") + 1
    notes = notes[notes["sequence"] < n_sequences // 3 * 3]
    order = notes.sort_values(["choice", "sequence", "item"]).index.to_numpy()
    X -= X[..., :before].mean(axis=2, keepdims=True)
    choices = notes["choice"][order].to_numpy(dtype=int)
    return X[order, :, before:], (labels[order] == "target").astype(int), choices


def _halves(y: Array, choices: Array) -> tuple[Array, Array, VoteScorer]:
    is_train = choices < np.median(np.unique(choices))
    return np.flatnonzero(is_train), np.flatnonzero(~is_train), VoteScorer(round(1 / y.mean()))


def _reduce(method: str, X: Array, y: Array, train: Array, decim: int) -> Array:
    """Fit a method on the training half, with 10 components where it has a choice."""
    if method in ("EMD", "LMD"):  # before decimation, which would blur the extrema
        X = DropFastModes(method.lower()).fit_transform(X)
    X = np.ascontiguousarray(X[..., ::decim])
    if method == "raw":
        return X
    estimator = {"LDA": CanonicalDiscriminant(), "SPCA": DSPCA(10, tol=0.01)}.get(method, PCA(10))
    return ChannelWise(estimator).fit(X[train], y[train]).transform(X)


def _fitted(
    F: Array, y: Array, train: Array, channels: Array
) -> tuple[CanonicalDiscriminant, Array]:
    columns = F[:, channels].reshape(len(F), -1)
    return CanonicalDiscriminant().fit(columns[train], y[train]), columns


def _compare(methods: Sequence[str], decim: int, raw: Raw) -> pd.DataFrame:
    X, y, choices = trials(raw)
    train, test, vote = _halves(y, choices)
    for kind in ("emd", "lmd"):  # compiling is no part of the time
        DropFastModes(kind).fit_transform(X[:1])
    reduced, rows, eeg = {}, [], pick_channels(raw, None)
    for method in methods:
        family, _, size = method.partition(" ")
        if family not in reduced:
            start = time.perf_counter()
            reduced[family] = _reduce(family, X, y, train, decim), time.perf_counter() - start
        F, seconds = reduced[family]
        F = F[..., : int(size)] if size else F
        start = time.perf_counter()
        selector = GreedyChannelSelector(cv=[(train, test)], scoring=vote).fit(F, y)
        seconds += time.perf_counter() - start
        model, columns = _fitted(F, y, train, selector.get_support())
        auc = roc_auc_score(y[test], model.decision_function(columns[test]))
        for k, (channel, score) in enumerate(zip(selector.order_, selector.scores_), start=1):
            rows.append((method, k, raw.ch_names[eeg[channel]], score, auc, seconds))
    names = ["method", "n_channels", "channel", "accuracy", "auc", "seconds"]
    return pd.DataFrame(rows, columns=names).assign(chance=1 / vote.n_items)


def compare(
    recordings: Iterable[Raw],
    methods: Sequence[str] = _METHODS,
    *,
    decim: int = _DECIM,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Return Figure 2: train on the first half of the choices, and rank channels on the second.

    Parameters
    ----------
    recordings : iterable of Raw
    methods : sequence of str
        The paper's six: "raw", "LDA", "PCA 10", "SPCA 10", "EMD", "LMD"; and "PCA" or "SPCA" with
        1 or 5 components, which reuse the fit with 10.
    decim : int
        Keep every so many samples. At 256 Hz, 5 loses nothing below 20 Hz. 1 is the paper's, and
        makes "raw" and "SPCA" take minutes.

    Returns
    -------
    DataFrame
        For each ``method`` and ``n_channels``, the ``channel`` added and the vote's ``accuracy``.
        ``auc`` is for single trials at the curve's peak, and ``seconds`` for reducing and ranking.
    """
    check_count("decim", decim)
    for method in methods:
        check_choice("Each of methods", method, _METHODS)
    return for_each(partial(_compare, methods, decim), recordings, n_jobs)


def _audit(raw: Raw) -> pd.DataFrame:
    X, y, choices = trials(raw)
    train, test, vote = _halves(y, choices)
    F = _reduce("PCA", X, y, train, _DECIM)
    on_test = GreedyChannelSelector(cv=[(train, test)], scoring=vote).fit(F, y)
    on_train = GreedyChannelSelector(cv=GroupKFold(5), scoring=vote)
    on_train.fit(F[train], y[train], choices[train])
    rows = []
    for name, selector in {"test half": on_test, "training half": on_train}.items():
        for k in range(1, F.shape[1] + 1):
            model, columns = _fitted(F, y, train, selector.order_[:k])
            accuracy = vote(model, columns[test], y[test])
            rows.append((name, k, accuracy, k == selector.n_channels_))
    return pd.DataFrame(rows, columns=["ranked_on", "n_channels", "accuracy", "chosen"])


def audit_subjects(recordings: Iterable[Raw], *, n_jobs: int | None = None) -> pd.DataFrame:
    """Return PCA 10's test ``accuracy``, with channels ``ranked_on`` the test or the training half.

    ``chosen`` marks the ``n_channels`` at which that ranking's own score peaked.
    """
    return for_each(_audit, recordings, n_jobs)


def _variance(raw: Raw) -> pd.DataFrame:
    fitted = ChannelWise(PCA(10)).fit(trials(raw)[0]).estimators_
    shares = np.mean([np.cumsum(pca.explained_variance_ratio_) for pca in fitted if pca], axis=0)
    return pd.DataFrame({"n_components": range(1, 11), "share": shares})


def variance_shares(recordings: Iterable[Raw]) -> pd.DataFrame:
    """Return the ``share`` of a channel's variance in its first ``n_components``, on average."""
    return for_each(_variance, recordings, None)


def reproduce(
    *, full: bool = False, random_state: int = 0, n_jobs: int | None = None
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts. ``full`` simulates 3 people × 2 sessions, not one."""
    real, size = speller_recordings(), (3, 2) if full else (1, 1)
    simulated = partial(simulated_sessions, *size, random_state=random_state)
    return {
        "curves": compare(real, n_jobs=n_jobs),
        "audit": audit_subjects(real, n_jobs=n_jobs),
        "variance": variance_shares(real),
        "simulated": compare(simulated(), _METHODS[:6], n_jobs=n_jobs),
        "simulated_audit": audit_subjects(simulated(), n_jobs=n_jobs),
    }


def _judge(tables: Tables) -> list[tuple[str, str, Finding]]:
    peak = tables["curves"].pivot_table("accuracy", "subject", "method", aggfunc="max")
    shares = tables["variance"].pivot_table("share", "subject", "n_components")
    chosen = tables["audit"].query("chosen").pivot_table("accuracy", "subject", "ranked_on")

    def beats(better: str, worse: str, margin: float = 0.0) -> Finding:
        return by_difference(peak[better] - peak[worse], "gain", margin=margin)

    honest = by_difference(chosen["training half"] - chosen["test half"], "gain", margin=0.05)
    return [
        ("1. PCA 10 is as accurate as raw samples", "Figure 2", beats("PCA 10", "raw", 0.05)),
        ("1. PCA 10 beats PCA 5", "in words", beats("PCA 10", "PCA 5")),
        ("2. LDA is acceptable beside PCA 10", "Figure 2", beats("LDA", "PCA 10", 0.1)),
        *(
            (f"3. PCA 10 beats {name}", "Figure 2", beats("PCA 10", name))
            for name in ("EMD", "LMD")
        ),
        ("With 10 components, PCA beats SPCA", "Figure 2", beats("PCA 10", "SPCA 10")),
        ("With 5, PCA beats SPCA", "in words", beats("PCA 5", "SPCA 5")),
        ("With 1, SPCA beats PCA", "in words", beats("SPCA 1", "PCA 1")),
        *(
            (
                f"Share of variance in {k} components",
                f"{share}",
                by_closeness(shares[k], share, 0.05),
            )
            for k in (5, 10)
            for share in [_figure("variance_share", case=str(k))]
        ),
        ("PCA 10's accuracy survives an honest ranking", "not tested", honest),
    ]


def _judge_speed(tables: Tables) -> list[tuple[str, str, Finding]]:
    seconds = tables["simulated"].pivot_table("seconds", "subject", "method")

    def quicker(quick: str, others: list[str]) -> Finding:
        return by_share(
            seconds[others].min(axis=1) > 1.25 * seconds[quick],
            "sessions (at least 1.25 times as fast)",
        )

    slow = ["SPCA 10", "EMD", "LMD"]
    return [
        ("Speed: PCA 10 is faster than raw", "in words", quicker("PCA 10", ["raw"])),
        ("Speed: LDA is the fastest", "in words", quicker("LDA", ["raw", "PCA 10", *slow])),
        ("Speed: PCA 10 is faster than SPCA, EMD and LMD", "in words", quicker("PCA 10", slow)),
    ]


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the claims of sections II to IV from ``reproduce``'s tables.

    Time depends on the data's shape, so the claims that start with "Speed" use the "simulated"
    table, which has the paper's 32 channels. They rest on a stopwatch, and can vary between runs.
    """
    real = {name: tables[name] for name in ("curves", "audit", "variance")}
    speed = claims.for_each_source(_judge_speed, {"simulated": tables["simulated"]})
    return pd.concat([claims.for_each_source(_judge, real), speed], ignore_index=True)
