"""What a continuous ``Raw`` and ready-cut ``Epochs`` both can tell."""

import hashlib
from itertools import pairwise
from typing import TypeAlias

import mne
import numpy as np
import pandas as pd

from ._validation import Array, OptionalNames, channel_indices, is_event

Raw: TypeAlias = mne.io.BaseRaw
Signal: TypeAlias = Raw | mne.BaseEpochs
# The annotation at which a Raw's next session starts. A second "EDGE" there breaks MNE's filters.
SESSION = "BAD session"
LEFT_OUT = "Left out"  # how a note on something that was dropped starts


def is_cut(signal: Signal) -> bool:
    return isinstance(signal, mne.BaseEpochs)


def loaded(signal: Signal, channels: OptionalNames = None) -> Signal:
    """Return a copy in memory, which may be filtered."""
    picks = channel_indices(channels or signal.ch_names, signal.ch_names)
    with mne.use_log_level("WARNING"):
        return signal.copy().load_data().pick(picks)


def labels_of(signal: Signal) -> Array:
    """Return the label of every event, without MNE's marks of bad spans and of a run's edges."""
    if is_cut(signal):
        names = {code: name for name, code in signal.event_id.items()}
        return np.array([names[code] for code in signal.events[:, 2]], dtype=str)
    return np.array(list(filter(is_event, signal.annotations.description.tolist())), dtype=str)


def tasks_in(signal: Signal, *, rest: bool = True) -> list[str]:
    return sorted(set(labels_of(signal).tolist()) - (set() if rest else {"rest"}))


def design_of(epochs: mne.BaseEpochs) -> pd.DataFrame:
    """Number each trial's ``session`` and ``run`` from 0, as the metadata give them."""
    given = pd.DataFrame(epochs.metadata).reset_index(drop=True)
    given = given.reindex(range(len(epochs.events)), columns=["session", "run"])
    keys = {"session": ["session"], "run": ["session", "run"]}
    return pd.DataFrame(
        {name: given.groupby(by, sort=False, dropna=False).ngroup() for name, by in keys.items()}
    )


def annotations_of(raw: Raw) -> pd.DataFrame:
    """Return the annotations, with start and stop as indices into the data."""
    notes = raw.annotations
    sfreq = raw.info["sfreq"]
    start = np.round((notes.onset - raw.first_time) * sfreq).astype(int)
    stop = start + np.round(notes.duration * sfreq).astype(int)
    label = pd.Series(notes.description.tolist(), dtype=str)
    return pd.DataFrame({"label": label, "start": start, "stop": stop})


def run_edges(raw: Raw) -> Array:
    """Return the samples at which runs start, and then the length of the recording."""
    notes = annotations_of(raw)
    joins = notes["start"][notes["label"].str.lower().isin(["edge boundary", "boundary"])]
    return np.unique([0, *joins, raw.n_times])


def notes_of(signal: Signal) -> list[str]:
    """Return what was assumed in reading a signal. MNE keeps ``info["temp"]`` for such things."""
    notes = signal.info.get("temp")
    return notes if isinstance(notes, list) else []


def fingerprints(signal: Signal) -> list[bytes]:
    """Hash each run's samples, so that a copy is known under any name and with any labels."""
    if is_cut(signal):
        runs = design_of(signal).groupby("run").indices.values()
        parts = (signal.get_data(item=rows) for rows in runs)
    else:
        runs = pairwise(run_edges(signal))
        parts = (signal.get_data(start=a, stop=min(b, a + 20_000)) for a, b in runs)
    return [hashlib.sha256(part.tobytes()).digest() for part in parts if np.ptp(part, -1).any()]
