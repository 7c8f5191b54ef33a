"""The output folder of ``bcikit reproduce``. Its layout is described in docs/reproduce.md."""

import json
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

FORMAT = 1
RECORD = "run.json"


def write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write in full to a scratch folder, then rename in order: no file is ever half there."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder, prefix=".writing-") as scratch:
        for name, content in files.items():
            Path(scratch, name).write_bytes(content)
        for name in files:
            Path(scratch, name).replace(folder / name)


def _as_text(cell: object) -> object:
    # A spreadsheet would run such text as a formula; after an apostrophe it shows it.
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell


def to_csv(table: pd.DataFrame) -> bytes:
    return table.map(_as_text).to_csv(index=False, lineterminator="\n").encode()


def read_record(folder: Path) -> dict[str, Any] | None:
    """Return what a finished run left in a paper's folder, or None if there was none."""
    if not (path := folder / RECORD).is_file():
        return None
    try:
        record = json.loads(path.read_bytes())
        version = int(record["format"])
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is damaged or not bcikit's. Choose another --out.") from None
    if version > FORMAT:
        raise ValueError(f"{path} is from a later bcikit. Upgrade, or choose another --out.")
    return record
