"""BCI Competition III, set V (IDIAP; Millán 2004): the data of Majkowski et al. (2012)."""

import os
import re
import warnings
from pathlib import Path

import mne
import numpy as np
import pandas as pd

from ..._validation import Array, check_finite
from .._layouts import LAYOUTS, MONTAGE
from .._matlab import read_mat
from .._text import read_table
from .._types import File, OneOrMoreFiles, Raw
from ._cache import cache_dir

SUFFIXES = (".mat", ".asc", ".csv", ".txt")
_TASKS = {2: "left_hand", 3: "right_hand", 7: "word"}
_PSD_CHANNELS = ("C3", "Cz", "C4", "CP1", "CP2", "P3", "Pz", "P4")
_PSD_NAMES = [f"{channel} {hz} Hz" for channel in _PSD_CHANNELS for hz in range(8, 31, 2)]


def _matrix(path: Path) -> Array:
    if path.suffix.lower() == ".mat":
        content = read_mat(path)
        parts = [content[name] for name in ("X", "Y") if name in content]
        if not parts:
            raise ValueError(f"{path.name} has neither X nor Y, only {sorted(content)}.")
        if len({len(part) for part in parts}) > 1:
            raise ValueError(f"X and Y in {path.name} differ in length. Download it again.")
        matrix = np.column_stack(parts).astype(float)
        check_finite(matrix, path.name)
        return matrix
    table = read_table(path)
    for note in table.notes:
        warnings.warn(f"{path.name}: {note}", stacklevel=2)
    return table.numbers(table.columns)


def label_file(path: Path) -> Path | None:
    """Find labels_subject2_psd.* beside test_subject2_psd04.*, or one folder up."""
    stem = re.sub(r"^test_(.*?)\d*$", r"labels_\1", path.stem)
    folders = path.absolute().parents[:2] if stem != path.stem else ()
    found = [folder / (stem + suffix) for folder in folders for suffix in SUFFIXES]
    return next(filter(Path.is_file, found), None)


def set_v_files(kind: str) -> dict[int, list[Path]]:
    """Return the "raw" or "psd" files of those with two or more labelled sessions in the cache."""
    found = {}
    for subject in (1, 2, 3):
        paths = sorted((cache_dir() / "bci3_v").rglob(f"t*_subject{subject}_{kind}0?.*"))
        sessions = {
            path.stem[-1]: path
            for path in paths
            if path.suffix in SUFFIXES and (path.stem.startswith("train") or label_file(path))
        }
        if len(sessions) > 1:
            found[subject] = [sessions[number] for number in sorted(sessions)]
    return found


def _session(path: Path, width: int, labels: File | None) -> tuple[Array, Array]:
    """Return one file's rows, and the task of each."""
    matrix = _matrix(path)
    if matrix.shape[1] not in (width, width + 1):
        raise ValueError(
            f"{path.name} has {matrix.shape[1]} columns. Set V's raw files have 32 (read them with "
            "read_bci3_v_raw) and its PSD files 96 (read_bci3_v_psd), plus one for the label."
        )
    if matrix.shape[1] > width:
        codes = matrix[:, -1]
    elif source := labels or label_file(path):
        codes = _matrix(Path(source))[:, -1]
    else:
        raise ValueError(f"{path.name} has no labels. Pass labels=, a file with one for each row.")
    if len(codes) != len(matrix):
        raise ValueError(f"{path.name} has {len(matrix)} rows, but there are {len(codes)} labels.")
    unknown = ~np.isin(codes, list(_TASKS))
    if unknown.any():
        row = unknown.argmax()
        raise ValueError(f"{path.name}, data row {row + 1}: label {codes[row]:g} is not 2, 3 or 7.")
    return matrix[:, :width], np.array(list(_TASKS.values()))[np.searchsorted(list(_TASKS), codes)]


def _paths(files: OneOrMoreFiles) -> tuple[list[Path], str]:
    paths = [Path(file) for file in ([files] if isinstance(files, str | os.PathLike) else files)]
    if not paths:
        raise ValueError("No files were given. Name at least one.")
    number = re.search(r"subject(\d+)", paths[0].name)
    return paths, f"S{number[1]}" if number else paths[0].stem


def _task_starts(tasks: Array) -> Array:
    return np.append(True, tasks[1:] != tasks[:-1])


def read_bci3_v_raw(files: OneOrMoreFiles, *, labels: File | None = None) -> Raw:
    """Read raw sessions of set V: 32 channels at 512 Hz, taken to be in µV.

    This has been tested on files written in the published layout, not on the originals.

    Parameters
    ----------
    files : path or sequence of paths
        Such as ``train_subject1_raw01.mat``; ``.asc`` and CSV work too. Each becomes one run.
    labels : path, optional
        One label a row, for a test file. By default ``labels_subject1_raw.*`` beside it.

    Returns
    -------
    raw : mne.io.Raw
        In volts, annotated with "left_hand", "right_hand" and "word".

    Examples
    --------
    >>> raw = read_bci3_v_raw("train_subject1_raw01.mat")  # doctest: +SKIP
    """
    paths, subject = _paths(files)
    info = mne.create_info(list(LAYOUTS[32]), 512, "eeg").set_montage(MONTAGE)
    info["description"], info["subject_info"] = "set V, raw", {"his_id": subject}
    runs = []
    for path in paths:
        data, tasks = _session(path, 32, labels)
        starts = np.flatnonzero(_task_starts(tasks))
        lengths = np.diff(starts, append=len(tasks))
        notes = mne.Annotations(starts / 512, lengths / 512, tasks[starts].tolist())
        runs.append(mne.io.RawArray(1e-6 * data.T, info, verbose=False).set_annotations(notes))
    return mne.concatenate_raws(runs, verbose=False)


def read_bci3_v_psd(
    files: OneOrMoreFiles, *, labels: File | None = None
) -> tuple[pd.DataFrame, Array, Array, Array]:
    """Read set V's precomputed spectra: 8 channels × 12 frequencies, 16 windows a second.

    The parameters are those of ``read_bci3_v_raw``.

    Returns
    -------
    X : DataFrame (n_windows, 96)
        With names such as "C3 8 Hz".
    y, trials, runs : array (n_windows,)
        As from ``preprocessing.sliding_windows``. A trial is a stretch of one task.

    Examples
    --------
    >>> X, y, trials, runs = read_bci3_v_psd("train_subject2_psd01.asc")  # doctest: +SKIP
    """
    paths, subject = _paths(files)
    rows, tasks = zip(*(_session(path, 96, labels) for path in paths))
    X = pd.DataFrame(np.vstack(rows), columns=_PSD_NAMES)
    X.attrs.update(data="set V, PSD", subject=subject)
    trials = np.cumsum(np.concatenate([_task_starts(part) for part in tasks])) - 1
    runs = np.repeat(np.arange(len(paths)), [len(part) for part in tasks])
    return X, np.concatenate(tasks), trials, runs
