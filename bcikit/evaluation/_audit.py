"""The optimistic and the honest score of one pipeline."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from functools import partial, update_wrapper
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn import config_context
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import check_scoring, get_scorer
from sklearn.model_selection import PredefinedSplit, TimeSeriesSplit
from sklearn.pipeline import Pipeline
from sklearn.utils.validation import has_fit_parameter

from .._epochs import EpochsTransformer, check_epochs, good_eeg, known
from .._folds import Fold, holds_out, make_folds
from .._progress import map_jobs
from .._validation import Array, Groupings, Rng, Seed, check_count
from ._input import checked_input
from ._permute import permute_in_groups


def _needs_groups(cv: Any) -> bool:
    """Tell whether this is a splitter that holds out groups, such as ``GroupKFold``."""
    if not hasattr(cv, "get_metadata_routing"):
        return False
    return bool(cv.get_metadata_routing().consumes("split", ["groups"]))


def _group_parameters(estimator: Any, offer: bool) -> list[str]:
    """Name the ``fit`` arguments for the groups: where needed, and if offered, where taken."""
    if isinstance(estimator, Pipeline):
        steps = [(name, step) for name, step in estimator.steps if hasattr(step, "fit")]
        return [f"{name}__{key}" for name, step in steps for key in _group_parameters(step, offer)]
    needed = _needs_groups(getattr(estimator, "cv", None))
    taken = offer and has_fit_parameter(estimator, "groups")
    return ["groups"] if needed or taken else []


def group_arguments(estimator: Any, groups: Array | None, by_group: bool) -> dict[str, Array]:
    if groups is None:
        return {}
    # With two runs, the training set is one run, and inner folds have no group to hold out.
    offer = by_group and len(np.unique(groups)) > 1
    return dict.fromkeys(_group_parameters(estimator, offer), groups)


def _rows(X: Any, rows: Array) -> Any:
    if isinstance(X, list | tuple):
        return [X[row] for row in rows]
    if hasattr(X, "iloc"):
        return X.iloc[rows]
    return X.tocsr()[rows] if hasattr(X, "tocsr") else X[rows]


def _fit(
    estimator: Any,
    X: Any,
    y: Array,
    groups: Array | None,
    by_group: bool = False,
    method: str = "fit",
) -> Any:
    arguments = group_arguments(estimator, groups, by_group)
    # The groups are addressed to their steps by name, which metadata routing forbids.
    with config_context(enable_metadata_routing=False):
        return getattr(clone(estimator), method)(X, y, **arguments)


def _takes_epochs(estimator: Any) -> bool:
    if isinstance(estimator, Pipeline):
        return _takes_epochs(estimator[0])
    return isinstance(estimator, EpochsTransformer)


def _schemes(cv: Any, y: Array, named: Groupings, rng: Rng) -> dict[str, list[Fold]]:
    """A splitter serves the kind of folds that it was made for, and ten folds serve the others."""
    if hasattr(cv, "split") or not isinstance(cv, Iterable) or isinstance(cv, str):
        by_trial = 10 if _needs_groups(cv) else cv
        by_group = cv if _needs_groups(cv) or isinstance(cv, int | np.integer) else 10
        in_order = isinstance(by_trial, TimeSeriesSplit | PredefinedSplit)
        shuffles = getattr(by_trial, "shuffle", not in_order)
        schemes = {"shuffled" if shuffles else "given": make_folds(by_trial, y, None, rng)}
        for name, groups in named.items():
            schemes[name] = make_folds(by_group, y, groups, rng)
        return schemes

    # A list of splits serves the strictest grouping that it holds out whole.
    given = make_folds(cv, y, None)
    whole = [name for name, groups in named.items() if holds_out(given, groups)]
    schemes = {"shuffled": make_folds(10, y, None, rng)} if whole else {"given": given}
    for name, groups in named.items():
        schemes[name] = given if name in whole[-1:] else make_folds(10, y, groups, rng)
    return schemes


def _fit_fold(
    estimator: Any, X: Any, y: Array, groups: Array | None, by_group: bool, train: Array
) -> Any:
    own_groups = None if groups is None else groups[train]
    return _fit(estimator, _rows(X, train), y[train], own_groups, by_group)


def _score_fold(fit: Any, X: Any, y: Array, scoring: Any, fold: Fold) -> float:
    train, test = fold
    model = fit(train)
    scorer = check_scoring(model, scoring)
    return float(scorer(model, _rows(X, test), y[test]))


def _answers(fit: Any, X: Any, fold: Fold) -> dict[str, Array]:
    train, test = fold
    model = fit(train)
    asked = ("predict", "predict_proba", "decision_function")
    return {name: getattr(model, name)(_rows(X, test)) for name in asked if hasattr(model, name)}


class _Pooled(ClassifierMixin, BaseEstimator):
    """Gives a scorer the answers of all folds together, whatever it is asked about."""

    def fit(self, answers: list[dict[str, Array]], y: Array) -> Self:
        self.classes_ = np.unique(y)
        for name in answers[0]:
            joined = np.concatenate([fold[name] for fold in answers])
            method = partial(lambda values, X: values, joined)
            # A scorer looks at the method's name, so give it that of a real classifier's.
            setattr(self, name, update_wrapper(method, getattr(LinearDiscriminantAnalysis, name)))
        return self


def _score(
    fit: Any, X: Any, y: Array, scoring: Any, folds: list[Fold], label: str, n_jobs: int | None
) -> tuple[float, float]:
    """Return the mean and the spread over folds. A fold that lacks a class has no F1 or AUC."""
    complete = all(len(np.unique(y[test])) == len(np.unique(y)) for _, test in folds)
    is_plain_function = callable(scoring) and not hasattr(scoring, "set_score_request")
    if complete or scoring in (None, "accuracy") or is_plain_function:
        scores = map_jobs(partial(_score_fold, fit, X, y, scoring), folds, label, n_jobs)
        return float(np.mean(scores)), float(np.std(scores))
    answers = map_jobs(partial(_answers, fit, X), folds, label, n_jobs)
    pooled = _Pooled().fit(answers, y)
    tested = np.concatenate([test for _, test in folds])
    return float(get_scorer(scoring)(pooled, tested, y[tested])), np.nan


def _leak(estimator: Any, X: Any, y: Array, groups: Array | None) -> tuple[Any, Any]:
    """Select as a paper would: once, on everything. Return the classifier, and what it gets."""
    if not isinstance(estimator, Pipeline):  # a search, which also chooses on everything
        estimator = _fit(estimator, X, y, groups).best_estimator_
    # A step that adds or drops trials, such as SMOTE, stays with the classifier.
    *steps, last = estimator.steps
    late = [step for step in steps if hasattr(step[1], "fit_resample")]
    early = [step for step in steps if step not in late]
    selection = Pipeline(early or [("", None)])
    classifier = type(estimator)([*late, last]) if late else estimator[-1]
    return classifier, _fit(selection, X, y, groups, method="fit_transform")


def _four_ways(
    pipeline: Pipeline,
    X: Any,
    named: Groupings,
    cv: Any,
    scoring: Any,
    start: Rng,
    labels: Array,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    strictest = list(named.values())[-1] if named else None
    schemes = _schemes(cv, labels, named, deepcopy(start))

    classifier, selected = _leak(pipeline, X, labels, strictest)
    rows = []
    for kind, folds in schemes.items():
        members = named.get(kind, strictest)
        for where, model, data in (
            ("all data", classifier, selected),
            ("inside folds", pipeline, X),
        ):
            fit = partial(_fit_fold, model, data, labels, members, kind in named)
            score = _score(fit, data, labels, scoring, folds, f"Audit, {kind}", n_jobs)
            rows.append((where, kind, *score, len(folds)))
    table = pd.DataFrame(rows, columns=["selection", "folds", "score", "std", "n_folds"])
    table.insert(0, "estimate", ["optimistic", *["in between"] * (len(rows) - 2), "honest"])
    return table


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
    n_permutations: int = 0,
) -> pd.DataFrame:
    """Score a pipeline with and without two common leaks.

    The first leak is to select features on all data and cross-validate only the classifier. The
    second is to shuffle trials, so that neighbours in time fall on both sides of a split. It warns
    of trials that are copies, and of accuracy with unequal classes.

    Parameters
    ----------
    pipeline : sklearn.pipeline.Pipeline
        The last step is the classifier; all steps before it count as the selection. It may be
        inside a ``GridSearchCV``, whose choice then counts as selection too.
    X : array, DataFrame or mne.Epochs
        Whatever the pipeline takes, with trials on the first axis.
    y : array (n_trials,)
    groups : array (n_trials,), or a dict of such arrays, optional
        Trials of one group are held out together. A dict such as ``{"trial": …, "run": …}``
        compares groupings: give the strictest last. Steps whose ``fit`` takes ``groups`` get them.
    cv : int or splitter
        The most folds of each kind; with fewer groups, they are left out one at a time. A splitter
        replaces the shuffled folds or, if it splits by group, the others; the rest are then ten.
        A list of splits serves the grouping that it holds out whole; if none, it is called "given".
        So are the folds of a splitter that does not shuffle.
    scoring : str or callable
        Any scikit-learn scorer. If a fold lacks a class, as when each person is a patient or a
        control, any score but accuracy is computed over all folds together, and has no ``std``.
    random_state : int, Generator or None
        For the shuffling and the permutations.
    n_jobs : int, optional
    n_permutations : int
        Repeat the whole audit this often on false labels. They are dealt out within each group that
        holds several classes, such as a run. Rows of a group that holds one class, such as the
        windows of a trial, go on sharing a label. The smallest possible p is 1 / (1 + this).

    Returns
    -------
    DataFrame
        One row for each ``selection`` ("all data", "inside folds") and kind of ``folds``
        ("shuffled", "by group" or "by <key>"), with the mean ``score``, its ``std`` over the
        folds, and ``n_folds``. ``estimate`` calls the first row "optimistic" and the last "honest".
        With permutations, ``chance`` is the row's mean score on false labels, and ``p`` the share
        of the labellings, the true one included, that score as high.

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

    Under that leak, chance itself is far above one half:

    >>> pipeline = make_pipeline(SelectKBest(k=10), LinearDiscriminantAnalysis())
    >>> (audit(pipeline, X, y, cv=3, n_permutations=9)["chance"] > 0.75).tolist()
    [True, False]
    """
    inner = pipeline.estimator if hasattr(pipeline, "refit") else pipeline
    if not isinstance(inner, Pipeline) or len(inner) < 2:
        raise ValueError(
            "audit needs a Pipeline of at least two steps, the classifier last: "
            "make_pipeline(selector, classifier). A search may go around that pipeline."
        )
    trials = check_epochs(X) if hasattr(X, "get_data") else X
    labels, given = checked_input(trials, y, groups, scoring, min_per_class=2)
    info = known(X, "info")
    others = [] if info is None else np.array(info["ch_names"])[~good_eeg(info)].tolist()
    if others:
        warnings.warn(
            f"The decoder may use {others}, which are bad or not EEG. "
            "To leave them out, pass epochs.pick('eeg', exclude='bads').",
            stacklevel=2,
        )
    X = X if _takes_epochs(inner) else trials  # ours check the epochs' rate, times and channels
    check_count("n_permutations", n_permutations, 0)

    named = {f"by {name}": members for name, members in given.items()}
    if _needs_groups(cv) and not named:
        raise ValueError(f"{type(cv).__name__} needs groups=, with one entry a trial.")
    cv = list(cv) if isinstance(cv, Iterator) else cv
    rng = np.random.default_rng(random_state)
    # Stratified folds depend on the labels, so false labels get theirs by the very same draw.
    run = partial(_four_ways, pipeline, X, named, cv, scoring, deepcopy(rng))
    table = run(labels, n_jobs)
    rng.random(64)  # a caller's generator moves on
    if n_permutations:
        false = [permute_in_groups(labels, named.values(), rng) for _ in range(n_permutations)]
        audits = map_jobs(run, false, "Permutations", n_jobs)
        null = np.array([each["score"] for each in audits])
        score = table["score"].to_numpy()
        reached = np.sum(~(null < score - 1e-12 * np.abs(score)), axis=0)  # a tie counts
        table = table.assign(chance=null.mean(axis=0), p=(1 + reached) / (1 + n_permutations))
    return table
