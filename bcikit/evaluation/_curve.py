"""Should I select features, and how many?"""

import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats
from sklearn.base import clone
from sklearn.pipeline import Pipeline
from sklearn.utils.validation import check_array

from .._folds import holds_out, make_folds
from .._validation import (
    Array,
    Seed,
    check_choice,
    check_count,
    check_finite,
    encode_labels,
)
from ..discriminant._core import inverse_spread
from ..discriminant._shrunk import ShrunkLDA
from ..selection import welch_t_scores
from ._audit import group_arguments
from ._input import checked_input


def _scores_of(model: Any) -> Any:
    model = model[-1] if isinstance(model, Pipeline) else model
    if hasattr(model, "ranking_"):
        return -model.ranking_
    if hasattr(model, "coef_"):
        return np.abs(np.atleast_2d(model.coef_)).sum(axis=0)
    return getattr(model, "scores_", getattr(model, "feature_importances_", None))


def _order(ranking: Any, X: Any, y: Array, groups: Array | None, sizes: list[int]) -> Array:
    """Return the columns, best first."""
    if not hasattr(ranking, "fit"):
        scores = ranking(X, y)
        scores = scores[0] if isinstance(scores, tuple) else scores  # f_classif adds p-values
    else:
        scores = _scores_of(clone(ranking).fit(X, y, **group_arguments(ranking, groups, True)))
    if np.shape(scores) != (X.shape[1],):
        raise ValueError(
            f"ranking must give one score for each of the {X.shape[1]} features. Pass a function "
            "of X and y, or an estimator with scores_, ranking_, coef_ or feature_importances_."
        )
    data = np.asarray(X)
    scores = np.asarray(scores, dtype=float)
    scale = inverse_spread(data - data.mean(axis=0), data)
    scores = np.where(np.isnan(scores) | (scale == 0), -np.inf, scores)  # flat columns come last
    order = np.argsort(-scores, kind="stable")
    for size in sizes[:-1]:
        tied = scores == scores[order[size]]
        # It does not matter which of several flat columns, or of several copies, is kept.
        cuts_a_tie = tied[order[size - 1]]
        if cuts_a_tie and np.linalg.matrix_rank((data - data[0])[:, tied] * scale[tied]) > 1:
            warnings.warn(
                "The ranking gives several features the same score, so the order of the columns "
                "decides which are kept. For RFE, pass n_features_to_select=1.",
                stacklevel=3,
            )
            break
    return order


def _credit(scoring: str, model: Any, X: Any, y: Array) -> Array:
    """Return each trial's part in the score: it is right or wrong, or it wins a share of pairs."""
    if scoring != "roc_auc":
        return model.predict(X) == y
    second = y == model.classes_[1]
    if second.all() or not second.any():
        raise ValueError("A fold holds only one class, so it has no AUC. Leave scoring out.")
    has_margin = hasattr(model, "decision_function")
    values = model.decision_function(X) if has_margin else model.predict_proba(X)[:, 1]
    # A trial's rank among all, less its rank in its own class, counts the others below it.
    below = stats.rankdata(values)
    for side in (second, ~second):
        below[side] = (below[side] - stats.rankdata(values[side])) / np.sum(~side)
    return np.where(second, below, 1 - below)


def _sizes(n_features: Sequence[int] | None, n_all: int) -> list[int]:
    if n_features is None:
        n_features = [2**k for k in range(n_all.bit_length())]
    if np.ndim(n_features) != 1:
        raise ValueError(f"n_features must be a list of numbers to try; got {n_features!r}.")
    for size in n_features:
        check_count("Each of n_features", size)
    return sorted({min(int(size), n_all) for size in [*n_features, n_all]})


def _mean_and_error(credit: Array, strata: Array, fold: Array) -> tuple[Array, Array]:
    """Return the mean over the strata of each column's mean, and its standard error."""
    table = pd.DataFrame(credit).groupby(strata)
    counts = np.bincount(strata)
    deviations = credit - table.transform("mean")
    parts = deviations.div(counts[strata] * len(counts), axis=0)  # each trial's part in the error
    by_fold = parts.groupby(fold).sum()
    of_trials, of_folds = (np.sum(p**2, axis=0) * len(p) / (len(p) - 1) for p in (parts, by_fold))
    # Each trial is also a training trial of the other folds, which can double the variance. And
    # trials of one run are alike, so the folds may differ by still more than that.
    variance = np.maximum(2 * of_trials, of_folds)
    return table.mean().mean().to_numpy(), np.sqrt(variance.to_numpy())


def selection_curve(
    X: Any,
    y: ArrayLike,
    groups: ArrayLike | None = None,
    *,
    ranking: Any = welch_t_scores,
    classifier: Any = None,
    n_features: Sequence[int] | None = None,
    cv: Any = 10,
    scoring: str = "balanced_accuracy",
    random_state: Seed = 0,
) -> pd.DataFrame:
    """Score a classifier on the best few features, for several numbers, against keeping all.

    The features are ranked again inside each fold. Selecting pays where ``low`` is above zero, and
    harms where ``high`` is below zero. If neither is so, these trials cannot tell.

    The highest point of the curve is itself a choice, made by looking at the held-out trials. So
    its score is too high, and you should not report it as the score of your decoder. Fix the
    number and try it on new data, or choose it inside the folds with ``GridSearchCV``.

    Parameters
    ----------
    X : array or DataFrame (n_trials, n_features)
    y : array (n_trials,)
        Two or more classes, with any names.
    groups : array (n_trials,), optional
        Trials of one run, session or person are held out together. Without groups, the trials are
        shuffled, which is right only if they are independent.
    ranking : callable or estimator
        A function of ``X`` and ``y`` that gives each feature a score, of which more is better.
        Or an estimator that has ``ranking_``, ``coef_``, ``scores_`` or ``feature_importances_``
        once it is fitted. The default is Welch's t.
    classifier : estimator, optional
        Any scikit-learn classifier or pipeline. The default is LDA with automatic shrinkage.
    n_features : list of int, optional
        The numbers to try. The default is 1, 2, 4, 8 and so on. All features are always added.
    cv : int, splitter or list of splits
        The most folds. With fewer groups than that, each group is one fold. Folds that split a
        group are refused.
    scoring : "balanced_accuracy", "accuracy" or "roc_auc"
        Accuracies are counted over the held-out trials of all folds together. AUC needs two
        classes, and compares trials within a fold.
    random_state : int, Generator or None
        For the shuffling.

    Returns
    -------
    DataFrame
        A row for each ``n_features``, with the ``score``, and the ``gain`` over the last row, which
        keeps all. ``low`` and ``high`` bound an approximate 95% interval of that one gain. It uses
        the variance between trials, doubled because the folds share training trials, or that
        between folds if it is larger. With under ten groups, the interval describes these groups,
        and can be too narrow for new ones.

    Examples
    --------
    Two features of 300 carry the signal, so selecting pays:

    >>> X, y = np.random.default_rng(0).standard_normal((120, 300)), np.arange(120) % 2
    >>> X[:, :2] += 2 * y[:, None]
    >>> curve = selection_curve(X, y, n_features=[2, 200])
    >>> curve["n_features"].tolist(), (curve["low"] > 0).tolist()
    ([2, 200, 300], [True, False, False])
    """
    check_choice("scoring", scoring, ("balanced_accuracy", "accuracy", "roc_auc"))
    data = check_array(X, dtype=np.float64, ensure_all_finite=False)
    check_finite(data)
    labels, groupings = checked_input(data, y, groups, scoring, min_per_class=3)
    classes, codes = encode_labels(labels)
    if scoring == "roc_auc" and len(classes) > 2:
        raise ValueError(f"An AUC needs two classes; y has {len(classes)}. Leave scoring out.")
    members = [None, *groupings.values()][-1]  # the strictest grouping, if there is any
    folds = make_folds(cv, labels, members, np.random.default_rng(random_state))
    if members is not None and not holds_out(folds, members):
        raise ValueError(
            "cv puts trials of one group on both sides of a split, so the groups are not held out. "
            "Pass a number of folds, or a splitter such as GroupKFold."
        )
    if len(folds) < 2:
        raise ValueError("cv gave a single fold, and an interval needs at least two.")
    sizes = _sizes(n_features, data.shape[1])
    credits = []
    for train, test in folds:
        seen = data[train]
        unseen = data[test]
        own = None if members is None else members[train]
        named = pd.DataFrame(seen, columns=X.columns) if hasattr(X, "columns") else seen
        order = _order(ranking, named, labels[train], own, sizes)
        columns = []
        for size in sizes:
            keep = np.sort(order[:size])
            model = ShrunkLDA() if classifier is None else clone(classifier)
            extra = {} if classifier is None else group_arguments(model, own, True)
            model.fit(seen[:, keep], labels[train], **extra)
            columns.append(_credit(scoring, model, unseen[:, keep], labels[test]))
        credits.append(np.column_stack(columns).astype(float))

    # A splitter that repeats tests a trial several times, and it still counts as one trial.
    tested = np.concatenate([test for _, test in folds])
    numbers = np.repeat(np.arange(len(folds)), [len(test) for _, test in folds])
    credit = pd.DataFrame(np.vstack(credits)).groupby(tested).mean().to_numpy()
    rows, first = np.unique(tested, return_index=True)
    fold = numbers[first]

    # Each class counts the same, except in plain accuracy, where all trials form one stratum.
    kinds = 0 * rows if scoring == "accuracy" else codes[rows]
    strata = np.unique(kinds, return_inverse=True)[1]
    score, _ = _mean_and_error(credit, strata, fold)
    gain, error = _mean_and_error(credit - credit[:, -1:], strata, fold)
    reach = 1.96 * error * (2 if scoring == "roc_auc" else 1)  # a pair's two trials both count
    table = {"n_features": sizes, "score": score, "gain": gain}
    return pd.DataFrame(table | {"low": gain - reach, "high": gain + reach})
