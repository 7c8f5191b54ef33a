"""One LDA fit. Labels are codes 0, 1, …, and the input is already checked."""

from collections.abc import Sequence

import numpy as np

from .._validation import Array, is_flat

# scikit-learn ignores directions in which the within-class correlation matrix has an
# eigenvalue below this (its tol=1e-4 is on singular values).
NULL = 1e-8


def class_means(X: Array, codes: Array) -> tuple[Array, Array]:
    """Return the class sizes and means. A class without trials gets zeros."""
    counts = np.bincount(codes)
    members = codes == np.arange(len(counts))[:, None]
    return counts, members @ X / np.maximum(counts, 1)[:, None]


def inverse_root(variances: Array, size: Array) -> Array:
    """Return 1 / (standard deviation), and 0 for a column that is flat beside its ``size``."""
    spread = np.sqrt(variances)
    return np.divide(1, spread, out=np.zeros_like(spread), where=~is_flat(spread, size))


def inverse_spread(residuals: Array, X: Array) -> Array:
    """Return 1 / (root mean square) for each column of residuals, and 0 for a flat column."""
    variances = np.einsum("ij,ij->j", residuals, residuals) / len(residuals)
    return inverse_root(variances, np.maximum(X.max(axis=0), -X.min(axis=0)))


def unit_scatter(Z: Array) -> Array:
    """Return ``W``, (n_features, rank), such that ``Z @ W`` has orthonormal columns."""
    n, p = Z.shape
    # Z.T @ Z and Z @ Z.T share their eigenvalues, so decompose the smaller.
    values, vectors = np.linalg.eigh(Z.T @ Z if p <= n else Z @ Z.T)
    values, vectors = values[values > NULL], vectors[:, values > NULL]
    if p > n:
        vectors = Z.T @ (vectors / np.sqrt(values))
    return vectors / np.sqrt(values)


def whitener(residuals: Array, X: Array) -> Array:
    """Return ``W``, (n_features, rank), such that ``residuals @ W`` has unit covariance."""
    scale = inverse_spread(residuals, X)
    return scale[:, None] * unit_scatter(residuals * (scale / np.sqrt(len(residuals))))


def log_priors(counts: Array, n: int) -> Array:
    return np.log(counts / n, out=np.full(counts.shape, -np.inf), where=counts > 0)


def fit_lda(X: Array, codes: Array) -> tuple[Array, Array]:
    """Return ``weights``, ``offsets``: the largest of ``x @ weights + offsets`` names the class."""
    counts, means = class_means(X, codes)
    centre = X.mean(axis=0)
    W = whitener(X - means[codes], X)
    targets = (means - centre) @ W
    weights = W @ targets.T
    offsets = log_priors(counts, len(X)) - 0.5 * np.sum(targets**2, axis=1)
    return weights, offsets - centre @ weights


def predict_lda(X_train: Array, codes: Array, X_test: Array) -> Array:
    weights, offsets = fit_lda(X_train, codes)
    return np.argmax(X_test @ weights + offsets, axis=1)


def decision_values(scores: Array) -> Array:
    """Turn (n_trials, n_classes) into what a ``decision_function`` gives: for two, the log odds."""
    return scores[:, 1] - scores[:, 0] if scores.shape[1] == 2 else scores


def best_class(scores: Sequence[Array]) -> Array:
    """Return ``np.argmax(scores, axis=0)``, which is slow along so short an axis."""
    best = (scores[1] > scores[0]).astype(np.int16)
    top = scores[0]
    for k in range(2, len(scores)):
        top = np.maximum(top, scores[k - 1])
        np.maximum(best, np.int16(k) * (scores[k] > top), out=best)
    return best
