"""Score each method on the same folds."""

import time
import warnings
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import mne
import numpy as np
import pandas as pd
from sklearn.base import OneToOneFeatureMixin, clone
from sklearn.metrics import get_scorer
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import FunctionTransformer

from ..._recorded import Signal
from ..._scores import quick_score
from ..._study import for_each, origin
from ..._validation import Array, Names, check_choice
from ...evaluation import stability
from ...evaluation._audit import group_arguments
from ...selection import NSGA2Voting
from ._inputs import Inputs
from ._methods import Method, built_in, left_out

Methods = Names | Mapping[str, Any] | None
_COLUMNS = ["score", "n_features", "n_channels", "stability", "seconds", "selected"]


def _steps(model: Any) -> list[Any]:
    """Return the fitted steps in order, from inside any searches and pipelines."""
    model = getattr(model, "best_estimator_", model)
    if not isinstance(model, Pipeline):
        return [model]
    return [step for _, part in model.steps if hasattr(part, "fit") for step in _steps(part)]


def _selected(model: Any, n_features: int, own: bool) -> Array | None:
    """Return the columns that a fitted pipeline keeps, or None if it does not select."""
    for step in _steps(model):
        if isinstance(step, NSGA2Voting):
            return step.support_
        if hasattr(step, "get_support"):
            mask = step.get_support()
            return mask.repeat(n_features // len(mask))
        if own and not isinstance(step, OneToOneFeatureMixin):
            return None  # from here on, its columns need not be ours
    is_sparse = not own and isinstance(model[-1], GridSearchCV)
    return _steps(model)[-1].coef_.any(axis=0) if is_sparse else None


def _own_channels(model: Any, n_all: int) -> float:
    """Count the channels that a user's estimator needs, or return NaN if we cannot tell."""
    for step in _steps(model)[:-1]:
        if hasattr(step, "subelec_"):  # pyRiemann's ElectrodeSelection
            return len(step.subelec_)
        known = type(step).__module__.startswith(("sklearn", "mne", "pyriemann", "bcikit"))
        if not known or isinstance(step, FunctionTransformer) or hasattr(step, "get_support"):
            return np.nan
    return n_all


def prepare(
    name: str, method: Method, inputs: Inputs, train: Array, test: Array
) -> tuple[Array, Array, float]:
    """Return the training and test trials after the blind steps, and the time those took."""
    X = getattr(inputs, method.takes)
    key = (name, test.tobytes())
    if not method.blind:
        return X[train], X[test], 0.0
    if key not in inputs.prepared:
        head = clone(method.estimator[: method.blind])
        start = time.perf_counter()
        for step in head:
            X = step.fit(X[train]).transform(X)
        inputs.prepared[key] = X[train], X[test], time.perf_counter() - start
    return inputs.prepared[key]


def _row(name: str, method: Method, inputs: Inputs, y: Array, own: bool) -> tuple[object, ...]:
    n_features = len(inputs.names)
    rest = method.estimator[method.blind :] if method.blind else method.estimator
    channels = np.repeat(inputs.channels, n_features // len(inputs.channels))
    # scikit-learn's scorer also checks what a stranger's estimator answers.
    score = get_scorer(inputs.scoring) if own else partial(quick_score, inputs.scoring)
    scores = []
    masks = []
    sizes = []
    times = []
    for train, test in inputs.folds:
        seen, unseen, seconds = prepare(name, method, inputs, train, test)
        model = clone(rest)
        start = time.perf_counter()
        with mne.use_log_level("WARNING"):
            model.fit(seen, y[train], **group_arguments(model, inputs.groups[train], False))
            times.append(seconds + time.perf_counter() - start)
            scores.append(score(model, unseen, y[test]))
        mask = _selected(model, n_features, own) if method.takes == "features" else None
        masks.append(mask)
        if mask is None:
            last = _steps(model)[-1]
            n_all = len(inputs.channels)
            n_channels = _own_channels(model, n_all) if own else method.n_channels or n_all
            sizes.append((getattr(last, "n_features_in_", np.nan), n_channels))
        else:
            sizes.append((mask.sum(), len(set(channels[mask]))))
    selects = masks[0] is not None
    by_fold = [inputs.names[mask].tolist() for mask in masks if selects]
    names = ", ".join(name for fold in by_fold for name in fold)
    steady = stability(np.array(masks)) if selects else np.nan
    return np.mean(scores), *np.mean(sizes, axis=0), steady, np.median(times), names, by_fold


def score_methods(
    inputs: Inputs,
    y: Array,
    seed: int,
    methods: Methods = None,
    takes: str = "features",
    by_fold: bool = False,
) -> pd.DataFrame:
    """Without ``by_fold``, return only the columns that can be stored as text and numbers."""
    if own := isinstance(methods, Mapping):
        entrants = {name: Method(estimator, takes) for name, estimator in methods.items()}
    else:
        entrants = built_in(inputs, seed)
        for name in methods or ():
            if name not in entrants and (reason := left_out(inputs).get(name)):
                raise ValueError(f"{name!r} cannot be one of methods for this recording. {reason}")
            check_choice(f"Each of methods (for {inputs.task})", name, entrants)
        entrants = {name: entrants[name] for name in methods or entrants}
    _ = inputs.folds  # a recording that cannot be split is no method's fault
    rows = []
    for name, method in entrants.items():
        try:
            rows.append((inputs.task, name, *_row(name, method, inputs, y, own)))
        except Exception as error:
            who = origin(inputs.raw)
            shape = getattr(inputs, method.takes).shape
            other = " For trials, pass inputs='trials'." * (own and method.takes == "features")
            raise ValueError(
                f"The method {name!r} failed on subject {who['subject'] or '(unnamed)'} "
                f"({who['data']}), given {method.takes} of shape {shape}.{other} "
                f"{type(error).__name__}: {error}"
            ) from error
    table = pd.DataFrame(rows, columns=["task", "method", *_COLUMNS, "selected_by_fold"])
    return table if by_fold else table.drop(columns="selected_by_fold")


def check_methods(methods: Methods, inputs: str) -> None:
    check_choice("inputs", inputs, ("features", "trials"))
    if isinstance(methods, Mapping):
        wrong = not methods or not all(hasattr(each, "get_params") for each in methods.values())
        wrong = wrong or any(isinstance(each, type) for each in methods.values())
    else:
        wrong = isinstance(methods, str) or hasattr(methods, "fit")
    if wrong:
        raise ValueError(
            "methods is a list of the kit's names, or a dict of your own names and scikit-learn "
            "estimators, as in {'mine': LogisticRegression()}."
        )


def compare(
    recordings: Iterable[Signal] | str | Path,
    methods: Methods = None,
    inputs: str = "features",
    *,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Score methods on each two-class recording, with one session or run held out at a time.

    Parameters
    ----------
    recordings : iterable of Raw or Epochs, or a data set
        One for each person. Epochs tell their "session" and "run" in their ``metadata``. A single
        run is cut into three blocks of time. A data set is a name or a folder, as for
        ``bcikit reproduce --data``.
    methods : list of names, or dict of names and scikit-learn estimators, optional
        By default, every one of the kit's methods that applies. For imagery those include "eyes
        only", if the cap has F7 and F8.
    inputs : "features" or "trials"
        What your own estimators get: the array of ``features``, or band-passed
        (n_trials, n_channels, n_times) in volts. That is 7–30 Hz from 0.5 to 3.5 s for imagery, and
        0.5–20 Hz from 0 to 0.5 s for the P300.

    Returns
    -------
    DataFrame
        For each subject and ``method``, means over the held-out runs: ``score`` (accuracy for
        imagery, balanced if the classes are unequal; AUC for the P300), ``n_features`` given to
        the classifier, and ``n_channels`` among them (NaN if we cannot tell). Also the ``seconds``
        for one fit and, for selectors, their ``stability`` and the names ``selected``, once for
        each fold that chose them. ``selected_by_fold`` has a list of those names for each fold.

    Raises
    ------
    ValueError
        If an estimator fails. The message names it, and the subject.

    Examples
    --------
    >>> from sklearn.naive_bayes import GaussianNB
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> raw, _ = simulate_motor_imagery(30, channels=9, sfreq=80, random_state=0)
    >>> compare([raw], {"mine": GaussianNB()})[["method", "n_features"]].to_numpy().tolist()
    [['mine', 54.0]]
    """
    check_methods(methods, inputs)

    def protocol(raw: Signal) -> pd.DataFrame:
        person = Inputs(raw)
        if methods is None and len(person.labels) > 2:
            reasons = " ".join(f"{name}: {why}" for name, why in left_out(person).items())
            text = f"With the tasks {person.labels}, these are skipped. {reasons}"
            warnings.warn(text, stacklevel=2)
        return score_methods(person, person.y, random_state, methods, inputs, by_fold=True)

    return for_each(protocol, recordings, n_jobs)
