"""Whose data these are, and a protocol for each of several people."""

import os
import zlib
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import mne
import numpy as np
import pandas as pd

from .._progress import map_jobs
from .._recorded import Signal, labels_of
from ._datasets import find_dataset

Raw: TypeAlias = mne.io.BaseRaw


def named(raw: Raw, subject: str) -> Raw:
    raw.info["subject_info"] = {"his_id": subject}
    return raw


def tasks_in(signal: Signal, *, rest: bool = True) -> list[str]:
    return sorted(set(labels_of(signal).tolist()) - (set() if rest else {"rest"}))


def origin(subject: Any) -> dict[str, str]:
    """Name the data and the subject of a signal, or of a tuple that starts with a DataFrame."""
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
    protocol: Callable[[Any], pd.DataFrame], subjects: Iterable[Any] | Path, n_jobs: int | None
) -> pd.DataFrame:
    """Run a protocol on each subject's data, and say in each row whose they were.

    ``subjects`` may also be the name or the folder of a data set.
    """
    if isinstance(subjects, str | os.PathLike):
        data = find_dataset(subjects if isinstance(subjects, str) else Path(subjects))
        subjects = map(data.load, data.people())
    elif isinstance(subjects, Signal):
        subjects = [subjects]
    tables = map_jobs(partial(_labelled, protocol), subjects, "Subjects", n_jobs)
    if not tables:
        raise ValueError("There are no recordings. Give a list of at least one.")
    # Results are paired by subject, so recordings without distinct names get their positions.
    names = [tuple(table[["data", "subject"]].iloc[0]) for table in tables]
    if len(set(names)) < len(names) or not all(subject for _, subject in names):
        tables = [table.assign(subject=f"#{i}") for i, table in enumerate(tables, start=1)]
    return pd.concat(tables, ignore_index=True)
