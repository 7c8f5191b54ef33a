"""The download cache: where recordings live, and how a checked copy gets there."""

import hashlib
import os
import tempfile
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import mne
import pooch
import requests

from ..._progress import progress
from ..._resources import checkout

PATIENCE = 8.0  # seconds to wait for a server's first answer


class DataUnavailableError(OSError):
    """Recordings are not cached and cannot be had. The message says which files go where."""


@dataclass(frozen=True)
class RemoteFile:
    name: str  # its path below the cache
    url: str
    is_good: Callable[[Path], bool]
    download: Callable[[str, Path], Path]  # (url, scratch folder) -> the new file

    def source(self) -> str:
        mirror = os.environ.get("BCIKIT_MIRROR")
        return f"{mirror.rstrip('/')}/{self.name}" if mirror else self.url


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
    return top / "data" if top else Path(pooch.os_cache("bcikit"))


def _download_dir() -> Path:
    """Return the cache, or the user's own folder when a class shares a read-only cache."""
    cache = cache_dir()
    existing = next(folder for folder in (cache, *cache.parents) if folder.exists())
    return cache if os.access(existing, os.W_OK) else Path(pooch.os_cache("bcikit"))


def copies(name: str) -> list[Path]:
    """Return the existing copies of a file: in the cache first, then in MNE's own folder."""
    of_mne = mne.get_config("MNE_DATASETS_EEGBCI_PATH") or mne.get_config("MNE_DATA")
    folders = dict.fromkeys([cache_dir(), _download_dir(), Path(of_mne or "~/mne_data")])
    return [path for folder in folders if (path := folder.expanduser() / name).is_file()]


def find(file: RemoteFile) -> Path | None:
    return next(filter(file.is_good, copies(file.name)), None)


def sha256(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _require_network(url: str) -> None:
    if os.environ.get("BCIKIT_OFFLINE", "").lower() not in ("", "0", "false", "no"):
        raise ConnectionError("BCIKIT_OFFLINE forbids downloads")
    problem = [f"no answer within {PATIENCE:g} s"]

    def ask() -> None:
        try:
            requests.head(url, timeout=PATIENCE + 1)
            problem.clear()
        except requests.RequestException as error:
            problem[:] = [type(error).__name__]

    # A thread, because no socket timeout covers a name lookup that hangs.
    thread = threading.Thread(target=ask, daemon=True)
    thread.start()
    thread.join(PATIENCE)
    for cause in list(problem):
        raise ConnectionError(f"the server cannot be reached ({cause})")


def _download(file: RemoteFile) -> Path:
    target = _download_dir() / file.name
    target.parent.mkdir(parents=True, exist_ok=True)
    # Check in a scratch folder, then rename: no other process ever sees half a file.
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".download-") as scratch:
        fresh = file.download(file.source(), Path(scratch))
        if not file.is_good(fresh):
            raise OSError(f"the download of {target.name} is cut off or damaged")
        fresh.chmod(0o644)  # temporary files are private, and a class may share this cache
        fresh.replace(target)
    return target


def _advice(files: Sequence[RemoteFile], cause: Exception) -> str:
    lines = [
        f"Recordings are missing, and could not be downloaded: {str(cause).rstrip('.')}.",
        "Get these files another way, or set BCIKIT_DATA to a folder that has them:",
    ]
    for file in files:
        lines += [f"  {file.source()}", f"    -> {_download_dir() / file.name}"]
        lines += [f"    (the copy at {path} is damaged)" for path in copies(file.name)]
    return "\n".join(lines)


def fetch_files(files: Sequence[RemoteFile]) -> list[Path]:
    """Return a checked local copy of each file, downloading those that have none."""
    found = {file.name: path for file in files if (path := find(file))}
    if missing := [file for file in files if file.name not in found]:
        logger = pooch.get_logger()
        level = logger.level
        logger.setLevel("WARNING")  # the bar says it all
        try:
            _require_network(missing[0].source())
            for file in progress(missing, "Downloading EEG", unit="file", delay=0):
                found[file.name] = _download(file)
        except (OSError, ValueError) as error:  # pooch reports a wrong checksum as ValueError
            left = [file for file in missing if file.name not in found]
            raise DataUnavailableError(_advice(left, error)) from error
        finally:
            logger.setLevel(level)
    return [found[file.name] for file in files]
