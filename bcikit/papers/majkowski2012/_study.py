"""Which tables are made, and from whom."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pandas as pd

from ...datasets import cache_dir, read_bci3_v_psd, read_bci3_v_raw
from ...datasets._public._bci3_v import SUFFIXES, label_file
from .._cases import Case, Plan, from_files, imagery_cases, run_cases
from .._recordings import IMAGERY_SUBJECTS, Raw, labelled, origin
from .._rules import Tables
from ._protocol import PAPER, RUN, Session, Spectra, spectra, t_values

SIZES = (1, 2, 5, 10, 20, 50, 100, 200)


def short_t(t: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """Return the parts of ``t_values`` that the paper draws."""
    keys = ["data", "subject", "frequency", "pair"]
    return {
        "t_by_frequency": t.groupby(keys, as_index=False, sort=False)["t"].sum(),
        "t_at_10_hz": t[t["frequency"] == 10].reset_index(drop=True),
    }


def _person(plan: Plan, data: Raw | Spectra) -> Tables:
    true, full = data if isinstance(data, tuple) else spectra(data), plan.size == "full"
    session = Session(true, 5 if full else 3, plan.seed)
    by_run = {"": session.curves(RUN, 200), "_control": session.curves(RUN, 200, false=True)}
    tables = {"audit": labelled(session.audit(by_run[""]), true)}
    for suffix, y in {"": session.y, "_control": session.false}.items():
        curves = labelled(by_run[suffix], true)
        tables[f"honest{suffix}"] = curves[curves["n_features"].isin(SIZES)]
        t = t_values([(true[0], y, true[2], true[3])])
        tables |= {f"{name}{suffix}": table for name, table in short_t(t).items()}
    if plan.size == "population":  # the two tables below have thousands of rows a person
        return tables
    shown = f"S{2 if 2 in plan.subjects else next(iter(plan.subjects), 2)}"
    if full or origin(true)["subject"] == shown or origin(true)["data"].startswith("set V"):
        longer = session if full else Session(true, 2, plan.seed)
        tables["curves"] = labelled(longer.curves(PAPER, 1280 if full else 1000), true)
    return tables | {"t": t_values([true])}


def originals(kind: str) -> dict[int, list[Path]]:
    """Return the files of set V's subjects who have two or more labelled sessions in the cache."""
    found = {}
    for subject in (1, 2, 3):
        paths = sorted((cache_dir() / "bci3_v").rglob(f"t*_subject{subject}_{kind}0?.*"))
        sessions = {
            path.stem[-1]: path
            for path in paths
            if path.suffix in SUFFIXES and (path.stem.startswith("train") or label_file(path))
        }
        if len(sessions) > 1:
            found[subject] = [sessions[number] for number in sorted(sessions)]
    return found


def cases(plan: Plan) -> list[Case]:
    run = partial(_person, plan)
    found = imagery_cases(plan, run)
    for kind, read in (("raw", read_bci3_v_raw), ("psd", read_bci3_v_psd)):
        for subject, files in originals(kind).items():
            labels = [path for path in map(label_file, files) if path]
            found.append(from_files(f"V{subject}{kind}", files + labels, partial(read, files), run))
    return found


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
    return run_cases(cases(Plan.of(full, random_state, subjects)), n_jobs)
