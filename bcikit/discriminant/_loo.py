"""Leave-one-out LDA without the refits."""

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_X_y

from .._validation import Array, encode_labels
from ._core import class_means, log_priors, predict_lda
from ._prefixes import MAX_CONDITION, factorise


def loo_predictions(X: Array, codes: Array, sizes: Array) -> Array:
    """Return (n_samples, len(sizes)): each sample's class by an LDA that never saw it."""
    n = len(X)
    counts, means = class_means(X, codes)
    whiten, condition = factorise(X, codes, means)
    end = len(whiten)
    columns = np.minimum(sizes, end) - 1
    own = (X - means[codes])[:, :end] @ whiten
    # Leaving a sample out takes weight * own own^T from the scatter, and Sherman-Morrison
    # gives the new inverse. It also moves the sample's class mean away from it.
    weight = (counts / np.maximum(counts - 1, 1))[codes, None]
    slack = 1 - weight * np.cumsum(own**2, axis=1)[:, columns]
    safe = slack * MAX_CONDITION > condition[sizes - 1] + 1
    scores = []
    for k, mean in enumerate(means):
        offset = np.where(codes[:, None] == k, weight * own, (X - mean)[:, :end] @ whiten)
        along = np.cumsum(offset * own, axis=1)[:, columns]
        distance = np.cumsum(offset**2, axis=1)[:, columns]
        distance += weight * along**2 / np.where(safe, slack, 1)
        scores.append(log_priors(counts[k] - (codes == k), n - 1)[:, None] - (n - 1) / 2 * distance)
    predictions = np.argmax(scores, axis=0)
    for i, j in np.argwhere(~safe):
        rest, f = np.arange(n) != i, sizes[j]
        predictions[i, j] = predict_lda(X[rest, :f], codes[rest], X[[i], :f])[0]
    return predictions


def _loo_errors(X: ArrayLike, y: ArrayLike, *, every_prefix: bool) -> Array:
    data, labels = check_X_y(X, y, dtype=np.float64)
    _, codes = encode_labels(labels)
    sizes = np.arange(1 if every_prefix else data.shape[1], data.shape[1] + 1)
    return np.mean(loo_predictions(data, codes, sizes) != codes[:, None], axis=0)


def lda_loo_error(X: ArrayLike, y: ArrayLike) -> float:
    """Return the leave-one-out error rate of LDA, in closed form.

    It equals refitting ``LinearDiscriminantAnalysis()`` once for each sample, priors included,
    for any number of classes. With about as many columns as samples, or more, there is no
    closed form: the answer is still the same, but it takes those refits.

    Parameters
    ----------
    X : array (n_samples, n_features)
    y : array (n_samples,)

    Examples
    --------
    >>> lda_loo_error([[0.0], [1.0], [2.0], [9.0], [10.0], [1.5]], list("aaabbb"))
    0.1666...
    """
    return float(_loo_errors(X, y, every_prefix=False)[0])


def lda_loo_curve(X: ArrayLike, y: ArrayLike) -> Array:
    """Return ``lda_loo_error(X[:, :f], y)`` for f = 1, 2, …, at the cost of the last alone.

    Parameters
    ----------
    X : array (n_samples, n_features)
        Columns in the order in which they are to be added.
    y : array (n_samples,)

    Returns
    -------
    errors : array (n_features,)

    Examples
    --------
    >>> from bcikit.datasets import make_correlated_pairs
    >>> X, y, role = make_correlated_pairs(400, 2, 2, random_state=0)
    >>> alone, together = lda_loo_curve(X[:, np.argsort(role != "predominant")], y)
    >>> bool(together < alone)
    True
    """
    return _loo_errors(X, y, every_prefix=True)
