"""The output folder of ``bcikit reproduce``. Its layout is described in docs/reproduce.md."""

import json
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from .._files import write_files
from .._study._rules import Record, Tables
from ..papers import STUDIES

FORMAT = 3
RECORD = "run.json"
CASES = "cases"  # of a run that can resume, one file each


def save(
    folder: Path,
    record: Record,
    tables: Tables,
    pictures: Mapping[str, bytes],
) -> None:
    """Replace a paper's earlier run. Files that are not on that run's record are left alone."""
    files = {f"{name}.csv": to_csv(table) for name, table in tables.items()} | dict(pictures)
    earlier = read_record(folder) or {}
    record = {"format": FORMAT, **record, "files": list(files)}
    write_files(folder, {RECORD: json.dumps(record, indent=1).encode()} | files)
    for name in {*earlier.get("files", ()), *earlier.get("figures", ())} - {*files, RECORD}:
        (folder / Path(name).name).unlink(missing_ok=True)


def size_of(settings: Record) -> str:
    return "full" if settings["full"] else "population" if settings.get("population") else "quick"


def _as_text(cell: object) -> object:
    # A spreadsheet would run such text as a formula; after an apostrophe it shows it.
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell


def to_csv(table: pd.DataFrame) -> bytes:
    return table.map(_as_text).to_csv(index=False, lineterminator="\n").encode()


def read_record(folder: Path) -> Record | None:
    """Return what a finished run left in a paper's folder, or None if there was none."""
    path = folder / RECORD
    if not path.is_file():
        return None
    try:
        record = json.loads(path.read_bytes())
        version = int(record["format"])
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is damaged or not bcikit's. Choose another --out.") from None
    if version > FORMAT:
        raise ValueError(f"{path} is from a later bcikit. Upgrade, or choose another --out.")
    return record


def records_in(out: Path) -> dict[Path, Record]:
    """Return every finished run: each study's usual one, and then those on other data sets."""
    folders = [
        each for name in STUDIES for each in (out / name, *sorted((out / name).glob("[!.]*/")))
    ]
    return {folder: record for folder in folders if (record := read_record(folder))}
