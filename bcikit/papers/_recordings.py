"""The recordings behind the real-data sections, or simulated stand-ins when there are none."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeAlias

import mne
import numpy as np
import pandas as pd

from .._progress import map_jobs
from .._validation import check_choice
from ..datasets import DataUnavailableError, load_physionet
from ..datasets._course import IMAGERY_SUBJECTS
from ..datasets._physionet import HANDS_FEET, LEFT_RIGHT

Raw: TypeAlias = mne.io.BaseRaw
HANDS = ("left_hand", "right_hand")
_TASKS = {"left_right": (LEFT_RIGHT, HANDS), "hands_feet": (HANDS_FEET, ("both_hands", "feet"))}


def _stand_in(subject: int, classes: tuple[str, ...]) -> Raw:
    rng = np.random.default_rng(subject)
    montage = mne.channels.make_standard_montage("biosemi64")
    info = mne.create_info(montage.ch_names, 160, "eeg").set_montage(montage)
    runs = []
    for _ in range(3):
        run = mne.io.RawArray(2e-5 * rng.standard_normal((64, 20000)), info, verbose=False)
        labels = rng.permutation(np.resize(classes, 15))
        runs.append(run.set_annotations(mne.Annotations(4 + 8 * np.arange(15), 4, labels)))
    raw = mne.concatenate_raws(runs, verbose=False)
    raw.info["description"], raw.info["subject_info"] = "simulated", {"his_id": f"S{subject}"}
    return raw


def imagery_recordings(
    subjects: Iterable[int] = IMAGERY_SUBJECTS, task: str = "left_right"
) -> list[Raw]:
    """Return PhysioNet recordings or, with a printed notice, simulated stand-ins."""
    check_choice("task", task, _TASKS)
    runs, classes = _TASKS[task]
    try:
        return [load_physionet(subject, runs) for subject in subjects]
    except DataUnavailableError:
        print("NOTICE: simulated stand-ins.")
        return [_stand_in(subject, classes) for subject in subjects]


def _labelled(protocol: Callable[[Raw], pd.DataFrame], raw: Raw) -> pd.DataFrame:
    table = protocol(raw)
    table.insert(0, "subject", (raw.info["subject_info"] or {}).get("his_id", ""))
    table.insert(0, "data", raw.info["description"] or "own recording")
    return table


def for_each(
    protocol: Callable[[Raw], pd.DataFrame], recordings: Iterable[Raw], n_jobs: int | None
) -> pd.DataFrame:
    """Run a protocol on each recording, and say in each row whose data it came from."""
    tables = map_jobs(partial(_labelled, protocol), recordings, "Recordings", n_jobs)
    return pd.concat(tables, ignore_index=True)
