"""All that LDA and QDA need of their training rows."""

from typing import NamedTuple

from .._validation import Array
from ._core import class_means


class Moments(NamedTuple):
    counts: Array
    means: Array  # (n_classes, n_features)
    scatters: list[Array]  # each class's summed products of residuals


def moments_of(X: Array, codes: Array) -> Moments:
    counts, means = class_means(X, codes)
    residuals = (X[codes == k] - mean for k, mean in enumerate(means))
    return Moments(counts, means, [own.T @ own for own in residuals])
