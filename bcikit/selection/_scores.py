"""Scores that rank one feature at a time: Majkowski et al. (2012), section II."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.utils import gen_batches
from sklearn.utils.validation import check_array, check_X_y

from .._validation import Array, encode_labels, is_flat
from ..discriminant._core import class_means, inverse_root


def _blocks(X: Array) -> list[slice]:
    """Split the rows, so that no temporary array outgrows the processor's cache."""
    return list(gen_batches(len(X), 8 + 32_000 // X.shape[1]))


def welch_t_scores(X: ArrayLike, y: ArrayLike, *, pairwise: bool = False) -> Any:
    """Return each column's absolute Welch t (equation 3), summed over the pairs of classes (4).

    Larger is better, as ``SelectKBest`` expects. A constant column scores 0.

    Parameters
    ----------
    X : array (n_samples, n_features)
    y : array (n_samples,)
    pairwise : bool
        Return the terms of the sum instead.

    Returns
    -------
    array (n_features,), or with ``pairwise`` a DataFrame with one row for each pair of classes.

    Examples
    --------
    >>> X, y = [[0, 5], [2, 5], [4, 5], [6, 5]], ["a", "a", "b", "b"]
    >>> welch_t_scores(X, y).round(2)
    array([2.83, 0.  ])
    >>> welch_t_scores(X, y, pairwise=True).index.tolist()
    [('a', 'b')]
    """
    data, labels = check_X_y(X, y, dtype=np.float64)
    classes, codes = encode_labels(labels, min_per_class=2)
    counts, means = class_means(data, codes)
    squares = np.zeros_like(means)
    members = codes == np.arange(len(counts))[:, None]
    for rows in _blocks(data):
        squares += members[:, rows] @ (data[rows] - means[codes[rows]]) ** 2
    errors = squares / (counts * (counts - 1.0))[:, None]
    size = np.abs(means).max(axis=0)
    terms = []
    for a, b in combinations(range(len(counts)), 2):
        gap = np.abs(means[a] - means[b])
        # The floor keeps a column that separates the classes perfectly finite, and first.
        error = np.maximum(np.sqrt(errors[a] + errors[b]), 1e-12 * size)
        terms.append(np.divide(gap, error, out=np.zeros_like(gap), where=~is_flat(gap, size)))
    if not pairwise:
        return np.sum(terms, axis=0)
    pairs = pd.MultiIndex.from_tuples(list(combinations(classes.tolist(), 2)))
    return pd.DataFrame(terms, index=pairs, columns=getattr(X, "columns", None))


def correlation_sum_scores(
    X: ArrayLike, y: ArrayLike | None = None, *, absolute: bool = False
) -> Array:
    """Return −S, where S sums a column's correlations with all columns (equation 2).

    The paper prefers a small S and ``SelectKBest`` a large score, hence the sign. No matrix of
    all correlations is ever held. A constant column adds nothing to the others, and ranks last.

    Parameters
    ----------
    X : array (n_samples, n_features)
    y : ignored
    absolute : bool
        Sum the absolute correlations, so that negative ones do not cancel positive ones. The time
        then grows with the square of ``n_features``.

    Returns
    -------
    array (n_features,)

    Examples
    --------
    >>> correlation_sum_scores([[1, 1, 1], [2, 2, -2], [3, 3, 1]]).round(2)
    array([-2., -2., -1.])
    """
    data = check_array(X, dtype=np.float64, ensure_min_samples=2)
    centre = data.mean(axis=0)
    squares = np.zeros_like(centre)
    for rows in _blocks(data):
        part = data[rows] - centre
        squares += np.einsum("ij,ij->j", part, part)
    scale = inverse_root(squares / len(data), centre) / np.sqrt(len(data))
    if absolute:
        Z = data - centre
        Z *= scale  # now Z.T @ Z is the correlation matrix
        blocks = gen_batches(Z.shape[1], 256)
        sums = np.concatenate([np.abs(Z[:, block].T @ Z).sum(axis=1) for block in blocks])
    else:
        parts = (data[rows] - centre for rows in _blocks(data))
        sums = scale * sum(part.T @ (part @ scale) for part in parts)
    return np.where(scale > 0, -sums, -(len(sums) + 1.0))  # a constant column comes last
