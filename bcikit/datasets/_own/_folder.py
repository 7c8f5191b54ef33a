"""A folder of people: BIDS, ``PERSON/FILE`` or ``PERSON/SESSION/FILE``."""

import re
from collections.abc import Iterator
from pathlib import Path

import mne

from .._person import Run
from ._bids import is_bids
from ._formats import header_of
from ._read import ARRAYS, TEXT, TEXT_OR_NOT, read_recording
from ._runs import by_name

# What lies beside recordings: notes, pictures, scripts, logs of events, and a split FIF's tail.
_BESIDE = re.compile(
    r"readme|^thumbs\.db$|^desktop\.ini$|(^|_)(events|channels|electrodes|scans|sessions)\.tsv$"
    r"|\.(json|md|pdf|docx?|html?|png|jpe?g|svg|py|m|ipynb|event|ya?ml)$|[-_]eve\.fif$"
    r"|(raw|epo|eeg)-\d+\.fif$|_split-(?!0*1_)",
    re.IGNORECASE,
)


def _is_hidden(path: Path) -> bool:
    return any(part.startswith((".", "~$", "__MACOSX")) for part in path.parts)


def people_in(folder: Path) -> list[str]:
    """Return the subfolders' names. BIDS has others too, such as ``derivatives``."""
    names = [path.name for path in folder.glob("*/") if not _is_hidden(Path(path.name))]
    if not names:
        raise ValueError(
            f"{folder} has no subfolders. Give each person one, as in {folder.name}/anna/run1.edf."
        )
    return sorted([name for name in names if name.startswith("sub-")] or names, key=by_name)


def files_of(person: Path) -> list[Path]:
    """Return one file for each run, in natural order."""
    files = [
        path
        for path in person.rglob("*")
        if not (path.is_dir() or _is_hidden(path.relative_to(person)) or _BESIDE.search(path.name))
        and header_of(path) == path
    ]
    # Beside an EDF, a table is a log and no recording.
    formats = [path for path in files if path.suffix.lower() not in (*TEXT, *TEXT_OR_NOT, *ARRAYS)]
    chosen = [path for path in files if is_bids(path) and path.parent.name == "eeg"]
    return sorted(chosen or formats or files, key=lambda path: by_name(path.as_posix()))


def _read(file: Path) -> mne.io.BaseRaw | mne.BaseEpochs:
    if not re.search(r"[-_]epo\.fif(\.gz)?$", file.name):
        return read_recording(file, verbose=False)
    try:
        return mne.read_epochs(file, verbose=False)
    except Exception as error:  # MNE's readers raise every kind
        raise ValueError(f"MNE cannot read its epochs: {error}") from error


def folder_runs(folder: Path, name: str) -> Iterator[Run]:
    if not (files := files_of(folder / name)):
        raise ValueError("This folder holds no recording.")
    for file in files:
        inside = file.relative_to(folder / name)
        session = "".join(part for part in inside.parent.parts[:1] if part != "eeg")
        try:
            signal = _read(file)
        except (OSError, ValueError) as error:
            raise ValueError(f"{inside.as_posix()} cannot be read. {error}") from error
        yield Run(session, inside.as_posix(), signal)
