"""Which tables are made, and from whom."""

from collections.abc import Sequence
from functools import partial

import pandas as pd

from ..._validation import Array
from ...evaluation._permute import permute_labels
from .._cases import Case, Plan, imagery_cases, run_cases, speller_cases
from .._recordings import HANDS, IMAGERY_SUBJECTS, Raw, labelled, own_rng
from .._rules import Tables
from ..dias2009._protocol import BOTH, CHANNELS, runs_held_out, slow_windows
from ._budget import score_budgets
from ._compare import score_methods
from ._inputs import Inputs, without_eyes
from ._methods import ALL

REMOVALS = ("as recorded", "F7 − F8 regressed out", "frontal row left out", "both")


def slow_potentials(raw: Raw, regressed: Raw, labels: dict[str, Array]) -> dict[str, pd.DataFrame]:
    """Score Dias's method on its own variables, with the eyes removed in each way."""
    rows: dict[str, list[tuple[str, float, str]]] = {name: [] for name in labels}
    inputs = [(signal, cap) for cap in (CHANNELS, CHANNELS[3:]) for signal in (raw, regressed)]
    for removal, (signal, cap) in zip(REMOVALS, inputs):
        windows, _, runs = slow_windows(signal, HANDS, cap, [0])
        for name, y in labels.items():
            (row,) = runs_held_out(windows, None, y, runs).query(f"method == {BOTH!r}").itertuples()
            rows[name].append((removal, 1 - row.error, row.selected))
    return {
        name: pd.DataFrame(r, columns=["eyes", "score", "selected"]) for name, r in rows.items()
    }


def _person(seed: int, raw: Raw) -> Tables:
    inputs, tables = Inputs(raw), {}
    labels = {"": inputs.y, "_control": permute_labels(inputs.y, own_rng(seed, raw), inputs.runs)}
    for suffix, y in labels.items():
        tables[f"scores{suffix}"] = score_methods(inputs, y, seed)
        tables[f"electrodes{suffix}"] = score_budgets(inputs, y, seed)
    if inputs.task == "imagery":
        regressed = without_eyes(raw, drop_frontal=False)
        inputs = Inputs(without_eyes(regressed, regress=False))
        tables["without_eyes"] = score_methods(inputs, inputs.y, seed)
        # False labels are at chance with the eyes or without, so only the baseline is run again.
        tables["without_eyes_control"] = score_methods(inputs, labels["_control"], seed, [ALL])
        for suffix, table in slow_potentials(raw, regressed, labels).items():
            tables[f"slow_potentials{suffix}"] = table
    return {name: labelled(table, raw) for name, table in tables.items()}


def cases(plan: Plan) -> list[Case]:
    run = partial(_person, plan.seed)
    return imagery_cases(plan, run) + speller_cases(plan, run)


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> dict[str, pd.DataFrame]:
    """Return the tables behind the verdicts, for these PhysioNet subjects and the speller's five.

    "scores" and "electrodes" come from ``compare`` and ``electrodes``. "without_eyes" is "scores"
    after ``without_eyes``. "slow_potentials" has the balanced accuracy of Dias's method on its own
    variables, with the ``eyes`` removed in each way. A name that ends in "_control" has the same on
    false labels; for "without_eyes", only with all features. ``full`` changes nothing here.
    """
    return run_cases(cases(Plan.of(full, random_state, subjects)), n_jobs)
