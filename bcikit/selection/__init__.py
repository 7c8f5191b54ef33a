"""The papers' feature selectors, as scikit-learn estimators and score functions."""

from ._greedy import GreedyChannelSelector
from ._nsga2 import NSGA2Selector, NSGA2Voting
from ._scores import correlation_sum_scores, welch_t_scores
from ._subsets import VariableSubsetSelector

__all__ = [
    "GreedyChannelSelector",
    "NSGA2Selector",
    "NSGA2Voting",
    "VariableSubsetSelector",
    "correlation_sum_scores",
    "welch_t_scores",
]
