"""Rebuild data/population: ``store_population.py [STUDY ...] [--data SOURCE ...]``.

It does what ``bcikit reproduce`` does, and shares its saved cases in build/population.
"""

import argparse
import gzip
import json
import sys
from functools import partial
from pathlib import Path

import pandas as pd

from bcikit._files import write_files
from bcikit._study._cases import WHOLE, Plan
from bcikit._study._datasets import DATASETS
from bcikit._study._needs import SKIPPED
from bcikit._study._population import REPEATS
from bcikit._study._report import own_settings, what_was_skipped
from bcikit._study._resume import everyone, run_people
from bcikit._study._runner import versions
from bcikit._study._survey import people_of, survey
from bcikit.cli._store import CASES
from bcikit.datasets import load_physionet
from bcikit.datasets._public._course import POPULATION, spans
from bcikit.papers import STUDIES, ortega2016, population

USUAL = "usual"  # the people of --population
STORED = {
    USUAL: STUDIES,
    "physionet-movement": [name for name in STUDIES if name != "lan2010"],
    "bci4-2b": ("majkowski2012", "ortega2016", "head_to_head", "when_to_select"),
    "akimpech": ("head_to_head", "when_to_select"),
    REPEATS: ("ortega2016",),
}
# population(name) keeps the tables that it was released with. These need data= as well.
LATER = {
    "majkowski2012": ("without_eyes",),
    "head_to_head": ("folds", "csp"),
    "when_to_select": ("sources", "tuned"),
}


def store(folder, tables, record):
    """Write one paper's tables as ``population`` reads them, with no date in them."""
    files, texts = {}, {}
    for name, table in tables.items():
        text = table.to_csv(index=False, lineterminator="\n", float_format=ten_digits)
        files[f"{name}.csv.gz"] = gzip.compress(text.encode(), mtime=0)
        texts[name] = table.select_dtypes(exclude=["number", "bool"]).columns.tolist()
    lines = [
        f" {json.dumps(k)}: {json.dumps(v)}" for k, v in {**record, "text columns": texts}.items()
    ]
    write_files(folder, files | {"run.json": ("{\n" + ",\n".join(lines) + "\n}\n").encode()})
    for old in folder.glob("*.csv.gz"):
        if old.name not in files:
            old.unlink()


def ten_digits(number):
    return repr(float(f"{number:.10g}"))  # with its ".0", so that it is read back as a float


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
        apart = {key: tables.pop(key) for key in later}
        for own in ("physionet", "speller"):
            rows = {key: t[t["data"] == DATASETS[own].title] for key, t in apart.items()}
            if rows := {key: table for key, table in rows.items() if len(table)}:
                store(folder / own, rows, record)
        store(folder, tables, record)


def rebuild_repeats():
    """Ortega's Tables 1 to 5 have 15 repeats of ten people. Its Table 6 has two good people."""
    people = {subject: ortega2016.features(load_physionet(subject)) for subject in range(1, 11)}
    run = partial(ortega2016.experiment, n_jobs=-1)
    two = [people[4], people[7]]
    larger = [
        run(two, ["OPT1"], pop_size=100, n_generations=60),
        run(two, ["OPT3"], pop_size=200, n_generations=90),
    ]
    tables = {"experiment": run(people.values()), "larger": pd.concat(larger)}
    record = {
        "command": f"make population ARGS='ortega2016 --data {REPEATS}'",
        "settings": {"random_state": 0, "subjects": "1-10"},
        "versions": versions(),
        SKIPPED: [],
    }
    store(Path("data/population/ortega2016", REPEATS), tables, record)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("studies", nargs="*")
    parser.add_argument("--data", nargs="+", choices=STORED, default=STORED)
    args = parser.parse_args()
    for source in args.data:
        if names := [name for name in STORED[source] if name in (args.studies or STUDIES)]:
            rebuild_repeats() if source == REPEATS else rebuild(source, names)
