"""Confirm notebook 08b's findings on recordings that they have not met.

``confirm.py expect`` writes a number and its range for each finding, from PhysioNet's imagery.
Commit those. ``confirm.py`` then adds what the 23 people's real movements give.
"""

import runpy
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from bcikit import papers
from bcikit._progress import map_jobs
from bcikit.datasets import load_cohort
from bcikit.datasets._layouts import LAYOUTS
from bcikit.datasets._public._cohort import unpacked
from bcikit.datasets._public._physionet import MOVEMENT
from bcikit.evaluation._intervals import mean_interval

TOP = Path(__file__).resolve().parents[1]
FILE = TOP / "data/population/confirmation.csv"
MOVERS = range(1, 24)
WEAK = ["k nearest neighbours", "SVM", "naive Bayes"]


def movement_cohort(subjects):
    statistics = runpy.run_path(str(TOP / ".ci/store_cohort.py"))["statistics"]
    names, people = zip(*map_jobs(partial(statistics, runs=MOVEMENT), subjects, "People", None))
    stored = {key: np.concatenate([person[key] for person in people]) for key in people[0]}
    stored |= {"features": names[0], "ch_names": np.array(LAYOUTS[32])}
    return unpacked(stored, np.full(len(stored["y"]), True))


def gains(cohort, data):
    """Return each person's gain for each finding, from the notebook's own function."""
    solutions = runpy.run_path(str(TOP / "tests/exercises/solutions.py"))
    lesson = solutions["namespace"](solutions["read"](TOP / "notebooks/08b_when_to_select.ipynb"))
    cases = lesson["real_cases"](cohort)
    found = {f"Selecting, for {name}": t["selected"] - t["all"] for name, t in cases.items()}
    weak = sum(cases[name] for name in WEAK) / len(WEAK)
    found["Selecting, for the first three together"] = weak["selected"] - weak["all"]
    rival = cases["shrinkage LDA"]["all"]
    found["Those three with selection, over shrinkage LDA"] = weak["selected"] - rival
    sources = papers.population("when_to_select", data)["sources"].query("method == 't ranking'")
    for source, rows in sources.groupby("source", sort=False):
        found[f"The t ranking, for a {source} source"] = rows["gain"]
    return found


def expect():
    """A range holds the mean of 23 new people in 95% of studies, if movement is like imagery."""
    rows = []
    for finding, values in gains(load_cohort("all"), "physionet").items():
        reach = 1.96 * values.std() * np.sqrt(1 / len(values) + 1 / len(MOVERS))
        rows.append((finding, values.mean(), values.mean() - reach, values.mean() + reach))
    return pd.DataFrame(rows, columns=["finding", "expected", "from", "to"])


def confirm():
    table, found = pd.read_csv(FILE), gains(movement_cohort(MOVERS), "physionet-movement")
    table[["found", "low", "high"]] = [mean_interval(found[name]) for name in table["finding"]]
    return table


if __name__ == "__main__":
    table = expect() if sys.argv[1:] == ["expect"] else confirm()
    table.round(4).to_csv(FILE, index=False, lineterminator="\n")
