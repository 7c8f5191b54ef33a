"""scikit-learn's ``LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")``, unchecked.

On a few dozen trials its checks take ten times as long as its sums.
"""

from typing import Self

import numpy as np
from scipy.linalg import lapack
from sklearn.base import BaseEstimator, ClassifierMixin

from .._validation import Array, encode_labels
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


class ShrunkLDA(ClassifierMixin, BaseEstimator):
    def fit(self, X: Array, y: Array) -> Self:
        self.classes_, codes = encode_labels(y)
        self.n_features_in_, (counts, means) = X.shape[1], class_means(X, codes)
        covariance = sum(
            count / len(X) * _ledoit_wolf(X[codes == k] - means[k], X[codes == k])
            for k, count in enumerate(counts)
        )
        factor, self.weights_, failed = lapack.dposv(covariance, means.T)
        if failed or factor.diagonal().min() < 1e-6 * factor.diagonal().max():
            self.weights_ = np.linalg.lstsq(covariance, means.T)[0]
        self.offsets_ = log_priors(counts, len(X)) - np.sum(means.T * self.weights_, axis=0) / 2
        return self

    def decision_function(self, X: Array) -> Array:
        scores = X @ self.weights_ + self.offsets_
        return scores[:, 1] - scores[:, 0] if len(self.classes_) == 2 else scores

    def predict(self, X: Array) -> Array:
        return self.classes_[np.argmax(X @ self.weights_ + self.offsets_, axis=1)]
