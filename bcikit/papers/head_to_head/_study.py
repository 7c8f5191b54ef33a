"""What the study needs of a data set, and which tables it makes of one person."""

from collections.abc import Callable, Sequence

import pandas as pd

from ..._recorded import Signal
from ..._study import (
    IMAGERY,
    P300,
    Plan,
    Raw,
    Results,
    Tables,
    false_labels,
    need,
    run_study,
    tasks_in,
    with_control,
)
from ..._validation import Array
from ...datasets._public._course import IMAGERY_SUBJECTS
from ...preprocessing._held_out import held_out, sessions_of
from ..dias2009._protocol import BOTH, CHANNELS, runs_held_out, slow_windows
from ..dias2009._study import NEEDS as DIAS_NEEDS
from ._budget import USUAL, score_budgets
from ._checks import score_csp, score_folds
from ._compare import score_methods
from ._inputs import Inputs, behind_the_front, covers_a_p300, without_eyes
from ._methods import ALL, left_out

REMOVALS = ("as recorded", "F7 − F8 regressed out", "frontal row left out", "both")
NEEDS = {
    IMAGERY: (need.TWO_TASKS, need.lasting(1.5), need.rate(64)),
    P300: (need.TWO_TASKS, need.Need("epochs from 0 to 0.5 s", covers_a_p300)),
}
_WITHOUT_EYES = (
    *need.SEES_THE_EYES,
    need.CONTINUOUS,
    need.Need("four electrodes that are not frontal", lambda raw: len(behind_the_front(raw)) > 3),
)


def slow_potentials(raw: Raw, regressed: Raw) -> Callable[[Array], Tables]:
    """Return what scores Dias's method on its own variables, with the eyes removed in each way."""
    labels = tasks_in(raw, rest=False)
    inputs = [(signal, cap) for cap in (CHANNELS, CHANNELS[3:]) for signal in (raw, regressed)]
    variables = [slow_windows(signal, labels, cap, [0]) for signal, cap in inputs]
    groups = held_out(sessions_of(raw), *variables[0][1:])[1]

    def score(y: Array) -> Tables:
        rows = [
            (removal, 1 - row.error, row.selected)
            for removal, (windows, *_) in zip(REMOVALS, variables)
            for row in runs_held_out(windows, None, y, groups).itertuples()
            if row.method == BOTH
        ]
        return {"slow_potentials": pd.DataFrame(rows, columns=["eyes", "score", "selected"])}

    return score


def _without_the_front(seed: int, regressed: Raw, false: Array) -> Results:
    inputs = Inputs(without_eyes(regressed, regress=False))
    return {
        "without_eyes": score_methods(inputs, inputs.y, seed),
        # False labels are at chance with the eyes or without, so only the baseline is run again.
        "without_eyes_control": score_methods(inputs, false, seed, [ALL]),
    }


def _eyes_removed(seed: int, raw: Raw, false: Array) -> Tables:
    regressed = without_eyes(raw, drop_frontal=False)
    tables = _without_the_front(seed, regressed, false)
    if need.unmet(DIAS_NEEDS[IMAGERY], raw):
        return tables
    # Its trials are longer.
    _, true, runs = slow_windows(raw, tasks_in(raw, rest=False), CHANNELS, [])
    return tables | with_control(
        slow_potentials(raw, regressed), true, false_labels(seed, raw, true, runs)
    )


def _as_recorded(inputs: Inputs, seed: int) -> tuple[Results, Array, dict[str, str]]:
    """Return the tables, the false labels, and the reasons for whatever was left out."""
    false = false_labels(seed, inputs.raw, inputs.y, inputs.runs)
    reasons = left_out(inputs)

    def score(y: Array) -> Tables:
        tables = {
            "scores": score_methods(inputs, y, seed),
            "electrodes": score_budgets(inputs, y, seed),
        }
        if inputs.task == IMAGERY:
            tables |= {"folds": score_folds(inputs, y, seed), "csp": score_csp(inputs, y)}
        return tables

    tables = with_control(score, inputs.y, false)
    if USUAL not in set(tables["electrodes"].query("selected != ''")["method"]):
        reasons[USUAL] = "It needs a larger cap with standard names."
    if inputs.scoring == "balanced_accuracy":
        reasons["plain accuracy"] = (
            "The classes are unequal, so every score is a balanced accuracy."
        )
    return tables, false, reasons


def run(plan: Plan, person: Signal) -> Tables:
    # Each part makes its own Inputs, so that only one set of copies of the signal is in memory.
    tables, false, reasons = _as_recorded(Inputs(person), plan.seed)
    if "target" not in tasks_in(person):
        no_eyes = need.unmet(_WITHOUT_EYES, person)
        reasons["removing the eyes"] = no_eyes
        reasons["Dias's slow potentials"] = no_eyes or need.unmet(DIAS_NEEDS[IMAGERY], person)
        if not no_eyes:
            tables |= _eyes_removed(plan.seed, person, false)
    return tables | need.skipped(reasons)


def reproduce(
    *,
    full: bool = False,
    subjects: Sequence[int] = IMAGERY_SUBJECTS,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> Results:
    """Return the tables behind the verdicts, for these PhysioNet subjects and the speller's five.

    "scores" and "electrodes" come from ``compare`` and ``electrodes``. "without_eyes" is "scores"
    after ``without_eyes``. "slow_potentials" has the balanced accuracy of Dias's method on its own
    variables, with the ``eyes`` removed in each way. "folds" sets the ``auc`` on whole runs beside
    that on shuffled ``folds``, and "csp" has other ways to run CSP. A name that ends in "_control"
    has the same on false labels; for "without_eyes", only with all features. ``full`` changes
    nothing here.
    """
    return run_study(__name__, full, random_state, n_jobs, subjects)
