"""The 3,600 wavelet features of a recording."""

import warnings

import numpy as np
import pandas as pd

from ..._recorded import Signal, is_cut, loaded
from ..._study import nearest_cap, origin, tasks_in
from ..._validation import Array
from ...datasets._layouts import LAYOUTS
from ...features import WaveletVariance
from ...preprocessing import cut_trials
from ...preprocessing._held_out import held_out, sessions_of, trial_span
from ...preprocessing._trials import find_trials

Features = tuple[pd.DataFrame, Array, Array]


def features(raw: Signal, wavelet: str = "graph") -> Features:
    """Return the 3,600 features, ``y`` and ``is_test``, for all tasks, "rest" among them.

    The last half of the sessions, or else of the runs, rounded down, is the test set, and plays no
    part in the scaling. A cap without the paper's 15 electrodes gives fewer features, and each of
    its channels is lifted alone.
    The signal is filtered to 8–30 Hz. All trials are cut to the shortest, with a warning if that
    loses much; under the paper's 1,250 samples, their 20 segments lie closer together.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> raw, _ = simulate_motor_imagery(6, channels=15, rest_duration=4, random_state=0)
    >>> X, y, is_test = features(raw)
    >>> X.shape, int(is_test.sum())
    ((12, 3600), 4)
    """
    return features_and_runs(raw, wavelet)[0]


def _trial_length(spans: pd.DataFrame) -> int:
    """Return the samples that every trial has, up to the paper's. Warn if that loses much."""
    lengths = (spans["stop"] - spans["start"] - 2).clip(upper=1250)  # resampling rounds the onsets
    if lengths.min() < 0.9 * lengths.max():
        warnings.warn(
            f"Every trial is cut to {lengths.min() / 256:.1f} s, the length of the shortest (a "
            f"{spans['label'][lengths.idxmin()]!r}), though some have {lengths.max() / 256:.1f} s. "
            "To keep more, delete the short annotations.",
            stacklevel=4,
        )
    return int(lengths.min())


def features_and_runs(
    raw: Signal, wavelet: str = "graph", *, band_pass: bool = True
) -> tuple[Features, Array]:
    cap = nearest_cap(raw, LAYOUTS[15])
    labels = tasks_in(raw)
    small = loaded(raw, cap)
    if band_pass:
        small.filter(8, 30, verbose=False)
    small.resample(256, verbose=False)
    start, stop = trial_span(small)
    length = (
        min(stop - start, 1250 / 256)
        if is_cut(raw)
        else _trial_length(find_trials(small, labels)) / 256
    )
    trials, y, runs = cut_trials(small, labels, start, start + length, channels=cap)
    groups = held_out(sessions_of(small), y, runs)[1]
    is_test = groups > groups.max() // 2
    wavelets = WaveletVariance(wavelet, ch_names=cap).set_output(transform="pandas")
    parts = wavelets.fit_transform(trials[~is_test]), wavelets.transform(trials[is_test])
    X = pd.concat(parts).set_axis(np.argsort(is_test, kind="stable")).sort_index(ignore_index=True)
    X.attrs.update(origin(raw))
    return (X, y, is_test), runs
