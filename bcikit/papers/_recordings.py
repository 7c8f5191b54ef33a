"""The recordings behind the real-data sections, or simulated stand-ins when there are none."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Any, TypeAlias

import mne
import pandas as pd

from .._progress import map_jobs
from .._validation import check_choice
from ..datasets import (
    DataUnavailableError,
    load_p300_speller,
    load_physionet,
    simulate_motor_imagery,
    simulate_rsvp,
)
from ..datasets._cache import RemoteFile, fetch_files
from ..datasets._course import IMAGERY_SUBJECTS, SPELLER_SUBJECTS
from ..datasets._physionet import HANDS_FEET, LEFT_RIGHT, physionet_file
from ..datasets._speller import speller_file

Raw: TypeAlias = mne.io.BaseRaw
HANDS = ("left_hand", "right_hand")
_TASKS = {"left_right": (LEFT_RIGHT, HANDS), "hands_feet": (HANDS_FEET, ("both_hands", "feet"))}


@cache  # once a session is enough
def _notice() -> None:
    print(
        "NOTICE: real recordings are not cached and could not be downloaded, so simulated EEG\n"
        'stands in, and titles and tables say "simulated". The text describes the real data.\n'
        "Run `bcikit fetch` in a terminal to get them, or to see which files to put where."
    )


def _can_have(files: list[RemoteFile]) -> bool:
    try:
        fetch_files(files)
    except DataUnavailableError:
        _notice()
        return False
    return True


def named(raw: Raw, subject: str) -> Raw:
    raw.info["subject_info"] = {"his_id": subject}
    return raw


def each_imagery(subjects: Iterable[int], task: str = "left_right") -> Iterator[Raw]:
    """As ``imagery_recordings``, one at a time: 109 subjects would take 3 GB."""
    check_choice("task", task, _TASKS)
    (runs, classes), subjects = _TASKS[task], list(subjects)
    if _can_have([physionet_file(subject, run) for subject in subjects for run in runs]):
        return (load_physionet(subject, runs) for subject in subjects)
    alike = partial(simulate_motor_imagery, 45, rest_duration=4.2, channels=64, sfreq=160)
    return (
        named(alike(classes=classes, blinks=True, random_state=s)[0], f"S{s}") for s in subjects
    )


def imagery_recordings(
    subjects: Iterable[int] = IMAGERY_SUBJECTS, task: str = "left_right"
) -> list[Raw]:
    """Return PhysioNet recordings or, if they cannot all be had, simulated ones of their shape.

    The first stand-in comes with a printed notice. ``raw.info["description"]`` is "PhysioNet" or
    "simulated". To get an error instead, call ``datasets.load_physionet``.

    Parameters
    ----------
    subjects : iterable of int
    task : "left_right" or "hands_feet"

    Examples
    --------
    >>> (raw,) = imagery_recordings([1])  # doctest: +SKIP
    """
    return list(each_imagery(subjects, task))


def speller_recordings(subjects: Iterable[int] = SPELLER_SUBJECTS) -> list[Raw]:
    """As ``imagery_recordings``, for ``datasets.load_p300_speller``.

    Examples
    --------
    >>> (raw,) = speller_recordings([8])  # doctest: +SKIP
    """
    subjects = list(subjects)
    if _can_have([speller_file(subject) for subject in subjects]):
        return [load_p300_speller(subject) for subject in subjects]
    alike = partial(simulate_rsvp, 20, n_letters=6, n_sequences=15, channels=8)
    return [named(alike(random_state=s)[0], f"S{s}") for s in subjects]


def tasks_in(raw: Raw, *, rest: bool = True) -> list[str]:
    """Return the labels of a recording's annotations, without MNE's bad spans and boundaries."""
    labels = set(raw.annotations.description.tolist()) - (set() if rest else {"rest"})
    return sorted(label for label in labels if not label.lower().startswith(("bad", "edge")))


def origin(subject: Any) -> dict[str, str]:
    """Name the data and the subject of a Raw, or of a tuple that starts with a DataFrame."""
    if isinstance(subject, tuple):
        return {"data": "own recording", "subject": "", **getattr(subject[0], "attrs", {})}
    name = (subject.info["subject_info"] or {}).get("his_id", "")
    return {"data": subject.info["description"] or "own recording", "subject": name}


def _labelled(protocol: Callable[[Any], pd.DataFrame], subject: Any) -> pd.DataFrame:
    table, names = protocol(subject), origin(subject)
    return table.assign(**names)[["data", "subject", *table.columns]]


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
