"""What the selectors share."""

import numpy as np
from sklearn.feature_selection import SelectorMixin
from sklearn.utils.validation import check_is_fitted

from .._supervised import Supervised
from .._validation import Array


def best_first(scores: Array) -> Array:
    """Sort indices by falling score. Ties up to round-off keep their order, in any unit."""
    size = np.abs(scores).max(initial=0) or 1.0
    return np.argsort(-np.round(scores / size, 10), kind="stable")


class SupervisedSelector(SelectorMixin, Supervised):
    """A selector that needs labels, and whose ``fit`` sets the mask ``support_``."""

    support_: Array

    def _get_support_mask(self) -> Array:
        check_is_fitted(self)
        return self.support_
