"""The same features and folds for every method."""

import time
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import mne
import numpy as np
import pandas as pd
from mne.decoding import CSP
from sklearn.decomposition import PCA
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.feature_selection import RFE, SelectKBest
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import get_scorer
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer, StandardScaler

from ..._folds import make_folds
from ..._validation import Array, check_choice
from ...decomposition import DSPCA, ChannelWise, LeaveOneOutPCA
from ...discriminant import CanonicalDiscriminant
from ...evaluation import stability
from ...features import SpectralLines
from ...preprocessing import CommonAverageReference, cut_trials, hamming_bandpass
from ...preprocessing._trials import pick_channels
from ...selection import (
    GreedyChannelSelector,
    NSGA2Selector,
    NSGA2Voting,
    VariableSubsetSelector,
    correlation_sum_scores,
    welch_t_scores,
)
from .._recordings import Raw, for_each, tasks_in

_K = 20  # for every method that must be told how many features to keep
_BANDS = ((7, 10), (11, 14), (15, 18), (19, 22), (23, 26), (27, 30))
_STEP = 0.05  # seconds in one ERP feature


def features(raw: Raw) -> tuple[pd.DataFrame, Array, Array]:
    """Return ``X``, ``y`` and ``runs``, with columns such as "C3 11-14 Hz" or "Pz 0.30-0.35 s".

    A recording with "target" annotations gives each channel's mean voltage in ten 50 ms steps. Any
    other gives its log power in six bands from 7 to 30 Hz, after an average reference, from 0.5 to
    3.5 s of every task but rest.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> X, y, runs = features(simulate_motor_imagery(6, channels=9, random_state=0)[0])
    >>> X.shape, X.columns[19]
    ((6, 54), 'C3 11-14 Hz')
    """
    sfreq, labels = raw.info["sfreq"], tasks_in(raw, rest=False)
    if "target" in labels:
        trials, y, runs = cut_trials(raw.copy().filter(0.5, 20, verbose=False), labels, 0, 0.5)
        steps = np.array_split(1e6 * trials, 10, axis=2)
        values = np.stack([step.mean(axis=2) for step in steps], axis=2)
        parts = [f"{k * _STEP:.2f}-{(k + 1) * _STEP:.2f} s" for k in range(10)]
    else:
        trials, y, runs = cut_trials(raw, labels, 0.5, 3.5)
        trials = CommonAverageReference().fit_transform(trials)
        seconds = np.split(trials[..., : trials.shape[2] // 3 * 3], 3, axis=2)
        power = np.mean(
            [SpectralLines(sfreq, 7, 30).fit_transform(s) ** 2 for s in seconds], axis=0
        )
        values = np.log(power.reshape(*trials.shape[:2], len(_BANDS), -1).mean(axis=3))
        parts = [f"{low}-{high} Hz" for low, high in _BANDS]
    channels = [raw.ch_names[i] for i in pick_channels(raw, None)]
    names = [f"{channel} {part}" for channel in channels for part in parts]
    return pd.DataFrame(values.reshape(len(y), -1), columns=names), y, runs


def _pipelines(n_channels: int, scoring: str, seed: int) -> dict[str, Pipeline]:
    by_channel = FunctionTransformer(lambda X: X.reshape(len(X), n_channels, -1))
    flatten = FunctionTransformer(lambda X: X.reshape(len(X), -1))
    search: dict[str, Any] = {"pop_size": 30, "n_generations": 20, "cv": 3, "random_state": seed}
    rng = np.random.default_rng(seed)
    steps: dict[str, list[Any]] = {
        "all features": [],
        "random subset": [SelectKBest(lambda X, y: rng.random(X.shape[1]), k=_K)],
        "RFE": [
            StandardScaler(),
            RFE(LogisticRegression(C=0.1), n_features_to_select=_K, step=0.1),
        ],
        "t ranking": [SelectKBest(welch_t_scores, k=_K)],
        "S ranking": [SelectKBest(correlation_sum_scores, k=_K)],
        "variable subsets": [VariableSubsetSelector()],
        "PCA, 90% rule": [PCA(0.9)],
        "PCA, leave-one-out": [LeaveOneOutPCA()],
        "channel-wise LDA": [by_channel, ChannelWise(CanonicalDiscriminant()), flatten],
        "channel-wise PCA": [by_channel, ChannelWise(PCA(3)), flatten],
        "channel-wise DSPCA": [by_channel, ChannelWise(DSPCA(3, tol=0.01)), flatten],
        "greedy channels": [
            by_channel,
            GreedyChannelSelector(cv=3, scoring=scoring, max_channels=8),
        ],
        "NSGA-II": [NSGA2Selector(_K, **search)],
        "CSP": [CSP(6, component_order="alternate")],
    }
    shrunk = partial(LinearDiscriminantAnalysis, solver="lsqr", shrinkage="auto")
    pipelines = {name: make_pipeline(*parts, shrunk()) for name, parts in steps.items()}
    lasso = LogisticRegression(l1_ratio=1, solver="liblinear", random_state=seed)
    tuned = GridSearchCV(lasso, {"C": [0.03, 0.2, 1]}, scoring=scoring, cv=3)
    pipelines["L1 logistic"] = make_pipeline(StandardScaler(), tuned)
    if (
        scoring == "roc_auc"
    ):  # CSP needs rhythms, and an SVM for each of 1,000 trials takes too long
        del pipelines["CSP"], pipelines["PCA, leave-one-out"]
    else:  # a vote gives no score for an AUC
        voting = NSGA2Voting(len(_BANDS), max_features=8, **search)
        pipelines["NSGA-II voting"] = make_pipeline(voting)
    return pipelines


def _selected(model: Pipeline, n_features: int) -> Array | None:
    """Return the columns that a fitted pipeline keeps, or None if it does not select."""
    for _, step in model.steps:
        if isinstance(step, GridSearchCV):
            return step.best_estimator_.coef_.any(axis=0)
        if isinstance(step, NSGA2Voting):
            return step.support_
        if hasattr(step, "get_support"):
            return np.repeat(mask := step.get_support(), n_features // len(mask))
    return None


def _compare(methods: Sequence[str] | None, seed: int, raw: Raw) -> pd.DataFrame:
    frame, y, runs = features(raw)
    channels = np.array([name.rsplit(" ", 2)[0] for name in frame.columns])
    task, scoring = ("P300", "roc_auc") if "target" in y else ("imagery", "accuracy")
    pipelines, rows = _pipelines(len(set(channels)), scoring, seed), []
    for method in methods or ():
        check_choice(f"Each of methods (for {task})", method, pipelines)
    for method in methods or pipelines:
        X, scores, masks, sizes, times = frame.to_numpy(), [], [], [], []
        if method == "CSP":
            X = cut_trials(hamming_bandpass(raw), tasks_in(raw, rest=False), 0.5, 3.5)[0]
        for train, test in make_folds(10, y, runs):
            start = time.perf_counter()
            with mne.use_log_level("WARNING"):
                model = pipelines[method].fit(X[train], y[train])
            times.append(time.perf_counter() - start)
            scores.append(get_scorer(scoring)(model, X[test], y[test]))
            masks.append(mask := _selected(model, len(channels)))
            if mask is None:
                sizes.append((model[-1].n_features_in_, len(set(channels))))
            else:
                sizes.append((mask.sum(), len(set(channels[mask]))))
        selects = masks[0] is not None
        names = ", ".join(name for mask in masks for name in frame.columns[mask]) if selects else ""
        steady = stability(np.array(masks)) if selects else np.nan
        rows.append(
            (
                task,
                method,
                np.mean(scores),
                *np.mean(sizes, axis=0),
                steady,
                np.median(times),
                names,
            )
        )
    columns = ["score", "n_features", "n_channels", "stability", "seconds", "selected"]
    return pd.DataFrame(rows, columns=["task", "method", *columns])


def compare(
    recordings: Iterable[Raw],
    methods: Sequence[str] | None = None,
    *,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Score every method that applies, or those named, on each two-class recording.

    All but "L1 logistic" and "NSGA-II voting" end in the same shrinkage LDA.

    Returns
    -------
    DataFrame
        For each subject and ``method``, means over the held-out runs: ``score`` (accuracy for
        imagery, AUC for the P300), ``n_features`` given to the classifier, and ``n_channels``
        among them. Also the ``seconds`` for one fit and, for selectors, their ``stability`` and the
        names ``selected``, once for each fold that chose them.
    """
    return for_each(partial(_compare, methods, random_state), recordings, n_jobs)
