"""What the study needs of a data set, and which tables it makes of one person."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd

from ..._recorded import Signal
from ..._study import (
    IMAGERY,
    WAVELETS,
    Case,
    Plan,
    Results,
    Tables,
    false_labels,
    labelled,
    need,
    run_study,
    tasks_in,
    with_control,
)
from ..._validation import Array
from ...datasets._layouts import LAYOUTS
from ...datasets._public._course import IMAGERY_SUBJECTS
from ...preprocessing._held_out import design
from ._features import Features, features, features_and_runs
from ._protocol import BUDGET, METHODS, experiment, kappa_tables, nth_repeat, simulated_subject


def _has_enough_to_train_on(signal: Signal) -> bool:
    groups = design(signal, tasks_in(signal))[1]
    return np.sum(groups <= groups.max() // 2) >= 30


NEEDS = {
    IMAGERY: (
        need.cap_like(LAYOUTS[15]),
        need.lasting(1.5),
        need.rate(64),
        need.Need("30 training trials, as many as a search has slots", _has_enough_to_train_on),
    ),
    WAVELETS: (),
}
# Repeats average out a search's luck. Many people do that too, so they get one each.
_REPEATS = {"population": (0, 1), "quick": (5, 2), "full": (15, 15)}  # simulated, real
_LARGER = {"OPT1": (100, 60), "OPT3": (200, 90)}  # the budgets of Table 6


def _searches(plan: Plan, repeat: int, subject: Features) -> Results:
    run = partial(nth_repeat, subject, seed=plan.seed, repeat=repeat)
    more = [run([name], _LARGER[name]) for name in _LARGER if plan.size == "full" or name == "OPT1"]
    return {
        "experiment": labelled(run(METHODS, BUDGET), subject),
        "larger": labelled(pd.concat(more), subject),
    }


def run(plan: Plan, data: Signal | Features) -> Tables:
    """The first repeat, and all that is done only once."""
    if isinstance(data, tuple):
        X, true, is_test = data
        runs = is_test
        filtered = "It needs signals."
    else:
        (X, true, is_test), runs = features_and_runs(data)
        filtered = need.unmet([need.SLOW_WAVES], data)
    unfiltered = None if filtered else features_and_runs(data, band_pass=False)[0][0]

    def score(y: Array) -> Tables:
        tables = _searches(plan, 0, (X, y, is_test))
        if unfiltered is not None:
            tables["unfiltered"] = experiment([(unfiltered, y, is_test)], ["OPT0"], n_repeats=1)
        return tables

    tables = with_control(score, true, false_labels(plan.seed, data, true, runs))
    return tables | need.skipped({"OPT0 without our 8–30 Hz filter": filtered})


def _simulated(plan: Plan, repeat: int, subject: Features) -> Tables:
    return {f"simulated_{name}": table for name, table in _searches(plan, repeat, subject).items()}


def _features(load: Callable[[], Signal | Features]) -> Features:
    data = load()
    return data if isinstance(data, tuple) else features(data)


def simulations(plan: Plan) -> list[Case]:
    simulate = partial(_features, lambda: simulated_subject(plan.seed)[0])
    n = _REPEATS[plan.size][0]
    return [Case("simulated", simulate, partial(_simulated, plan, r)) for r in range(n)]


def repeats(plan: Plan, first: Case) -> list[Case]:
    """A repeat is a case of its own, so that no core is left alone with a person's fifteen."""
    name = f"{first.name}-features"
    load = partial(_features, first.load)
    return [Case(name, load, partial(_searches, plan, r)) for r in range(1, _REPEATS[plan.size][1])]


def summaries(tables: Tables) -> Results:
    """Tables 2 to 5 compare repeats, so a single one has none."""
    return {
        name.replace("experiment", "tables"): kappa_tables(tables[name])
        for name in ("experiment", "simulated_experiment")
        if name in tables and tables[name]["repeat"].any()
    }


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> Results:
    """Return the tables behind the verdicts, with the Essex features too if cached in ``essex/``.

    "experiment" and "tables" come from ``experiment`` and ``kappa_tables``, at the paper's 50 × 50.
    "larger" has the budgets of its Table 6, and "unfiltered" has OPT0 without the 8–30 Hz filter.
    Names that start with "simulated" are of one simulated person. A name that ends in "_control"
    has one repeat of the same on false labels.

    ``full`` has the paper's 15 repeats. Otherwise the simulated person gets 5, the real ones 2, and
    only OPT1 is tried with a larger budget.
    """
    return run_study(__name__, full, random_state, n_jobs, subjects)
