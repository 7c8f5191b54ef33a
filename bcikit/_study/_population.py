"""The results for everyone that are stored with the package."""

import json

import pandas as pd

from .._resources import resource
from .._validation import check_choice
from ._catalogue import package
from ._datasets import DATASETS
from ._rules import Results
from ._verdicts import rows_with

_RECORD = "run.json"
REPEATS = "physionet-repeats"


def _read(name: str, source: str = "") -> Results:
    folder = resource("data/population") / name / source
    if not (folder / _RECORD).is_file():
        return {}
    record = json.loads((folder / _RECORD).read_bytes())
    tables = {}
    for table, texts in record.pop("text columns").items():
        rows = pd.read_csv(folder / f"{table}.csv.gz", dtype=dict.fromkeys(texts, str))
        tables[table] = rows.fillna(dict.fromkeys(texts, ""))
        tables[table].attrs = record
    return tables


def by_dataset(name: str) -> dict[str, Results]:
    """Return a study's stored tables for each data set that has any."""
    usual = population(name)
    found = {}
    for source, data in DATASETS.items():
        found[source] = rows_with(usual, "data", data.title) | _read(name, source)
    return {source: tables for source, tables in found.items() if tables}


def population(name: str, data: str | None = None) -> Results:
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
        subjects for imagery, five people for the P300 and, for Majkowski, two of set V. Ortega's
        "physionet-repeats" has the paper's 15 repeats, for subjects 1 to 10.

    Examples
    --------
    >>> population("yu2014")["experiment"]["subject"].nunique()
    96
    >>> population("yu2014", data="physionet-movement")["experiment"]["subject"].nunique()
    23
    """
    package(name)
    if data is None:
        return _read(name)
    stored = by_dataset(name)
    if repeats := _read(name, REPEATS):
        stored = {REPEATS: repeats} | stored
    check_choice(f"For {name}, data", data, stored)
    return stored[data]
