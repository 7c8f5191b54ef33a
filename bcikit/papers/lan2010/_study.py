"""Which tables are made, and from whom."""

from functools import partial
from itertools import product

import pandas as pd

from .._cases import Case, Plan, run_cases, simulation, speller_cases
from .._recordings import Raw, labelled, own_rng
from .._rules import Tables
from ._protocol import (
    DECIM,
    METHODS,
    Session,
    both_rankings,
    simulated_session,
    variance_of,
)


def _person(seed: int, raw: Raw) -> Tables:
    session, tables = Session(raw, decim=1), {}
    for suffix, order in {"": None, "_control": session.shuffled(own_rng(seed, raw))}.items():
        tables[f"curves{suffix}"] = pd.concat(session.papers_way(name, order) for name in METHODS)
        tables[f"honest{suffix}"] = pd.concat(
            session.honestly(name, half, order) for name, half in product(METHODS, (0, 1))
        )
    tables |= {"audit": both_rankings(session), "variance": variance_of(session.X)}
    return {name: labelled(table, raw) for name, table in tables.items()}


def _simulated(day: int, person: int) -> Tables:
    session = Session(raw := simulated_session(person, day), DECIM)
    return {
        "simulated": labelled(pd.concat(map(session.papers_way, METHODS[:6])), raw),
        "simulated_audit": labelled(both_rankings(session), raw),
    }


def cases(plan: Plan) -> list[Case]:
    found = speller_cases(plan, partial(_person, plan.seed))
    n_people, n_days = {"quick": (1, 1), "full": (3, 2), "population": (0, 0)}[plan.size]
    return found + [
        simulation(f"P{person}day{day}", plan.seed + person, partial(_simulated, day))
        for person, day in product(range(n_people), range(n_days))
    ]


def reproduce(
    *, full: bool = False, random_state: int = 0, n_jobs: int | None = None
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts. ``full`` simulates 3 people × 2 sessions, not one.

    "curves", "audit" and "variance" come from ``compare``, ``audit_subjects`` and
    ``variance_shares``, with all 129 samples. In "honest", each half in turn is ``trained_on``, and
    the channels and their number are ``chosen`` inside it. A name that ends in "_control" has the
    same on false labels. "simulated" and "simulated_audit" keep every fifth sample, and decide
    nothing.
    """
    return run_cases(cases(Plan.of(full, random_state)), n_jobs)
