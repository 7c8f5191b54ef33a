"""The base of the transformers that learn from labels."""

from sklearn.base import BaseEstimator
from sklearn.utils import Tags


class Supervised(BaseEstimator):
    """An estimator that tells scikit-learn that its ``fit`` needs ``y``."""

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = True
        return tags
