"""Put a known effect into real features, and estimate over how many features an effect lies."""

import numpy as np

from ..._validation import Array

STRENGTH = 2.5  # standard deviations in all: on independent features, an accuracy of 0.89 at best
CORRELATION = 0.98  # of a pair's two features


def plant(
    Z: Array, y: Array, n_relevant: int, rng: np.random.Generator, strength: float = STRENGTH
) -> Array:
    """Spread the effect evenly over random columns of unit variance, with random signs."""
    planted, columns = Z.copy(), rng.choice(Z.shape[1], n_relevant, replace=False)
    shift = rng.choice([-1, 1], n_relevant) * strength / np.sqrt(n_relevant)
    planted[:, columns] += np.outer(y - 0.5, shift)
    return planted


def plant_pairs(Z: Array, y: Array, n_relevant: int, rng: np.random.Generator) -> Array:
    """Give pairs of columns nearly the same noise, and put the effect into their difference."""
    planted = Z.copy()
    for a, b in rng.choice(Z.shape[1], (n_relevant // 2, 2), replace=False):
        planted[:, b] = CORRELATION * Z[:, a] + np.sqrt(1 - CORRELATION**2) * Z[:, b]
        shift = STRENGTH / np.sqrt(n_relevant / 2) * np.std(planted[:, a] - planted[:, b])
        planted[:, [a, b]] += np.outer(y - 0.5, [shift / 2, -shift / 2])
    return planted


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
