"""CSP from each trial's ``X @ X.T``, which serves for any labels and any training set.

The filters are those of MNE's ``CSP``, which would pass over the signals again for every fit.
"""

from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.covariance import shrunk_covariance

from .._validation import Array


def mean_products(X: Array) -> Array:
    """Turn (n_trials, n_channels, n_times) into (n_trials, n_channels, n_channels)."""
    return X @ X.swapaxes(1, 2) / X.shape[2]


def csp_filters(products: Array, y: Array, n_times: float = np.inf, shrinkage: float = 0) -> Array:
    """Return (n_channels, rank): the filters, from the two ends of the eigenvalues in turn.

    MNE divides a class's sum by one sample fewer than it has. That changes only each filter's
    scale, by a hair, and ``n_times`` matches even that. ``shrinkage`` is MNE's ``reg``: each
    class's covariance moves that far towards one with the same variance in every direction.
    """
    classes = np.unique(y)
    if len(classes) != 2:
        raise ValueError(f"CSP needs two classes; got {classes.tolist()}.")
    A, B = (products[y == k].sum(axis=0) / (np.sum(y == k) - 1 / n_times) for k in classes)
    if shrinkage:
        A, B = (shrunk_covariance(C, shrinkage) for C in (A, B))
    variances, axes = np.linalg.eigh(A + B)
    live = variances > 1e-10 * variances[-1]  # an average reference leaves one direction empty
    whiten = axes[:, live] / np.sqrt(variances[live])
    rising = whiten @ np.linalg.eigh(whiten.T @ A @ whiten)[1]
    return np.stack([rising[:, ::-1], rising], axis=2).reshape(len(A), -1)[:, : live.sum()]


def mean_squares(products: Array, filters: Array) -> Array:
    """Return (n_trials, n_filters): the mean square of the signal behind each filter."""
    return np.einsum("tcf,cf->tf", products @ filters, filters)


def log_of(powers: Array) -> Array:
    return np.log(np.maximum(powers, 1e-20 * powers.mean()))  # a flat signal has no power


class FilterBankCSP(TransformerMixin, BaseEstimator):
    """Log power behind CSP's first filters, in each band of (n_trials, n_bands, n_ch, n_ch)."""

    shrinkage = 0.0  # for pickles from before it was an option

    def __init__(self, n_components: int, shrinkage: float = 0.0) -> None:
        self.n_components = n_components
        self.shrinkage = shrinkage

    def fit(self, X: Array, y: Array) -> Self:
        bank = (csp_filters(band, y, shrinkage=self.shrinkage) for band in X.swapaxes(0, 1))
        self.bank_ = [filters[:, : self.n_components] for filters in bank]
        return self

    def transform(self, X: Array) -> Array:
        return log_of(np.hstack(list(map(mean_squares, X.swapaxes(0, 1), self.bank_))))
