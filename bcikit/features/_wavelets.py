"""Variances of wavelet coefficients: the features of Ortega et al. (2016)."""

from itertools import product
from typing import Any, Self

import numpy as np
import pywt
from numpy.typing import ArrayLike
from scipy.spatial.distance import cdist

from .._epochs import EpochsTransformer
from .._validation import Array, OptionalNames, check_count, is_flat


def graph_lifting(x: ArrayLike, grid: tuple[int, int] | None = None) -> tuple[Array, Array]:
    """One level of lifting over time and electrodes (Asensio-Cubero, Gan and Palaniappan 2013).

    A sample is linked to the moments just before and after it, at its own electrode and at those
    beside it in the grid. A detail is an odd sample less the mean of its linked even ones. An
    approximation is an even sample plus half the mean of its linked details.

    Parameters
    ----------
    x : array (..., n_channels, n_times)
        ``n_times`` is even.
    grid : (n_rows, n_columns), optional
        How the channels are laid out, row by row. Without it, each channel is lifted alone.

    Returns
    -------
    approximation, detail : array (..., n_channels, n_times / 2)

    Examples
    --------
    >>> graph_lifting([[0.0, 1, 2, 7, 4, 4]])
    (array([[0., 3., 5.]]), array([[0., 4., 0.]]))
    """
    data = np.asarray(x, dtype=float)
    if data.ndim < 2 or data.shape[-1] % 2:
        raise ValueError(f"x needs the shape (..., n_channels, an even n_times); got {data.shape}.")
    links = np.eye(data.shape[-2])
    if grid is not None:
        if np.prod(grid) != len(links):
            raise ValueError(f"A grid of {grid} does not hold {len(links)} channels.")
        places = list(np.ndindex(*grid))
        links = 1.0 * (cdist(places, places, "cityblock") <= 1)
    links /= 2 * links.sum(axis=1, keepdims=True)
    even = data[..., ::2]
    odd = data[..., 1::2]
    # At the two ends there is only one moment to link to, so it counts twice.
    detail = odd - links @ (even + np.concatenate([even[..., 1:], even[..., -1:]], axis=-1))
    around = detail + np.concatenate([detail[..., :1], detail[..., :-1]], axis=-1)
    return even + links @ around / 2, detail


class WaveletVariance(EpochsTransformer):
    """The variance of each segment's wavelet details and approximations, at each level.

    Columns run over segment, level, kind and channel, the last fastest: 20 × 6 × 2 × 15 = 3,600
    for the paper. Each is scaled so that the trials seen in ``fit`` span 0 to 1.

    Parameters
    ----------
    wavelet : str
        "graph" for ``graph_lifting``, or a discrete wavelet of PyWavelets, such as "db4".
    n_segments, segment_length, n_levels : int
        The length is in samples, and a multiple of ``2 ** n_levels``.
    step : int, optional
        Samples from one segment to the next. By default the paper's 50, or as many as fit.
    grid : (n_rows, n_columns), optional
        For "graph". By default 15 channels are the paper's 3 × 5, and others are not linked.
    ch_names : sequence of str, optional
        For the feature names. ``mne.Epochs`` bring their own.

    Examples
    --------
    >>> wavelets = WaveletVariance()
    >>> wavelets.fit_transform(np.random.default_rng(0).standard_normal((4, 15, 1250))).shape
    (4, 3600)
    >>> wavelets.get_feature_names_out()[-1]
    'ch14 segment20 level6 approx'
    """

    def __init__(
        self,
        wavelet: str = "graph",
        *,
        n_segments: int = 20,
        segment_length: int = 256,
        n_levels: int = 6,
        step: int | None = None,
        grid: tuple[int, int] | None = None,
        ch_names: OptionalNames = None,
    ) -> None:
        self.wavelet = wavelet
        self.n_segments = n_segments
        self.segment_length = segment_length
        self.n_levels = n_levels
        self.step = step
        self.grid = grid
        self.ch_names = ch_names

    def fit(self, X: Any, y: Any = None) -> Self:
        """Learn the scaling from ``X``, (n_trials, n_channels, n_times)."""
        self.fit_transform(X)
        return self

    def fit_transform(self, X: Any, y: Any = None) -> Array:
        """Learn the scaling and return the features, from one pass over ``X``."""
        check_count("n_segments", self.n_segments)
        check_count("n_levels", self.n_levels)
        check_count("segment_length", self.segment_length, 2 ** (self.n_levels + 1))
        if self.segment_length % 2**self.n_levels:
            raise ValueError(f"segment_length must be a multiple of {2**self.n_levels}.")
        if self.wavelet not in ("graph", *pywt.wavelist(kind="discrete")):
            raise ValueError(f"wavelet must be 'graph' or such as 'db4'; got {self.wavelet!r}.")
        X = self._fit_epochs(X, self.ch_names)
        room = (X.shape[2] - self.segment_length) // max(self.n_segments - 1, 1)
        step = int(np.clip(room, 1, 50)) if self.step is None else self.step
        check_count("step", step)
        self.starts_ = step * np.arange(self.n_segments)
        needed = self.starts_[-1] + self.segment_length
        if needed > X.shape[2]:
            raise ValueError(
                f"The segments need {needed} samples, but the trials have {X.shape[2]}. "
                "Cut longer trials, or use fewer or shorter segments."
            )
        variances = self._variances(X)
        self.min_ = variances.min(axis=0)
        span = np.ptp(variances, axis=0)
        self.span_ = np.where(is_flat(span, self.min_), np.inf, span)
        return (variances - self.min_) / self.span_

    def _variances(self, X: Array) -> Array:
        grid = self.grid or ((3, 5) if X.shape[1] == 15 else None)
        columns = []
        for start in self.starts_:
            signal = X[..., start : start + self.segment_length]
            for _ in range(self.n_levels):
                if self.wavelet == "graph":
                    signal, detail = graph_lifting(signal, grid)
                else:
                    signal, detail = pywt.dwt(np.array(signal), self.wavelet, mode="periodization")
                columns += [detail.var(axis=2), signal.var(axis=2)]
        return np.hstack(columns)

    def transform(self, X: Any) -> Array:
        """Return the features, (n_trials, n_segments * n_levels * 2 * n_channels)."""
        return (self._variances(self._check_epochs(X)) - self.min_) / self.span_

    def get_feature_names_out(self, input_features: Any = None) -> Array:
        """Return names such as ``"C3 segment4 level2 detail"``."""
        channels = self._channels(input_features)
        segments = range(1, self.n_segments + 1)
        levels = range(1, self.n_levels + 1)
        parts = product(segments, levels, ("detail", "approx"), channels)
        names = [f"{name} segment{s} level{level} {kind}" for s, level, kind, name in parts]
        return np.array(names, dtype=object)
