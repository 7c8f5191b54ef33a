"""Intervals over people."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats


class Interval(NamedTuple):
    estimate: float = np.nan
    low: float = np.nan
    high: float = np.nan


def mean_interval(values: pd.Series, level: float = 0.95) -> Interval:
    """Return the mean with Student's interval. A single case has no interval."""
    mean = float(values.mean())
    if len(values) < 2:
        return Interval(mean)
    half = float(stats.t.ppf((1 + level) / 2, len(values) - 1) * values.sem())
    # Rounding keeps a bound that is zero but for round-off from deciding a verdict.
    return Interval(mean, round(mean - half, 12), round(mean + half, 12))


def share_interval(met: pd.Series, level: float = 0.95) -> Interval:
    """Return the share with Clopper and Pearson's interval, which stays honest for few cases."""
    test = stats.binomtest(int(met.sum()), len(met))
    return Interval(test.statistic, *map(float, test.proportion_ci(level)))
