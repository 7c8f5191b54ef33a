"""A folder of people: BIDS, ``PERSON/FILE`` or ``PERSON/SESSION/FILE``."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

import mne

from ..._files import readable
from ..._recorded import LEFT_OUT, Signal, notes_of
from .._person import Run
from ._bids import is_bids
from ._formats import header_of
from ._read import ARRAYS, TEXT, TEXT_OR_NOT, read_recording
from ._runs import by_name

# What lies beside recordings: notes, pictures, scripts, logs of events, and a split FIF's tail.
_BESIDE = re.compile(
    r"readme|^thumbs\.db$|^desktop\.ini$|(^|_)(events|channels|electrodes|scans|sessions|participants)\.tsv$"
    r"|\.(json|md|pdf|docx?|html?|png|jpe?g|svg|py|m|ipynb|event|ya?ml)$|[-_]eve\.fif$"
    r"|(raw|epo|eeg)-\d+\.fif$|_split-(?!0*1_)",
    re.IGNORECASE,
)
_BIDS_FOLDERS = ("code", "derivatives", "docs", "logs", "phenotype", "sourcedata", "stimuli")


def _is_beside(path: Path) -> bool:
    is_hidden = path.name.startswith((".", "~$", "__MACOSX"))
    return is_hidden or bool(_BESIDE.search(path.name) and not path.is_dir())


def people_in(folder: Path) -> tuple[dict[str, Path], list[str]]:
    """Return each person's folder by their name, and a note on whatever else is there."""
    entries = sorted(folder.iterdir(), key=lambda path: by_name(path.name))
    has_subjects = any(path.name.startswith("sub-") for path in entries)
    is_described = (folder / "dataset_description.json").is_file()
    people: dict[str, Path] = {}
    notes = []
    for path in entries:
        name = readable(path.name)
        if _is_beside(path):
            continue
        if path.is_file():
            notes.append(f"{LEFT_OUT} {name}, which lies in no person's folder.")
        elif has_subjects and (name in _BIDS_FOLDERS or (is_described and name[:4] != "sub-")):
            notes.append(f"{LEFT_OUT} {name}, in which BIDS keeps no person.")
        else:
            people[ascii(path.name) if name in people else name] = path
    if not people:
        raise ValueError(
            f"{folder} has no subfolders. Give each person one, as in {folder.name}/anna/run1.edf."
        )
    return people, notes


def _walk(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[Path]:
    """Yield all that is below. ``rglob`` would pass over links, and folders that are locked."""
    if folder.resolve() in above:
        raise ValueError(f"{folder.name} is a link to a folder above it. Remove that link.")
    try:
        entries = [path for path in folder.iterdir() if not _is_beside(path)]
        missing = [path for path in entries if not path.exists()]
    except OSError as error:
        raise ValueError(f"The folder {folder.name} cannot be read: {error.strerror}.") from None
    if missing:
        raise ValueError(f"{missing[0].name} is a link to something that is not there.")
    for path in entries:
        yield path
        if path.is_dir():
            yield from _walk(path, (*above, folder.resolve()))


def files_of(person: Path) -> tuple[list[Path], list[Path]]:
    """Return one file for each run, in natural order, and the subfolders that give none."""
    everything = sorted(_walk(person), key=lambda path: by_name(path.as_posix()))
    files = [path for path in everything if path.is_file() and header_of(path) == path]
    # Beside an EDF, a table is a log and no recording.
    formats = [path for path in files if path.suffix.lower() not in (*TEXT, *TEXT_OR_NOT, *ARRAYS)]
    chosen = [path for path in files if is_bids(path) and path.parent.name == "eeg"]
    chosen = chosen or formats or files
    used = {folder for path in chosen for folder in path.parents}
    unused = [path for path in everything if path.is_dir() and path not in used]
    return chosen, [path for path in unused if path.parent in used]


def _read(file: Path) -> Signal:
    if not re.search(r"[-_]epo\.fif(\.gz)?$", file.name):
        return read_recording(file, verbose=False)
    try:
        return mne.read_epochs(file, verbose=False)
    except Exception as error:  # MNE's readers raise every kind
        raise ValueError(f"MNE cannot read its epochs: {error}") from error


def folder_runs(people: Mapping[str, Path], name: str) -> Iterator[Run]:
    person = people[name]
    files, unused = files_of(person)
    if not files:
        raise ValueError("This folder holds no recording.")
    notes = [
        f"{LEFT_OUT} the folder {path.relative_to(person).as_posix()}, which holds no "
        f"recording like {files[0].name}."
        for path in unused
    ]
    for file in files:
        inside = file.relative_to(person)
        session = "".join(part for part in inside.parent.parts[:1] if part != "eeg")
        try:
            signal = _read(file)
        except (OSError, ValueError) as error:
            raise ValueError(f"{inside.as_posix()} cannot be read. {error}") from error
        signal.info["temp"] = [*notes, *notes_of(signal)]
        yield Run(session, inside.as_posix(), signal)
