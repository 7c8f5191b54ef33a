"""What the study needs of a data set, and which tables it makes of one person."""

from functools import partial
from itertools import product

import numpy as np
import pandas as pd

from ..._recorded import labels_of
from ..._study import (
    P300,
    Case,
    Plan,
    Raw,
    Results,
    Tables,
    false_labels,
    labelled,
    need,
    run_study,
    simulation,
    with_control,
)
from ..._validation import Array
from ._protocol import (
    DECIM,
    METHODS,
    NO_VOTE,
    Session,
    both_rankings,
    simulated_session,
    variance_of,
)

NEEDS = {
    P300: (
        need.CONTINUOUS,
        need.rate(64),  # for ten components, and for sifting
        need.Need("20 targets or more", lambda raw: np.sum(labels_of(raw) == "target") >= 20),
    )
}


def run(plan: Plan, raw: Raw) -> Tables:
    session = Session(raw, decim=1)

    def score(rows: Array) -> Tables:
        order = None if rows is in_order else rows
        halves = product(METHODS, (0, 1))
        return {
            "curves": pd.concat(session.papers_way(name, order) for name in METHODS),
            "honest": pd.concat(session.honestly(name, half, order) for name, half in halves),
        }

    # Moving the flashes, and not the labels, leaves one target in each sequence for the vote.
    in_order = np.arange(len(session.y))
    tables = with_control(score, in_order, false_labels(plan.seed, raw, in_order, session.half))
    audit = {"audit": both_rankings(session)} if session.votes else {}
    no_vote = need.skipped({"the vote": "" if session.votes else NO_VOTE})
    return tables | audit | no_vote | {"variance": variance_of(session.X)}


def _simulated(day: int, person: int) -> Tables:
    raw = simulated_session(person, day)
    session = Session(raw, DECIM)
    return {
        "simulated": labelled(pd.concat(map(session.papers_way, METHODS[:6])), raw),
        "simulated_audit": labelled(both_rankings(session), raw),
    }


def simulations(plan: Plan) -> list[Case]:
    n_people, n_days = {"quick": (1, 1), "full": (3, 2), "population": (0, 0)}[plan.size]
    return [
        simulation(f"P{person}day{day}", plan.seed + person, partial(_simulated, day))
        for person, day in product(range(n_people), range(n_days))
    ]


def reproduce(*, full: bool = False, random_state: int = 0, n_jobs: int | None = None) -> Results:
    """Return the tables behind the verdicts. ``full`` simulates 3 people × 2 sessions, not one.

    "curves", "audit" and "variance" come from ``compare``, ``audit_subjects`` and
    ``variance_shares``, with all 129 samples. In "honest", each half in turn is ``trained_on``, and
    the channels and their number are ``chosen`` inside it. A name that ends in "_control" has the
    same on false labels. "simulated" and "simulated_audit" keep every fifth sample, and decide
    nothing.
    """
    return run_study(__name__, full, random_state, n_jobs)
