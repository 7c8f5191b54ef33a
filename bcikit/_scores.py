"""Scores without scikit-learn's checks, which take longer than our small fits."""

import numpy as np

from ._validation import Array


def balanced_accuracy(y: Array, predicted: Array) -> float:
    """Return the mean, over the classes in ``y``, of the share that is recognised."""
    return float(np.mean([np.mean(predicted[y == label] == label) for label in np.unique(y)]))


def auc(is_positive: Array, scores: Array) -> float:
    """Return the share of pairs in which the positive trial scores higher. A tie counts half."""
    negative, positive = np.sort(scores[~is_positive]), scores[is_positive]
    below = sum(np.searchsorted(negative, positive, side).sum() for side in ("left", "right"))
    return float(below / (2 * len(negative) * len(positive)))
