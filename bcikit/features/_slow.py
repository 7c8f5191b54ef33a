"""Movement-related potentials: the features of Dias et al. (2009), section 2.2."""

from typing import Any, Self

import numpy as np
from scipy import signal
from scipy.interpolate import make_interp_spline
from sklearn.utils import gen_batches

from .._epochs import EpochsTransformer, feature_names, known
from .._validation import Array, OptionalNames, check_count, check_number

_OFFSETS = np.arange(8) / 10  # ten points a second, of which the paper keeps the first eight
_CUTOFF = 4.0


class SlowPotentials(EpochsTransformer):
    """Each channel's voltage below 4 Hz, at eight moments of a one-second window.

    The whole trial passes forwards and backwards through an 8th-order Chebyshev type I
    low-pass, as in MATLAB's ``decimate``. It is then read 0, 0.1, …, 0.7 s into the window,
    whatever the sampling rate. Nine channels give the paper's 72 features.

    Parameters
    ----------
    sfreq : float
        The sampling rate in Hz.
    window : int
        Which second of the trial, from 0. The paper uses 0 to 3, one at a time.
    ch_names : sequence of str, optional
        For the feature names. ``mne.Epochs`` bring their own.

    Examples
    --------
    >>> trials = np.random.default_rng(0).standard_normal((5, 2, 1024))
    >>> slow = SlowPotentials(256, window=1, ch_names=["C3", "C4"])
    >>> slow.fit_transform(trials).shape
    (5, 16)
    >>> slow.get_feature_names_out()[[0, 15]].tolist()
    ['C3 1.0 s', 'C4 1.7 s']
    """

    def __init__(self, sfreq: float, window: int = 0, *, ch_names: OptionalNames = None) -> None:
        self.sfreq = sfreq
        self.window = window
        self.ch_names = ch_names

    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the shape of ``X``, (n_trials, n_channels, n_times). Nothing is learnt."""
        check_number("sfreq", self.sfreq, 2 * _CUTOFF, above=True)
        check_count("window", self.window, 0)
        self._fit_epochs(X, self.ch_names)
        if self.n_times_in_ < round((self.window + 1) * self.sfreq):
            raise ValueError(
                f"window={self.window} ends at {self.window + 1} s, but the trials last "
                f"{self.n_times_in_ / self.sfreq:g} s. Cut longer trials, or check sfreq."
            )
        self.times_ = self.window + _OFFSETS
        return self

    def _check_info(self, X: Any) -> None:
        super()._check_info(X)
        tmin = known(X, "tmin")
        if tmin:
            raise ValueError(f"The epochs start at {tmin:g} s, not at the cue. Use crop(tmin=0).")

    def transform(self, X: Any) -> Array:
        """Return the features, (n_trials, n_channels * 8), channel by channel."""
        X = self._check_epochs(X)
        sos = signal.cheby1(8, 0.05, _CUTOFF, fs=self.sfreq, output="sos")
        # Mirror a whole second at each end. SciPy's default would pin the first point to the
        # unfiltered sample, and ring for a time that depends on the sampling rate.
        padding = min(round(self.sfreq), X.shape[-1] - 1)
        times = np.arange(X.shape[-1]) / self.sfreq
        values = []
        # A few trials at a time, since the filter makes several copies, which should stay cached.
        for batch in gen_batches(len(X), 1 + 100_000 // X[0].size):
            slow = signal.sosfiltfilt(sos, X[batch], padtype="even", padlen=padding)
            values.append(make_interp_spline(times, slow, k=1, axis=-1)(self.times_))
        return np.concatenate(values).reshape(len(X), -1)

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """Return names such as ``"C3 0.2 s"``."""
        channels = self._channels(input_features)
        return feature_names(channels, [f"{time:.1f} s" for time in self.times_])
