"""LDA's predictions for a whole population of subsets, on the training set and on each fold."""

from collections.abc import Sequence

import numpy as np

from .._folds import Fold
from .._validation import Array
from ._core import class_means, inverse_spread, predict_lda


class PopulationLDA:
    """Split 0 trains and tests on all trials; the others are the folds.

    Predictions for all splits lie side by side, and ``truth`` and ``split`` describe each place.
    """

    def __init__(self, X: Array, codes: Array, folds: Sequence[Fold]) -> None:
        self.X, self.codes, rows = X, codes, np.arange(len(X))
        splits = [(rows, rows), *folds]
        self.left_out = np.array([~np.isin(rows, train) for train, _ in splits])
        self.tested = np.array([np.isin(rows, test) for _, test in splits])
        self.split, tested_rows = np.nonzero(self.tested)
        self.truth = codes[tested_rows]
        centred = X - X.mean(axis=0)
        means = class_means(centred, codes)[1]
        residuals = centred - means[codes]
        # A flat column becomes zeros, and so is like the empty slot, which is the extra last one.
        usable = inverse_spread(residuals, X) > 0
        self.residuals, self.means = (
            np.pad(np.ascontiguousarray((part * usable).T), ((0, 1), (0, 0)))
            for part in (residuals, means)
        )

    def predict(self, subsets: Array) -> Array:
        """Take (n_subsets, width) of columns, padded at the end with -1.

        Return (n_subsets, len(truth)).
        """
        from ._kernels import predict_subsets  # numba is slow to import

        kept = np.ascontiguousarray(subsets, dtype=np.int64)
        out = predict_subsets(
            self.residuals, self.means, self.codes, kept, self.left_out, self.tested
        )
        firsts = np.searchsorted(self.split, np.arange(len(self.tested)))
        for s, split in np.argwhere(out[:, firsts] < 0):
            X, train = self.X[:, kept[s, kept[s] >= 0]], ~self.left_out[split]
            out[s, self.split == split] = predict_lda(
                X[train], self.codes[train], X[self.tested[split]]
            )
        return out

    def costs(self, predictions: Array) -> Array:
        """Return (n_subsets, 2): C1 = 1 - kappa in training, and C2 = the folds' mean error."""
        wrong, training = predictions != self.truth, self.split == 0
        shares = np.bincount(self.codes) / len(self.codes)
        by_luck = shares[predictions[:, training]].mean(axis=1)
        weights = ~training / np.bincount(self.split)[self.split] / self.split.max()
        # Rounding makes equal costs equal, whatever the order of the sums.
        return np.column_stack(
            [wrong[:, training].mean(axis=1) / (1 - by_luck), wrong @ weights]
        ).round(12)
