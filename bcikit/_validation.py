"""Input checks that name the cause and the remedy."""

from collections.abc import Collection, Iterable, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, validate_data

Array = NDArray[Any]
Rng = np.random.Generator
Seed = int | Rng | np.random.RandomState | None
Names = Sequence[str]  # of channels, labels or methods
OptionalNames = Names | None
Groupings = dict[str, Array]  # such as "run", and each trial's run


def check_count(name: str, value: object, minimum: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise ValueError(f"{name} must be a whole number of at least {minimum}; got {value!r}.")


def check_number(
    name: str, value: Any, low: float = 0, high: float = np.inf, *, above: bool = False
) -> None:
    """Require a finite number from ``low`` (or above it) to ``high``."""
    number: Any = value
    ok = isinstance(value, Real) and np.isfinite(number) and low <= number <= high
    if not ok or (above and number == low):
        span = f"{'above' if above else 'of at least'} {low:g}"
        span += f" and at most {high:g}" if np.isfinite(high) else ""
        raise ValueError(f"{name} must be a number {span}; got {value!r}.")


def check_choice(name: str, value: object, choices: Collection[Any]) -> None:
    if value not in list(choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}; got {value!r}.")


def as_spelled(wanted: Iterable[str], available: Names) -> list[str]:
    """Return the wanted channels that are there, in the recording's own upper and lower case."""
    spellings = {name.lower(): name for name in available}
    found = [name if name in available else spellings.get(str(name).lower()) for name in wanted]
    return [name for name in found if name is not None]


def channel_indices(wanted: Names, available: Names) -> list[int]:
    wanted = [wanted] if isinstance(wanted, str) else wanted
    if unknown := [name for name in wanted if not as_spelled([name], available)]:
        raise ValueError(f"Unknown channels {unknown}. Choose from: {', '.join(available)}.")
    return [available.index(name) for name in as_spelled(wanted, available)]


def event_names(labels: Any) -> list[str]:
    """Take one label or several. MNE's are text, so the code 769 is the label "769"."""
    return [str(label) for label in ([labels] if np.isscalar(labels) else labels)]


def is_event(label: str) -> bool:
    """Tell an annotation of the experiment from MNE's marks of bad spans and of a run's edges."""
    return not label.lower().startswith(("bad", "edge"))


def _are_plain(labels: object) -> bool:
    return type(labels) is np.ndarray and labels.ndim == 1 and labels.dtype.kind in "biuU"


def checked(estimator: Any, X: Any, *y: Any, **options: Any) -> Any:
    """Return what scikit-learn's ``validate_data`` does, with ``X`` as floats.

    Its checks take longer than a small fit, so plain arrays that would pass them skip them.
    """
    plain = type(X) is np.ndarray and X.dtype == np.float64 and X.ndim == 2
    plain = plain and len(X) > 1 and X.size > 0 and np.isfinite([X.min(), X.max()]).all()
    plain = plain and all(_are_plain(labels) and len(labels) == len(X) for labels in y)
    if plain and not hasattr(estimator, "feature_names_in_"):
        if options.get("reset", True):
            estimator.n_features_in_ = X.shape[1]
        if getattr(estimator, "n_features_in_", None) == X.shape[1]:
            return (X, *y) if y else X
    return validate_data(estimator, X, *y, dtype=np.float64, **options)


def checked_after_fit(estimator: Any, X: Any) -> Array:
    """As ``checked``, for an estimator that must already be fitted to the same columns."""
    check_is_fitted(estimator)
    return checked(estimator, X, reset=False)


def as_labels(y: ArrayLike) -> Array:
    """Take labels as files give them: in a single column, or as numbers such as 7.5."""
    labels = np.asarray(y)
    labels = labels.ravel() if labels.ndim == 2 and 1 in labels.shape else labels
    if labels.ndim != 1:
        raise ValueError(f"Give one label for each trial; got the shape {labels.shape}.")
    if labels.dtype.kind == "f":
        check_finite(labels, "y")
        return labels.astype(str) if (labels % 1).any() else labels
    return _of_one_type(labels, "y")


def _of_one_type(values: Array, name: str) -> Array:
    """Refuse gaps, and turn the objects of a pandas column into numbers or text."""
    missing = np.flatnonzero(pd.isna(values))
    if len(missing):
        raise ValueError(
            f"{name} is missing for {len(missing)} trials, first at index {missing[0]}. "
            "Fill it in, or drop those trials."
        )
    return np.array(values.tolist()) if values.dtype == object else values


def as_groups(groups: ArrayLike, n_trials: int) -> Array:
    """Return each trial's group by position, whatever index it came with."""
    members = np.squeeze(np.asarray(groups))
    if members.shape != (n_trials,):
        raise ValueError(f"groups needs one entry a trial ({n_trials}); got {members.shape}.")
    return _of_one_type(members, "groups")


def encode_labels(y: ArrayLike, min_per_class: int = 1) -> tuple[Array, Array]:
    """Return the sorted classes, and each trial's index among them."""
    if not _are_plain(y):
        check_classification_targets(y)
    labels = np.asarray(y)
    classes = np.unique(labels)
    codes = np.searchsorted(classes, labels)
    counts = np.bincount(codes)
    if len(classes) < 2:
        raise ValueError("y holds only one class. Give trials of at least two classes.")
    if counts.min() < min_per_class:
        raise ValueError(
            f"Class {classes.tolist()[counts.argmin()]!r} has too few trials ({counts.min()}). "
            f"Give at least {min_per_class} of each class, or leave that class out."
        )
    if len(codes) == len(classes):
        raise ValueError("Too few trials: with one a class, no spread can be estimated. Add more.")
    return classes, codes


def column_blocks(X: Array, block_size: int | None) -> Array:
    """Return the column indices as (n_blocks, block_size). None makes a single block."""
    block_size = X.shape[1] if block_size is None else block_size
    check_count("block_size", block_size)
    if X.shape[1] % block_size:
        raise ValueError(f"block_size={block_size} must divide n_features={X.shape[1]}.")
    return np.arange(X.shape[1]).reshape(-1, block_size)


def is_flat(spread: Array, size: Array) -> Array:
    """Tell which spreads are mere round-off beside the size of the values, in any unit."""
    return spread <= 1e-12 * np.abs(size)


def check_finite(X: Array, name: str = "X") -> None:
    # min and max see NaN and infinity without a mask as large as the data.
    if X.size and not (np.isfinite(X.min()) and np.isfinite(X.max())):
        where = tuple(np.argwhere(~np.isfinite(X))[0].tolist())
        raise ValueError(
            f"{name} contains NaN or infinity, first at index {where}. "
            "Drop or repair those trials or channels."
        )
