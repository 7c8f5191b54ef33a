"""The experiment of notebook 01: a score for each person, and paired gains over people."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone
from sklearn.utils import Bunch

from .._progress import progress
from .._validation import Array, as_groups, check_choice, check_finite
from ._input import checked_input
from ._intervals import mean_interval


def score_people(decoder: Any, X: Any, cohort: Bunch) -> pd.Series:
    """Return each person's mean accuracy, with one of their runs held out at a time.

    Parameters
    ----------
    decoder : estimator or function
        A scikit-learn classifier or pipeline. Or a function of ``X_train``, ``y_train`` and
        ``X_test`` that returns a label for each test trial. Both get arrays.
    X : array or DataFrame
        With one row for each of the cohort's trials, such as ``cohort.powers``.
    cohort : Bunch
        From ``datasets.load_cohort``, or anything with ``y``, ``subjects`` and ``runs``.

    Examples
    --------
    >>> from sklearn.naive_bayes import GaussianNB
    >>> from bcikit.datasets import load_cohort
    >>> cohort = load_cohort("development")
    >>> scores = score_people(GaussianNB(), cohort.powers.filter(regex="^C[34] "), cohort)
    >>> len(scores), bool(scores[7] > 0.8)
    (48, True)
    """
    data = np.asarray(X)
    y, _ = checked_input(data, cohort.y, None, "accuracy", min_per_class=2)
    subjects = as_groups(cohort.subjects, len(y))
    runs = as_groups(cohort.runs, len(y))
    decode = _as_function(decoder)
    scores = {}
    for subject in progress(np.unique(subjects), "People"):
        own = subjects == subject
        accuracies = []
        for run in np.unique(runs[own]):
            train = own & (runs != run)
            test = own & (runs == run)
            if not train.any():
                raise ValueError(f"Subject {subject} has a single run, so none can be held out.")
            predicted = np.asarray(decode(data[train], y[train], data[test]))
            if predicted.shape != y[test].shape or not np.isin(predicted, y).all():
                raise ValueError(
                    f"The decoder must return one of {np.unique(y).tolist()} for each test trial; "
                    f"it returned {predicted}."
                )
            accuracies.append(np.mean(predicted == y[test]))
        scores[subject] = np.mean(accuracies)
    return pd.Series(scores).rename_axis("subject")


def _as_function(decoder: Any) -> Callable[[Array, Array, Array], Array]:
    if hasattr(decoder, "fit"):
        return lambda X, y, X_test: clone(decoder).fit(X, y).predict(X_test)
    if not callable(decoder):
        raise ValueError(f"decoder must be a classifier or a function; got {decoder!r}.")
    return decoder


def paired_gains(scores: pd.DataFrame, over: str) -> pd.DataFrame:
    """Return each method's mean ``score``, and its ``gain`` over one rival, person by person.

    ``low`` and ``high`` bound the gain's 95% interval. Each interval stands alone: for many
    methods at once, ``papers.head_to_head.gains`` widens them.

    Parameters
    ----------
    scores : DataFrame (n_people, n_methods), or a dict of results of ``score_people``
    over : str
        The rival's column.

    Examples
    --------
    >>> scores = {"mine": [0.7, 0.9, 0.8], "rival": [0.6, 0.7, 0.5]}
    >>> paired_gains(scores, over="rival").loc["mine"].round(2).tolist()
    [0.8, 0.2, -0.05, 0.45]
    """
    table = pd.DataFrame(scores)
    check_choice("over", over, table.columns)
    check_finite(table.to_numpy(dtype=float), "scores")
    size = table.abs().max(axis=None) or 1  # round-off is told from a gain by the scores' size
    rows = {name: mean_interval((own - table[over]) / size) for name, own in table.items()}
    gains = size * pd.DataFrame(rows, index=["gain", "low", "high"]).T
    return pd.concat([table.mean().rename("score"), gains], axis=1)
