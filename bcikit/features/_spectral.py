"""Spectral lines: the features of Majkowski et al. (2012), section III."""

from typing import Any, Self

import numpy as np
from sklearn.utils import gen_batches
from sklearn.utils.validation import check_is_fitted

from .._epochs import EpochsTransformer, feature_names
from .._validation import Array, OptionalNames, check_count, check_number

_BATCH = 64  # windows copied at a time


class SpectralLines(EpochsTransformer):
    """Each channel's amplitude at every whole frequency from ``fmin`` to ``fmax``.

    A sine of amplitude A gives A. For a one-second window these are the magnitudes of its FFT,
    with no taper. Each window's mean is removed first.

    Parameters
    ----------
    sfreq : float
        The sampling rate in Hz.
    fmin, fmax : int
        In Hz, both included.
    ch_names : sequence of str, optional
        For the feature names. ``mne.Epochs`` bring their own.

    Examples
    --------
    >>> wave = 3 * np.sin(2 * np.pi * 10 * np.arange(128) / 128)
    >>> lines = SpectralLines(128, ch_names=["C3"]).set_output(transform="pandas")
    >>> lines.fit_transform([[wave]])[["C3 9 Hz", "C3 10 Hz"]].round(6).to_numpy()
    array([[0., 3.]])
    """

    def __init__(
        self, sfreq: float, fmin: int = 1, fmax: int = 40, *, ch_names: OptionalNames = None
    ) -> None:
        self.sfreq = sfreq
        self.fmin = fmin
        self.fmax = fmax
        self.ch_names = ch_names

    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the shape of ``X``: (n_windows, n_channels, n_times), or a list of windows."""
        check_count("fmin", self.fmin)
        check_count("fmax", self.fmax, self.fmin)
        check_number("sfreq (over twice fmax)", self.sfreq, 2 * self.fmax, above=True)
        self._fit_epochs(X[:_BATCH] if isinstance(X, list) else X, self.ch_names)
        self.frequencies_ = np.arange(self.fmin, self.fmax + 1)
        return self

    def transform(self, X: Any) -> Array:
        """Return the features, (n_windows, n_channels * n_frequencies), channel by channel."""
        check_is_fitted(self)
        X = X if isinstance(X, list) and X else self._check_epochs(X)
        # A matrix product, and not an FFT, gives whole frequencies at any rate and length.
        phase = np.outer(np.arange(self.n_times_in_), 2 * np.pi * self.frequencies_ / self.sfreq)
        waves = np.exp(-1j * phase) * (2 / self.n_times_in_)
        basis = (waves - waves.mean(axis=0)).view(float)
        lines = np.empty((len(X), self.n_features_in_ * len(self.frequencies_)))
        for batch in gen_batches(len(X), _BATCH):
            windows = self._check_epochs(X[batch])
            # Without its offset, a flat channel gives exact zeros and not round-off.
            signals = (windows - windows[..., :1]).reshape(-1, self.n_times_in_)
            lines[batch] = np.abs((signals @ basis).view(complex)).reshape(len(windows), -1)
        return lines

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """Return names such as ``"C3 10 Hz"``."""
        channels = self._channels(input_features)
        return feature_names(channels, [f"{hz} Hz" for hz in self.frequencies_])
