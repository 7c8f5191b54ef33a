"""What the methods get to see of a recording."""

import re
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy import signal

from ..._folds import Fold, make_folds
from ..._recorded import Signal, is_cut, loaded, run_edges
from ..._study import (
    FRONTAL,
    IMAGERY,
    P300,
    Raw,
    beside_the_eyes,
    cap_of,
    glance,
    takes_average_reference,
    tasks_in,
)
from ..._validation import Array
from ...features import SpectralLines
from ...features._csp import log_of, mean_products
from ...preprocessing import cut_trials, hamming_bandpass
from ...preprocessing._held_out import held_out, sessions_of, trial_span
from ...preprocessing._trials import pick_channels

BANDS = ((7, 10), (11, 14), (15, 18), (19, 22), (23, 26), (27, 30))
# Six bands would give three channels 18 features, and leave nothing to select.
_FINE = tuple((low, low + 1) for low in range(7, 30, 2))
_STEP = 0.05  # seconds in one ERP feature


def covers_a_p300(person: Signal) -> bool:
    return not is_cut(person) or (person.tmin <= 0 and trial_span(person)[1] >= 0.5)


def _erp_trials(person: Signal, labels: list[str]) -> tuple[Array, Array, Array]:
    if not is_cut(person):
        return cut_trials(loaded(person).filter(0.5, 20, verbose=False), labels, 0, 0.5)
    if person.info["sfreq"] <= 40:  # somebody has filtered them, and kept what matters
        return cut_trials(person, labels, *trial_span(person))
    # An epoch is too short for a high-pass filter, so a baseline takes the drift away.
    low = loaded(person).filter(None, 20, method="iir", verbose=False)
    if person.info["highpass"] < 0.1:
        low.apply_baseline((None, 0 if person.tmin < -0.04 else None), verbose=False)
    return cut_trials(low, labels, 0, 0.5)


class Inputs:
    """One recording's trials, in each form that a method takes. None depends on the labels."""

    def __init__(self, raw: Signal) -> None:
        self.raw = raw
        self.sfreq = raw.info["sfreq"]
        self.labels = tasks_in(raw, rest=False)
        self.channels = cap_of(raw)
        self.average = takes_average_reference(raw)
        self.task = P300 if "target" in self.labels else IMAGERY
        if self.task == P300:
            self.cut, self.y, self.runs = _erp_trials(raw, self.labels)
            steps = np.arange(11) * _STEP
            if self.sfreq <= 40 and is_cut(raw):
                steps = np.arange(self.cut.shape[2] + 1) / self.sfreq
            self.parts = [f"{start:.2f}-{stop:.2f} s" for start, stop in pairwise(steps)]
        else:
            start, stop = trial_span(raw)
            start = max(start, 0.5)
            self.seconds = int(np.clip(stop - start + 0.5 / self.sfreq, 1, 3))
            self.span = start, start + self.seconds
            self.cut, self.y, self.runs = cut_trials(raw, self.labels, *self.span)
            self.parts = [f"{low}-{high} Hz" for low, high in BANDS]
            if len(self.channels) <= 3:
                times = [f"{start + k:g}-{start + k + 1:g} s" for k in range(self.seconds)]
                self.parts = [f"{low}-{high} Hz {time}" for time in times for low, high in _FINE]
        # For a method and a fold: the trials after its steps that need no labels, and the seconds.
        self.prepared: dict[tuple[str, bytes], tuple[Array, Array, float]] = {}

    @cached_property
    def groups(self) -> Array:
        return held_out(sessions_of(self.raw), self.y, self.runs)[1]

    @cached_property
    def folds(self) -> list[Fold]:
        return make_folds(10, self.y, self.groups)

    @cached_property
    def scoring(self) -> str:
        """Plain accuracy would reward naming the larger class, so it needs classes of one size."""
        sizes = pd.crosstab(self.groups, self.y).to_numpy()
        equal = (np.ptp(sizes, axis=1) <= np.maximum(1, sizes.sum(axis=1) / 20)).all()
        return "roc_auc" if self.task == P300 else "accuracy" if equal else "balanced_accuracy"

    def values(self, keep: Array | slice = slice(None)) -> Array:
        """Return (n_trials, n_kept, n_parts), computed from these electrodes and no others."""
        return self.values_of(self.cut[:, keep])

    def values_of(self, trials: Array) -> Array:
        if self.task == P300:
            steps = np.array_split(1e6 * trials, len(self.parts), axis=2)
            return np.stack([step.mean(axis=2) for step in steps], 2)
        if self.average and trials.shape[1] > 2:  # against their average, two would be copies
            trials = trials - trials.mean(axis=1, keepdims=True)
        n = self.seconds
        shape = trials.shape[:2]
        seconds = np.concatenate(np.split(trials[..., : trials.shape[2] // n * n], n, axis=2))
        power = SpectralLines(self.sfreq, 7, 30).fit_transform(seconds) ** 2
        if len(self.channels) <= 3:
            return log_of(np.dstack(power.reshape(n, *shape, len(_FINE), -1).mean(axis=4)))
        return log_of(power.reshape(n, *shape, len(BANDS), -1).mean(axis=0).mean(axis=3))

    @cached_property
    def features(self) -> Array:
        return self.values().reshape(len(self.y), -1)

    @cached_property
    def names(self) -> pd.Index:
        return pd.Index([f"{channel} {part}" for channel in self.channels for part in self.parts])

    @cached_property
    def trials(self) -> Array:
        if self.task == P300:
            return self.cut
        return cut_trials(hamming_bandpass(self.raw), self.labels, *self.span)[0]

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
        return glance(self.raw, self.labels, *self.span)


def features(raw: Signal) -> tuple[pd.DataFrame, Array, Array]:
    """Return ``X``, ``y`` and ``runs``, with columns such as "C3 11-14 Hz" or "Pz 0.30-0.35 s".

    A recording with "target" annotations gives each channel's mean voltage in ten 50 ms steps. Any
    other gives its log power in six bands from 7 to 30 Hz, after an average reference, from 0.5 to
    3.5 s of every task but rest. The manual's "Head to head" has the rules for small caps, short
    trials and epochs.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> X, y, runs = features(simulate_motor_imagery(6, channels=9, random_state=0)[0])
    >>> X.shape, X.columns[19]
    ((6, 54), 'C3 11-14 Hz')
    """
    inputs = Inputs(raw)
    return pd.DataFrame(inputs.features, columns=inputs.names), inputs.y, inputs.runs


def behind_the_front(signal: Signal) -> list[str]:
    return [name for name in cap_of(signal) if not re.match(FRONTAL, name)]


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
    clean = loaded(raw)
    eeg = pick_channels(raw, None)
    if regress:
        if is_cut(raw):
            raise ValueError("The regression needs a continuous signal. Pass regress=False.")
        pair = beside_the_eyes(raw)
        if pair is None:
            raise ValueError("No pair of electrodes lies beside the eyes. Pass regress=False.")
        left, right = (eeg.index(raw.ch_names.index(name)) for name in pair)
        sos = signal.butter(2, (0.1, 3), "bandpass", fs=raw.info["sfreq"], output="sos")

        joints = run_edges(raw)[1:-1]

        def slow(channel: Array) -> Array:
            return np.hstack([signal.sosfiltfilt(sos, run) for run in np.split(channel, joints)])

        def subtract(data: Array) -> Array:
            eye = data[left] - data[right]
            across = slow(data[left]) - slow(data[right])
            across[np.abs(across) < np.quantile(np.abs(across), 0.95)] = 0
            for channel in data:  # one at a time, to save memory
                share = slow(channel) @ across / (across @ across or 1)
                channel -= share * eye
            return data

        clean.apply_function(subtract, eeg, channel_wise=False, verbose=False)
    frontal = [name for name in raw.ch_names if re.match(FRONTAL, name)]
    return clean.drop_channels(frontal) if drop_frontal else clean
