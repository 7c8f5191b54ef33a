"""One factorisation that serves the first 1, 2, 3, … columns.

The Cholesky factor of a scatter matrix is triangular, so the first f whitened columns depend on
the first f columns alone. Every distance that LDA needs is then a cumulative sum.
"""

import numpy as np
from scipy.linalg import lapack

from .._validation import Array
from ._core import NULL, inverse_root, inverse_spread

# Closer to singular than this, the answer depends on which directions scikit-learn ignores,
# so callers refit as it does.
MAX_CONDITION = 0.25 / NULL


def scatter_of(X: Array, codes: Array, means: Array) -> Array:
    """Return the within-class scatter, of no more columns than could be invertible."""
    residuals = X - means[codes]
    if X.shape[1] > 2 * len(X):
        residuals = residuals[:, np.cumsum(inverse_spread(residuals, X) > 0) <= 2 * len(X)]
    return residuals.T @ residuals


def factorise(X: Array, means: Array, scatter: Array) -> tuple[Array, Array]:
    """Return ``whiten`` and ``condition``, from the upper triangle of the within-class ``scatter``.

    ``whiten`` is upper triangular, and gives unit scatter as far as that exists. ``condition``
    bounds, for each prefix, 1 / (the smallest eigenvalue of its correlation matrix).
    """
    n, p = X.shape
    end = len(scatter)
    scale = inverse_root(scatter.diagonal() / n, np.abs(means[:, :end]).max(axis=0)) / np.sqrt(n)
    used = np.flatnonzero(scale)
    correlation = scatter * scale
    correlation *= scale[:, None]
    while True:
        part = correlation if len(used) == len(correlation) else correlation[np.ix_(used, used)]
        factor, failed = lapack.dpotrf(part.T, lower=True)
        pivots = np.diag(factor)[: failed - 1 if failed else None]
        rank = int(np.argmax(np.append(pivots, 0) ** 2 < NULL))
        inverse = lapack.dtrtri(factor[:rank, :rank], lower=True)[0].T if rank else np.zeros((0, 0))
        if rank == len(used):
            break
        # A column that repeats earlier ones, class means and all, changes no prediction.
        before = used[:rank]
        column = used[rank]
        recipe = inverse @ (inverse.T @ correlation[before, column])
        total = (X[:, used[: rank + 1]] - X[0, used[: rank + 1]]) * scale[used[: rank + 1]]
        if np.sum((total[:, -1] - total[:, :-1] @ recipe) ** 2) > NULL**2:
            used = before
            end = column
            break
        used = np.delete(used, rank)
    whiten = scale[used, None] * inverse
    growth = np.zeros(p)
    if len(used) < end:
        whiten, packed = np.zeros((end, end)), whiten
        whiten[np.ix_(used, used)] = packed
    growth[used], growth[end:] = np.einsum("ij,ij->j", inverse, inverse), np.inf
    return whiten, np.cumsum(growth)
