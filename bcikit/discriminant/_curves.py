"""Test error with the first 1, 2, 3, … columns, from one factorisation of the training data."""

from functools import reduce

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import blas, cholesky, lapack
from sklearn.utils.validation import check_X_y

from .._validation import Array, check_number, encode_labels
from ._core import best_class, class_means, inverse_root, predict_lda
from ._moments import Moments, moments_of
from ._prefixes import MAX_CONDITION, factorise, scatter_of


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


def _leaders(leads: Array) -> Array:
    """Return (n_test, n_features): the class that is ahead after each column.

    ``leads``, (n_classes - 1, n_features, n_test), holds what a column adds to each class's lead
    over the first. It is used up.
    """
    for f in range(1, leads.shape[1]):  # np.cumsum adds one number at a time
        leads[:, f] += leads[:, f - 1]
    return best_class([np.broadcast_to(0.0, leads.shape[1:]), *leads]).T


def lda_predictions(
    train: Array, codes: Array, test: Array, moments: Moments | None = None
) -> Array:
    """Return (n_test, n_features): the code that LDA predicts from the first 1, 2, … columns."""
    if moments:
        counts, means, scatters = moments
        whiten, condition = factorise(train, means, reduce(np.add, scatters))
    else:
        counts, means = class_means(train, codes)
        whiten, condition = factorise(train, means, scatter_of(train, codes, means))
    predicted = np.empty(test.shape, dtype=np.int16, order="F")
    end = len(whiten)
    if end:
        # Seen from the first class's mean, that class scores nothing but its prior.
        points = np.subtract(test[:, :end], means[0, :end], order="F")
        points = blas.dtrmm(1, whiten.T, points, side=1, lower=True, trans_a=1, overwrite_b=True).T
        targets = ((means[1:, :end] - means[0, :end]) @ whiten)[..., None]
        leads = points - targets / 2
        leads *= targets
        leads[:, 0] += np.log(counts[1:, None] / counts[0]) / len(train)
        predicted[:, :end] = _leaders(leads)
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
    predicted = qda_predictions(moments_of(train, codes), test, reg_param)
    return np.mean(predicted != truth[:, None], axis=0)


def qda_predictions(moments: Moments, test: Array, reg_param: float = 0.01) -> Array:
    """As ``lda_predictions``, for QDA."""
    counts, means, scatters = moments
    n = counts.sum()
    centre = counts @ means / n
    squares = sum(own.diagonal() for own in scatters) + counts @ (means - centre) ** 2
    scale = inverse_root(squares / n, np.abs(means).max(axis=0))
    points = np.subtract(test, centre, order="F").T
    points *= scale[:, None]
    costs = points - ((means - centre) * scale)[..., None]
    products = np.outer(scale, scale)
    for own, scatter, count in zip(costs, scatters, counts):
        covariance = scatter * products
        covariance *= (1 - reg_param) / count
        covariance.flat[:: len(scale) + 1] += reg_param
        factor = cholesky(covariance.T, lower=True, overwrite_a=True, check_finite=False)
        constants = 2 * np.log(factor.diagonal())
        constants[0] -= 2 * np.log(count / n)
        in_place = {"side": 1, "lower": True, "trans_a": 1, "overwrite_b": True}
        if len(test) < len(factor):
            white = blas.dtrsm(1, factor, own.T, **in_place)
        else:  # to invert and multiply is then twice as quick, and reg_param makes it safe
            inverse = lapack.dtrtri(factor, lower=True, overwrite_c=True)[0]
            white = blas.dtrmm(1, inverse, own.T, **in_place)
        np.square(white.T, out=own)
        own += constants[:, None]
    return _leaders(np.subtract(costs[0], costs[1:], out=costs[1:]))
