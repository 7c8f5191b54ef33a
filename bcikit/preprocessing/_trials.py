"""Cut a recording into trials that remember their run."""

import warnings
from itertools import groupby

import mne
import numpy as np
import pandas as pd

from .._recorded import Raw, Signal, annotations_of, design_of, is_cut, labels_of, run_edges
from .._validation import Array, Names, OptionalNames, channel_indices, event_names, is_event


def pick_channels(raw: Signal, channels: OptionalNames) -> list[int]:
    if channels is not None:
        return channel_indices(channels, raw.ch_names)
    picks = mne.pick_types(raw.info, eeg=True, exclude="bads").tolist()
    if not picks:
        raise ValueError("The recording has no good EEG channel. Check info['bads'] and the types.")
    return picks


def find_trials(raw: Raw, labels: Names) -> pd.DataFrame:
    """Return label, start, stop and run of the annotations with these labels, in time order."""
    notes = annotations_of(raw)
    labels = event_names(labels)
    present = sorted(set(notes["label"]))
    if not any(map(is_event, present)):
        raise ValueError(
            "The recording has no events. Read it again with markers=, or with labels= if each "
            "file is one trial. Or add them in seconds: "
            "raw.set_annotations(mne.Annotations([2.0, 8.5], 0, ['left', 'right']))."
        )
    if not labels or not set(labels) <= set(present):
        raise ValueError(
            f"The recording does not have all of the labels {labels}. Choose from {present}."
        )
    trials = notes[notes["label"].isin(labels)]
    # A marker that is sent twice would give two copies of one trial.
    echoes = trials.groupby("label")["start"].diff() <= round(0.02 * raw.info["sfreq"])
    if echoes.any():
        warnings.warn(f"Left out {echoes.sum()} markers that repeat within 20 ms.", stacklevel=3)
    trials = trials[~echoes].reset_index(drop=True)
    return trials.assign(run=np.searchsorted(run_edges(raw)[1:-1], trials["start"], side="right"))


def is_usable(raw: Raw, start: Array, length: int, run: Array) -> Array:
    """Tell which stretches lie inside their run and touch nothing annotated as bad."""
    edges = run_edges(raw)
    notes = annotations_of(raw)
    usable = (start >= edges[run]) & (start + length <= edges[run + 1])
    for bad in notes[notes["label"].str.lower().str.startswith("bad")].itertuples():
        usable &= (start >= bad.stop) | (start + length <= bad.start)
    return usable


def outlast(raw: Raw, trials: pd.DataFrame, start: Array, length: int) -> Array:
    """Tell which trials hold another label's data: theirs ends, and the next begins at once.

    A marker's pulse has nothing right behind it, so any trial may outlast that.
    """
    notes = annotations_of(raw)
    notes = notes[(notes["stop"] > notes["start"]) & notes["label"].map(is_event).astype(bool)]
    following = trials["stop"].map(notes.groupby("start")["label"].first())
    seconds = (trials["stop"] - trials["start"]) / raw.info["sfreq"]
    changes = following.notna() & (following != trials["label"]) & (seconds > 0)
    # The response to a flash is meant to run on under the next flashes.
    changes &= (seconds > 0.25) | (length > 1.5 * raw.info["sfreq"])
    # Rest after a task does little harm, so for a label that is no class the limit is wider.
    limit = np.where(following.isin(trials["label"]), 0.1, 0.5) * length
    return (changes & (start + length - trials["stop"] > limit)).to_numpy()


def _crop(
    epochs: mne.BaseEpochs, labels: Names, tmin: float, length: int, picks: list[int]
) -> tuple[Array, Array, Array]:
    X = epochs.get_data(picks)
    first = round((tmin - epochs.tmin) * epochs.info["sfreq"])
    if first < 0 or first + length > X.shape[2]:
        raise ValueError(
            f"The epochs last from {epochs.tmin:g} to {epochs.tmax:g} s. Choose a stretch inside."
        )
    y = labels_of(epochs)
    labels = event_names(labels)
    if not set(labels) <= set(y):
        present = np.unique(y).tolist()
        raise ValueError(
            f"The epochs do not have all of the labels {labels}. Choose from {present}."
        )
    keep = np.isin(y, labels)
    runs = design_of(epochs)["run"].to_numpy()
    return X[keep, :, first : first + length], y[keep], runs[keep]


def cut_trials(
    raw: Signal,
    labels: Names,
    tmin: float,
    tmax: float,
    *,
    channels: OptionalNames = None,
) -> tuple[Array, Array, Array]:
    """Cut out the same stretch of time around every annotation that has one of the labels.

    A trial that would leave its run, or that overlaps a span annotated as bad, is left out
    with a warning. So is one whose marker repeats within 20 ms.
    It also warns of trials that run on into the stretch of another label.

    Parameters
    ----------
    raw : mne.io.Raw or mne.Epochs
        Epochs are one run, unless their ``metadata`` has a column "run" or "session".
    labels : sequence of str or int
    tmin, tmax : float
        Seconds from the annotation's onset; ``tmax`` is not included.
    channels : sequence of str, optional
        In the order wanted. By default, the EEG channels that are not in ``raw.info["bads"]``.

    Returns
    -------
    X : array (n_trials, n_channels, n_times)
        In volts, in time order.
    y : array (n_trials,) of str
    runs : array (n_trials,) of int
        Each trial's run, from 0: the ``groups`` for an honest cross-validation.

    Examples
    --------
    >>> raw = mne.io.RawArray(np.zeros((2, 1000)), mne.create_info(2, 100, "eeg"), verbose=False)
    >>> raw = raw.set_annotations(mne.Annotations([1, 5], 0, ["left", "right"]))
    >>> X, y, runs = cut_trials(raw, ["left", "right"], 0, 2)
    >>> X.shape, y.tolist()
    ((2, 2, 200), ['left', 'right'])
    """
    sfreq = raw.info["sfreq"]
    length = round((tmax - tmin) * sfreq)
    if length < 1:
        raise ValueError(f"tmax ({tmax}) must lie at least one sample after tmin ({tmin}).")
    picks = pick_channels(raw, channels)
    if is_cut(raw):
        return _crop(raw, labels, tmin, length, picks)
    trials = find_trials(raw, labels)
    start = trials["start"].to_numpy() + round(tmin * sfreq)
    runs = trials["run"].to_numpy()
    keep = is_usable(raw, start, length, runs)
    problem = f"from {tmin:g} to {tmax:g} s they leave their run or overlap a span marked bad"
    if not keep.any():
        raise ValueError(f"No trial is left: {problem}. Choose a shorter stretch.")
    if not keep.all():
        warnings.warn(f"Left out {np.sum(~keep)} of {len(keep)} trials: {problem}.", stacklevel=2)
    late = keep & outlast(raw, trials, start, length)
    if late.any():
        shortest = (trials["stop"] - trials["start"])[late].min() / sfreq
        warnings.warn(
            f"{late.sum()} of {keep.sum()} trials outlast their label, and hold data of the next "
            f"one. The shortest lasts {shortest:.3g} s: lower tmax, or use sliding_windows.",
            stacklevel=2,
        )
    X = np.empty((keep.sum(), len(picks), length))
    start = start[keep]
    # A stretch at a time: to copy the whole recording takes memory, and to copy each flash, time.
    for _, group in groupby(range(len(X)), lambda row: start[row] // 2000):
        rows = list(group)
        firsts = start[rows].tolist()
        data = raw.get_data(picks, min(firsts), max(firsts) + length, verbose=False)
        X[rows] = [data[:, first - min(firsts) :][:, :length] for first in firsts]
    return X, trials["label"].to_numpy(dtype=str)[keep], runs[keep]
