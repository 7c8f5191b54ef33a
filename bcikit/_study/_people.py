"""Whose data these are, and a protocol for each of several people."""

import os
import warnings
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from .._files import readable
from .._progress import map_jobs
from .._recorded import LEFT_OUT, Raw, Signal, fingerprints, notes_of
from .._validation import Rng
from ._datasets import DataSet, find_dataset


def named(raw: Raw, subject: str) -> Raw:
    raw.info["subject_info"] = {"his_id": subject}
    return raw


def origin(subject: Any) -> dict[str, str]:
    """Name the data and the subject of a signal, or of a tuple that starts with a DataFrame."""
    if isinstance(subject, tuple):
        known = getattr(subject[0], "attrs", {})
        return {"data": known.get("data", "own recording"), "subject": known.get("subject", "")}
    name = (subject.info["subject_info"] or {}).get("his_id", "")
    return {"data": subject.info["description"] or "own recording", "subject": name}


def own_rng(seed: int, subject: Any, purpose: str = "false labels") -> Rng:
    """Give each person their own random numbers. If all shared one draw, so would its luck."""
    return np.random.default_rng([seed, zlib.crc32(f"{purpose} {origin(subject)}".encode())])


def labelled(table: pd.DataFrame, subject: Any) -> pd.DataFrame:
    """Say in each row whose data they were."""
    return table.assign(**origin(subject))[["data", "subject", *table.columns]]


def originals(names: Iterable[str], prints: Iterable[Sequence[bytes]]) -> list[str]:
    """For each person, name an earlier one who has one of the very same runs, or else ""."""
    owners: dict[bytes, str] = {}
    found = []
    for name, marks in zip(names, prints):
        found.append(next((owners[mark] for mark in marks if mark in owners), ""))
        owners = dict.fromkeys(marks, name) | owners
    return found


def _everyone_in(data: DataSet) -> Iterator[Any]:
    notes = list(data.notes)
    for who in data.people():
        person = data.load(who)
        own = [] if isinstance(person, tuple) else notes_of(person)
        notes += [f"{note} ({who})" for note in own]
        yield person
    if dropped := [note for note in notes if note.startswith(LEFT_OUT)]:
        warnings.warn(readable(" ".join(dropped)), stacklevel=2)


def for_each(
    protocol: Callable[[Any], pd.DataFrame], subjects: Any, n_jobs: int | None
) -> pd.DataFrame:
    """Run a protocol on each subject's data, and say in each row whose they were.

    ``subjects`` may also be the name or the folder of a data set.
    """
    is_data_set = isinstance(subjects, str | os.PathLike)
    if is_data_set:
        subjects = _everyone_in(find_dataset(subjects))
    elif isinstance(subjects, Signal):
        subjects = [subjects]

    def run(subject: Any) -> tuple[pd.DataFrame, list[bytes]]:
        prints = [] if isinstance(subject, tuple) else fingerprints(subject)
        return labelled(protocol(subject), subject), prints

    results = map_jobs(run, subjects, "Subjects", n_jobs)
    if not results:
        raise ValueError("There are no recordings. Give a list of at least one.")
    tables = [table for table, _ in results]
    # Results are paired by subject, so recordings without distinct names get their positions.
    names = [tuple(table[["data", "subject"]].iloc[0]) for table in tables]
    if len(set(names)) < len(names) or not all(subject for _, subject in names):
        tables = [table.assign(subject=f"#{i}") for i, table in enumerate(tables, start=1)]

    people = [table["subject"].iloc[0] for table in tables]
    twins = originals(people, [prints for _, prints in results])
    if copies := [f"{who} is a copy of {twin}" for who, twin in zip(people, twins) if twin]:
        outcome = "left out" if is_data_set else "no further people: an interval over them is wrong"
        warnings.warn(f"{'; '.join(copies)}. Copies are {outcome}.", stacklevel=3)
    kept = [table for table, twin in zip(tables, twins) if not (twin and is_data_set)]
    return pd.concat(kept, ignore_index=True)
