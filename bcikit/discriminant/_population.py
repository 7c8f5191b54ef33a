"""LDA's predictions for a whole population of subsets, on the training set and on each fold."""

from collections.abc import Sequence

import numpy as np

from .._folds import Fold
from .._validation import Array
from ._core import class_means, inverse_spread, predict_lda

_BATCH = 64  # so many subsets are fitted side by side


class PopulationLDA:
    """Split 0 trains and tests on all trials; the others are the folds.

    Predictions for all splits lie side by side, and ``truth`` and ``split`` describe each place.
    """

    def __init__(self, X: Array, codes: Array, folds: Sequence[Fold]) -> None:
        rows = np.arange(len(X))
        splits = [(rows, rows), *folds]
        self.X = X
        self.codes = codes
        self.trained = np.array([np.isin(rows, train) for train, _ in splits])
        self.tested = np.array([np.isin(rows, test) for _, test in splits])
        self.split, tested_rows = np.nonzero(self.tested)
        self.truth = codes[tested_rows]
        self.splits = [
            (np.flatnonzero(~train), np.flatnonzero(test), np.bincount(codes, train))
            for train, test in zip(self.trained, self.tested)
        ]
        centred = X - X.mean(axis=0)
        means = class_means(centred, codes)[1]
        residuals = centred - means[codes]
        # A flat column becomes zeros, and so is like the empty slot, which is the extra last one.
        scale = inverse_spread(residuals, X) / np.sqrt(len(X))
        self.table = np.zeros((X.shape[1] + 1, len(X) + len(means)))
        self.table[:-1] = (np.vstack([residuals, means]) * scale).T

    def predict(self, subsets: Array) -> Array:
        """Take (n_subsets, width) of columns, padded at the end with -1.

        Return (n_subsets, len(truth)): what ``LinearDiscriminantAnalysis`` would predict, if it
        were fitted in a loop over the subsets and the splits.
        """
        from ._kernels import predict_batch  # numba is slow to import

        subsets = np.asarray(subsets, dtype=np.int64)
        out = np.empty((len(subsets), len(self.truth)), np.int16)
        sizes = (subsets >= 0).sum(axis=1)
        by_size = np.argsort(sizes)  # a batch takes as long as its largest subset
        by_size = np.pad(by_size, (0, -len(sizes) % 16), "edge")  # whole vectors are the quickest
        for first in range(0, len(subsets), _BATCH):
            batch = by_size[first : first + _BATCH]
            columns = subsets[batch, : sizes[batch[-1]]]
            out[batch] = predict_batch(self.table, self.codes, columns, self.splits)

        # The few predictions that round-off could decide are made again, with more care.
        in_doubt, places = np.divmod(np.flatnonzero(out < 0), out.shape[1])
        for s, split in set(zip(in_doubt, self.split[places])):
            X = self.X[:, subsets[s, subsets[s] >= 0]]
            train = self.trained[split]
            out[s, self.split == split] = predict_lda(
                X[train], self.codes[train], X[self.tested[split]]
            )
        return out

    def costs(self, predictions: Array) -> Array:
        """Return (n_subsets, 2): C1 = 1 - kappa in training, and C2 = the folds' mean error."""
        wrong = predictions != self.truth
        training = self.split == 0
        shares = np.bincount(self.codes) / len(self.codes)
        by_luck = shares[predictions[:, training]].mean(axis=1)
        c1 = wrong[:, training].mean(axis=1) / (1 - by_luck)
        fold_sizes = np.bincount(self.split)[self.split]
        c2 = wrong @ (~training / fold_sizes / self.split.max())
        # Rounding makes equal costs equal, whatever the order of the sums.
        return np.column_stack([c1, c2]).round(12)
