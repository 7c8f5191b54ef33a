"""Scores without scikit-learn's checks, which take longer than our small fits."""

from typing import Any

import numpy as np
from sklearn.metrics import get_scorer

from ._validation import Array


def balanced_accuracy(y: Array, predicted: Array) -> float:
    """Return the mean, over the classes in ``y``, of the share that is recognised."""
    return float(np.mean([np.mean(predicted[y == label] == label) for label in np.unique(y)]))


def auc(is_positive: Array, scores: Array) -> float:
    """Return the share of pairs in which the positive trial scores higher. A tie counts half."""
    negative = np.sort(scores[~is_positive])
    positive = scores[is_positive]
    below = sum(np.searchsorted(negative, positive, side).sum() for side in ("left", "right"))
    return float(below / (2 * len(negative) * len(positive)))


def quick_score(scoring: str, model: Any, X: Array, y: Array) -> float:
    """Return what scikit-learn's scorer of that name does."""
    if scoring == "accuracy":
        return float(np.mean(model.predict(X) == y))
    if scoring == "balanced_accuracy":
        return balanced_accuracy(y, model.predict(X))
    classes = np.unique(y)
    if scoring == "roc_auc" and len(classes) == len(model.classes_) == 2:
        return auc(y == classes[1], model.decision_function(X))
    return get_scorer(scoring)(model, X, y)
