"""The papers' feature selectors, as scikit-learn estimators and score functions."""

from ._subsets import VariableSubsetSelector

__all__ = ["VariableSubsetSelector"]
