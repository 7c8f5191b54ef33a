"""Everything that a results folder holds about one paper."""

from collections.abc import Sequence

from ._catalogue import citation, part, short_name
from ._datasets import IMAGERY
from ._figures import drawings
from ._needs import SKIPPED, without_skipped
from ._rules import Record, Results, Tables
from ._runner import cause, versions
from ._survey import Person, overview
from ._verdicts import verdict_table


def own_settings(name: str, settings: Record) -> Record:
    """Leave out PhysioNet's subjects for a paper that does not use them."""
    takes_subjects = "data" in settings or IMAGERY in part(name, "_study").NEEDS
    return {key: value for key, value in settings.items() if key != "subjects" or takes_subjects}


def what_was_skipped(tables: Tables) -> list[Record]:
    """Return each part that was left out, with the reason and the people."""
    if SKIPPED not in tables:
        return []
    groups = tables[SKIPPED].groupby(["data", "part", "reason"], sort=False)["subject"]
    return groups.agg(list).rename("subjects").reset_index().to_dict("records")


def _scores_of_each(name: str, tables: Tables) -> Record:
    """Return the study's main score for each person, on true labels and on false ones."""
    title, table, value, where = part(name, "_figures").HEADLINE
    found: Record = {"title": title, "scores": []}
    if table in tables:
        both = [tables[key].query(where) for key in (table, f"{table}_control")]
        true, false = (rows.groupby(["data", "subject"])[value].mean() for rows in both)
        found["scores"] = [(*who, true[who], false[who]) for who in true.index]
    return found


def report(
    name: str, everything: Tables, settings: Record, people: Sequence[Person]
) -> tuple[Record, Results]:
    """Return the record and the tables to save. ``pictures`` adds the figures."""
    tables = without_skipped(everything)
    verdicts = part(name, "_claims").verdicts(tables) if tables else verdict_table([])
    saved = {"verdicts": verdicts} if tables else {}
    for key, table in tables.items():
        # Times go in a table of their own, so that all the others repeat exactly.
        saved[key] = table.drop(columns="seconds", errors="ignore")
        if "seconds" in table:
            times = table[["data", "subject", "method", "seconds"]]
            saved[f"{key}_timing"] = times.drop_duplicates()
    titles = dict.fromkeys(one.data.title for one in people if name in one.studies)
    record = {
        "name": short_name(name),
        "citation": citation(name),
        "settings": own_settings(name, settings),
        "versions": versions(),
        "data": sorted({source for table in everything.values() for source in table["data"]}),
        "figures": [],
        "titles": [],
        "verdicts": verdicts.astype(object).where(verdicts.notna(), None).to_dict("records"),
        SKIPPED: what_was_skipped(everything),
        "people": [overview(people, title) for title in titles],
        "headline": _scores_of_each(name, tables),
    }
    return record, saved


def pictures(name: str, everything: Tables, record: Record) -> dict[str, bytes]:
    """Draw the figures, and list them on the record. One that fails costs nothing else."""
    tables = without_skipped(everything)
    drawn = {}
    for number, (title, draw) in enumerate(drawings(name, tables) if tables else ()):
        file = f"figure{number}.png" if number else "claims.png"
        try:
            drawn[file] = draw()
        except Exception as error:
            record.setdefault("not drawn", []).append(f"{title} could not be drawn. {cause(error)}")
        else:
            record["figures"].append(file)
            record["titles"].append(title)
    return drawn
