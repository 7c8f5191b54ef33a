"""All that LDA and QDA need of their training rows, and how it changes as rows are left out."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas

from .._validation import Array
from ._core import class_means


class Moments(NamedTuple):
    counts: Array
    means: Array  # (n_classes, n_features)
    # Each class's summed products of residuals. Only the upper triangle holds.
    scatters: list[Array]


def moments_of(X: Array, codes: Array) -> Moments:
    counts, means = class_means(X, codes)
    residuals = (X[codes == k] - mean for k, mean in enumerate(means))
    return Moments(counts, means, [own.T @ own for own in residuals])


def moments_without(whole: Moments, X: Array, codes: Array, rows: Array) -> Moments:
    """Take some rows away from the moments of all. That is quicker than to add up the others."""
    gone = X[rows] - whole.means[codes[rows]]
    labels = codes[rows]
    counts, means, scatters = whole.counts.copy(), whole.means.copy(), []
    for k, scatter in enumerate(whole.scatters):
        own = gone[labels == k]
        counts[k] -= len(own)
        shift = own.sum(axis=0) / counts[k]
        means[k] -= shift
        lost = np.vstack([own, np.sqrt(counts[k]) * shift])  # the last row re-centres the rest
        scatters.append(blas.dsyrk(-1, lost.T, 1, scatter.T, lower=True).T)
        if np.any(scatters[k].diagonal() < 1e-3 * scatter.diagonal()):  # too few digits are left
            return moments_of(np.delete(X, rows, axis=0), np.delete(codes, rows))
    return Moments(counts, means, scatters)
