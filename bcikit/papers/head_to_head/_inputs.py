"""What the methods get to see of a recording."""

import re
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import signal

from ..._folds import make_folds
from ..._validation import Array
from ...features import SpectralLines
from ...preprocessing import cut_trials, hamming_bandpass
from ...preprocessing._trials import pick_channels, run_edges
from .._csp import log_of, mean_products
from .._eyes import beside_the_eyes, glance
from .._recordings import Raw, tasks_in

BANDS = ((7, 10), (11, 14), (15, 18), (19, 22), (23, 26), (27, 30))
_STEP = 0.05  # seconds in one ERP feature
_SPAN = (0.5, 3.5)  # of an imagery trial


def band_powers(trials: Array, sfreq: float) -> Array:
    """Return (n_trials, n_channels, n_bands): log power, the mean of the trial's three seconds."""
    seconds = np.concatenate(np.split(trials[..., : trials.shape[2] // 3 * 3], 3, axis=2))
    power = SpectralLines(sfreq, 7, 30).fit_transform(seconds) ** 2
    return log_of(power.reshape(3, *trials.shape[:2], len(BANDS), -1).mean(axis=0).mean(axis=3))


class Inputs:
    """One recording's trials, in each form that a method takes. None depends on the labels."""

    def __init__(self, raw: Raw) -> None:
        self.raw, self.sfreq, self.labels = raw, raw.info["sfreq"], tasks_in(raw, rest=False)
        self.channels = [raw.ch_names[i] for i in pick_channels(raw, None)]
        self.task = "P300" if "target" in self.labels else "imagery"
        self.scoring = {"P300": "roc_auc", "imagery": "accuracy"}[self.task]
        if self.task == "P300":
            low = raw.copy().load_data(verbose=False).filter(0.5, 20, verbose=False)
            self._cut, self.y, self.runs = cut_trials(low, self.labels, 0, 0.5)
        else:
            self._cut, self.y, self.runs = cut_trials(raw, self.labels, *_SPAN)
        # For a method and a fold: the trials after its steps that need no labels, and the seconds.
        self.prepared: dict[tuple[str, int], tuple[Array, Array, float]] = {}

    @cached_property
    def folds(self) -> list[tuple[Array, Array]]:
        return make_folds(10, self.y, self.runs)

    def values(self, keep: Array | slice = slice(None)) -> Array:
        """Return (n_trials, n_kept, n_parts), computed from these electrodes and no others."""
        trials = self._cut[:, keep]
        if self.task == "P300":
            return np.stack([s.mean(axis=2) for s in np.array_split(1e6 * trials, 10, axis=2)], 2)
        if trials.shape[1] > 2:  # against their own average, two would be copies of each other
            trials = trials - trials.mean(axis=1, keepdims=True)
        return band_powers(trials, self.sfreq)

    @cached_property
    def features(self) -> Array:
        return self.values().reshape(len(self.y), -1)

    @cached_property
    def names(self) -> pd.Index:
        parts = [f"{low}-{high} Hz" for low, high in BANDS]
        if self.task == "P300":
            parts = [f"{k * _STEP:.2f}-{(k + 1) * _STEP:.2f} s" for k in range(10)]
        return pd.Index([f"{channel} {part}" for channel in self.channels for part in parts])

    @cached_property
    def trials(self) -> Array:
        if self.task == "P300":
            return self._cut
        return cut_trials(hamming_bandpass(self.raw), self.labels, *_SPAN)[0]

    @cached_property
    def covariances(self) -> Array:
        from pyriemann.estimation import Covariances  # slow to import

        return Covariances("oas").fit_transform(self.trials)

    @cached_property
    def one_band(self) -> Array:
        """Return (n_trials, 1, n_channels, n_channels): all that CSP needs of the trials."""
        return mean_products(self.trials)[:, None]

    @cached_property
    def bands(self) -> Array:
        """As ``one_band``, for each band of a filter bank."""
        # Nothing is left above 30 Hz, so every few samples suffice.
        step = max(int(self.sfreq // 80), 1)
        bank = [
            signal.butter(
                3, (low - 0.5, high + 0.5), "bandpass", fs=self.sfreq / step, output="sos"
            )
            for low, high in BANDS
        ]
        trials = self.trials[..., ::step]
        return np.stack([mean_products(signal.sosfiltfilt(sos, trials)) for sos in bank], axis=1)

    @cached_property
    def eyes(self) -> Array:
        return glance(self.raw, self.labels, *_SPAN)


def features(raw: Raw) -> tuple[pd.DataFrame, Array, Array]:
    """Return ``X``, ``y`` and ``runs``, with columns such as "C3 11-14 Hz" or "Pz 0.30-0.35 s".

    A recording with "target" annotations gives each channel's mean voltage in ten 50 ms steps. Any
    other gives its log power in six bands from 7 to 30 Hz, after an average reference, from 0.5 to
    3.5 s of every task but rest.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> X, y, runs = features(simulate_motor_imagery(6, channels=9, random_state=0)[0])
    >>> X.shape, X.columns[19]
    ((6, 54), 'C3 11-14 Hz')
    """
    inputs = Inputs(raw)
    return pd.DataFrame(inputs.features, columns=inputs.names), inputs.y, inputs.runs


def without_eyes(raw: Raw, *, regress: bool = True, drop_frontal: bool = True) -> Raw:
    """Return a copy from which a decoder can hardly read where the person looks.

    Parameters
    ----------
    raw : mne.io.Raw
    regress : bool
        Subtract from every channel its share of F7 − F8, the sideways movement of the eyes. The
        shares are fitted without the labels, from 0.1 to 3 Hz, on the twentieth of the recording in
        which F7 − F8 is largest. Fitted on all of it, they would describe the brain as much as the
        eyes, and leave most of a glance decodable. The price is that a slow wave of the brain that
        always comes with a glance goes too.
    drop_frontal : bool
        Leave out the rows Fp, AF, F and FT. The row FC, over the motor cortex, stays.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> raw, _ = simulate_motor_imagery(6, glance=1, random_state=0)
    >>> len(raw.ch_names), len(without_eyes(raw).ch_names)
    (32, 23)
    """
    clean, eeg = raw.copy().load_data(verbose=False), pick_channels(raw, None)
    if regress:
        if (pair := beside_the_eyes(raw)) is None:
            raise ValueError("No pair of electrodes lies beside the eyes. Pass regress=False.")
        left, right = (eeg.index(raw.ch_names.index(name)) for name in pair)
        sos = signal.butter(2, (0.1, 3), "bandpass", fs=raw.info["sfreq"], output="sos")

        def subtract(data: Array) -> Array:
            runs = np.split(data, run_edges(raw)[1:-1], axis=1)
            slow = np.hstack([signal.sosfiltfilt(sos, run) for run in runs])
            across = slow[left] - slow[right]
            across[np.abs(across) < np.quantile(np.abs(across), 0.95)] = 0
            shares = slow @ across / (across @ across or 1)
            return data - np.outer(shares, data[left] - data[right])

        clean.apply_function(subtract, eeg, channel_wise=False, verbose=False)
    frontal = [name for name in raw.ch_names if re.match(r"(?i)AF|F(?!C)", name)]
    return clean.drop_channels(frontal) if drop_frontal else clean
