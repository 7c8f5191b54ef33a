"""Tests over repeated runs of random methods: Ortega et al. (2016), Tables 3 and 4, Figure 7."""

import numpy as np
import pandas as pd
from scipy import stats

from .._validation import check_finite, check_number


def compare_repeats(scores: pd.DataFrame, *, alpha: float = 0.05) -> pd.DataFrame:
    """Compare methods by their ranks over repeated runs.

    Repeats that share a test set show how a method varies with its seed. They say nothing about
    how it would vary with new trials or new people.

    Parameters
    ----------
    scores : DataFrame (n_repeats, n_methods)
        Larger is better.
    alpha : float

    Returns
    -------
    DataFrame
        One row a method. ``normal_p`` is from a Kolmogorov-Smirnov test against a normal law with
        that ``mean`` and ``std``, which errs towards "normal"; it is NaN if the scores never vary.
        ``kruskal_p``, the same in every row, asks whether any method differs. Two methods differ if
        their ``mean_rank`` ± ``half_width`` do not overlap (Tukey's test on ranks), and ``in_best``
        marks those that do not differ from the best.

    Examples
    --------
    >>> scores = pd.DataFrame({"a": range(10), "b": range(1, 11), "c": range(-20, -10)})
    >>> compare_repeats(scores)["in_best"].tolist()
    [True, True, False]
    """
    check_number("alpha", alpha, 0, 1, above=True)
    scores = pd.DataFrame(scores)
    values = scores.to_numpy(dtype=float).round(12)
    check_finite(values, "scores")
    if min(values.shape) < 2:
        raise ValueError(f"Give at least two repeats (rows) of two methods; got {values.shape}.")
    ranks = stats.rankdata(values).reshape(values.shape)
    critical = stats.studentized_range.ppf(1 - alpha, values.shape[1], np.inf)
    half_width = critical / 2 * ranks.std(ddof=1) / np.sqrt(len(ranks))
    mean_rank = ranks.mean(axis=0)
    return pd.DataFrame(
        {
            "method": scores.columns,
            "mean": values.mean(axis=0),
            "std": values.std(axis=0, ddof=1),
            "normal_p": [
                stats.kstest(stats.zscore(column, ddof=1), "norm").pvalue
                if np.ptp(column)
                else np.nan
                for column in values.T
            ],
            "kruskal_p": stats.kruskal(*values.T).pvalue if np.ptp(values) else 1.0,
            "mean_rank": mean_rank,
            "half_width": half_width,
            "in_best": mean_rank >= mean_rank.max() - 2 * half_width,
        }
    )
