"""Put a known effect into real features."""

import numpy as np

from ..._validation import Array, Rng

STRENGTH = 2.5  # standard deviations in all: on independent features, an accuracy of 0.89 at best
CORRELATION = 0.98  # of a pair's two features


def plant(Z: Array, y: Array, n_relevant: int, strength: float, rng: Rng) -> Array:
    """Spread the effect evenly over random columns of unit variance, with random signs."""
    planted = Z.copy()
    columns = rng.choice(Z.shape[1], n_relevant, replace=False)
    shift = rng.choice([-1, 1], n_relevant) * strength / np.sqrt(n_relevant)
    planted[:, columns] += np.outer(y - 0.5, shift)
    return planted


def plant_pairs(Z: Array, y: Array, n_relevant: int, strength: float, rng: Rng) -> Array:
    """Give pairs of columns nearly the same noise, and put the effect into their difference."""
    planted = Z.copy()
    for a, b in rng.choice(Z.shape[1], (n_relevant // 2, 2), replace=False):
        planted[:, b] = CORRELATION * Z[:, a] + np.sqrt(1 - CORRELATION**2) * Z[:, b]
        shift = strength / np.sqrt(n_relevant / 2) * np.std(planted[:, a] - planted[:, b])
        planted[:, [a, b]] += np.outer(y - 0.5, [shift / 2, -shift / 2])
    return planted
