"""Answers for notebook 08."""

import numpy as np
from scipy import stats

from ..evaluation import stability
from ._checker import Exercise

EXERCISES = {
    "half_width": Exercise(
        lambda rng: (rng.random(rng.integers(3, 9)),),
        lambda x: stats.t.ppf(0.975, len(x) - 1) * stats.sem(x),
        {
            "use np.std(ddof=1).": lambda x: stats.t.ppf(0.975, len(x) - 1) * stats.sem(x, ddof=0),
            "1.96 is right only for many people; use stats.t.": lambda x: 1.96 * stats.sem(x),
            "leave 2.5% on each side.": lambda x: stats.t.ppf(0.95, len(x) - 1) * stats.sem(x),
        },
        "stats.t.ppf(0.975, n - 1), times the standard deviation, over the root of n.",
    ),
    "p_value": Exercise(
        lambda rng: (rng.integers(5, 8) / 10, rng.integers(2, 9, 49) / 10),
        lambda score, null: np.mean(np.append(null, score) >= score),
        {
            "count the true labels too, above and below the line.": lambda score, null: np.mean(
                null >= score
            ),
            "a tie does as well.": lambda score, null: (1 + np.sum(null > score)) / (1 + len(null)),
        },
        "(1 + the shuffles that do at least as well) / (1 + all the shuffles).",
    ),
    "agreement": Exercise(
        lambda rng: (rng.random((4, 30)) < rng.random(30) / 2,),
        stability,
        {
            "include the factor m / (m - 1).": lambda m: 1 - m.var(axis=0).mean() / m.var(),
            "subtract that from 1.": lambda masks: 1 - stability(masks),
        },
        "p is masks.mean(axis=0).",
    ),
}
