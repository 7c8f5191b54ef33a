"""The optimistic and the honest score of one pipeline."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.base import clone
from sklearn.metrics import check_scoring
from sklearn.pipeline import Pipeline
from sklearn.utils import _safe_indexing, check_consistent_length
from sklearn.utils.validation import has_fit_parameter

from .._folds import Fold, make_folds
from .._progress import map_jobs
from .._validation import Array, Seed, encode_labels


def _group_arguments(estimator: Any, groups: Array | None) -> dict[str, Array]:
    """Return the ``fit`` arguments that hand the groups to every step that takes them."""
    if groups is None:
        return {}
    if not isinstance(estimator, Pipeline):
        return {"groups": groups} if has_fit_parameter(estimator, "groups") else {}
    return {
        f"{name}__{key}": groups
        for name, step in estimator.steps
        if hasattr(step, "fit")
        for key in _group_arguments(step, groups)
    }


def fit_on(estimator: Any, X: Any, y: Array, groups: Array | None, rows: Array) -> Any:
    """Fit a fresh copy of the estimator on some rows."""
    # With two runs, the training set is one run, and inner folds have no group to hold out.
    inner = None if groups is None or len(np.unique(groups[rows])) < 2 else groups[rows]
    arguments = _group_arguments(estimator, inner)
    return clone(estimator).fit(_safe_indexing(X, rows), y[rows], **arguments)


def score_fold(
    estimator: Any, X: Any, y: Array, groups: Array | None, scoring: Any, fold: Fold
) -> float:
    train, test = fold
    model = fit_on(estimator, X, y, groups, train)
    return float(check_scoring(model, scoring)(model, _safe_indexing(X, test), y[test]))


def audit(
    pipeline: Pipeline,
    X: Any,
    y: ArrayLike,
    *,
    groups: ArrayLike | Mapping[str, ArrayLike] | None = None,
    cv: Any = 10,
    scoring: Any = "accuracy",
    random_state: Seed = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Score a pipeline with and without two common leaks.

    The first leak is to select features on all data and cross-validate only the classifier. The
    second is to shuffle trials, so that neighbours in time fall on both sides of a split.

    Parameters
    ----------
    pipeline : sklearn.pipeline.Pipeline
        The last step is the classifier; all steps before it count as the selection.
    X : array, DataFrame or mne.Epochs
        Whatever the pipeline takes, with trials on the first axis.
    y : array (n_trials,)
    groups : array (n_trials,), or a dict of such arrays, optional
        Trials of one group are held out together. A dict such as ``{"trial": …, "run": …}``
        compares groupings: give the strictest last. Steps whose ``fit`` takes ``groups`` get them.
    cv : int or splitter
        The number of shuffled, stratified folds, or a splitter to use in their place. Groups are
        left out one at a time, or in that many folds (10 beside a splitter) if there are more.
    scoring : str or callable
        Any scikit-learn scorer.
    random_state : int, Generator or None
        For the shuffling.
    n_jobs : int, optional

    Returns
    -------
    DataFrame
        One row for each ``selection`` ("all data", "inside folds") and kind of ``folds``
        ("shuffled", "by group" or "by <key>"), with the mean ``score``, its ``std`` over the
        folds, and ``n_folds``. ``estimate`` calls the first row "optimistic" and the last "honest".

    Examples
    --------
    On pure noise, only the optimistic score is far above chance:

    >>> from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
    >>> from sklearn.feature_selection import SelectKBest
    >>> from sklearn.pipeline import make_pipeline
    >>> X, y = np.random.default_rng(0).standard_normal((60, 2000)), np.arange(60) % 2
    >>> table = audit(make_pipeline(SelectKBest(k=10), LinearDiscriminantAnalysis()), X, y)
    >>> table["estimate"].tolist(), (table["score"] > 0.75).tolist()
    (['optimistic', 'honest'], [True, False])
    """
    if not isinstance(pipeline, Pipeline) or len(pipeline) < 2:
        raise ValueError(
            "audit needs a Pipeline of at least two steps, the classifier last: "
            "make_pipeline(selector, classifier)."
        )
    X = X.get_data() if hasattr(X, "get_data") else X
    labels = np.asarray(y)
    check_consistent_length(X, labels)
    encode_labels(labels, min_per_class=2)

    rng = np.random.default_rng(random_state)
    schemes: dict[str, tuple[Array | None, list[Fold]]] = {}
    schemes["shuffled"] = None, make_folds(cv, labels, None, rng)
    named = {} if groups is None else groups if isinstance(groups, Mapping) else {"group": groups}
    for name, grouping in named.items():
        members = np.asarray(grouping)
        n_folds = cv if isinstance(cv, int | np.integer) else 10
        schemes[f"by {name}"] = members, make_folds(n_folds, labels, members, rng)

    # The leaky selection is fitted as a paper would fit it: once, and blind to the groups.
    selected = clone(pipeline[:-1]).fit_transform(X, labels)
    rows = []
    for kind, (inner, folds) in schemes.items():
        for selection, model, data in (
            ("all data", pipeline[-1], selected),
            ("inside folds", pipeline, X),
        ):
            score = partial(score_fold, model, data, labels, inner, scoring)
            scores = map_jobs(score, folds, f"Audit, {kind}", n_jobs)
            rows.append((selection, kind, np.mean(scores), np.std(scores), len(scores)))
    table = pd.DataFrame(rows, columns=["selection", "folds", "score", "std", "n_folds"])
    table.insert(0, "estimate", ["optimistic", *["in between"] * (len(rows) - 2), "honest"])
    return table
