"""Scores without scikit-learn's checks, which take longer than our small fits."""

import numpy as np

from .._validation import Array


def balanced_accuracy(y: Array, predicted: Array) -> float:
    """Return the mean, over the classes in ``y``, of the share that is recognised."""
    return float(np.mean([np.mean(predicted[y == label] == label) for label in np.unique(y)]))
