"""Test error with the first 1, 2, 3, … columns, from one factorisation of the training data."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import cholesky, solve_triangular
from sklearn.utils.validation import check_X_y

from .._validation import Array, check_number, encode_labels
from ._core import best_class, class_means, inverse_spread, log_priors, predict_lda
from ._prefixes import MAX_CONDITION, factorise


def _check(
    X_train: ArrayLike, y_train: ArrayLike, X_test: ArrayLike, y_test: ArrayLike
) -> tuple[Array, Array, Array, Array]:
    """Return both matrices and both sets of codes. A class unseen in training gets the code -1."""
    train, labels = check_X_y(X_train, y_train, dtype=np.float64)
    test, truth = check_X_y(X_test, y_test, dtype=np.float64)
    if train.shape[1] != test.shape[1]:
        raise ValueError(f"X_train has {train.shape[1]} columns, but X_test has {test.shape[1]}.")
    classes, codes = encode_labels(labels)
    matches = truth[:, None] == classes
    return train, codes, test, np.where(matches.any(axis=1), matches.argmax(axis=1), -1)


def lda_error_curve(
    X_train: ArrayLike, y_train: ArrayLike, X_test: ArrayLike, y_test: ArrayLike
) -> Array:
    """Return LDA's test error with the first f columns, for f = 1, 2, ….

    It equals refitting ``LinearDiscriminantAnalysis()`` for each f. Once the columns outnumber
    the training samples, it has to.

    Parameters
    ----------
    X_train, X_test : array (n_samples, n_features)
        Columns in the order in which they are to be added.
    y_train, y_test : array (n_samples,)

    Returns
    -------
    errors : array (n_features,)

    Examples
    --------
    >>> X, y = [[0, 0], [2, 1], [1, 5], [4, 6]], [0, 0, 1, 1]
    >>> lda_error_curve(X, y, X, y).tolist()
    [0.5, 0.0]
    """
    train, codes, test, truth = _check(X_train, y_train, X_test, y_test)
    return np.mean(lda_predictions(train, codes, test) != truth[:, None], axis=0)


def lda_predictions(train: Array, codes: Array, test: Array) -> Array:
    """Return (n_test, n_features): the code that LDA predicts from the first 1, 2, … columns."""
    counts, means = class_means(train, codes)
    whiten, condition = factorise(train, codes, means)
    end, centre = len(whiten), train.mean(axis=0)
    points, targets = ((part - centre)[:, :end] @ whiten for part in (test, means))
    scores = [
        np.cumsum(points * target, axis=1) + (prior / len(train) - np.cumsum(target**2) / 2)
        for prior, target in zip(log_priors(counts, len(train)), targets)
    ]
    predicted = np.empty(test.shape, dtype=np.int16)
    predicted[:, :end] = best_class(scores)
    for f in np.flatnonzero(condition > MAX_CONDITION) + 1:
        predicted[:, f - 1] = predict_lda(train[:, :f], codes, test[:, :f])
    return predicted


def qda_error_curve(
    X_train: ArrayLike,
    y_train: ArrayLike,
    X_test: ArrayLike,
    y_test: ArrayLike,
    *,
    reg_param: float = 0.01,
) -> Array:
    """As ``lda_error_curve``, for quadratic discriminant analysis: one covariance a class.

    It equals refitting ``StandardScaler`` and ``QuadraticDiscriminantAnalysis(reg_param=…)``, and
    also works for a class with fewer samples than columns, which scikit-learn refuses.

    Examples
    --------
    >>> X, y = [[-0.1], [0.1], [-3.0], [3.0]], ["narrow", "narrow", "wide", "wide"]
    >>> qda_error_curve(X, y, X, y).tolist()
    [0.0]
    """
    check_number("reg_param", reg_param, 1e-10, 1)
    train, codes, test, truth = _check(X_train, y_train, X_test, y_test)
    return np.mean(qda_predictions(train, codes, test, reg_param) != truth[:, None], axis=0)


def qda_predictions(train: Array, codes: Array, test: Array, reg_param: float = 0.01) -> Array:
    """As ``lda_predictions``, for QDA."""
    counts, means = class_means(train, codes)
    scale = inverse_spread(train - train.mean(axis=0), train)
    scores = []
    for k, prior in enumerate(log_priors(counts, len(train))):
        own = (train[codes == k] - means[k]) * scale
        covariance = (own.T @ own).T  # in LAPACK's order, which saves a copy
        covariance *= (1 - reg_param) / len(own)
        covariance[np.diag_indices_from(covariance)] += reg_param
        factor = cholesky(covariance, lower=True, overwrite_a=True, check_finite=False)
        offsets = ((test - means[k]) * (scale / np.sqrt(2))).T
        white = solve_triangular(factor, offsets, lower=True, overwrite_b=True, check_finite=False)
        constant = prior - np.cumsum(np.log(np.diag(factor)))
        scores.append(constant - np.cumsum(white.T**2, axis=1))
    return best_class(scores)
