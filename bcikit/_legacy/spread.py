"""The table "spread" of ``when_to_select``, which was released and is no longer drawn.

Its estimate of how many features share the real effect counts copies of one feature as many, and
goes below zero on weak signals.
"""

import numpy as np
import pandas as pd

from .._validation import Array


def spread_terms(Z: Array, y: Array, rng: np.random.Generator) -> tuple[float, float]:
    """Estimate (Σd²)² and Σd⁴, where d is a feature's difference between the classes.

    If k features share an effect evenly, the first over the second is k. Each d comes from another
    quarter of the trials, so that noise adds nothing to a product on average.
    """
    terms = []
    for _ in range(100):
        quarters = [np.array_split(rng.permutation(np.flatnonzero(c)), 4) for c in (y, ~y)]
        a, b, c, d = (Z[one].mean(axis=0) - Z[other].mean(axis=0) for one, other in zip(*quarters))
        terms.append(((a @ b) * (c @ d), np.sum(a * b * c * d)))
    squared, fourth = np.mean(terms, axis=0)
    return squared, fourth


def spread_tables(
    features: pd.DataFrame, runs: Array, y: Array, false: Array, rng: np.random.Generator
) -> dict[str, pd.DataFrame]:
    centred = (features - features.groupby(runs).transform("mean")).to_numpy()
    spread = np.where(np.ptp(centred, axis=0) > 0, centred.std(axis=0), 1)
    Z = (centred - centred.mean(axis=0)) / spread
    return {
        name: pd.DataFrame([spread_terms(Z, labels, rng)], columns=["squared", "fourth"])
        for name, labels in (("spread", y), ("spread_control", false))
    }
