"""The P300 speller of LINI, UAM Iztapalapa, as the epochs that Vo et al. (2018) posted."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import mne
import numpy as np

from ..._validation import check_choice
from .._matlab import read_mat
from .._person import Run, as_events
from ._cache import RemoteFile, checksums, fetch_files, has_checksum

URL = (
    "https://raw.githubusercontent.com/voanhkha/Subject-Independent-ERP-based-BCI/"
    "5be0e0e7fff875cdb75eeb5cba9cd3255361e669/TrainCharacters"
)
PEOPLE = range(1, 26)  # numbered in the order of the files' names, which are initials
_RUNS = (range(1, 6), range(6, 12), range(12, 17))  # a file is one letter
_SFREQ = 256 / 12  # not stated; 14 samples span about 0.65 s


def _letters(subject: int) -> dict[int, RemoteFile]:
    check_choice("An akimpech subject", subject, PEOPLE)
    who, sums = list(checksums("akimpech").items())[subject - 1]
    files = {}
    for letter, digits in enumerate(sums, start=1):
        if digits != "-":
            name = f"{who}_char{letter}.mat"
            is_good = partial(has_checksum, digits)
            files[letter] = RemoteFile(f"akimpech/{name}", f"{URL}/{name}", is_good)
    return files


def akimpech_files(subject: int) -> list[RemoteFile]:
    return list(_letters(subject).values())


def _run(paths: list[Path]) -> mne.BaseEpochs:
    letters = [read_mat(path, "x", "y") for path in paths]
    x, y = (np.concatenate([letter[name] for letter in letters]) for name in "xy")
    events = as_events(y > 0)
    # Neither the channels' names nor the unit is stated. No result depends on the unit.
    info = mne.create_info([f"ch{i}" for i in range(1, 11)], _SFREQ, "eeg")
    names = {"nontarget": 0, "target": 1}
    return mne.EpochsArray(1e-9 * x.reshape(-1, 10, 14), info, events, 0, names, verbose=False)


def akimpech_runs(subject: int) -> Iterator[Run]:
    files = _letters(subject)
    paths = dict(zip(files, fetch_files(list(files.values()))))
    for number, letters in enumerate(_RUNS, start=1):
        if own := [paths[letter] for letter in letters if letter in paths]:
            yield Run("", f"run {number}", _run(own))
