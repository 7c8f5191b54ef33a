"""A committee of small LDAs: OPT0 of Ortega et al. (2016), Figure 3."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin

from .._validation import Array, checked, checked_after_fit, column_blocks, encode_labels
from ._core import best_class, fit_lda


def majority(votes: Array, n_classes: int) -> Array:
    """Count along the last axis but one. A tie goes to the lowest code."""
    small = np.min_scalar_type(votes.shape[-2])
    return best_class([np.sum(votes == k, axis=-2, dtype=small) for k in range(n_classes)])


class VotingLDA(ClassifierMixin, BaseEstimator):
    """One LDA for each block of consecutive columns, and a majority vote.

    A tie goes to the class that comes first in ``classes_``.

    Parameters
    ----------
    block_size : int, optional
        For ``WaveletVariance``, the number of channels: 15 gives the paper's 240 voters. By
        default there is a single voter.

    Attributes
    ----------
    weights_ : array (n_voters, block_size, n_classes)
    offsets_ : array (n_voters, n_classes)

    Examples
    --------
    >>> X = [[0, 0, 0], [1, 1, 1], [8, 8, 8], [9, 9, 9]]
    >>> VotingLDA(1).fit(X, list("aabb")).predict([[9, 9, -99]]).tolist()
    ['b']
    """

    def __init__(self, block_size: int | None = None) -> None:
        self.block_size = block_size

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit the voters on ``X``, (n_samples, n_voters * block_size)."""
        data, labels = checked(self, X, y)
        self.classes_, codes = encode_labels(labels)
        voters = [fit_lda(data[:, block], codes) for block in column_blocks(data, self.block_size)]
        self.weights_, self.offsets_ = map(np.array, zip(*voters))
        return self

    def predict(self, X: ArrayLike) -> Array:
        """Return the class with the most votes."""
        data = checked_after_fit(self, X)
        blocks = data.reshape(len(data), len(self.weights_), -1).swapaxes(0, 1)
        votes = np.argmax(blocks @ self.weights_ + self.offsets_[:, None], axis=2)
        return self.classes_[majority(votes, len(self.classes_))]
