"""Rebuild data/population: ``store_population.py [STUDY ...] [--data SOURCE ...]``.

It does what ``bcikit reproduce`` does, and shares its saved cases in build/population.
"""

import argparse
import sys
from pathlib import Path

from bcikit._study._cases import WHOLE, Plan
from bcikit._study._datasets import DATASETS
from bcikit._study._needs import SKIPPED
from bcikit._study._population import store
from bcikit._study._report import own_settings, what_was_skipped
from bcikit._study._resume import everyone, run_people
from bcikit._study._runner import versions
from bcikit._study._survey import people_of, survey
from bcikit.cli._store import CASES
from bcikit.datasets._public._course import POPULATION, spans
from bcikit.papers import STUDIES, population

USUAL = "usual"  # the people of --population
STORED = {
    USUAL: STUDIES,
    "physionet-movement": ("majkowski2012", "dias2009", "yu2014", "ortega2016", "head_to_head"),
    "bci4-2b": ("majkowski2012", "ortega2016", "head_to_head", "when_to_select"),
    "akimpech": ("head_to_head", "when_to_select"),
}
# population(name) keeps the tables that it was released with. These need data="physionet".
LATER = {"majkowski2012": ("without_eyes",), "head_to_head": ("folds", "csp")}


def sources(tables):
    return {source for table in tables.values() for source in table["data"]}


def rebuild(source, names):
    plan = Plan("population", 0, POPULATION)
    usual, cases = source == USUAL, Path("build/population", CASES)
    people = everyone(names, plan) if usual else people_of(DATASETS[source], None, names, source)
    for name, tables in run_people(names, survey(people, -1), plan, cases, -1, simulate=usual):
        folder, skipped = Path("data/population", name), what_was_skipped(tables)
        if absent := [row for row in skipped if row["part"] == WHOLE]:
            sys.exit(f"{name} lacks {absent[0]['subjects']}: {absent[0]['reason']}")
        tables.pop(SKIPPED, None)
        subjects = spans(POPULATION if usual else DATASETS[source].people())
        settings = {"random_state": 0, "subjects": subjects, **({} if usual else {"data": source})}
        record = {
            "command": f"bcikit reproduce {name} {'--population' if usual else f'--data {source}'}",
            "settings": own_settings(name, settings),
            "versions": versions(),
            SKIPPED: [{key: row[key] for key in ("data", "part", "reason")} for row in skipped],
        }
        if not usual:
            store(folder / source, tables, record)
            continue
        if lost := sources(population(name)) - sources(tables):
            sys.exit(f"{name} would lose its results on {lost.pop()}. Put those data in the cache.")
        later = [key for key in tables if key.removesuffix("_control") in LATER.get(name, ())]
        if apart := {key: tables.pop(key).query("data == 'PhysioNet'") for key in later}:
            store(folder / "physionet", apart, record)
        store(folder, tables, record)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("studies", nargs="*")
    parser.add_argument("--data", nargs="+", choices=STORED, default=STORED)
    args = parser.parse_args()
    for source in args.data:
        if names := [name for name in STORED[source] if name in (args.studies or STUDIES)]:
            rebuild(source, names)
