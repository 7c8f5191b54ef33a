"""The speller's decision: Lan et al. (2010), section I.C."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._validation import check_count


@dataclass(frozen=True)
class VoteScorer:
    """A scikit-learn scorer: the share of choices in which the sequences elect the target.

    Each sequence names its highest-scoring item, the most votes win, and summed scores break a
    tie. The trials must be sorted by choice, then sequence, then item, and a fold must hold whole
    choices. The target is the classifier's second class: 1, True, or "target" beside "nontarget".

    Parameters
    ----------
    n_items : int
        In a sequence. Chance is one in this many.
    n_sequences : int
        In a choice.

    Examples
    --------
    >>> from bcikit.discriminant import CanonicalDiscriminant
    >>> X, y = [[0.0], [5.0], [1.0], [6.0], [4.0], [3.0]], [0, 1, 0, 1, 0, 1]
    >>> VoteScorer(n_items=2)(CanonicalDiscriminant().fit(X, y), X, y)
    1.0
    """

    n_items: int = 10
    n_sequences: int = 3

    def __call__(self, estimator: Any, X: Any, y: ArrayLike) -> float:
        check_count("n_items", self.n_items, 2)
        check_count("n_sequences", self.n_sequences)
        is_target = np.asarray(y) == estimator.classes_[1]
        shape = (self.n_sequences, self.n_items)
        targets = np.resize(is_target, (len(is_target) // np.prod(shape), *shape))
        whole = targets.size == len(is_target) and (targets.sum(axis=2) == 1).all()
        if not whole or (targets != targets[:, :1]).any():
            raise ValueError(
                f"The trials are not whole choices of {shape[0]} sequences × {shape[1]} items with "
                "one target item. Sort them by choice, sequence and item, and use the choice as "
                "the group for the folds."
            )
        if hasattr(estimator, "decision_function"):
            scores = estimator.decision_function(X).reshape(targets.shape)
        else:
            scores = estimator.predict_proba(X)[:, 1].reshape(targets.shape)
        winners = scores.argmax(axis=2, keepdims=True)  # of each sequence
        votes = np.sum(winners == np.arange(self.n_items), axis=1)
        tied = votes == votes.max(axis=1, keepdims=True)
        elected = np.where(tied, scores.sum(axis=1), -np.inf).argmax(axis=1)
        return float(np.mean(elected == targets[:, 0].argmax(axis=1)))
