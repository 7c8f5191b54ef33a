"""scikit-learn's ``LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")``, unchecked.

On a few dozen trials its checks take ten times as long as its sums.
"""

import numpy as np
from scipy.linalg import lapack

from .._validation import Array
from ._core import class_means, inverse_spread, log_priors


def _ledoit_wolf(residuals: Array, X: Array) -> Array:
    """Return the covariance, with the correlations shrunk as Ledoit and Wolf (2004) advise."""
    (n, p), scale = residuals.shape, inverse_spread(residuals, X)
    scale[scale == 0] = 1
    Z = residuals * scale
    S = Z.T @ Z / n
    level, size = np.trace(S) / p, np.sum(S**2)
    noise, distance = (np.mean(np.sum(Z**2, axis=1) ** 2) - size) / n, size - p * level**2
    share = min(noise / distance, 1) if distance > 0 else 0
    return ((1 - share) * S + share * level * np.eye(p)) / np.outer(scale, scale)


def shrunk_scores(train: Array, codes: Array, test: Array) -> Array:
    """Return (n_test, n_classes): the largest names the class."""
    counts, means = class_means(train, codes)
    covariance = sum(
        count / len(train) * _ledoit_wolf(train[codes == k] - means[k], train[codes == k])
        for k, count in enumerate(counts)
    )
    factor, weights, failed = lapack.dposv(covariance, means.T)
    if failed or factor.diagonal().min() < 1e-6 * factor.diagonal().max():
        weights = np.linalg.lstsq(covariance, means.T)[0]
    return test @ weights - np.sum(means.T * weights, axis=0) / 2 + log_priors(counts, len(train))
