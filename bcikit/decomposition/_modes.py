"""Split a signal into oscillations, fastest first: Lan et al. (2010), appendices A and B."""

from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from .._epochs import EpochsFilter
from .._progress import progress
from .._validation import (
    Array,
    check_choice,
    check_count,
    check_finite,
    check_number,
    is_flat,
)


def _decompose(
    method: str, x: ArrayLike, max_modes: int, max_iter: int, tol: float
) -> tuple[Array, Array]:
    from . import _sifting  # numba is slow to import

    check_count("max_modes", max_modes)
    check_count("max_iter", max_iter)
    check_number("tol", tol)
    data = np.asarray(x, dtype=float)
    if data.ndim == 0 or data.shape[-1] == 0:
        raise ValueError(f"x needs samples along its last axis; got shape {data.shape}.")
    check_finite(data, "x")
    # Work in units of each signal's own size, so that every tolerance is a relative one.
    signals = data.reshape(-1, data.shape[-1])
    centred = signals - signals.mean(axis=1, keepdims=True)
    size = np.abs(centred).max(axis=1, keepdims=True)
    flat = is_flat(size, signals[:, :1])
    scaled = np.ascontiguousarray(centred / np.where(flat, np.inf, size))

    modes = np.zeros((len(signals), max_modes + 1, signals.shape[1]))
    if method == "emd":
        envelopes = modes[:, :0]
        _sifting.sift_all(scaled, modes, int(max_iter), float(tol))
    else:
        envelopes = np.zeros_like(modes[:, 1:])
        _sifting.demodulate_all(scaled, modes, envelopes, int(max_iter), float(tol))
    modes *= size[:, None]
    envelopes *= size[:, None]
    modes[:, -1] = signals - modes.sum(axis=1)
    leading = data.shape[:-1]
    return modes.reshape(leading + modes.shape[1:]), envelopes.reshape(
        leading + envelopes.shape[1:]
    )


def emd(x: ArrayLike, max_modes: int = 8, *, max_iter: int = 20, tol: float = 0.01) -> Array:
    """Empirical mode decomposition (Huang et al. 1998) along the last axis.

    Sifting subtracts the mean of two cubic splines, through the maxima and through the minima,
    until a mode is left. Extrema are mirrored at the ends. Modes stop when fewer than three
    extrema remain, so a flat, monotone or very short signal is all residue. Units do not matter.

    Parameters
    ----------
    x : array (..., n_times)
    max_modes : int
    max_iter : int
        The most sifts for one mode.
    tol : float
        A mode is done when it crosses zero between all its extrema, and the last sift took away
        less than this share of its energy.

    Returns
    -------
    array (..., max_modes + 1, n_times)
        The fastest mode first and the residue last; unused modes are zero. They sum to ``x``.

    Examples
    --------
    >>> t = np.arange(500) / 500
    >>> fast, slow = np.sin(2 * np.pi * 40 * t), 2 * np.sin(2 * np.pi * 3 * t)
    >>> modes = emd(fast + slow, max_modes=1)
    >>> bool(np.allclose(modes[0, 50:-50], fast[50:-50], atol=0.05))
    True
    """
    return _decompose("emd", x, max_modes, max_iter, tol)[0]


def lmd(
    x: ArrayLike,
    max_modes: int = 8,
    *,
    max_iter: int = 10,
    tol: float = 0.05,
    return_envelopes: bool = False,
) -> Any:
    """Local mean decomposition (Smith 2005) along the last axis.

    Between successive extrema, take their mean and half their distance; smooth both; subtract the
    first and divide by the second. Repeat until that envelope is within ``tol`` of 1 everywhere, or
    moves away from 1, or ``max_iter`` times. A mode is what remains, times all the envelopes.

    Parameters and result are otherwise as for ``emd``. With ``return_envelopes``, the result is
    ``modes, envelopes``, the second of shape (..., max_modes, n_times).

    Examples
    --------
    >>> modes, envelopes = lmd(3 * np.sin(np.arange(200) / 4), 1, return_envelopes=True)
    >>> modes.shape, round(float(envelopes.mean()), 1)
    ((2, 200), 3.0)
    """
    modes, envelopes = _decompose("lmd", x, max_modes, max_iter, tol)
    return (modes, envelopes) if return_envelopes else modes


class DropFastModes(EpochsFilter):
    """Smooth each trial's channels by removing their fastest modes.

    Trials are (n_trials, n_channels, n_times), in and out.

    Parameters
    ----------
    method : "emd" or "lmd"
    n_modes : int
        How many to remove. The paper does not say.

    Examples
    --------
    >>> ramp = np.arange(100.0)
    >>> smooth = DropFastModes().fit_transform([[ramp + 9 * np.sin(ramp)]])
    >>> bool(np.allclose(smooth[0, 0, 15:-15], ramp[15:-15], atol=1))
    True
    """

    _needs_samples = False

    def __init__(self, method: str = "emd", n_modes: int = 1) -> None:
        self.method = method
        self.n_modes = n_modes

    def fit(self, X: Any, y: Any = None) -> Self:
        """Check the shape of ``X``. Nothing is learnt."""
        check_choice("method", self.method, ("emd", "lmd"))
        check_count("n_modes", self.n_modes)
        self._fit_epochs(X)
        return self

    def transform(self, X: Any) -> Array:
        """Return what is left of each signal."""
        given = X
        X = self._check_epochs(X, same_length=False)
        decompose = emd if self.method == "emd" else lmd
        smooth = np.empty_like(X)
        for channel in progress(range(X.shape[1]), self.method.upper()):
            smooth[:, channel] = decompose(X[:, channel], self.n_modes)[:, -1]
        return self._hand_down(smooth, given)
