"""The folds, in the form that the compiled loops read."""

from typing import NamedTuple

from .._validation import Array


class Splits(NamedTuple):
    """The trials of all splits in one row, and the place where each split's trials start."""

    lost: Array  # those that it does not train on
    first_lost: Array
    tested: Array
    first_tested: Array
    kept: Array  # (n_splits, n_classes): how many it trains on
    are_small: bool  # the folds have few trials, and take turns to be tested on
