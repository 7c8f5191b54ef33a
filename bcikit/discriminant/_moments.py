"""All that LDA and QDA need of their training rows."""

from .._validation import Array
from ._core import class_means

# Each class's size, its mean, and its summed products of residuals.
Moments = tuple[Array, Array, list[Array]]


def moments_of(X: Array, codes: Array) -> Moments:
    counts, means = class_means(X, codes)
    residuals = (X[codes == k] - mean for k, mean in enumerate(means))
    return counts, means, [own.T @ own for own in residuals]
