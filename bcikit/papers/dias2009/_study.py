"""Which tables are made, and from whom."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from ...evaluation._permute import permute_labels
from .._cases import Case, Plan, imagery_cases, run_cases, simulation
from .._eyes import glance
from .._recordings import HANDS, IMAGERY_SUBJECTS, Raw, labelled, own_rng
from .._rules import Tables
from ._protocol import (
    CASES,
    CHANNELS,
    audit_subjects,
    draws,
    papers_way,
    runs_held_out,
    slow_windows,
)

_SWEEP = ((60, 6), (70, 6), (100, 6))  # on either side of the paper's p = 79
N_DRAWS = {"quick": 100, "population": 100, "full": 1000}


def _person(seed: int, raw: Raw) -> Tables:
    windows, true, runs = slow_windows(raw, HANDS, CHANNELS, range(4))
    eyes, tables = glance(raw, HANDS, 0, 4), {}
    for suffix, y in {"": true, "_control": permute_labels(true, own_rng(seed, raw), runs)}.items():
        tables[f"windows{suffix}"] = labelled(papers_way(windows, y), raw)
        tables[f"honest{suffix}"] = labelled(runs_held_out(windows, eyes, y, runs), raw)
    return tables | {"audit": audit_subjects([raw])}


def _synthetic(table: str, case: tuple[int, int], n_draws: int, seed: int) -> Tables:
    return dict(zip((table, f"{table}_control"), draws([case], n_draws, seed, True, None)))


def cases(plan: Plan) -> list[Case]:
    simulations = [
        simulation(f"p{p}q{q}", plan.seed, partial(_synthetic, table, (p, q), N_DRAWS[plan.size]))
        for table, sizes in (("synthetic", CASES), ("sweep", _SWEEP))
        for p, q in sizes
    ]
    return simulations + imagery_cases(plan, partial(_person, plan.seed))


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts. ``full`` makes 1,000 draws a case, not 100.

    "synthetic", "windows" and "audit" come from ``synthetic_cases``, ``time_windows`` and
    ``audit_subjects``. "sweep" has synthetic cases with 60, 70 and 100 variables. "honest" is
    "windows" with whole runs held out, and with a row for a decoder that sees only the eyes. A name
    that ends in "_control" has the same on false labels.
    """
    return run_cases(cases(Plan.of(full, random_state, subjects)), n_jobs)
