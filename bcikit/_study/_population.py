"""The results for everyone that are stored with the package."""

import gzip
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from .._files import write_files
from .._resources import resource
from .._validation import check_choice
from ._catalogue import package
from ._datasets import DATASETS
from ._rules import Tables

_RECORD = "run.json"


def _read(folder: Path) -> dict[str, pd.DataFrame]:
    if not (folder / _RECORD).is_file():
        return {}
    record = json.loads((folder / _RECORD).read_bytes())
    tables = {}
    for table, texts in record.pop("text columns").items():
        rows = pd.read_csv(folder / f"{table}.csv.gz", dtype=dict.fromkeys(texts, str))
        tables[table] = rows.fillna(dict.fromkeys(texts, ""))
        tables[table].attrs = record
    return tables


def by_dataset(name: str) -> dict[str, dict[str, pd.DataFrame]]:
    """Return a study's stored tables for each data set that has any."""
    usual, found = population(name), {}
    for source, data in DATASETS.items():
        rows = {k: t[t["data"] == data.title].reset_index(drop=True) for k, t in usual.items()}
        found[source] = {key: table for key, table in rows.items() if len(table)}
        found[source] |= _read(resource("data/population") / name / source)
    return {source: tables for source, tables in found.items() if tables}


def population(name: str, data: str | None = None) -> dict[str, pd.DataFrame]:
    """Return a paper's stored results for everyone. No recordings are needed.

    The tables are those of the paper's ``reproduce``, less the longest and the simulated EEG. A
    name that ends in "_control" has the same protocol on false labels. Each table's ``attrs`` give
    the ``command``, ``settings`` and ``versions`` that made it, and what was ``skipped``.

    Parameters
    ----------
    name : str
        The name of the paper's module, such as ``"yu2014"``, or ``"head_to_head"``.
    data : str, optional
        One data set: "physionet", "physionet-movement", "bci4-2b", "speller", "akimpech" or
        "bci3-v-psd". By default, the main tables of ``bcikit reproduce --population``: 96 PhysioNet
        subjects for imagery, five people for the P300 and, for Majkowski, two of set V.

    Examples
    --------
    >>> population("yu2014")["experiment"]["subject"].nunique()
    96
    >>> population("yu2014", data="physionet-movement")["experiment"]["subject"].nunique()
    23
    """
    package(name)
    if data is None:
        return _read(resource("data/population") / name)
    check_choice(f"For {name}, data", data, stored := by_dataset(name))
    return stored[data]


def store(folder: Path, tables: Tables, record: Mapping[str, Any]) -> None:
    """Write one paper's tables as ``population`` reads them, with no date in them."""
    files, texts = {}, {}
    for name, table in tables.items():
        text = table.to_csv(index=False, lineterminator="\n", float_format=_ten_digits)
        files[f"{name}.csv.gz"] = gzip.compress(text.encode(), mtime=0)
        texts[name] = table.select_dtypes(exclude=["number", "bool"]).columns.tolist()
    lines = [
        f" {json.dumps(k)}: {json.dumps(v)}" for k, v in {**record, "text columns": texts}.items()
    ]
    write_files(folder, files | {_RECORD: ("{\n" + ",\n".join(lines) + "\n}\n").encode()})
    for old in folder.glob("*.csv.gz"):
        if old.name not in files:
            old.unlink()


def _ten_digits(number: float) -> str:
    return repr(float(f"{number:.10g}"))  # with its ".0", so that it is read back as a float
