"""Reduce each channel by itself: Lan et al. (2010), section II."""

from typing import Any, Self

import numpy as np
from sklearn.base import clone

from .._epochs import EpochsFilter
from .._progress import progress
from .._validation import Array


class ChannelWise(EpochsFilter):
    """Fit a copy of a transformer to each channel's (n_trials, n_times).

    The result is (n_trials, n_channels, n_components), ready for ``GreedyChannelSelector``. A
    channel that yields fewer components than the others, such as a flat one, is padded with zeros.

    Parameters
    ----------
    estimator : transformer
        Such as ``PCA(10)``, ``DSPCA(10)`` or ``LinearDiscriminantAnalysis()``.

    Attributes
    ----------
    estimators_ : list
        One for each channel; None for a channel that is the same in every trial.

    Examples
    --------
    >>> from sklearn.decomposition import PCA
    >>> X = np.random.default_rng(0).standard_normal((50, 4, 129))
    >>> ChannelWise(PCA(10)).fit_transform(X).shape
    (50, 4, 10)
    """

    _needs_samples = False

    def __init__(self, estimator: Any) -> None:
        self.estimator = estimator

    def fit(self, X: Any, y: Any = None) -> Self:
        """Fit on ``X``, (n_trials, n_channels, n_times), and the labels if they are needed."""
        X = self._fit_epochs(X)
        varies = np.ptp(X, axis=0).any(axis=1)
        if not varies.any():
            raise ValueError("No channel differs between trials. Give at least two real trials.")
        self.estimators_ = [
            clone(self.estimator).fit(X[:, channel], y) if varies[channel] else None
            for channel in progress(range(X.shape[1]), "Channels")
        ]
        return self

    def transform(self, X: Any) -> Array:
        """Return (n_trials, n_channels, n_components)."""
        given = X
        X = self._check_epochs(X)
        parts = {
            channel: np.asarray(estimator.transform(X[:, channel]))
            for channel, estimator in enumerate(self.estimators_)
            if estimator is not None
        }
        reduced = np.zeros((*X.shape[:2], max(part.shape[1] for part in parts.values())))
        for channel, part in parts.items():
            reduced[:, channel, : part.shape[1]] = part
        return self._hand_down(reduced, given, same_times=False)
