"""Variable subset selection: Dias et al. (2009), section 3 and the appendix."""

from itertools import combinations
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .._validation import Array, check_count, check_number, checked, encode_labels
from ..discriminant._core import class_means, inverse_spread, whitener
from ..discriminant._loo import loo_predictions
from ._base import SupervisedSelector, best_first


def _distance_drops(X: Array, codes: Array) -> Array:
    """Return D - D_{-j} for each column (equations 2 and 3), from a single decomposition."""
    counts, means = class_means(X, codes)
    residuals = X - means[codes]
    scale = inverse_spread(residuals, X)
    Z = residuals * scale
    gaps = np.array([a - b for a, b in combinations(means, 2)]).T * scale[:, None]
    W = whitener(Z, Z) * np.sqrt((len(X) - len(counts)) / len(X))  # W @ W.T is the precision P
    weights = W @ (W.T @ gaps)
    precision = np.sum(W**2, axis=1)
    squared = np.sum(gaps * weights)
    # If the covariance has an inverse, losing column j takes weights_j² / P_jj from D².
    loss = np.sum(weights**2, axis=1) / np.where(precision > 0, precision, 1)
    # If not, part of each gap lies where the data do not vary, and losing a column moves that part.
    axes = W / np.linalg.norm(W, axis=0)
    hidden = gaps - axes @ (axes.T @ gaps)
    slack = 1 - np.sum(axes**2, axis=1)
    singular = (slack > 1e-9) & (np.abs(hidden).max() > 1e-7 * np.abs(gaps).max())
    moved = hidden[singular] / slack[singular, None]
    terms = moved * (2 * weights[singular] - moved * precision[singular, None])
    loss[singular] = terms.sum(axis=1)
    return np.sqrt(squared) - np.sqrt(np.maximum(squared - loss, 0))


class VariableSubsetSelector(SupervisedSelector):
    """Keep a few of the original variables, in three steps.

    1. Order the principal components by across-group variance (AGV, equation 1), and keep the
       fewest, k, whose share of it exceeds ``delta``. Shortlist the k variables that have the
       most variance inside those components.
    2. Rank the shortlist by how far the Mahalanobis distance between the classes falls when a
       variable is removed (equations 2 and 3).
    3. Select the top f with the lowest leave-one-out error of LDA; among ties, the fewest.

    Step 1 compares variances, so the columns should share a unit. With more than two classes,
    the squared distance is summed over all pairs. A singular covariance is pseudo-inverted. Exact
    copies of a column would each be worth nothing, so they are ranked as if removed together.

    Parameters
    ----------
    delta : float in (0, 1], or None
        None skips step 1, so that all variables are ranked.
    max_features : int, optional
        Try no longer subsets than this. Subsets of about ``n_samples`` columns or more are slow.

    Attributes
    ----------
    order_ : array of int
        The ranked column indices, best first.
    errors_ : array like ``order_``
        ``errors_[f - 1]`` is the leave-one-out error with ``order_[:f]``. Its minimum is
        optimistic, since every sample helped to choose the columns: see ``evaluation.audit``.
    distance_drops_ : array like ``order_``
    agv_ : array (n_components,)
        The share of each component's variance that lies between the classes, in PCA's order.
    n_components_ : int
        k. Like ``agv_`` and ``truncated_variance_``, it is set only when step 1 runs.
    truncated_variance_ : array (n_features,)

    Examples
    --------
    >>> from bcikit.datasets import make_correlated_pairs
    >>> X, y, role = make_correlated_pairs(1000, 6, 2, random_state=0)
    >>> selector = VariableSubsetSelector(delta=None).fit(X, y)
    >>> role[selector.order_[:2]].tolist()
    ['predominant', 'partner']
    """

    def __init__(self, delta: float | None = 0.8, *, max_features: int | None = None) -> None:
        self.delta = delta
        self.max_features = max_features

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Choose columns of ``X``, (n_samples, n_features)."""
        if self.delta is not None:
            check_number("delta", self.delta, 0, 1, above=True)
        if self.max_features is not None:
            check_count("max_features", self.max_features)
        data, labels = checked(self, X, y)
        _, codes = encode_labels(labels)
        if not inverse_spread(data - data.mean(axis=0), data).any():
            raise ValueError("Every column of X is constant. Check the recording and its features.")

        # Step 1: a shortlist, from the principal components that separate the classes.
        shortlist = np.arange(data.shape[1])
        for name in ("agv_", "n_components_", "truncated_variance_"):  # of an earlier fit
            self.__dict__.pop(name, None)
        if self.delta is not None:
            shortlist = self._shortlist(data, codes, self.delta)

        # Step 2: rank it by how far the Mahalanobis distance drops without each variable.
        drops = _distance_drops(data[:, shortlist], codes)
        ranking = best_first(drops)[: self.max_features]
        self.order_ = shortlist[ranking]
        self.distance_drops_ = drops[ranking]

        # Step 3: cut the ranking where the leave-one-out error is lowest. This equals refitting
        # scikit-learn's LDA without each trial in turn, for each size.
        sizes = np.arange(1, len(self.order_) + 1)
        predictions = loo_predictions(data[:, self.order_], codes, sizes)
        self.errors_ = np.mean(predictions != codes[:, None], axis=0)
        chosen = self.order_[: self.errors_.argmin() + 1]
        self.support_ = np.isin(np.arange(data.shape[1]), chosen)
        return self

    def _shortlist(self, X: Array, codes: Array, delta: float) -> Array:
        centred = X - X.mean(axis=0)
        scores, strength, axes = np.linalg.svd(centred, full_matrices=False)
        real = strength > 1e-10 * strength[0]  # centring and collinearity leave null components
        scores = scores[:, real]
        strength = strength[real]
        axes = axes[real]
        # The scores have unit length, so their between-class scatter is equation 1.
        counts, means = class_means(scores, codes)
        self.agv_ = counts @ means**2
        order = best_first(self.agv_)
        total = np.cumsum(self.agv_[order])
        n_short_of_delta = int(np.sum(total <= delta * total[-1]))
        self.n_components_ = min(n_short_of_delta + 1, len(order))
        kept = order[: self.n_components_]
        self.truncated_variance_ = strength[kept] ** 2 @ axes[kept] ** 2 / (len(X) - 1)
        return best_first(self.truncated_variance_)[: self.n_components_]
