"""Several files, as the runs of one recording."""

import glob
import os
import re
from pathlib import Path

import mne

from .._types import OneOrMoreFiles, Raw


def by_name(path: str) -> list[tuple[str, int]]:
    """Sort "run2" before "run10"."""
    return [(text, int(number or 0)) for text, number in re.findall(r"(\D*)(\d*)", path)]


def list_files(paths: OneOrMoreFiles) -> list[Path]:
    files: list[Path] = []
    for path in [paths] if isinstance(paths, str | os.PathLike) else paths:
        file = Path(path).expanduser()
        found = [str(file)] if file.exists() else sorted(glob.glob(str(file)), key=by_name)
        if not found:
            raise FileNotFoundError(f"There is no file {file.absolute()}. Give its whole path.")
        files += map(Path, found)
    if not files:
        raise FileNotFoundError("The list of files is empty. Give at least one path.")
    if len({file.resolve() for file in files}) < len(files):
        raise ValueError("A file is listed twice, and would be tested on itself. List it once.")
    return files


def join_runs(runs: list[Raw], files: list[Path]) -> Raw:
    first, *others = runs
    if not others:
        return first
    first_name = files[0].name
    sfreq = first.info["sfreq"]
    for raw, file in zip(others, files[1:]):
        rate = raw.info["sfreq"]
        if rate != sfreq:
            alike_rates = abs(rate / sfreq - 1) < 0.03
            raise ValueError(
                f"{first_name} has {sfreq:g} Hz, but {file.name} has {rate:g}. "
                + ("Pass sfreq=, the device's rate." if alike_rates else "Read them one by one.")
            )
        if odd := set(raw.ch_names) ^ set(first.ch_names):
            common = [name for name in first.ch_names if name not in odd]
            raise ValueError(
                f"Only one of {first_name} and {file.name} has the channels {sorted(odd)}. "
                f"Pass channels={common}, or read them one by one."
            )
    info = first.info.copy()
    info["bads"] = [*dict.fromkeys(name for raw in runs for name in raw.info["bads"])]
    info["description"] = f"{first_name} and {len(others)} more"
    # MNE joins only files with the same calibration and filters, so each gets the first's header.
    alike = []
    for raw in runs:
        run = mne.io.RawArray(raw.get_data(first.ch_names), info, verbose=False)
        notes = raw.annotations
        onsets = notes.onset - raw.first_time
        run.annotations.append(onsets, notes.duration, notes.description, extras=notes.extras)
        alike.append(run)
    return mne.concatenate_raws(alike, verbose=False)
