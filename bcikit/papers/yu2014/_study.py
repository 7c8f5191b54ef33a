"""What the study needs of a data set, and which tables it makes of one person."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from ..._recorded import Signal
from ..._study import (
    IMAGERY,
    Case,
    Plan,
    Results,
    Tables,
    false_labels,
    need,
    own_rng,
    run_study,
    simulation,
    with_control,
)
from ..._validation import Array
from ...datasets._public._course import IMAGERY_SUBJECTS
from ._protocol import (
    NONE,
    PAIRS,
    REDUCTIONS,
    RULE,
    SHARES,
    Session,
    accuracy_tables,
    causes,
    experiment,
    simulated_subject,
)
from ._splits import by_run, by_share

_DRIFT_SHARES = (0.3, 0.5, 0.7)
NEEDS = {
    IMAGERY: (
        need.TWO_TASKS,
        need.COMMON_REFERENCE,
        need.POSITIONS,
        need.lasting(1.5),
        need.rate(64),
    )
}


def run(plan: Plan, person: Signal) -> Tables:
    session = Session(person)
    too_slow = need.unmet([need.LEAVE_ONE_OUT], person)
    seeds = own_rng(plan.seed, person, "scattered trials").integers(2**31, size=2).tolist()
    grid = partial(session.grid, reductions=[NONE, RULE] if too_slow else REDUCTIONS)

    def score(y: Array) -> Tables:
        drift = (
            session.grid(
                y, by_share(y, _DRIFT_SHARES, draws), ("CAR", "CSP", PAIRS), [NONE]
            ).assign(trained_on=name)
            for name, draws in (("earliest", [None]), ("scattered", seeds))
        )
        return {
            "experiment": grid(y, by_share(y, SHARES)),
            "by_run": grid(y, by_run(session.held_out()[1])),
            "drift": pd.concat(drift),
        }

    tables = with_control(
        score, session.y, false_labels(plan.seed, person, session.y, session.runs)
    )
    return tables | (need.skipped({"leave-one-out PCA": too_slow}) or {"audit": session.audit()})


def _simulated(n_trials: int, person: int) -> Tables:
    return {"simulated": experiment([simulated_subject(person, n_trials)])}


def _causes(person: int) -> Tables:
    return {"causes": causes(1, random_state=person)}


def simulations(plan: Plan) -> list[Case]:
    n_simulated, n_causes = {"quick": (2, 3), "full": (5, 10), "population": (0, 0)}[plan.size]
    simulated = partial(_simulated, 280 if plan.size == "full" else 100)
    return [
        *(simulation(f"P{i}", plan.seed + i, simulated) for i in range(n_simulated)),
        *(simulation(f"drift{i}", plan.seed + i, _causes) for i in range(n_causes)),
    ]


def summaries(tables: Tables) -> Results:
    return {"tables": accuracy_tables(tables["experiment"])}


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> Results:
    """Return the tables behind the verdicts, with set IVa too if it is cached in ``bci3_iva/``.

    "experiment", "tables", "causes" and "audit" come from the functions of those names, and
    "simulated" is the experiment on simulated people. "by_run" is the experiment with whole runs
    held out. "drift" sets training on the earliest trials beside training on scattered ones. A name
    that ends in "_control" has the same on false labels.

    ``full`` simulates five people with 280 trials each, in place of two with 100.
    """
    return run_study(__name__, full, random_state, n_jobs, subjects)
