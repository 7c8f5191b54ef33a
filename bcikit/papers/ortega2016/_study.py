"""Which tables are made, and from whom."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from ...datasets import cache_dir, read_essex
from ...datasets._public._essex import essex_files
from ...evaluation._permute import permute_labels
from .._cases import Case, Plan, from_files, imagery_cases, run_cases, simulation
from .._recordings import IMAGERY_SUBJECTS, Raw, own_rng
from .._rules import Tables
from ._protocol import (
    Features,
    experiment,
    features,
    features_and_runs,
    kappa_tables,
    simulated_subject,
)

# Repeats average out a search's luck. Many people do that too, so they get one each.
_REPEATS = {"population": 1, "quick": 2, "full": 15}
_LARGER = {"OPT1": (100, 60), "OPT3": (200, 90)}  # the budgets of Table 6


def _searches(subject: Features, n_repeats: int, larger: Sequence[str], seed: int) -> Tables:
    run = partial(experiment, [subject], n_repeats=n_repeats, random_state=seed)
    more = [
        run([name], pop_size=_LARGER[name][0], n_generations=_LARGER[name][1]) for name in larger
    ]
    return {"experiment": run(), "larger": pd.concat(more)}


def _person(plan: Plan, data: Raw | Features) -> Tables:
    true, runs = (data, data[2]) if isinstance(data, tuple) else features_and_runs(data)
    labels = permute_labels(true[1], own_rng(plan.seed, true), runs)
    larger = list(_LARGER) if plan.size == "full" else ["OPT1"]
    tables = dict(_searches(true, _REPEATS[plan.size], larger, plan.seed))
    control = _searches((true[0], labels, true[2]), 1, larger, plan.seed)
    tables |= {f"{name}_control": table for name, table in control.items()}
    if not isinstance(data, tuple):
        unfiltered = features_and_runs(data, band_pass=False)[0]
        for suffix, y in {"": true[1], "_control": labels}.items():
            subject = (unfiltered[0], y, unfiltered[2])
            tables[f"unfiltered{suffix}"] = experiment([subject], ["OPT0"], n_repeats=1)
    return tables


def _simulated(full: bool, seed: int) -> Tables:
    subject = features(simulated_subject(seed)[0])
    tables = _searches(subject, 15 if full else 5, list(_LARGER) if full else ["OPT1"], seed)
    return {f"simulated_{name}": table for name, table in tables.items()}


def originals() -> list[int]:
    folder = cache_dir() / "essex"
    return [s for s in range(101, 111) if all(file.is_file() for file in essex_files(folder, s))]


def cases(plan: Plan) -> list[Case]:
    run, folder = partial(_person, plan), cache_dir() / "essex"
    simulated = simulation("simulated", plan.seed, partial(_simulated, plan.size == "full"))
    found = [simulated] * (plan.size != "population") + imagery_cases(plan, run)
    return found + [
        from_files(f"essex{s}", essex_files(folder, s), partial(read_essex, folder, s), run)
        for s in originals()
    ]


def summaries(tables: Tables) -> dict[str, pd.DataFrame]:
    """Tables 2 to 5 compare repeats, so a single one has none."""
    return {
        f"{prefix}tables": kappa_tables(results)
        for prefix in ("", "simulated_")
        if (results := tables.get(f"{prefix}experiment")) is not None and results["repeat"].any()
    }


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts, with the Essex features too if cached in ``essex/``.

    "experiment" and "tables" come from ``experiment`` and ``kappa_tables``, at the paper's 50 × 50.
    "larger" has the budgets of its Table 6, and "unfiltered" has OPT0 without the 8–30 Hz filter.
    Names that start with "simulated" are of one simulated person. A name that ends in "_control"
    has one repeat of the same on false labels.

    ``full`` has the paper's 15 repeats. Otherwise the simulated person gets 5, the real ones 2, and
    only OPT1 is tried with a larger budget.
    """
    tables = run_cases(cases(Plan.of(full, random_state, subjects)), n_jobs)
    return tables | summaries(tables)
