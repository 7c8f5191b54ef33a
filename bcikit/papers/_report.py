"""Everything that a results folder holds about one paper."""

import inspect
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from ._catalogue import citation, package, part, short_name
from ._figures import claims_png, other_pngs
from ._resume import versions
from ._rules import Tables


class Report(NamedTuple):
    record: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    pictures: dict[str, bytes]


def own_settings(name: str, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out the subjects for a paper that does not use PhysioNet."""
    takes_subjects = "subjects" in inspect.signature(package(name).reproduce).parameters
    return {key: value for key, value in settings.items() if key != "subjects" or takes_subjects}


def report(name: str, tables: Tables, settings: Mapping[str, Any]) -> Report:
    verdicts = part(name, "_claims").verdicts(tables)
    saved = {"verdicts": verdicts}
    for key, table in tables.items():
        # Times go in a table of their own, so that all the others repeat exactly.
        saved[key] = table.drop(columns="seconds", errors="ignore")
        if "seconds" in table:
            saved[f"{key}_timing"] = table[
                ["data", "subject", "method", "seconds"]
            ].drop_duplicates()
    pictures, titles = {"claims.png": claims_png(name, tables)}, ["The core claims"]
    for title, content in other_pngs(name, tables):
        pictures[f"figure{len(pictures)}.png"] = content
        titles.append(title)
    record = {
        "name": short_name(name),
        "citation": citation(name),
        "settings": own_settings(name, settings),
        "versions": versions(),
        "data": sorted({source for table in tables.values() for source in table["data"]}),
        "figures": list(pictures),
        "titles": titles,
        "verdicts": verdicts.astype(object).where(verdicts.notna(), None).to_dict("records"),
    }
    return Report(record, saved, pictures)
