"""What the paper argues, and how each claim is judged."""

from functools import partial

import pandas as pd

from ..._study import (
    EYES,
    OURS,
    Claim,
    Claims,
    Finding,
    Scores,
    Tables,
    figure,
    for_each_source,
    not_run,
    scores,
    untested,
    verdict_table,
)
from ._protocol import BOTH, STEP_2

# Two points of error are about one of a PhysioNet subject's 45 trials.
SMALLEST = 0.02
_figure = partial(figure, "dias2009")
_DRAWS = ("case", "draw")


def _step_1(tables: Tables, table: str, p: int) -> Claim:
    error = scores(
        tables, table, "new_error", "method", name="error", where=f"p == {p}", cases=_DRAWS
    )
    return Claim(
        f"Step 1 lowers the error on new trials, with {p} variables for 80 trials",
        "Figure 1" if table == "synthetic" else OURS,
        error.beats(BOTH, STEP_2, SMALLEST, lower=True),
        core=p == 79,
    )


def _synthetic(tables: Tables) -> Claims:
    def score(value: str, name: str) -> Scores:
        return scores(tables, "synthetic", value, "method", name=name, cases=_DRAWS)

    least = _figure("least_relevant_found")
    limit = _figure("highest_error", case="synthetic")
    every = score("predominant_found", "").derive("the share of draws", lambda share: share == 1)
    passes = "wilks < wilks_critical"
    wilks = scores(tables, "synthetic", "passed", "method", equals=passes, cases=_DRAWS)
    wilks = wilks.derive("the share of draws", lambda share: share == 1)
    sweep = tables["sweep"]["p"].unique() if "sweep" in tables else []
    return [
        Claim(
            f"At least {least:.0%} of the relevant variables are found",
            f"{least} or more, in 4 draws",
            score("relevant_found", "the share found").within(BOTH, least, 1),
            core=True,
            figure=least,
        ),
        *(_step_1(tables, "synthetic", p) for p in (79, 40)),
        *(_step_1(tables, "sweep", p) for p in sweep),
        Claim(
            "In most draws, all predominant variables are found",
            "4 of 4 draws",
            every.within(BOTH, 0.5, 1),
        ),
        Claim(
            f"The error on new trials is at most {limit}",
            f"at most {limit}, by leave-one-out",
            score("new_error", "error").within(BOTH, 0, limit),
        ),
        Claim(
            "In most draws, Wilks' Λ passes its 99% value",
            "4 of 4 draws",
            wilks.within(BOTH, 0.5, 1).by_papers_scoring(),
        ),
    ]


def _honest(tables: Tables, worst: float) -> list[Finding]:
    """Judge the error, step 1, the eyes, chance, the first second and the number of variables."""
    if "honest" not in tables:
        audited = scores(tables, "audit", "error", "estimate")
        return [audited.within("honest", 0, worst), *[not_run("honest")] * 5]
    first = scores(tables, "honest", "error", "method", where="window == 0")
    by_window = scores(tables, "honest", "error", "window", where=f"method == {BOTH!r}")
    by_window = by_window.derive(
        "error", lambda e: {"first": e[0], "later": e[[1, 2, 3]].mean(axis=1)}
    )
    size = scores(
        tables, "honest", "n_selected", "method", name="their number", where="window == 0"
    )
    return [
        first.within(BOTH, 0, worst),
        first.beats(BOTH, STEP_2, SMALLEST, lower=True),
        first.beats(BOTH, EYES, SMALLEST, lower=True)
        if first.has(EYES)
        else untested("this needs electrodes beside the eyes, in everyone"),
        first.beats_chance(BOTH, SMALLEST, lower=True),
        by_window.beats("first", "later", SMALLEST, lower=True),
        size.within(BOTH, 0, _figure("n_selected", case="JI")),
    ]


def _eeg(tables: Tables) -> Claims:
    worst = _figure("highest_error", case="left against right")
    error, step_1, eyes, works, early, few = _honest(tables, worst)
    optimistic = scores(tables, "windows", "error", "window", where=f"method == {BOTH!r}")
    optimistic = optimistic.derive("error", lambda e: {"best": e.min(axis=1, skipna=False)})
    told = f"Left and right are told apart with an error of {worst:.2f} or less"
    span = f"{_figure('lowest_error', case='left against right')} to {worst}"
    return [
        Claim("Step 1 lowers the error on EEG", "Figure 3", step_1, True),
        Claim(told, span, error, True, worst),
        Claim(
            f"{told}, scored the paper's way",
            span,
            optimistic.within("best", 0, worst).by_papers_scoring(),
            True,
            worst,
        ),
        Claim("The method beats a decoder that sees only the eyes", OURS, eyes),
        Claim("The method beats chance on a new run", OURS, works),
        Claim("The first second beats the later ones", "7 of 8 cases", early),
        Claim("At most 7 of the 72 variables are needed", "4 and 7", few),
    ]


def claims(tables: Tables) -> Claims:
    tongue = Claim(
        "Tongue and feet can be told apart",
        f"error at most {_figure('highest_error', case='tongue against feet')}",
        untested("our recordings have no tongue task"),
        data="none",
    )
    return [
        *(for_each_source(_synthetic, tables, "synthetic") if "synthetic" in tables else []),
        *for_each_source(_eeg, tables, "windows"),
        tongue,
    ]


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the paper's claims from ``reproduce``'s or ``population``'s tables.

    On EEG, errors are those of the first second, on runs held out. The paper's way is
    leave-one-out after selecting on all trials, in each person's best second. On synthetic data,
    the cases are independent draws of the whole data set.
    """
    return verdict_table(claims(tables))
