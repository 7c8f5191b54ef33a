"""All that LDA and QDA need of their training rows."""

from copy import deepcopy

import numpy as np

from .._validation import Array
from ._core import class_means

# Each class's size, its mean, and its summed products of residuals.
Moments = tuple[Array, Array, list[Array]]


def moments_of(X: Array, codes: Array) -> Moments:
    counts, means = class_means(X, codes)
    residuals = (X[codes == k] - mean for k, mean in enumerate(means))
    return counts, means, [own.T @ own for own in residuals]


def moments_without(whole: Moments, X: Array, codes: Array, rows: Array) -> Moments:
    """Take some rows away from the moments of all. This equals ``moments_of`` the other rows."""
    counts, means, scatters = deepcopy(whole)
    for k, scatter in enumerate(scatters):
        lost = X[rows[codes[rows] == k]] - means[k]
        counts[k] -= len(lost)
        shift = lost.sum(axis=0) / counts[k]
        means[k] -= shift
        taken = np.vstack([lost, np.sqrt(counts[k]) * shift])  # the last row re-centres the rest
        scatter -= taken.T @ taken
        if np.any(scatter.diagonal() < 1e-3 * whole[2][k].diagonal()):  # few digits are left
            return moments_of(np.delete(X, rows, axis=0), np.delete(codes, rows))
    return counts, means, scatters
