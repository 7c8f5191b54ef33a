"""Copy the cases that ``make population`` has just run into data/population."""

import sys
from pathlib import Path

from bcikit._study._cases import WHOLE, Plan
from bcikit._study._needs import SKIPPED
from bcikit._study._population import store
from bcikit._study._report import own_settings, what_was_skipped
from bcikit._study._resume import everyone, run_people, versions
from bcikit._study._survey import survey
from bcikit.cli._store import CASES
from bcikit.datasets._public._course import POPULATION, spans
from bcikit.papers import STUDIES, population


def sources(tables):
    return {source for table in tables.values() for source in table["data"]}


if __name__ == "__main__":
    names, plan = sys.argv[1:] or STUDIES, Plan("population", 0, POPULATION)
    people, cases = survey(everyone(names, plan), -1), Path("build/population", CASES)
    for name, tables in run_people(names, people, plan, cases, -1, simulate=True):
        folder = Path("data/population", name)
        if absent := [row for row in what_was_skipped(tables) if row["part"] == WHOLE]:
            sys.exit(f"{name} lacks {absent[0]['subjects']}: {absent[0]['reason']}")
        tables.pop(SKIPPED, None)
        if folder.exists() and (lost := sources(population(name)) - sources(tables)):
            sys.exit(f"{name} would lose its results on {lost.pop()}. Put those data in the cache.")
        record = {
            "command": f"bcikit reproduce {name} --population",
            "settings": own_settings(name, {"random_state": 0, "subjects": spans(POPULATION)}),
            "versions": versions(),
        }
        store(folder, tables, record)
