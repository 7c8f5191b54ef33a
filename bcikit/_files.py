"""Files that are never half there."""

import secrets
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """Make a hidden folder for a while. Its files have the access rights of ``parent``'s.

    Those of ``tempfile`` are the owner's alone, and on Windows stay so when they are moved out.
    """
    folder = parent / f".writing-{secrets.token_hex(6)}"
    folder.mkdir()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def can_write(folder: Path) -> bool:
    """Try it, since ``os.access`` knows nothing of Windows' access lists."""
    try:
        with scratch_folder(next(each for each in (folder, *folder.parents) if each.exists())):
            return True
    except OSError:
        return False


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write in full to a scratch folder, then rename in order."""
    folder.mkdir(parents=True, exist_ok=True)
    with scratch_folder(folder) as scratch:
        for name, content in files.items():
            (scratch / name).write_bytes(content)
        for name in files:
            (scratch / name).replace(folder / name)
