"""Copy the cases that ``make population`` has just run into data/population."""

import sys
from pathlib import Path

from bcikit.cli._store import CASES
from bcikit.datasets._public._course import POPULATION, spans
from bcikit.papers import STUDIES, population
from bcikit.papers._population import store
from bcikit.papers._report import own_settings
from bcikit.papers._resume import run_population, versions


def sources(tables):
    return {source for table in tables.values() for source in table["data"]}


if __name__ == "__main__":
    cases = Path("build/population", CASES)
    for name, tables in run_population(sys.argv[1:] or STUDIES, POPULATION, 0, cases, -1).items():
        folder = Path("data/population", name)
        if folder.exists() and (lost := sources(population(name)) - sources(tables)):
            sys.exit(f"{name} would lose its results on {lost.pop()}. Put those data in the cache.")
        record = {
            "command": f"bcikit reproduce {name} --population",
            "settings": own_settings(name, {"random_state": 0, "subjects": spans(POPULATION)}),
            "versions": versions(),
        }
        store(folder, tables, record)
