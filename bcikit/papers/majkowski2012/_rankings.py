"""The t and S rankings of many training sets, from one pass over the windows."""

import numpy as np
import pandas as pd

from ..._validation import Array
from ...discriminant._core import inverse_root
from ...selection._base import best_first
from ...selection._scores import constant_last, welch_terms


class Rankings:
    """It keeps the size, mean and squared deviations of each cell of windows, such as a trial.

    A cell's windows agree in all the ``keys``. Every class and every training set must be a union
    of cells, so the labels and the groups that are held out belong among the keys.
    """

    def __init__(self, X: Array, keys: list[Array | None]) -> None:
        given = [np.asarray(key) for key in keys if key is not None]
        cells = list(pd.Series(range(len(X))).groupby(given).indices.values())
        self.first, self.counts = np.transpose([(rows[0], len(rows)) for rows in cells])
        self.X = X
        self.means, self.squares = np.empty((2, len(cells), X.shape[1]))
        for c, rows in enumerate(cells):
            part = X[rows]
            self.means[c] = part.mean(axis=0)
            part -= self.means[c]
            self.squares[c] = np.einsum("ij,ij->j", part, part)

    def _pooled(self, inside: Array) -> tuple[Array, Array, Array]:
        """Return the size, mean and squared deviations of the windows in this mask."""
        cells = inside[self.first]
        counts, means = self.counts[cells], self.means[cells]
        centre = counts @ means / counts.sum()
        return counts.sum(), centre, self.squares[cells].sum(0) + counts @ (means - centre) ** 2

    def by_t(self, codes: Array, train: Array) -> Array:
        """Rank as ``welch_t_scores`` does on the windows in the mask ``train``."""
        classes = [self._pooled(train & (codes == k)) for k in range(codes.max() + 1)]
        return best_first(np.sum(welch_terms(*map(np.array, zip(*classes))), axis=0))

    def by_S(self, train: Array) -> Array:
        """Rank as ``correlation_sum_scores`` does."""
        n, centre, squares = self._pooled(train)
        scale = inverse_root(squares / n, centre) / np.sqrt(n)
        totals = (self.X @ scale - centre @ scale) * train  # each window's sum of z-scores
        return best_first(constant_last(scale * (totals @ self.X - totals.sum() * centre), scale))
