"""What a continuous ``Raw`` and ready-cut ``Epochs`` both can tell."""

from collections.abc import Sequence
from typing import TypeAlias

import mne
import numpy as np
import pandas as pd

from ._validation import Array, is_event

Signal: TypeAlias = mne.io.BaseRaw | mne.BaseEpochs
SESSION = "EDGE session"  # the annotation at which a Raw's next session starts


def is_cut(signal: Signal) -> bool:
    return isinstance(signal, mne.BaseEpochs)


def loaded(signal: Signal, channels: Sequence[str] | None = None) -> Signal:
    """Return a copy in memory, which may be filtered."""
    with mne.use_log_level("WARNING"):
        return signal.copy().load_data().pick(list(channels or signal.ch_names))


def labels_of(signal: Signal) -> Array:
    """Return the label of every event, without MNE's marks of bad spans and of a run's edges."""
    if is_cut(signal):
        names = {code: name for name, code in signal.event_id.items()}
        return np.array([names[code] for code in signal.events[:, 2]], dtype=str)
    return np.array(list(filter(is_event, signal.annotations.description.tolist())), dtype=str)


def design_of(epochs: mne.BaseEpochs) -> pd.DataFrame:
    """Number each trial's ``session`` and ``run`` from 0, as the metadata give them."""
    given = (
        pd.DataFrame(index=range(len(epochs.events)))
        if epochs.metadata is None
        else epochs.metadata
    )
    given = given.reindex(columns=["session", "run"]).reset_index(drop=True)
    keys = {"session": ["session"], "run": ["session", "run"]}
    return pd.DataFrame(
        {name: given.groupby(by, sort=False, dropna=False).ngroup() for name, by in keys.items()}
    )
