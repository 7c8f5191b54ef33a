"""What the study needs of a data set, and which tables it makes of one person."""

from collections.abc import Sequence

import pandas as pd

from ..._recorded import Signal
from ..._study import _needs as need
from ..._study._cases import Plan, run_study
from ..._study._control import with_control
from ..._study._datasets import IMAGERY, SPECTRA
from ..._study._people import origin
from ..._study._rules import Tables
from ..._validation import Array
from ...datasets._layouts import LAYOUTS
from ...datasets._public._course import IMAGERY_SUBJECTS
from ...preprocessing._held_out import sessions_of
from ._protocol import PAPER, RUN, Session, Spectra, spectra, t_values

NEEDS = {IMAGERY: (need.cap_like(LAYOUTS[32]), need.lasting(1.5), need.rate(64)), SPECTRA: ()}
SIZES = (1, 2, 5, 10, 20, 50, 100, 200)


def short_t(t: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Return the parts of ``t_values`` that the paper draws."""
    keys = ["data", "subject", "frequency", "pair"]
    return {
        "t_by_frequency": t.groupby(keys, as_index=False, sort=False)["t"].sum(),
        "t_at_10_hz": t[t["frequency"] == 10].reset_index(drop=True),
    }


def run(plan: Plan, data: Signal | Spectra) -> Tables:
    true, sessions = (data, None) if isinstance(data, tuple) else (spectra(data), sessions_of(data))
    full = plan.size == "full"
    session = Session(true, 5 if full else 3, plan.seed, sessions)
    by_run = session.curves(RUN, 200)

    def score(y: Array) -> Tables:
        curves = by_run if y is session.y else session.curves(RUN, 200, false=True)
        t = t_values([(true[0], y, true[2], true[3])])
        return {"honest": curves[curves["n_features"].isin(SIZES)], **short_t(t)}

    tables = {"audit": session.audit(by_run), **with_control(score, session.y, session.false)}
    if plan.size == "population":  # the two tables below have thousands of rows a person
        return tables
    shown = [f"S{subject}" for subject in ([2] if 2 in plan.subjects else plan.subjects[:1])]
    if full or shown in ([], [origin(true)["subject"]]):
        longer = session if full else Session(true, 2, plan.seed, sessions)
        tables["curves"] = longer.curves(PAPER, 1280 if full else 1000)
    return tables | {"t": t_values([true])}


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts, with set V too if it is in ``bci3_v/`` in the cache.

    "audit", "curves" and "t" come from ``audit_subjects``, ``error_curves`` and ``t_values``.
    "honest" has curves with runs held out, at a few sizes. "t_by_frequency" and "t_at_10_hz" are
    parts of "t". A name that ends in "_control" has the same on false labels.

    ``full`` follows every subject's "curves" to 1,280 features, with 5 random rankings. Otherwise
    it is PhysioNet's subject 2 alone, to 1,000 features.
    """
    return run_study(__name__, Plan.of(full, random_state, subjects), n_jobs)
