"""What every tool does first with ``X``, ``y`` and ``groups``."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from sklearn.utils import check_consistent_length

from .._validation import Array, Groupings, as_groups, as_labels, encode_labels


def _count_copies(X: Any) -> int:
    """Count the trials that repeat an earlier one, if chance cannot explain that."""
    # As an array, a sparse matrix or a list may be huge, so take only 64 columns of those.
    if hasattr(X, "tocsr"):
        X = X.tocsr()[:, :64].toarray()
    elif isinstance(X, list | tuple):
        X = pd.DataFrame([np.ravel(trial)[:64] for trial in X])
    values = np.asarray(X).reshape(len(X), -1)
    some = pd.DataFrame(values[:, :: 1 + values.shape[1] // 64])
    # A few columns of ratings or counts give equal rows by themselves.
    possible_rows = some.nunique().astype(float).prod()
    return int(some.duplicated().sum()) if possible_rows > len(some) ** 2 else 0


def checked_input(
    X: Any, y: ArrayLike, groups: Any, scoring: Any, min_per_class: int
) -> tuple[Array, Groupings]:
    """Return the labels and each named grouping as arrays. Warn of what would inflate a score."""
    labels = as_labels(y)
    check_consistent_length(X, labels)
    _, codes = encode_labels(labels, min_per_class)
    shares = np.bincount(codes) / len(labels)
    if not isinstance(groups, Mapping):
        groups = {} if groups is None else {"group": groups}
    named = {name: as_groups(members, len(labels)) for name, members in groups.items()}

    n_copies = _count_copies(X)
    if n_copies:
        warnings.warn(
            f"{n_copies} of the {len(labels)} trials are copies of others. A decoder that is "
            "tested on a copy of a training trial scores far too high. Keep each trial once.",
            stacklevel=3,
        )
    if scoring in (None, "accuracy") and shares.max() > 1 / len(shares) + 0.1:
        warnings.warn(
            f"The classes are unequal: always naming the commonest has an accuracy of "
            f"{shares.max():.2f}. Compare with that, or pass scoring='balanced_accuracy'.",
            stacklevel=3,
        )
    return labels, named
