"""The results for everyone that are stored with the package."""

import gzip
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from .._files import write_files
from .._resources import resource
from ._catalogue import package
from ._rules import Tables

_RECORD = "run.json"


def population(name: str) -> dict[str, pd.DataFrame]:
    """Return a paper's stored results for everyone. No recordings are needed.

    They are the output of ``bcikit reproduce --population``: 96 PhysioNet subjects for imagery, and
    five people for the P300. The tables are those of the paper's ``reproduce``, less the longest
    and the simulated EEG. A name that ends in "_control" has the same protocol on false labels.
    Each table's ``attrs`` give the ``command``, ``settings`` and ``versions`` that made it.

    Parameters
    ----------
    name : str
        The name of the paper's module, such as ``"yu2014"``, or ``"head_to_head"``.

    Examples
    --------
    >>> population("yu2014")["experiment"]["subject"].nunique()
    96
    """
    package(name)
    folder = resource("data/population") / name
    record = json.loads((folder / _RECORD).read_bytes())
    tables = {}
    for table, texts in record.pop("text columns").items():
        rows = pd.read_csv(folder / f"{table}.csv.gz", dtype=dict.fromkeys(texts, str))
        tables[table] = rows.fillna(dict.fromkeys(texts, ""))
        tables[table].attrs = record
    return tables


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
