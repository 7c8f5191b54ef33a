"""Bases for the estimators that take trials of shape (n_trials, n_channels, n_times)."""

import warnings
from collections.abc import Collection, Iterable
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from ._validation import Array, Names, OptionalNames, check_finite


class _Named(np.ndarray):
    """Trials that tell the next step of a pipeline their ``ch_names``, ``info`` and ``tmin``.

    A pipeline passes nothing but the array. Slices, copies and results of arithmetic forget these
    attributes, which may no longer be true of them.
    """

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else array.view(np.ndarray)


def _is_epochs_list(X: Any) -> bool:
    """scikit-learn's cross-validation cuts ``mne.Epochs`` into a list of single ones."""
    return isinstance(X, list) and len(X) > 0 and hasattr(X[0], "get_data")


def known(X: Any, attribute: str) -> Any:
    """Return the trials' ``ch_names``, ``info`` or ``tmin``, or None for a plain array."""
    trials = X[0] if _is_epochs_list(X) else X
    return getattr(trials, attribute, None) if hasattr(trials, "ch_names") else None


def good_eeg(info: Any) -> Array:
    """Tell which channels are EEG and not marked as bad."""
    kinds = np.array(info.get_channel_types())
    # MNE calls a channel "misc" unless it is told a type, so with no EEG at all, every one counts.
    good = ((kinds == "eeg") | ("eeg" not in kinds)) & ~np.isin(info["ch_names"], info["bads"])
    if not good.any():
        raise ValueError("Every EEG channel is marked as bad. Check info['bads'].")
    return good


def unplaced(info: Any, picks: Iterable[int]) -> list[str]:
    """Name those of these channels that have no position."""
    channels = [info["chs"][i] for i in picks]
    return [c["ch_name"] for c in channels if not np.nan_to_num(c["loc"][:3]).any()]


def check_epochs(X: Any) -> Array:
    """Return ``mne.Epochs`` or an array as floats of shape (n_trials, n_channels, n_times)."""
    info = known(X, "info")
    if info is not None and "stim" in info.get_channel_types():
        raise ValueError("A stimulus channel would give the labels away. Use epochs.pick('eeg').")
    if _is_epochs_list(X):
        X = np.concatenate([one.get_data() for one in X])
    X = np.asarray(X.get_data() if hasattr(X, "get_data") else X, dtype=float)
    if X.ndim != 3 or 0 in X.shape:
        raise ValueError(
            f"Expected trials of shape (n_trials, n_channels, n_times); got {X.shape}. "
            "Cut a recording into trials first, with bcikit.preprocessing.cut_trials."
        )
    check_finite(X)
    return X


def feature_names(channels: Iterable[str], endings: Collection[object]) -> Array:
    """Return every channel's name with every ending, channel by channel."""
    return np.array([f"{name} {ending}" for name in channels for ending in endings], dtype=object)


def _check_order(ours: Names, theirs: OptionalNames, strict: bool) -> None:
    """Unless ``strict``, channels may have been renamed, but none may have moved."""
    fitted, given = ([name.lower() for name in names] for names in (ours, theirs or ()))
    moved = any(a != b and b in fitted for a, b in zip(fitted, given))
    if moved or (strict and given and fitted != given):
        raise ValueError(
            f"Fitted on the channels {list(ours)}, but got {theirs}. Pick the same ones, in the "
            "same order, with epochs.reorder_channels."
        )


class EpochsTransformer(TransformerMixin, BaseEstimator):
    """Base of the transformers that take (n_trials, n_channels, n_times)."""

    _needs_samples = True  # a selector or a reduction may be given a few features in their place

    def _fit_epochs(self, X: Any, ch_names: OptionalNames = None) -> Array:
        own = known(X, "ch_names")
        names = own if ch_names is None else ch_names
        self._epochs_names = own and list(own)
        self._check_info(X)
        X = check_epochs(X)
        self.n_features_in_, self.n_times_in_ = n_channels, n_times = X.shape[1:]
        most_channels = min(max(4 * n_times, 64), 256) if self._needs_samples else 256
        if names is None and n_channels > max(n_times, most_channels):
            warnings.warn(
                f"X seems to have {n_channels} channels of {n_times} samples. Its axes look "
                "swapped: they must be (n_trials, n_channels, n_times). Try X.swapaxes(1, 2).",
                stacklevel=3,
            )
        self.ch_names_ = [f"ch{i}" for i in range(n_channels)] if names is None else list(names)
        if len(self.ch_names_) != n_channels:
            raise ValueError(
                f"X has {n_channels} channels, but {len(self.ch_names_)} are named. "
                "Pick the same channels for both; cut_trials leaves out those marked as bad."
            )
        _check_order(self.ch_names_, own, strict=False)
        return X

    def _check_info(self, X: Any) -> None:
        """``mne.Epochs`` know their rate, so hold them to ours."""
        info = known(X, "info")
        if info is None:
            return
        if not np.isclose(getattr(self, "sfreq", info["sfreq"]), info["sfreq"]):
            raise ValueError(f"The epochs are sampled at {info['sfreq']:g} Hz. Pass that as sfreq.")

    def _channels(self, from_previous_step: OptionalNames) -> list[str]:
        check_is_fitted(self)
        if from_previous_step is None or getattr(self, "ch_names", None) is not None:
            return self.ch_names_
        return list(from_previous_step)

    def _check_epochs(self, X: Any, *, same_length: bool = True) -> Array:
        check_is_fitted(self)
        if self._epochs_names or not isinstance(X, _Named):  # else fit was told nothing to compare
            self._check_info(X)
        names = self._epochs_names or self.ch_names_
        _check_order(names, known(X, "ch_names"), strict=bool(self._epochs_names))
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

    def _hand_down(self, result: Array, X: Any, *, same_times: bool = True) -> Array:
        if not (self._epochs_names or hasattr(self, "info")):
            return result
        named: Any = result.view(_Named)
        named.ch_names = self.ch_names_
        if same_times:
            named.info = known(X, "info")
            named.tmin = known(X, "tmin")
        return named

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """Return the channels' names."""
        names = self._channels(input_features if getattr(self, "info", None) is None else None)
        return np.array(names, dtype=object)

    def set_output(self, *, transform: str | None = None) -> Self:
        """Change nothing: trials have three axes, and so stay an array."""
        return self
