"""Cross-validation folds, made in one way for the selectors and for the audit."""

from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.model_selection import LeaveOneGroupOut, StratifiedGroupKFold, StratifiedKFold

from ._validation import Array, Rng, as_groups, check_count

Fold = tuple[Array, Array]


def make_folds(
    cv: Any, y: Array, groups: ArrayLike | None, shuffle: Rng | None = None
) -> list[Fold]:
    """Return (train, test) indices from a splitter, a list of splits or a number of folds.

    A number gives at most that many folds: stratified, and by group where there are groups.
    """
    groups = None if groups is None else as_groups(groups, len(y))
    if isinstance(cv, Integral | float | str | None):
        # Numbered as they come, so that the groups' names play no part.
        groups = None if groups is None else pd.factorize(groups)[0]
        cv = _splitter(cv, y, groups, shuffle)
    splits = cv.split(np.zeros(len(y)), y, groups) if hasattr(cv, "split") else cv
    rows = np.arange(len(y))
    folds = [(rows[train], rows[test]) for train, test in splits]
    if not folds:
        raise ValueError("cv gave no folds. A generator is used up by one fit: pass a list.")
    classes = set(y.tolist())
    for train, _ in folds:
        if missing := classes - set(y[train].tolist()):
            raise ValueError(
                f"One fold has no trial of class {missing.pop()!r} to train on. Every class needs "
                "at least two trials, in at least two groups if groups are held out."
            )
    return folds


def _splitter(n_folds: Any, y: Array, groups: Array | None, shuffle: Rng | None) -> Any:
    check_count("cv", n_folds, 2)
    order = {"shuffle": True, "random_state": int(shuffle.integers(2**31))} if shuffle else {}
    smallest = np.unique(y, return_counts=True)[1].min()
    if smallest < 2:
        raise ValueError("Too few trials to cross-validate: give at least two of each class.")
    if groups is None:
        return StratifiedKFold(min(n_folds, smallest), **order)
    n_groups = len(np.unique(groups))
    if n_groups < 2:
        raise ValueError(
            "There is only one group, so none can be held out. Split the recording into blocks "
            "of time, or leave groups out."
        )
    if n_groups <= n_folds:
        return LeaveOneGroupOut()
    return StratifiedGroupKFold(min(n_folds, smallest), **order)


def holds_out(folds: list[Fold], groups: Array) -> bool:
    """Tell whether no group has trials on both sides of any fold."""
    return not any(np.isin(groups[test], groups[train]).any() for train, test in folds)
