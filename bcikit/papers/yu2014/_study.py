"""Which tables are made, and from whom."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import pandas as pd

from ...datasets import cache_dir, read_bci3_iva
from ...evaluation._permute import permute_labels
from .._cases import Case, Plan, from_files, imagery_cases, run_cases, simulation
from .._recordings import IMAGERY_SUBJECTS, Raw, labelled, own_rng
from .._rules import Tables
from ._protocol import (
    NONE,
    PAIRS,
    SHARES,
    Session,
    accuracy_tables,
    causes,
    experiment,
    simulated_subject,
)
from ._splits import by_run, by_share, runs_or_blocks

_DRIFT_SHARES = (0.3, 0.5, 0.7)


def _person(seed: int, raw: Raw) -> Tables:
    session, tables = Session(raw), {}
    false = permute_labels(session.y, own_rng(seed, raw), session.runs)
    seeds = own_rng(seed, raw, "scattered trials").integers(2**31, size=2).tolist()
    for suffix, y in {"": session.y, "_control": false}.items():
        tables[f"experiment{suffix}"] = session.grid(y, by_share(y, SHARES))
        tables[f"by_run{suffix}"] = session.grid(y, by_run(runs_or_blocks(session.runs)))
        tables[f"drift{suffix}"] = pd.concat(
            session.grid(
                y, by_share(y, _DRIFT_SHARES, draws), ("CAR", "CSP", PAIRS), [NONE]
            ).assign(trained_on=name)
            for name, draws in (("earliest", [None]), ("scattered", seeds))
        )
    tables["audit"] = session.audit()
    return {name: labelled(table, raw) for name, table in tables.items()}


def _simulated(n_trials: int, person: int) -> Tables:
    return {"simulated": experiment([simulated_subject(person, n_trials)])}


def _causes(person: int) -> Tables:
    return {"causes": causes(1, random_state=person)}


def originals() -> list[Path]:
    """Return each subject's file, wherever it was unpacked; of two, the smaller, at 100 Hz."""
    found = (cache_dir() / "bci3_iva").rglob("data_set_IVa_??.mat")
    by_name = {path.name: path for path in sorted(found, key=lambda path: -path.stat().st_size)}
    return [by_name[name] for name in sorted(by_name)]


def cases(plan: Plan) -> list[Case]:
    run, found = partial(_person, plan.seed), []
    n_simulated, n_causes = {"quick": (2, 3), "full": (5, 10), "population": (0, 0)}[plan.size]
    simulated = partial(_simulated, 280 if plan.size == "full" else 100)
    found += [simulation(f"P{i}", plan.seed + i, simulated) for i in range(n_simulated)]
    found += [simulation(f"drift{i}", plan.seed + i, _causes) for i in range(n_causes)]
    found += imagery_cases(plan, run)
    for path in originals():
        labels = sorted((cache_dir() / "bci3_iva").rglob(f"true_labels_{path.stem[-2:]}.mat"))
        load = partial(read_bci3_iva, path, *labels[:1])
        found.append(from_files(path.stem, [path, *labels], load, run))
    return found


def summaries(tables: Tables) -> dict[str, pd.DataFrame]:
    return {"tables": accuracy_tables(tables["experiment"])}


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts, with set IVa too if it is cached in ``bci3_iva/``.

    "experiment", "tables", "causes" and "audit" come from the functions of those names, and
    "simulated" is the experiment on simulated people. "by_run" is the experiment with whole runs
    held out. "drift" sets training on the earliest trials beside training on scattered ones. A name
    that ends in "_control" has the same on false labels.

    ``full`` simulates five people with 280 trials each, in place of two with 100.
    """
    tables = run_cases(cases(Plan.of(full, random_state, subjects)), n_jobs)
    return tables | summaries(tables)
