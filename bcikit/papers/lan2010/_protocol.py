"""Channel-wise reductions and a greedy ranking, scored the paper's way and honestly."""

import time
from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from sklearn.decomposition import PCA
from sklearn.model_selection import GroupKFold

from ..._folds import Fold
from ..._scores import auc
from ..._study import Raw, cap_of, for_each, named
from ..._validation import Array, Names, check_choice, check_count
from ...datasets import simulate_rsvp
from ...decomposition import DSPCA, ChannelWise, DropFastModes
from ...discriminant import CanonicalDiscriminant
from ...evaluation import VoteScorer
from ...preprocessing import cut_trials
from ...preprocessing._held_out import held_out, sessions_of
from ...selection import GreedyChannelSelector

METHODS = ("raw", "LDA", "PCA 10", "SPCA 10", "EMD", "LMD", "PCA 5", "SPCA 5", "PCA 1", "SPCA 1")
DECIM = 5
NO_VOTE = (
    "It needs one session, with every flash's choice, sequence and item in the annotation's "
    "extras, as simulate_rsvp and load_p300_speller give them."
)
# For 900 trials of 129 samples, scikit-learn would pick a solver that draws random numbers.
_pca = partial(PCA, 10, svd_solver="covariance_eigh")
_LABELS = ("target", "nontarget")
_KEYS = ["choice", "sequence", "item"]


def simulated_session(person: int, day: int) -> Raw:
    return named(simulate_rsvp(session=day, random_state=person)[0], f"P{person}, day {day + 1}")


def trials(raw: Raw) -> tuple[Array, Array, Array]:
    """Return ``X``, ``y`` and ``choices``, as in section I.B and sorted for ``VoteScorer``.

    ``X`` holds 0 to 0.5 s, below 20 Hz, less the mean of the 0.1 s before. ``y`` is 1 for a target.
    ``choices`` numbers each trial's choice. Sequences beyond the last multiple of three are unused.
    If the annotations do not give every flash's choice, sequence and item, there can be no vote.
    The trials then stay in their order, and ``choices`` numbers five blocks in each half.

    Examples
    --------
    >>> X, y, choices = trials(simulate_rsvp(4, random_state=0)[0])
    >>> X.shape, int(y.sum()), int(choices[-1])
    ((120, 32, 129), 12, 3)
    """
    return _trials(raw)[:3]


def _items(raw: Raw) -> pd.DataFrame | None:
    """Return each flash's choice, sequence and item, if one session tells them all."""
    notes = raw.annotations.to_data_frame(time_format=None)
    items = notes[notes["description"].isin(_LABELS)].reindex(columns=_KEYS)
    whole = items.notna().all(axis=None) and not items.duplicated().any()
    return items.reset_index(drop=True) if whole and not sessions_of(raw).any() else None


def _blocks(raw: Raw, y: Array, runs: Array) -> Array:
    """Halve between sessions or runs if there are several. Every block gets its targets."""
    unit, groups = held_out(sessions_of(raw), y, runs)
    half = np.arange(len(y)) >= len(y) / 2 if unit == "block" else groups > groups.max() // 2
    targets = pd.Series(y).groupby(half)
    share = (targets.cumsum() - y) / targets.transform("sum")
    return 5 * half + np.minimum(5 * share, 4).to_numpy(dtype=int)


def _trials(raw: Raw) -> tuple[Array, Array, Array, bool]:
    sfreq = raw.info["sfreq"]
    before = round(0.1 * sfreq)
    low = raw.copy().load_data(verbose=False).filter(None, 20, verbose=False)
    X, labels, runs = cut_trials(low, _LABELS, -before / sfreq, 0.5 + 1 / sfreq)
    del low
    X -= X[..., :before].mean(axis=2, keepdims=True)
    y = (labels == "target").astype(int)
    items = _items(raw)
    if items is None or len(items) != len(X):
        return X[..., before:], y, _blocks(raw, y, runs), False
    n_sequences = items.groupby("choice")["sequence"].transform("max") + 1
    items = items[items["sequence"] < n_sequences // 3 * 3].sort_values(_KEYS)
    order = items.index.to_numpy()
    return X[order, :, before:], y[order], items["choice"].to_numpy(dtype=int), True


def _fitted(
    F: Array, y: Array, train: Array, channels: Array
) -> tuple[CanonicalDiscriminant, Array]:
    columns = F[:, channels].reshape(len(F), -1)
    return CanonicalDiscriminant().fit(columns[train], y[train]), columns


class Session:
    """One recording in two halves. It keeps each reduction, for the other sizes and the control."""

    def __init__(self, raw: Raw, decim: int) -> None:
        self.X, self.y, self.choices, self.votes = _trials(raw)
        self.decim = decim
        self.vote = VoteScorer(round(1 / self.y.mean()))
        self.scoring = self.vote if self.votes else "roc_auc"  # by which the channels are ranked
        self.names = cap_of(raw)
        self.half = (self.choices >= np.median(np.unique(self.choices))).astype(int)
        self._kept: dict[tuple[str, int], tuple[Array, float]] = {}

    def _reduce(self, family: str, X: Array, train: Array) -> tuple[Array, float]:
        """Fit a method on the training half, with 10 components where it has a choice."""
        sifts = family in ("EMD", "LMD")
        if sifts:
            DropFastModes(family.lower()).fit_transform(X[:1])  # compiling is no part of the time
        start = time.perf_counter()
        if sifts:  # before decimation, which would blur the extrema
            X = DropFastModes(family.lower()).fit_transform(X)
        X = np.ascontiguousarray(X[..., :: self.decim])
        if family != "raw":
            own = {"LDA": CanonicalDiscriminant(), "SPCA": DSPCA(10, tol=0.01)}
            X = ChannelWise(own.get(family, _pca())).fit(X[train], self.y[train]).transform(X)
        return X, time.perf_counter() - start

    def _features(self, method: str, half: int, order: Array | None) -> tuple[Array, float]:
        family, _, size = method.partition(" ")
        train = self.half == half
        rows = slice(None) if order is None else order
        if family == "LDA":  # the only one that sees the labels
            return self._reduce(family, self.X[rows], train)
        if (family, half) not in self._kept:
            self._kept[family, half] = self._reduce(family, self.X, train)
        F, seconds = self._kept[family, half]
        return F[rows, :, : int(size) if size else None], seconds

    def _split(self, half: int) -> Fold:
        return np.flatnonzero(self.half == half), np.flatnonzero(self.half != half)

    def papers_way(self, method: str, order: Array | None = None) -> pd.DataFrame:
        """Train on the first half, and rank the channels on the second."""
        F, seconds = self._features(method, 0, order)
        train, test = self._split(0)
        y = self.y
        start = time.perf_counter()
        selector = GreedyChannelSelector(cv=[(train, test)], scoring=self.scoring).fit(F, y)
        seconds += time.perf_counter() - start
        model, columns = _fitted(F, y, train, selector.get_support())
        return self._curve(
            method,
            selector,
            accuracy=selector.scores_,
            auc=auc(y[test] == 1, model.decision_function(columns[test])),
            seconds=seconds,
        )

    def honestly(self, method: str, half: int = 0, order: Array | None = None) -> pd.DataFrame:
        """Rank the channels, and choose their number, inside one half. Test on the other."""
        F, seconds = self._features(method, half, order)
        train, test = self._split(half)
        start = time.perf_counter()
        y = self.y
        votes = []
        aucs = []
        selector = GreedyChannelSelector(cv=GroupKFold(5), scoring=self.scoring)
        selector.fit(F[train], y[train], self.choices[train])
        seconds += time.perf_counter() - start
        for k in range(1, F.shape[1] + 1):
            model, columns = _fitted(F, y, train, selector.order_[:k])
            new = columns[test]
            votes.append(self.vote(model, new, y[test]) if self.votes else np.nan)
            aucs.append(auc(y[test] == 1, model.decision_function(new)))
        table = self._curve(method, selector, accuracy=votes, auc=aucs, seconds=seconds)
        return table.assign(trained_on=("first half", "second half")[half])

    def _curve(self, method: str, selector: GreedyChannelSelector, **scores: Any) -> pd.DataFrame:
        sizes = np.arange(1, len(selector.order_) + 1)
        channels = [self.names[channel] for channel in selector.order_]
        table = pd.DataFrame({"method": method, "n_channels": sizes, "channel": channels, **scores})
        table = table.assign(chance=1 / self.vote.n_items, chosen=sizes == selector.n_channels_)
        return table if self.votes else table.drop(columns=["accuracy", "chance"])


def compare(
    recordings: Iterable[Raw],
    methods: Names = METHODS,
    *,
    decim: int = DECIM,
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
        Keep every so many samples. 1 is the paper's, and the one that verdicts rest on. With 32
        channels, it makes "raw" and "SPCA" take minutes.

    Returns
    -------
    DataFrame
        For each ``method`` and ``n_channels``, the ``channel`` added and the vote's ``accuracy``.
        ``auc`` is for single trials at the curve's peak, which is ``chosen``, and ``seconds`` for
        reducing and ranking. The test half guides the ranking, so all scores are optimistic.
        Where there can be no vote (see ``trials``), the AUC guides it, and ``accuracy`` is absent.
    """
    check_count("decim", decim)
    for method in methods:
        check_choice("Each of methods", method, METHODS)

    def protocol(raw: Raw) -> pd.DataFrame:
        return pd.concat(map(Session(raw, decim).papers_way, methods))

    return for_each(protocol, recordings, n_jobs)


def both_rankings(session: Session) -> pd.DataFrame:
    if not session.votes:
        raise ValueError(f"The audit compares votes. {NO_VOTE}")
    curves = {
        "test half": session.papers_way("PCA 10"),
        "training half": session.honestly("PCA 10"),
    }
    table = pd.concat(curves, names=["ranked_on"]).reset_index()
    return table[["ranked_on", "n_channels", "accuracy", "chosen"]]


def audit_subjects(
    recordings: Iterable[Raw], *, decim: int = DECIM, n_jobs: int | None = None
) -> pd.DataFrame:
    """Return PCA 10's test ``accuracy``, with channels ``ranked_on`` the test or the training half.

    ``chosen`` marks the ``n_channels`` at which that ranking's own score peaked. ``decim`` is as
    for ``compare``.
    """
    check_count("decim", decim)
    return for_each(lambda raw: both_rankings(Session(raw, decim)), recordings, n_jobs)


def variance_of(X: Array) -> pd.DataFrame:
    fitted = ChannelWise(_pca()).fit(X).estimators_
    shares = np.mean([np.cumsum(pca.explained_variance_ratio_) for pca in fitted if pca], axis=0)
    return pd.DataFrame({"n_components": range(1, 11), "share": shares})
