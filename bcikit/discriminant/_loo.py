"""Leave-one-out LDA without the refits."""

import numpy as np
from numpy.typing import ArrayLike
from sklearn.utils.validation import check_X_y

from .._validation import Array, encode_labels
from ._core import best_class, class_means, log_priors, predict_lda
from ._prefixes import MAX_CONDITION, factorise, scatter_of


def loo_predictions(X: Array, codes: Array, sizes: Array) -> Array:
    """Return (n_samples, len(sizes)): each sample's class by an LDA that never saw it."""
    n = len(X)
    counts, means = class_means(X, codes)
    whiten, condition = factorise(X, means, scatter_of(X, codes, means))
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
    predictions = best_class(scores)
    for i, j in np.argwhere(~safe):
        rest = np.arange(n) != i
        f = sizes[j]
        predictions[i, j] = predict_lda(X[rest, :f], codes[rest], X[[i], :f])[0]
    return predictions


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
    data, labels = check_X_y(X, y, dtype=np.float64)
    _, codes = encode_labels(labels)
    all_columns = np.array(data.shape[1:])
    predicted = loo_predictions(data, codes, all_columns)[:, 0]
    return float(np.mean(predicted != codes))
