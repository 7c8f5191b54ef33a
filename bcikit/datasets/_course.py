"""The recordings that the notebooks use."""

import pandas as pd

from ._cache import RemoteFile, fetch_files, find
from ._physionet import HANDS_FEET, LEFT_RIGHT, physionet_file
from ._speller import speller_file

IMAGERY_SUBJECTS = (1, 2, 3, 4, 5)
SPELLER_SUBJECTS = (6, 7, 8, 9, 10)


def course_files() -> dict[str, list[RemoteFile]]:
    return {
        "PhysioNet, left and right hand": [
            physionet_file(subject, run) for subject in IMAGERY_SUBJECTS for run in LEFT_RIGHT
        ],
        "PhysioNet, hands and feet": [physionet_file(1, run) for run in HANDS_FEET],
        "P300 speller": [speller_file(subject) for subject in SPELLER_SUBJECTS],
    }


def fetch_course() -> None:
    """Download what the cache lacks. The error lists every file that could not be had."""
    fetch_files([file for files in course_files().values() for file in files])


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
    rows = [
        (name, len(files), sum(find(file) is not None for file in files))
        for name, files in course_files().items()
    ]
    table = pd.DataFrame(rows, columns=["dataset", "files", "found"])
    return table.assign(cached=table["found"] == table["files"])
