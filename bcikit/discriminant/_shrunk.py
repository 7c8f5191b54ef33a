"""LDA with automatic shrinkage, whose answers depend on no column's unit.

On columns of like size it equals scikit-learn's ``LinearDiscriminantAnalysis(solver="lsqr",
shrinkage="auto")``. That one loses small columns beside large or flat ones, needs a matrix of all
features by all features, and on a few dozen trials spends most of its time on checks.
"""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, ClassifierMixin

from .._validation import Array, encode_labels
from ._core import NULL, class_means, decision_values, inverse_spread, log_priors


def _ledoit_wolf(residuals: Array) -> tuple[float, Array]:
    """Return how far to shrink (Ledoit and Wolf 2004), and the variances to shrink towards."""
    n, p = residuals.shape
    spread = np.sqrt(np.mean(residuals**2, axis=0))
    spread[spread**2 < NULL] = 1  # a column that is flat in this class alone
    Z = residuals / spread
    products = Z.T @ Z if p <= n else Z @ Z.T  # both have the same trace and sum of squares
    level = np.trace(products) / (n * p)
    size = np.sum(products**2) / n**2
    noise = (np.mean(np.sum(Z**2, axis=1) ** 2) - size) / n
    distance = size - p * level**2
    share = np.clip(noise / distance, 0, 1) if distance > 0 else 0
    return share, level * spread**2


def solve_low_rank(rows: Array, diagonal: Array, targets: Array) -> Array:
    """Solve with the matrix ``rows.T @ rows + diag(diagonal)``."""
    n, p = rows.shape
    if p <= n:
        return np.linalg.solve(rows.T @ rows + np.diag(diagonal), targets)
    scaled = rows / diagonal  # Woodbury's identity needs only a matrix of trials by trials
    correction = np.linalg.solve(np.eye(n) + scaled @ rows.T, scaled @ targets)
    return targets / diagonal[:, None] - scaled.T @ correction


class ShrunkLDA(ClassifierMixin, BaseEstimator):
    def fit(self, X: Array, y: Array) -> Self:
        self.classes_, codes = encode_labels(y)
        self.n_features_in_ = X.shape[1]
        centre = X.mean(axis=0)
        scale = inverse_spread(X - centre, X)
        live = scale > 0
        Z = (X - centre)[:, live] * scale[live]
        counts, means = class_means(Z, codes)

        rows = Z - means[codes]
        diagonal = np.zeros(Z.shape[1])
        for k in range(len(counts) * live.any()):
            share, variances = _ledoit_wolf(rows[codes == k])
            rows[codes == k] *= np.sqrt((1 - share) / len(X))
            diagonal += counts[k] / len(X) * share * variances
        # The floor lets a column that separates the classes perfectly decide.
        diagonal[np.mean((Z - means[codes]) ** 2, axis=0) < NULL] = 0
        weights = solve_low_rank(rows, np.maximum(diagonal, NULL), means.T)

        self.weights_ = np.zeros((X.shape[1], len(counts)))
        self.weights_[live] = weights * scale[live, None]
        self.offsets_ = log_priors(counts, len(X)) - np.sum(means.T * weights, axis=0) / 2
        self.offsets_ -= centre @ self.weights_
        return self

    def decision_function(self, X: Array) -> Array:
        return decision_values(X @ self.weights_ + self.offsets_)

    def predict(self, X: Array) -> Array:
        return self.classes_[np.argmax(X @ self.weights_ + self.offsets_, axis=1)]
