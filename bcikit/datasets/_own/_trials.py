"""Trials that are already cut, from an array whose axes nobody has checked."""

from itertools import permutations

import mne
import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..._validation import Array, OptionalNames, as_labels, check_finite, check_number
from .._layouts import MONTAGE
from ._channels import VOLTS, guess_unit, volts_of

_AXES = ("trials", "channels", "samples")


def _find_axes(shape: tuple[int, ...], n_trials: int, n_channels: int | None) -> list[int]:
    """Return the axes of the trials, channels and samples, if only one order fits."""
    fits = [
        [t, c, s]
        for t, c, s in permutations(range(3))
        if shape[t] == n_trials
        and (shape[c] == n_channels if n_channels else shape[c] <= 256 or shape[c] < shape[s])
    ]
    # Without names, 64 and 500 are channels and samples, but 64 and 14 could be either.
    clear = [fit for fit in fits if shape[fit[2]] > max(2 * shape[fit[1]], 64)]
    if not n_channels and len(clear) == 1:
        return clear[0]
    if len(fits) == 1:
        return fits[0]
    seen = f"X has the shape {shape}, with {n_trials} labels"
    seen += f" and {n_channels} names of channels" if n_channels else ""
    if not fits:
        raise ValueError(f"{seen}. These do not fit together. Give one label for each trial.")
    calls = [tuple(_AXES[fit.index(axis)] for axis in range(3)) for fit in fits]
    raise ValueError(f"{seen}. Which axis is which? Pass axes={' or axes='.join(map(str, calls))}.")


def _one_each(name: str, values: ArrayLike, n_trials: int) -> Array:
    values = as_labels(values)
    if len(values) != n_trials:
        raise ValueError(f"{name} has {len(values)} entries for {n_trials} trials. Give one each.")
    return values


def epochs_from_array(
    X: ArrayLike,
    y: ArrayLike,
    sfreq: float,
    *,
    ch_names: OptionalNames = None,
    runs: ArrayLike | None = None,
    tmin: float = 0.0,
    unit: str | float | None = None,
    axes: OptionalNames = None,
) -> mne.EpochsArray:
    """Turn an array of trials and their labels into ``mne.Epochs``.

    The three axes may be in any order. They are told apart by the number of labels and of names.
    If that leaves a doubt, or if the unit is unclear, an error asks for it.

    Parameters
    ----------
    X : array with three axes
        The trials should be in the order in which they were recorded.
    y : array (n_trials,) or (n_trials, 1)
    sfreq : float
        In Hz.
    ch_names : list of str, optional
    runs : array (n_trials,), optional
        Each trial's run or session. These are held out whole.
    tmin : float
        The time of the first sample, in seconds from the cue.
    unit : "uV", "mV", "V", "nV" or float, optional
        As for ``read_recording``.
    axes : three of "trials", "channels" and "samples", optional
        In the order in which ``X`` has them.

    Examples
    --------
    >>> X = np.random.default_rng(0).normal(0, 20, (500, 3, 40))
    >>> epochs_from_array(X, np.arange(40) % 2, 250).get_data().shape
    (40, 3, 500)
    """
    check_number("sfreq", sfreq, above=True)
    data = np.asarray(X, dtype=float)
    labels = as_labels(y)
    volts = volts_of(unit)
    if data.ndim != 3:
        raise ValueError(f"X needs three axes, for trials, channels and samples; got {data.shape}.")
    if axes is not None and sorted(axes) != sorted(_AXES):
        raise ValueError(f"axes must be {_AXES} in some order; got {axes!r}.")
    check_finite(data)
    n_named = None if ch_names is None else len(ch_names)
    order = (
        list(map(list(axes).index, _AXES)) if axes else _find_axes(data.shape, len(labels), n_named)
    )
    data = data.transpose(order)
    names, codes = np.unique(_one_each("y", labels, len(data)), return_inverse=True)
    if n_named not in (None, data.shape[1]):
        raise ValueError(f"ch_names has {n_named} names for {data.shape[1]} channels.")
    channels = [f"ch{i + 1}" for i in range(data.shape[1])] if ch_names is None else list(ch_names)
    info = mne.create_info(channels, sfreq, "eeg")
    info.set_montage(MONTAGE, match_case=False, on_missing="ignore", verbose=False)
    events = np.column_stack([np.arange(len(data)) * data.shape[2], 0 * codes, codes + 1])
    ids = {f"{n:g}" if isinstance(n, float) else str(n): i for i, n in enumerate(names.tolist(), 1)}
    table = None if runs is None else pd.DataFrame({"run": _one_each("runs", runs, len(data))})
    volts = volts or VOLTS[guess_unit(np.hstack(list(data[:50])))]
    return mne.EpochsArray(volts * data, info, events, tmin, ids, metadata=table, verbose=False)
