"""The papers' feature selectors, as scikit-learn estimators and score functions."""

from ._greedy import GreedyChannelSelector
from ._scores import correlation_sum_scores, welch_t_scores
from ._subsets import VariableSubsetSelector

__all__ = [
    "GreedyChannelSelector",
    "VariableSubsetSelector",
    "correlation_sum_scores",
    "welch_t_scores",
]
