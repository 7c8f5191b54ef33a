"""The download cache: where recordings live, and how a checked copy gets there."""

import os
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import mne
import pooch

from ..._files import can_write, scratch_folder, write_files
from ..._progress import progress
from ..._resources import checkout
from ._http import Client


class DataUnavailableError(OSError):
    """Recordings are not cached and cannot be had. The message says which files go where."""


@dataclass(frozen=True)
class RemoteFile:
    name: str  # its path below the cache
    url: str
    is_good: Callable[[Path], bool]

    def source(self) -> str:
        mirror = os.environ.get("BCIKIT_MIRROR")
        if mirror and "://" not in mirror:  # as python -m http.server is usually named
            mirror = f"http://{mirror}"
        return f"{mirror.rstrip('/')}/{self.name}" if mirror else self.url


def _users_cache() -> Path:
    try:
        return Path(pooch.os_cache("bcikit"))
    except RuntimeError:  # this user has no home folder, as in many containers
        return Path(tempfile.gettempdir(), f"bcikit-{os.getuid()}")


def cache_dir() -> Path:
    """Return the folder for recordings.

    It is ``BCIKIT_DATA`` if that is set, else ``data/`` in a checkout, else the user's cache
    folder. Nothing is created until a download needs it.

    Examples
    --------
    >>> cache_dir().is_absolute()
    True
    """
    if chosen := os.environ.get("BCIKIT_DATA"):
        return Path(chosen).expanduser().absolute()
    top = checkout()
    return top / "data" if top else _users_cache()


def _download_dir() -> Path:
    """Return the cache, or the user's own folder when a class shares a read-only cache."""
    return cache_dir() if can_write(cache_dir()) else _users_cache()


def copies(name: str) -> list[Path]:
    """Return the existing copies of a file: in the cache first, then in MNE's own folder."""
    of_mne = mne.get_config("MNE_DATASETS_EEGBCI_PATH") or mne.get_config("MNE_DATA")
    spare = [_download_dir()] if (_users_cache() / name).is_file() else []
    folders = dict.fromkeys([cache_dir(), *spare, Path(of_mne or "~/mne_data")])
    return [
        path for folder in folders if (path := Path(os.path.expanduser(folder), name)).is_file()
    ]


def find(file: RemoteFile) -> Path | None:
    return next(filter(file.is_good, copies(file.name)), None)


@cache
def checksums(dataset: str) -> dict[str, list[str]]:
    """Return the first digits of the SHA-256 of each person's files."""
    lines = Path(__file__).with_name(f"{dataset}_checksums.txt").read_text("utf-8").splitlines()
    return {subject: files for subject, *files in map(str.split, lines[1:])}


def has_checksum(digits: str, path: Path) -> bool:
    return pooch.file_hash(path).startswith(digits)


def is_offline() -> bool:
    return os.environ.get("BCIKIT_OFFLINE", "").lower() not in ("", "0", "false", "no")


def _download(file: RemoteFile, client: Client) -> Path:
    target = _download_dir() / file.name
    target.parent.mkdir(parents=True, exist_ok=True)
    # Check in a scratch folder, then rename: no other process ever sees half a file.
    with scratch_folder(target.parent) as scratch:
        fresh = scratch / target.name
        client.download(file.source(), fresh)
        if not file.is_good(fresh):
            raise OSError(
                f"what arrived as {target.name} is damaged, or is not that file. Does your network "
                "want a login first?"
            )
        fresh.chmod(0o644)  # a class may share this cache
        fresh.replace(target)
    return target


def _advice(files: Sequence[RemoteFile], faults: Iterable[OSError]) -> str:
    causes = dict.fromkeys(map(str, faults))
    reason = " ".join(cause if cause.endswith((".", "?")) else f"{cause}." for cause in causes)
    lines = [
        f"Recordings are missing, and could not be downloaded: {reason}",
        "Get these files another way, or set BCIKIT_DATA to a folder that has them:",
    ]
    folder = _download_dir()
    for file in files:
        lines += [f"  {file.source()}", f"    -> {folder / file.name}"]
        lines += [f"    (the copy at {path} is damaged)" for path in copies(file.name)]
    return "\n".join(lines)


def fetch_files(files: Sequence[RemoteFile]) -> list[Path]:
    """Return a checked local copy of each file, downloading those that have none."""
    found = {file.name: path for file in files if (path := find(file))}
    missing = [file for file in files if file.name not in found]
    if missing and is_offline():
        raise DataUnavailableError(_advice(missing, [OSError("BCIKIT_OFFLINE forbids downloads")]))
    clients = defaultdict[str, Client](Client)
    faults: dict[str, OSError] = {}
    bar: Any = progress(missing, "Downloading EEG", unit="file", delay=0) if missing else []
    for file in bar:
        bar.set_postfix_str(Path(file.name).name)
        server = urlsplit(file.url).netloc
        if server not in faults:  # one server that is down does not stop the others
            try:
                found[file.name] = _download(file, clients[server])
            except OSError as error:
                faults[server] = error
    if faults:
        left = [file for file in missing if file.name not in found]
        raise DataUnavailableError(_advice(left, faults.values()))
    return [found[file.name] for file in files]


def gather(files: Sequence[RemoteFile]) -> None:
    """Copy what lies only in MNE's folder, so that the cache is whole when it is carried away."""
    for file in files:
        target = cache_dir() / file.name
        if copies(file.name) == [target]:  # there is nothing to copy, so do not hash it
            continue
        found = find(file)
        if found and found != target and can_write(target.parent):
            write_files(target.parent, {target.name: found.read_bytes()})
