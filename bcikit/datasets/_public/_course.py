"""The recordings that the notebooks use."""

from collections.abc import Iterable

import pandas as pd

from ._akimpech import akimpech_files
from ._cache import RemoteFile, fetch_files, find, gather
from ._physionet import HANDS_FEET, LEFT_RIGHT, ODD_SUBJECTS, physionet_file
from ._speller import speller_file

Files = dict[str, list[RemoteFile]]
IMAGERY_SUBJECTS = (1, 2, 3, 4, 5)
SHOWN = (7, 34, 72)  # picked for a clear mu rhythm; no verdict rests on one person
SPELLER_SUBJECTS = (6, 7, 8, 9, 10)
POPULATION = tuple(subject for subject in range(1, 101) if subject not in ODD_SUBJECTS)


def spans(subjects: Iterable[int]) -> str:
    """Write numbers as the command line takes them, such as "1-87,90"."""
    numbers = sorted(set(subjects))
    firsts = [n for n in numbers if n - 1 not in numbers]
    lasts = [n for n in numbers if n + 1 not in numbers]
    return ",".join(f"{a}-{b}" if a < b else f"{a}" for a, b in zip(firsts, lasts))


def course_files(more: Iterable[int] = ()) -> Files:
    """Return the course's files by data set, with those of ``more`` PhysioNet subjects."""
    subjects = sorted({*IMAGERY_SUBJECTS, *SHOWN, *more})
    return {
        "PhysioNet, left and right hand": [
            physionet_file(subject, run) for subject in subjects for run in LEFT_RIGHT
        ],
        "PhysioNet, hands and feet": [physionet_file(1, run) for run in HANDS_FEET],
        "P300 speller": [speller_file(subject) for subject in SPELLER_SUBJECTS],
        "Akimpech, first person": akimpech_files(1),
    }


def fetch_all(wanted: Files) -> None:
    """Download what the cache lacks. The error lists every file that could not be had."""
    everything = [file for files in wanted.values() for file in files]
    gather(everything)
    fetch_files(everything)


def cache_status() -> pd.DataFrame:
    """Tell which of the course's recordings have a good local copy. Nothing is downloaded.

    Returns
    -------
    DataFrame
        One row a data set: ``dataset``, its number of ``files``, how many were ``found``, and
        whether it is wholly ``cached``.

    Examples
    --------
    >>> list(cache_status().columns)
    ['dataset', 'files', 'found', 'cached']
    """
    return status_of(course_files())


def status_of(wanted: Files) -> pd.DataFrame:
    rows = [
        (name, len(files), sum(find(file) is not None for file in files))
        for name, files in wanted.items()
    ]
    table = pd.DataFrame(rows, columns=["dataset", "files", "found"])
    return table.assign(cached=table["found"] == table["files"])
