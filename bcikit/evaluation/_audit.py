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

from .._epochs import check_epochs
from .._folds import Fold, make_folds
from .._progress import map_jobs
from .._validation import Array, Seed, encode_labels


def _needs_groups(cv: Any) -> bool:
    return hasattr(cv, "get_metadata_routing") and bool(
        cv.get_metadata_routing().consumes("split", ["groups"])
    )


def _group_parameters(estimator: Any, offer: bool) -> list[str]:
    """Name the ``fit`` arguments for the groups: where needed, and if offered, where taken."""
    if isinstance(estimator, Pipeline):
        steps = [(name, step) for name, step in estimator.steps if hasattr(step, "fit")]
        return [f"{name}__{key}" for name, step in steps for key in _group_parameters(step, offer)]
    needed = _needs_groups(getattr(estimator, "cv", None))
    return ["groups"] * (needed or (offer and has_fit_parameter(estimator, "groups")))


def _for_fit(estimator: Any, groups: Array | None, by_group: bool) -> dict[str, Array]:
    if groups is None:
        return {}
    # With two runs, the training set is one run, and inner folds have no group to hold out.
    offer = by_group and len(np.unique(groups)) > 1
    return dict.fromkeys(_group_parameters(estimator, offer), groups)


def _score_fold(
    estimator: Any, X: Any, y: Array, groups: Array | None, by_group: bool, scoring: Any, fold: Fold
) -> float:
    train, test = fold
    arguments = _for_fit(estimator, None if groups is None else groups[train], by_group)
    model = clone(estimator).fit(_safe_indexing(X, train), y[train], **arguments)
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
        The most folds of each kind; with fewer groups, they are left out one at a time. A splitter
        replaces the shuffled folds or, if it splits by group, the others; the rest are then ten.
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
    X = check_epochs(X) if hasattr(X, "get_data") else X
    labels = np.asarray(y)
    check_consistent_length(X, labels)
    encode_labels(labels, min_per_class=2)

    given = {} if groups is None else groups if isinstance(groups, Mapping) else {"group": groups}
    named = {f"by {name}": np.asarray(members) for name, members in given.items()}
    strictest, rng = [None, *named.values()][-1], np.random.default_rng(random_state)
    # A splitter serves the kind of folds that it was made for, and ten folds serve the other.
    if _needs_groups(cv) and not named:
        raise ValueError(f"{type(cv).__name__} needs groups=, with one entry a trial.")
    by_group = cv if _needs_groups(cv) or isinstance(cv, int | np.integer) else 10
    schemes = {"shuffled": make_folds(10 if _needs_groups(cv) else cv, labels, None, rng)}
    schemes |= {kind: make_folds(by_group, labels, members, rng) for kind, members in named.items()}

    # The leaky selection is fitted as a paper would fit it: once, on everything.
    selection = clone(pipeline[:-1])
    selected = selection.fit_transform(X, labels, **_for_fit(selection, strictest, False))
    rows = []
    for kind, folds in schemes.items():
        members = named.get(kind, strictest)
        for where, model, data in (
            ("all data", pipeline[-1], selected),
            ("inside folds", pipeline, X),
        ):
            score = partial(_score_fold, model, data, labels, members, kind in named, scoring)
            scores = map_jobs(score, folds, f"Audit, {kind}", n_jobs)
            rows.append((where, kind, np.mean(scores), np.std(scores), len(scores)))
    table = pd.DataFrame(rows, columns=["selection", "folds", "score", "std", "n_folds"])
    table.insert(0, "estimate", ["optimistic", *["in between"] * (len(rows) - 2), "honest"])
    return table
