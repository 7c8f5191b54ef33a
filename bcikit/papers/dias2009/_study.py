"""What the study needs of a data set, and which tables it makes of one person."""

from collections.abc import Sequence
from functools import partial

from ..._study import (
    EYES,
    IMAGERY,
    Case,
    Plan,
    Raw,
    Results,
    Tables,
    false_labels,
    glance,
    need,
    run_study,
    simulation,
    tasks_in,
    with_control,
)
from ..._validation import Array
from ...datasets._public._course import IMAGERY_SUBJECTS
from ...preprocessing._held_out import held_out, sessions_of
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
NEEDS = {
    IMAGERY: (
        need.TWO_TASKS,
        need.CONTINUOUS,
        need.SLOW_WAVES,
        need.channels(CHANNELS),
        need.lasting(4),
    )
}


def run(plan: Plan, raw: Raw) -> Tables:
    labels = tasks_in(raw, rest=False)
    no_eyes = need.unmet(need.SEES_THE_EYES, raw)
    windows, true, runs = slow_windows(raw, labels, CHANNELS, range(4))
    eyes = None if no_eyes else glance(raw, labels, 0, 4)
    groups = held_out(sessions_of(raw), true, runs)[1]

    def score(y: Array) -> Tables:
        return {
            "windows": papers_way(windows, y),
            "honest": runs_held_out(windows, eyes, y, groups),
        }

    tables = with_control(score, true, false_labels(plan.seed, raw, true, runs))
    return tables | {"audit": audit_subjects([raw], labels=labels)} | need.skipped({EYES: no_eyes})


def _synthetic(table: str, case: tuple[int, int], n_draws: int, seed: int) -> Tables:
    return dict(zip((table, f"{table}_control"), draws([case], n_draws, seed, True, None)))


def simulations(plan: Plan) -> list[Case]:
    return [
        simulation(f"p{p}q{q}", plan.seed, partial(_synthetic, table, (p, q), N_DRAWS[plan.size]))
        for table, sizes in (("synthetic", CASES), ("sweep", _SWEEP))
        for p, q in sizes
    ]


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> Results:
    """Return the tables behind the verdicts. ``full`` makes 1,000 draws a case, not 100.

    "synthetic", "windows" and "audit" come from ``synthetic_cases``, ``time_windows`` and
    ``audit_subjects``. "sweep" has synthetic cases with 60, 70 and 100 variables. "honest" is
    "windows" with whole runs held out, and with a row for a decoder that sees only the eyes. A name
    that ends in "_control" has the same on false labels.
    """
    return run_study(__name__, full, random_state, n_jobs, subjects)
