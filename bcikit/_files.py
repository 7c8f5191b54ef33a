"""Files that are never half there, their names, and where they can be written."""

import atexit
import hashlib
import os
import secrets
import shutil
import sysconfig
import tempfile
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path


def short_hash(text: str, length: int) -> str:
    """Return a mark for a file's name, which is the same on every machine."""
    return hashlib.sha256(text.encode()).hexdigest()[:length]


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


def readable(text: str) -> str:
    """Spell a text's file names in one way, whether they are Latin-1 or have macOS's accents."""
    # Python keeps each byte that is not UTF-8 as a surrogate, which cannot be printed or saved.
    latin = {0xDC00 + byte: byte for byte in range(128, 256)}
    return unicodedata.normalize("NFC", text.translate(latin))


def give_numba_a_cache() -> None:
    """numba, in MNE too, fails at import if it can write neither beside the code nor at home."""
    installed = (Path(__file__).parent, sysconfig.get_path("purelib"))
    has_room = all(os.access(folder, os.W_OK) for folder in installed)
    if not (
        has_room or os.access(os.path.expanduser("~"), os.W_OK) or "NUMBA_CACHE_DIR" in os.environ
    ):
        os.environ["NUMBA_CACHE_DIR"] = folder = tempfile.mkdtemp(prefix="bcikit-")
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
