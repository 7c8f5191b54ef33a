"""Band power: the features of Yu et al. (2014), equation 17."""

from typing import Any, Self

import numpy as np

from .._epochs import EpochsTransformer, feature_names
from .._validation import Array, OptionalNames


class LogVariance(EpochsTransformer):
    """The logarithm of each channel's variance: of its power, once it is band-passed.

    A change of unit only adds a constant. A flat channel gets a floor, 1e-20 of the mean variance
    seen in ``fit``, in place of minus infinity.

    Parameters
    ----------
    ch_names : sequence of str, optional
        For the feature names. ``mne.Epochs`` bring their own.

    Examples
    --------
    >>> LogVariance().fit_transform([[[-1, 1], [-np.e, np.e]]])
    array([[0., 2.]])
    """

    def __init__(self, *, ch_names: OptionalNames = None) -> None:
        self.ch_names = ch_names

    def fit(self, X: Any, y: Any = None) -> Self:
        """Set the floor from ``X``, (n_trials, n_channels, n_times)."""
        X = self._fit_epochs(X, self.ch_names)
        self.floor_ = max(1e-20 * np.mean([trial.var(axis=1) for trial in X]), np.finfo(float).tiny)
        return self

    def transform(self, X: Any) -> Array:
        """Return the features, (n_trials, n_channels)."""
        X = self._check_epochs(X, same_length=False)
        return np.log(np.maximum([trial.var(axis=1) for trial in X], self.floor_))

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """Return names such as ``"C3 power"``."""
        return feature_names(self._channels(input_features), ["power"])
