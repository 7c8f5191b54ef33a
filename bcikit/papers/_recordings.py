"""The recordings behind the real-data sections, or simulated stand-ins when there are none."""

import zlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, TypeAlias

import mne
import numpy as np
import pandas as pd

from .._progress import map_jobs
from .._validation import check_choice, is_event
from ..datasets import (
    DataUnavailableError,
    load_p300_speller,
    load_physionet,
    simulate_motor_imagery,
    simulate_rsvp,
)
from ..datasets._public._cache import RemoteFile, fetch_files, find
from ..datasets._public._course import IMAGERY_SUBJECTS, SHOWN, SPELLER_SUBJECTS, spans
from ..datasets._public._physionet import HANDS_FEET, LEFT_RIGHT, physionet_file
from ..datasets._public._speller import speller_file

Raw: TypeAlias = mne.io.BaseRaw
HANDS = ("left_hand", "right_hand")
_TASKS = {"left_right": (LEFT_RIGHT, HANDS), "hands_feet": (HANDS_FEET, ("both_hands", "feet"))}
_noticed: set[str] = set()


def _stand_in_for(which: str, command: str, allowed: bool, for_all: bool) -> None:
    advice = f"Run `{command}` in a terminal to get them, or to see which files to put where."
    if not allowed:
        raise DataUnavailableError(f"No recordings of {which} are cached or can be had. {advice}")
    # Once a session is enough, but stand-ins among real people are easy to overlook.
    if (key := "" if for_all else which) not in _noticed:
        _noticed.add(key)
        print(
            f"NOTICE: no recordings of {which} are cached or can be had, so simulated EEG\n"
            'stands in, and titles and tables say "simulated". The text describes the real data.\n'
            f"{advice}"
        )


def _missing(files: Mapping[int, Sequence[RemoteFile]]) -> list[int]:
    """Fetch what can be had, and return the subjects who still lack a file."""
    try:
        fetch_files([file for own in files.values() for file in own])
    except DataUnavailableError:
        return [subject for subject, own in files.items() if not all(map(find, own))]
    return []


def named(raw: Raw, subject: str) -> Raw:
    raw.info["subject_info"] = {"his_id": subject}
    return raw


def _imagery_stand_in(subject: int, classes: Sequence[str]) -> Raw:
    shape: dict[str, Any] = {"rest_duration": 4.2, "channels": 64, "sfreq": 160, "blinks": True}
    raw, _ = simulate_motor_imagery(45, classes=classes, random_state=subject, **shape)
    return named(raw, f"S{subject}")


def imagery_loaders(
    subjects: Iterable[int], task: str = "left_right", *, stand_ins: bool = True
) -> dict[int, Callable[[], Raw]]:
    """Return a function for each subject that loads them: all 109 at once would take 3 GB."""
    check_choice("task", task, _TASKS)
    runs, classes = _TASKS[task]
    files = {subject: [physionet_file(subject, run) for run in runs] for subject in subjects}
    if missing := _missing(files):
        which, command = f"PhysioNet {_who(missing)}", "bcikit fetch"
        if task == "left_right" and not set(missing) <= {*IMAGERY_SUBJECTS, *SHOWN}:
            command += f" --subjects {spans(missing)}"
        _stand_in_for(which, command, stand_ins, len(missing) == len(files))
    return {
        subject: partial(_imagery_stand_in, subject, classes)
        if subject in missing
        else partial(load_physionet, subject, runs)
        for subject in files
    }


def _who(subjects: Sequence[int]) -> str:
    return f"subject{'s' * (len(subjects) > 1)} {spans(subjects)}"


def imagery_recordings(
    subjects: Iterable[int] = IMAGERY_SUBJECTS, task: str = "left_right"
) -> list[Raw]:
    """Return PhysioNet recordings, with a simulated one of that shape for any that is missing.

    Stand-ins come with a printed notice. ``raw.info["description"]`` is "PhysioNet" or
    "simulated". To get an error instead, call ``datasets.load_physionet``.

    Parameters
    ----------
    subjects : iterable of int
    task : "left_right" or "hands_feet"

    Examples
    --------
    >>> (raw,) = imagery_recordings([1])  # doctest: +SKIP
    """
    subjects = list(subjects)
    loaders = imagery_loaders(subjects, task)
    return [loaders[subject]() for subject in subjects]


def speller_recordings(subjects: Iterable[int] = SPELLER_SUBJECTS) -> list[Raw]:
    """As ``imagery_recordings``, for ``datasets.load_p300_speller``.

    Examples
    --------
    >>> (raw,) = speller_recordings([8])  # doctest: +SKIP
    """
    subjects = list(subjects)
    loaders = speller_loaders(subjects)
    return [loaders[subject]() for subject in subjects]


def _speller_stand_in(subject: int) -> Raw:
    raw, _ = simulate_rsvp(20, n_letters=6, n_sequences=15, channels=8, random_state=subject)
    return named(raw, f"S{subject}")


def speller_loaders(
    subjects: Iterable[int] = SPELLER_SUBJECTS, *, stand_ins: bool = True
) -> dict[int, Callable[[], Raw]]:
    files = {subject: [speller_file(subject)] for subject in subjects}
    if missing := _missing(files):
        _stand_in_for(
            f"speller {_who(missing)}", "bcikit fetch", stand_ins, len(missing) == len(files)
        )
    return {s: partial(_speller_stand_in if s in missing else load_p300_speller, s) for s in files}


def tasks_in(raw: Raw, *, rest: bool = True) -> list[str]:
    """Return the labels of a recording's annotations, without MNE's bad spans and boundaries."""
    labels = set(raw.annotations.description.tolist()) - (set() if rest else {"rest"})
    return sorted(filter(is_event, labels))


def origin(subject: Any) -> dict[str, str]:
    """Name the data and the subject of a Raw, or of a tuple that starts with a DataFrame."""
    if isinstance(subject, tuple):
        known = getattr(subject[0], "attrs", {})
        return {"data": known.get("data", "own recording"), "subject": known.get("subject", "")}
    name = (subject.info["subject_info"] or {}).get("his_id", "")
    return {"data": subject.info["description"] or "own recording", "subject": name}


def own_rng(seed: int, subject: Any, purpose: str = "false labels") -> np.random.Generator:
    """Give each person their own random numbers. If all shared one draw, so would its luck."""
    return np.random.default_rng([seed, zlib.crc32(f"{purpose} {origin(subject)}".encode())])


def labelled(table: pd.DataFrame, subject: Any) -> pd.DataFrame:
    """Say in each row whose data they were."""
    return table.assign(**origin(subject))[["data", "subject", *table.columns]]


def _labelled(protocol: Callable[[Any], pd.DataFrame], subject: Any) -> pd.DataFrame:
    return labelled(protocol(subject), subject)


def for_each(
    protocol: Callable[[Any], pd.DataFrame], subjects: Iterable[Any], n_jobs: int | None
) -> pd.DataFrame:
    """Run a protocol on each subject's data, and say in each row whose they were."""
    if isinstance(subjects, mne.io.BaseRaw):
        subjects = [subjects]
    tables = map_jobs(partial(_labelled, protocol), subjects, "Subjects", n_jobs)
    if not tables:
        raise ValueError("There are no recordings. Give a list of at least one.")
    # Results are paired by subject, so recordings without distinct names get their positions.
    names = [tuple(table[["data", "subject"]].iloc[0]) for table in tables]
    if len(set(names)) < len(names) or not all(subject for _, subject in names):
        tables = [table.assign(subject=f"#{i}") for i, table in enumerate(tables, start=1)]
    return pd.concat(tables, ignore_index=True)
