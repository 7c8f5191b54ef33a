"""Which tables are made, and from whom."""

from collections.abc import Callable, Sequence
from functools import partial

import pandas as pd

from ...datasets import cache_dir, read_essex
from ...datasets._public._essex import essex_files
from ...evaluation._permute import permute_labels
from .._cases import Case, Plan, from_files, imagery_cases, run_cases
from .._recordings import IMAGERY_SUBJECTS, Raw, own_rng
from .._rules import Tables
from ._features import Features, features, features_and_runs
from ._protocol import BUDGET, METHODS, experiment, kappa_tables, nth_repeat, simulated_subject

# Repeats average out a search's luck. Many people do that too, so they get one each.
_REPEATS = {"population": (0, 1), "quick": (5, 2), "full": (15, 15)}  # simulated, real
_LARGER = {"OPT1": (100, 60), "OPT3": (200, 90)}  # the budgets of Table 6


def _searches(plan: Plan, repeat: int, subject: Features) -> Tables:
    run = partial(nth_repeat, subject, seed=plan.seed, repeat=repeat)
    more = [run([name], _LARGER[name]) for name in _LARGER if plan.size == "full" or name == "OPT1"]
    return {"experiment": run(METHODS, BUDGET), "larger": pd.concat(more)}


def _person(plan: Plan, data: Raw | Features) -> Tables:
    """The first repeat, and all that is done only once."""
    true, runs = (data, data[2]) if isinstance(data, tuple) else features_and_runs(data)
    labels = permute_labels(true[1], own_rng(plan.seed, true), runs)
    tables, control = dict(_searches(plan, 0, true)), _searches(plan, 0, (true[0], labels, true[2]))
    tables |= {f"{name}_control": table for name, table in control.items()}
    if not isinstance(data, tuple):
        unfiltered = features_and_runs(data, band_pass=False)[0]
        for suffix, y in {"": true[1], "_control": labels}.items():
            subject = (unfiltered[0], y, unfiltered[2])
            tables[f"unfiltered{suffix}"] = experiment([subject], ["OPT0"], n_repeats=1)
    return tables


def _simulated(plan: Plan, repeat: int, subject: Features) -> Tables:
    return {f"simulated_{name}": table for name, table in _searches(plan, repeat, subject).items()}


def _features(load: Callable[[], Raw | Features]) -> Features:
    return data if isinstance(data := load(), tuple) else features(data)


def originals() -> list[int]:
    folder = cache_dir() / "essex"
    return [s for s in range(101, 111) if all(file.is_file() for file in essex_files(folder, s))]


def cases(plan: Plan) -> list[Case]:
    run, folder = partial(_person, plan), cache_dir() / "essex"
    people = imagery_cases(plan, run) + [
        from_files(f"essex{s}", essex_files(folder, s), partial(read_essex, folder, s), run)
        for s in originals()
    ]
    # A repeat is a case of its own, so that no core is left alone with a person's fifteen.
    simulate = partial(_features, lambda: simulated_subject(plan.seed)[0])
    n_simulated, n_real = _REPEATS[plan.size]
    found = [Case("simulated", simulate, partial(_simulated, plan, r)) for r in range(n_simulated)]
    for person in people:
        name, load = f"{person.name}-features", partial(_features, person.load)
        found.append(person)
        found += [Case(name, load, partial(_searches, plan, r)) for r in range(1, n_real)]
    return found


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
