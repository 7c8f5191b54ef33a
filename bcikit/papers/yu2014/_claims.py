"""What the paper argues, and how each claim is judged."""

from dataclasses import replace
from functools import partial

import pandas as pd

from ..._study._reported import figure
from ..._study._rules import FAILS, HOLDS, Tables, not_run, scores, untested
from ..._study._verdicts import Claim, for_each_source, verdict_table
from ._protocol import FILTERS, LOO, NONE, RULE

# Two points of accuracy are about one of a PhysioNet subject's 45 trials. The paper reports 4 to 6.
SMALLEST = 0.02
# The paper gives no margin. Three points is generous to it: it calls the 2.1 that its 90% rule
# gives up a loss.
MARGIN = 0.03
_TOO_SLOW = untested("leave-one-out PCA was skipped, for the number of trials")
_figure = partial(figure, "yu2014")


def _compare(tables: Tables, table: str, value: str) -> list[Claim]:
    """Average over the training sizes and the other factor, as the paper does."""
    average = partial(scores, tables, table, where=f"filter in {FILTERS}")
    by_filter, by_reduction = average(value, "filter"), average(value, "reduction")
    gap, filter_gap = (
        average("gap", factor, name="train-test gap") for factor in ("reduction", "filter")
    )
    overall = {name: _figure("overall_accuracy", method=name) for name in FILTERS}
    printed = {
        reduction: sum(_figure("accuracy", source=source, case="mean", method=f) for f in FILTERS)
        / 4
        for reduction, source in ((NONE, "Table 1"), (RULE, "Table 2"), (LOO, "Table 3"))
    }
    saved = partial(_figure, "gap_saved_by_leave_one_out")

    def gain(figures: dict[str, float], a: str, b: str) -> tuple[str, float]:
        return f"{figures[a]:.3f} against {figures[b]:.3f}", figures[a] - figures[b]

    rows = [
        *(
            (f"{a} beats {b}", *gain(overall, a, b), by_filter.beats(a, b, SMALLEST), a == "CAR")
            for a, b in [
                ("CAR", "no filter"),
                ("CAR", "Laplacian"),
                ("CAR", "CSP"),
                ("Laplacian", "CSP"),
            ]
        ),
        (
            "Leave-one-out PCA keeps the accuracy of no PCA",
            *gain(printed, LOO, NONE),
            by_reduction.as_good(LOO, NONE, MARGIN) if gap.has(LOO) else _TOO_SLOW,
            True,
        ),
        *(
            (
                f"Leave-one-out PCA has a smaller train-test gap than {name}",
                f"by {saved(method=other):.3f}",
                saved(method=other),
                gap.beats(LOO, other, SMALLEST, lower=True) if gap.has(LOO) else _TOO_SLOW,
                other == NONE,
            )
            for other, name in ((NONE, NONE), (RULE, f"the {RULE}"))
        ),
        (
            "No PCA beats the 90% rule",
            *gain(printed, NONE, RULE),
            by_reduction.beats(NONE, RULE, SMALLEST),
            False,
        ),
    ]
    return [
        Claim(text, paper, found, core, number) for text, paper, number, found, core in rows
    ] + [
        Claim(
            f"CAR has a smaller train-test gap than {other}",
            "Figure 7",
            filter_gap.beats("CAR", other, SMALLEST, lower=True),
        )
        for other in FILTERS
        if other != "CAR"
    ]


def _on_both_splits(tables: Tables) -> list[Claim]:
    """The paper's split leaks nothing, but it cuts runs in two. So whole runs must confirm it."""
    claims = _compare(tables, "experiment", "accuracy")
    if "by_run" not in tables:
        return claims
    again = _compare(tables, "by_run", "balanced_accuracy")
    doubt = "with whole runs held out, the verdict differs"
    return [
        claim._replace(finding=claim.finding.undecided(doubt))
        if claim.finding.verdict in {HOLDS, FAILS} - {other.finding.verdict}
        else claim
        for claim, other in zip(claims, again)
    ] + [
        c._replace(text=f"{c.text}, with whole runs held out", core=False) for c in again if c.core
    ]


def _counts(tables: Tables, table: str) -> list[Claim]:
    """The number of components grows with the channels and the trials, so both must match."""
    count = scores(
        tables, table, "n_features", "reduction", name="their number", where=f"filter in {FILTERS}"
    )
    alike = count.true[NONE].min() >= 100 and tables[table]["n_train"].max() >= 250
    claims = []
    for reduction in filter(count.has, (RULE, LOO)):
        printed = _figure("n_features", method=reduction)
        found = count.within(reduction, round(0.75 * printed, 1), round(1.25 * printed, 1))
        if not alike:
            needs = untested("the paper has 118 channels and 280 trials")
            found = replace(found, verdict=needs.verdict, rule=needs.rule, note=needs.note)
        text = (
            f"PCA by {'the ' * (reduction == RULE)}{reduction} keeps about {printed:.0f} features"
        )
        claims.append(Claim(text, f"{printed:g}", found))
    return claims


def _drift(tables: Tables) -> Claim:
    found = not_run("drift")
    if "drift" in tables:
        accuracy = scores(tables, "drift", "balanced_accuracy", ["trained_on", "filter"])
        loss = accuracy.derive("loss from training early", lambda a: a["scattered"] - a["earliest"])
        found = loss.beats("CAR", "CSP", SMALLEST, lower=True)
    return Claim("Drift hurts CAR less than CSP", "in words", found)


def _recorded(tables: Tables) -> list[Claim]:
    return [*_on_both_splits(tables), _drift(tables), *_counts(tables, "experiment")]


def _simulated_drift(tables: Tables) -> list[Claim]:
    # With few training trials CSP is at chance, and drift has nothing to take from it.
    where, drifts = "n_train == n_train.max()", tables["causes"]["drift"]
    accuracy = scores(tables, "causes", "accuracy", ["drift", "filter"], where=where)
    loss = accuracy.derive("loss from drift", lambda a: a[drifts.min()] - a[drifts.max()])
    found = loss.beats("CAR", "CSP", SMALLEST, lower=True)
    return [Claim("Planted drift hurts CAR less than CSP", "in words", found)]


def claims(tables: Tables) -> list[Claim]:
    found = for_each_source(_recorded, tables, "experiment")
    if "simulated" in tables:
        counts = for_each_source(partial(_counts, table="simulated"), tables, "simulated")
        found += [claim._replace(text=f"{claim.text}, with 118 channels") for claim in counts]
    return found + (
        for_each_source(_simulated_drift, tables, "causes") if "causes" in tables else []
    )


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the paper's claims on each data set, from ``reproduce``'s or ``population``'s tables.

    Figures are from the paper's nine training sizes, always tested on later trials. A verdict
    stands only if it is the same with whole runs held out.
    """
    return verdict_table(claims(tables))
