"""LDA's predictions for a whole population of subsets, on the training set and on each fold."""

from collections.abc import Sequence

import numpy as np

from .._folds import Fold
from .._validation import Array
from ._core import class_means, inverse_spread, predict_lda
from ._splits import Splits

# Up to this many trials a fold, all folds share one inverse. That is the quicker route while a fold
# has fewer trials than a subset has columns, and the paper's subsets have about 20.
_SMALL_FOLD = 20


def _in_a_row(masks: Array) -> tuple[Array, Array]:
    return np.nonzero(masks)[1].copy(), np.append(0, np.cumsum(masks.sum(axis=1)))


class PopulationLDA:
    """Split 0 trains and tests on all trials; the others are the folds.

    Predictions for all splits lie side by side, and ``truth`` and ``split`` describe each place.
    Trials are kept in the order of the folds that test them.
    """

    def __init__(self, X: Array, codes: Array, folds: Sequence[Fold]) -> None:
        rows = np.arange(len(X))
        splits = [(rows, rows), *folds]
        trained, tested = (
            np.array([np.isin(rows, part) for part in side]) for side in zip(*splits)
        )
        order = np.argsort(tested[1:].argmax(axis=0), kind="stable")
        self.X, self.codes = X, codes = X[order], codes[order]
        self.trained, self.tested = trained, tested = trained[:, order], tested[:, order]
        in_turn = np.all(tested[1:].sum(axis=0) == 1) and np.all(tested[1:] != trained[1:])
        self.splits = Splits(
            *_in_a_row(~trained),
            *_in_a_row(tested),
            kept=trained @ (codes[:, None] == np.arange(codes.max() + 1)).astype(int),
            are_small=bool(in_turn and tested[1:].sum(axis=1).max() <= _SMALL_FOLD),
        )
        self.split, self.truth = np.nonzero(tested)[0], codes[self.splits.tested]
        centred = X - X.mean(axis=0)
        means = class_means(centred, codes)[1]
        residuals = centred - means[codes]
        # A flat column becomes zeros, and so is like the empty slot, which is the extra last one.
        scale = inverse_spread(residuals, X) / np.sqrt(len(X))
        self.table = np.zeros((X.shape[1] + 1, len(X) + len(means)))
        self.table[:-1] = (np.vstack([residuals, means]) * scale).T

    def predict(self, subsets: Array) -> Array:
        """Take (n_subsets, width) of columns, padded at the end with -1.

        Return (n_subsets, len(truth)).
        """
        from ._kernels import predict_subsets  # numba is slow to import

        subsets = np.ascontiguousarray(subsets, dtype=np.int64)
        out = predict_subsets(self.table, self.codes, subsets, self.splits)
        in_doubt, places = np.divmod(np.flatnonzero(out < 0), out.shape[1])
        for s, split in set(zip(in_doubt, self.split[places])):
            X, train = self.X[:, subsets[s, subsets[s] >= 0]], self.trained[split]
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
