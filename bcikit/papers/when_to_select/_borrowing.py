"""Rank the features on everyone else, and use that ranking for one person."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from scipy import stats

from ..._folds import make_folds
from ..._validation import Array
from ...selection._base import best_first
from ._methods import ALL, Path, Step, keep_all, ranked
from ._protocol import score_methods

BORROWED, TOP_20 = "others' ranking", "others' top 20"


def shared_features(trials: pd.DataFrame) -> pd.DataFrame:
    return trials.drop(columns=["data", "subject", "group", "y", "y_control"]).dropna(axis=1)


def _first_20(X: Array, y: Array, test: Array, order: Array) -> Iterator[Step]:
    keep = order[:20]
    yield keep, next(keep_all(X[:, keep], y, test[:, keep]))[1]


def borrowed(trials: pd.DataFrame, labels: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return each person's gains, and each feature's mean t, for the people of one data set."""
    X = shared_features(trials)
    people = {
        who: (X.loc[own.index].to_numpy(), own[labels].to_numpy(bool), own["group"].to_numpy())
        for who, own in trials.groupby("subject", sort=False)
    }
    # The t keeps its sign, so that only a difference in the same direction adds up over people.
    t = pd.DataFrame(
        [stats.ttest_ind(x[y], x[~y], equal_var=False).statistic for x, y, _ in people.values()],
        index=list(people),
        columns=X.columns,
    ).fillna(0)
    rows = []
    for who, (x, y, groups) in people.items():
        order = best_first(t.drop(who).mean().abs().to_numpy())
        methods: dict[str, Path] = {
            ALL: keep_all,
            BORROWED: partial(ranked, order=order),
            TOP_20: partial(_first_20, order=order),
        }
        found = score_methods("imagery", methods, [(x, f) for f in make_folds(10, y, groups)], y)
        rows += [{"subject": who, **row} for row in found]
    ranking = t.mean().rename_axis("feature").reset_index(name="t")
    ranking = ranking.iloc[np.argsort(-ranking["t"].abs(), kind="stable")]
    return pd.DataFrame(rows).drop(columns="masks").round(4), ranking.round(4)
