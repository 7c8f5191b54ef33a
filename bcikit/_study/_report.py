"""Everything that a results folder holds about one paper."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from ._catalogue import citation, part, short_name
from ._datasets import IMAGERY
from ._figures import claims_png, other_pngs
from ._needs import SKIPPED
from ._resume import versions
from ._rules import Tables
from ._verdicts import verdict_table


class Report(NamedTuple):
    record: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    pictures: dict[str, bytes]


def own_settings(name: str, settings: Mapping[str, Any]) -> dict[str, Any]:
    """Leave out PhysioNet's subjects for a paper that does not use them."""
    takes_subjects = "data" in settings or IMAGERY in part(name, "_study").NEEDS
    return {key: value for key, value in settings.items() if key != "subjects" or takes_subjects}


def what_was_skipped(tables: Tables) -> list[dict[str, Any]]:
    """Return each part that was left out, with the reason and the people."""
    if SKIPPED not in tables:
        return []
    groups = tables[SKIPPED].groupby(["data", "part", "reason"], sort=False)["subject"]
    return groups.agg(list).rename("subjects").reset_index().to_dict("records")


def _pictures(name: str, tables: Tables) -> tuple[dict[str, bytes], list[str]]:
    claims = part(name, "_claims").claims(tables)
    pictures, titles = {"claims.png": claims_png(name, claims)}, ["The core claims"]
    for title, content in other_pngs(name, tables):
        pictures[f"figure{len(pictures)}.png"] = content
        titles.append(title)
    return pictures, titles


def report(name: str, everything: Tables, settings: Mapping[str, Any]) -> Report:
    tables = {key: table for key, table in everything.items() if key != SKIPPED}
    verdicts = part(name, "_claims").verdicts(tables) if tables else verdict_table([])
    pictures, titles = _pictures(name, tables) if tables else ({}, [])
    saved = {"verdicts": verdicts} if tables else {}
    for key, table in tables.items():
        # Times go in a table of their own, so that all the others repeat exactly.
        saved[key] = table.drop(columns="seconds", errors="ignore")
        if "seconds" in table:
            saved[f"{key}_timing"] = table[
                ["data", "subject", "method", "seconds"]
            ].drop_duplicates()
    record = {
        "name": short_name(name),
        "citation": citation(name),
        "settings": own_settings(name, settings),
        "versions": versions(),
        "data": sorted({source for table in everything.values() for source in table["data"]}),
        "figures": list(pictures),
        "titles": titles,
        "verdicts": verdicts.astype(object).where(verdicts.notna(), None).to_dict("records"),
        SKIPPED: what_was_skipped(everything),
    }
    return Report(record, saved, pictures)
