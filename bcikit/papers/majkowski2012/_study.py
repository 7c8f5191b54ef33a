"""What the study needs of a data set, and which tables it makes of one person."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..._recorded import Signal
from ..._study import (
    FRONTAL,
    IMAGERY,
    SPECTRA,
    Plan,
    Results,
    Tables,
    need,
    origin,
    run_study,
    with_control,
)
from ..._validation import Array
from ...datasets._layouts import LAYOUTS
from ...datasets._public._course import IMAGERY_SUBJECTS
from ...preprocessing._held_out import sessions_of
from ._protocol import PAPER, RUN, Session, Spectra, spectra, t_values

NEEDS = {IMAGERY: (need.cap_like(LAYOUTS[32]), need.lasting(1.5), need.rate(64)), SPECTRA: ()}
SIZES = (1, 2, 5, 10, 20, 50, 100, 200)


def short_t(t: pd.DataFrame) -> Results:
    """Return the parts of ``t_values`` that the paper draws."""
    keys = ["data", "subject", "frequency", "pair"]
    return {
        "t_by_frequency": t.groupby(keys, as_index=False, sort=False)["t"].sum(),
        "t_at_10_hz": t[t["frequency"] == 10].reset_index(drop=True),
    }


def _away_from_the_eyes(subject: Spectra) -> Spectra:
    """Leave out the frontal electrodes, and the slow waves, which a glance spreads everywhere."""
    X, y, trials, runs = subject
    parts = (name.rsplit(" ", 2) for name in X)
    keep = [not re.match(FRONTAL, channel) and int(hz) >= 7 for channel, hz, _ in parts]
    return X.loc[:, keep], y, trials, runs


def run(plan: Plan, data: Signal | Spectra) -> Tables:
    # Ready-made spectra come with one group for each session.
    true = data if isinstance(data, tuple) else spectra(data)
    X, _, trials, runs = true
    sessions = np.arange(runs.max() + 1) if isinstance(data, tuple) else sessions_of(data)
    full = plan.size == "full"
    session = Session(true, 5 if full else 3, plan.seed, sessions)
    by_run = session.curves(RUN, 200)
    behind = None
    if not isinstance(data, tuple) and not need.unmet([need.BESIDE_THE_EYES], data):
        fewer = _away_from_the_eyes(true)
        behind = Session(fewer, 3, plan.seed, sessions) if fewer[0].shape[1] >= 100 else None

    def score(y: Array) -> Tables:
        false = y is not session.y
        curves = session.curves(RUN, 200, false=True) if false else by_run
        honest = curves[curves["n_features"].isin(SIZES)].assign(held_out=session.held_out)
        tables = {"honest": honest, **short_t(t_values([(X, y, trials, runs)]))}
        if behind:
            tables["without_eyes"] = behind.curves(RUN, 50, false=false).query("n_features == 50")
        return tables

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
) -> Results:
    """Return the tables behind the verdicts, with set V too if it is in ``bci3_v/`` in the cache.

    "audit", "curves" and "t" come from ``audit_subjects``, ``error_curves`` and ``t_values``.
    "honest" has curves at a few sizes, with whole runs or sessions ``held_out``. "without_eyes" has
    the same at 50 features, with none that is frontal or under 7 Hz. "t_by_frequency" and
    "t_at_10_hz" are parts of "t". A name that ends in "_control" has the same on false labels.

    ``full`` follows every subject's "curves" to 1,280 features, with 5 random rankings. Otherwise
    it is PhysioNet's subject 2 alone, to 1,000 features.
    """
    return run_study(__name__, full, random_state, n_jobs, subjects)
