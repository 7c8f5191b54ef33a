"""Bases for the estimators that take trials of shape (n_trials, n_channels, n_times)."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from ._validation import Array, check_finite


def check_epochs(X: Any) -> Array:
    """Return ``mne.Epochs`` or an array as floats of shape (n_trials, n_channels, n_times)."""
    if hasattr(X, "get_channel_types") and "stim" in X.get_channel_types():
        raise ValueError("A stimulus channel would give the labels away. Use epochs.pick('eeg').")
    X = np.asarray(X.get_data() if hasattr(X, "get_data") else X, dtype=float)
    if X.ndim != 3 or 0 in X.shape:
        raise ValueError(
            f"Expected trials of shape (n_trials, n_channels, n_times); got {X.shape}. "
            "Cut a recording into trials first, with bcikit.preprocessing.cut_trials."
        )
    check_finite(X)
    return X


class EpochsTransformer(TransformerMixin, BaseEstimator):
    """Base of the transformers that take (n_trials, n_channels, n_times)."""

    def _fit_epochs(self, X: Any, ch_names: Sequence[str] | None = None) -> Array:
        names = getattr(X, "ch_names", None) if ch_names is None else ch_names
        self._epochs_names = list(X.ch_names) if hasattr(X, "ch_names") else None
        self._check_info(X)
        X = check_epochs(X)
        self.n_features_in_, self.n_times_in_ = X.shape[1:]
        self.ch_names_ = [f"ch{i}" for i in range(X.shape[1])] if names is None else list(names)
        if len(self.ch_names_) != X.shape[1]:
            raise ValueError(
                f"X has {X.shape[1]} channels, but {len(self.ch_names_)} are named. "
                "Pick the same channels for both."
            )
        return X

    def _check_info(self, X: Any) -> None:
        """``mne.Epochs`` know their rate and their channels, so hold them to ours."""
        if not hasattr(X, "ch_names"):
            return
        if not np.isclose(getattr(self, "sfreq", X.info["sfreq"]), X.info["sfreq"]):
            raise ValueError(
                f"The epochs are sampled at {X.info['sfreq']:g} Hz. Pass that as sfreq."
            )
        if self._epochs_names not in (None, X.ch_names):
            raise ValueError(
                f"Fitted on the channels {self._epochs_names}, but got {X.ch_names}. "
                "Pick the same ones, in the same order."
            )

    def _channels(self, from_previous_step: Sequence[str] | None) -> list[str]:
        check_is_fitted(self)
        if from_previous_step is None or getattr(self, "ch_names", None) is not None:
            return self.ch_names_
        return list(from_previous_step)

    def _check_epochs(self, X: Any, *, same_length: bool = True) -> Array:
        check_is_fitted(self)
        self._check_info(X)
        X = check_epochs(X)
        if X.shape[1] != self.n_features_in_ or (same_length and X.shape[2] != self.n_times_in_):
            raise ValueError(
                f"{type(self).__name__} was fitted on trials of shape "
                f"{(self.n_features_in_, self.n_times_in_)}, but got {X.shape[1:]}. "
                "Cut both sets of trials in the same way."
            )
        return X

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.two_d_array = False
        tags.input_tags.three_d_array = True
        return tags


class EpochsFilter(EpochsTransformer):
    """A transformer whose output has the same channels, and hands their names down a pipeline."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__(auto_wrap_output_keys=None)  # trials cannot be a DataFrame

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """Return the channels' names."""
        known = self._channels(input_features if getattr(self, "info", None) is None else None)
        return np.array(known, dtype=object)

    def set_output(self, *, transform: str | None = None) -> Self:
        """Change nothing: trials have three axes, and so stay an array."""
        return self
