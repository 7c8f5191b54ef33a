"""BCI Competition IV, set 2b (TU Graz; Leeb et al. 2007), as a third party's epochs."""

from collections.abc import Iterator
from pathlib import Path

import mne
import numpy as np

from .._matlab import read_mat
from .._person import Run, as_events
from ._cache import DataUnavailableError, cache_dir

PEOPLE = range(1, 10)
_SESSIONS = ("01T", "02T", "03T", "04E", "05E")
_CHANNELS = ["C3", "Cz", "C4"]  # each is the difference of two electrodes around that place


def bci4_2b_paths(subject: int) -> list[Path]:
    return [cache_dir() / "bci4_2b" / f"B{subject:02d}{name}.mat" for name in _SESSIONS]


def _session(path: Path) -> mne.BaseEpochs:
    content = read_mat(path, "data", "label")
    data = np.asarray(content["data"])
    labels = np.ravel(content["label"])
    if data.shape != (1000, 3, len(labels)) or not np.isin(labels, (1, 2)).all():
        raise ValueError(
            f"{path.name} should hold data of shape (1000, 3, n_trials), and a label of 1 or 2 for "
            f"each trial. It has {data.shape}, and the labels {np.unique(labels).tolist()}."
        )
    events = as_events(labels)
    info = mne.create_info(_CHANNELS, 250, "eeg")
    names = {"left_hand": 1, "right_hand": 2}
    # The epochs' start is not stated. It is taken to be the cue.
    return mne.EpochsArray(
        1e-6 * data.T, info, events, 0, names, on_missing="ignore", verbose=False
    )


def bci4_2b_runs(subject: int) -> Iterator[Run]:
    paths = bci4_2b_paths(subject)
    if missing := [path.name for path in paths if not path.is_file()]:
        raise DataUnavailableError(
            f"{paths[0].parent} lacks {', '.join(missing)}. These epochs are brought by hand; "
            "--data moabb:BNCI2014_004 downloads the publisher's recordings."
        )
    return (Run(path.stem, path.name, _session(path)) for path in paths)
