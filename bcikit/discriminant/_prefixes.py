"""One factorisation that serves the first 1, 2, 3, … columns.

The Cholesky factor of a scatter matrix is triangular, so the first f whitened columns depend on
the first f columns alone. Every distance that LDA needs is then a cumulative sum.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from .._validation import Array
from ._core import NULL, inverse_spread

# Closer to singular than this, the answer depends on which directions scikit-learn ignores,
# so callers refit as it does.
MAX_CONDITION = 0.25 / NULL


class Prefixes(NamedTuple):
    whiten: Array  # upper triangular; gives unit within-class scatter, as far as that exists
    condition: Array  # for each prefix, a bound on 1 / (smallest eigenvalue of its correlation)


def factorise(X: Array, codes: Array, means: Array) -> Prefixes:
    n, p = X.shape
    residuals = X - means[codes]
    scale = inverse_spread(residuals, X) / np.sqrt(n)
    Z = residuals * scale
    used, end = np.flatnonzero(scale)[: 2 * n], p  # far past n, nothing is invertible anyway
    if np.count_nonzero(scale) > len(used):
        end = used[-1] + 1
    correlation = Z.T @ Z if p <= 2 * n else Z[:, :end].T @ Z[:, :end]
    while True:
        factor, failed = lapack.dpotrf(correlation[np.ix_(used, used)], lower=True)
        pivots = np.diag(factor)[: failed - 1 if failed else None]
        rank = int(np.argmax(np.append(pivots, 0) ** 2 < NULL))
        inverse = lapack.dtrtri(factor[:rank, :rank], lower=True)[0].T if rank else np.zeros((0, 0))
        if rank == len(used):
            break
        # A column that repeats earlier ones, class means and all, changes no prediction.
        before, column = used[:rank], used[rank]
        recipe = inverse @ (inverse.T @ correlation[before, column])
        total = (X[:, used[: rank + 1]] - X[0, used[: rank + 1]]) * scale[used[: rank + 1]]
        if np.sum((total[:, -1] - total[:, :-1] @ recipe) ** 2) > NULL**2:
            used, end = before, column
            break
        used = np.delete(used, rank)
    whiten, growth = np.zeros((end, end)), np.zeros(p)
    whiten[np.ix_(used, used)] = scale[used, None] * inverse
    growth[used], growth[end:] = np.sum(inverse**2, axis=0), np.inf
    return Prefixes(whiten, np.cumsum(growth))
