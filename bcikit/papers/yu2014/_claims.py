"""What the paper argues, and how each claim is judged."""

from dataclasses import replace
from functools import partial
from operator import methodcaller

import pandas as pd

from ..._study import (
    NEEDS_DATA,
    Claim,
    Claims,
    Tables,
    figure,
    for_each_source,
    not_run,
    on_its_table,
    scores,
    untested,
    verdict_table,
)
from ._protocol import FILTERS, LOO, NONE, RULE, printed_accuracies

# Two points of accuracy are about one of a PhysioNet subject's 45 trials. The paper reports 4 to 6.
SMALLEST = 0.02
_TOO_SLOW = untested("leave-one-out PCA was skipped, for the number of trials")
_figure = partial(figure, "yu2014")


def _compare(tables: Tables, table: str, *, honest: bool) -> Claims:
    """Average over the training sizes and the other factor, as the paper does."""
    average = partial(scores, tables, table, where=f"filter in {FILTERS}")
    printed = printed_accuracies().query("case != 'mean'")
    value = "balanced_accuracy" if honest else "accuracy"
    by = {factor: average(value, factor) for factor in ("filter", "reduction")}
    gap = {factor: average("gap", factor, name="train-test gap").uncorrected() for factor in by}

    def accuracy(text: str, rule: str, a: str, b: str, core: bool) -> Claim:
        factor = "filter" if a in FILTERS else "reduction"
        judge = methodcaller(rule, a, b, SMALLEST)
        ours = by[factor]
        means = printed.groupby(factor)["value"].mean()
        found = judge(ours if honest else ours.uncorrected()) if ours.has(a) else _TOO_SLOW
        own = on_its_table(printed, factor, "accuracy", 0.5, judge) if honest else None
        return Claim(text, f"{means[a]:.3f} against {means[b]:.3f}", found, core, own=own)

    def smaller_gap(other: str, name: str) -> Claim:
        saved = _figure("gap_saved_by_leave_one_out", method=other)
        ours = gap["reduction"]
        found = ours.beats(LOO, other, SMALLEST, lower=True) if ours.has(LOO) else _TOO_SLOW
        text = f"Leave-one-out PCA has a smaller train-test gap than {name}"
        return Claim(text, f"by {saved:.3f}", found, other == NONE, saved)

    def car_gap(other: str) -> Claim:
        found = gap["filter"].beats("CAR", other, SMALLEST, lower=True)
        return Claim(f"CAR has a smaller train-test gap than {other}", "Figure 7", found)

    rivals = [name for name in FILTERS if name != "CAR"]
    return [
        *(accuracy(f"CAR beats {other}", "beats", "CAR", other, True) for other in rivals),
        accuracy("Laplacian beats CSP", "beats", "Laplacian", "CSP", False),
        accuracy("Leave-one-out PCA keeps the accuracy of no PCA", "as_good", LOO, NONE, True),
        smaller_gap(NONE, NONE),
        smaller_gap(RULE, f"the {RULE}"),
        accuracy("No PCA beats the 90% rule", "beats", NONE, RULE, False),
        *map(car_gap, rivals),
    ]


def _on_both_splits(tables: Tables) -> Claims:
    """The paper's splits cut runs in two, and test on as few as five trials. Whole runs decide."""
    papers = [
        claim._replace(finding=claim.finding.by_papers_scoring())
        for claim in _compare(tables, "experiment", honest=False)
        if claim.finding is not _TOO_SLOW
    ]
    if "by_run" not in tables:
        return papers
    return _compare(tables, "by_run", honest=True) + [
        c._replace(text=f"{c.text}, with the paper's splits", core=False) for c in papers if c.core
    ]


def _counts(tables: Tables, table: str) -> Claims:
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
            why = "the paper has 118 channels and 280 trials"
            found = replace(found, verdict=NEEDS_DATA, rule="none", note=why)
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


def _recorded(tables: Tables) -> Claims:
    return [*_on_both_splits(tables), _drift(tables), *_counts(tables, "experiment")]


def _simulated_drift(tables: Tables) -> Claims:
    # With few training trials CSP is at chance, and drift has nothing to take from it.
    where = "n_train == n_train.max()"
    drifts = tables["causes"]["drift"]
    accuracy = scores(tables, "causes", "accuracy", ["drift", "filter"], where=where)
    loss = accuracy.derive("loss from drift", lambda a: a[drifts.min()] - a[drifts.max()])
    found = loss.beats("CAR", "CSP", SMALLEST, lower=True)
    return [Claim("Planted drift hurts CAR less than CSP", "in words", found)]


def claims(tables: Tables) -> Claims:
    found = for_each_source(_recorded, tables, "experiment")
    if "simulated" in tables:
        counts = for_each_source(partial(_counts, table="simulated"), tables, "simulated")
        found += [claim._replace(text=f"{claim.text}, with 118 channels") for claim in counts]
    if "causes" in tables:
        found += for_each_source(_simulated_drift, tables, "causes")
    return found


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the paper's claims on each data set, from ``reproduce``'s or ``population``'s tables.

    Verdicts rest on the balanced accuracy with whole runs held out. The figures with the paper's
    nine training sizes stand beside them, and decide nothing.
    """
    return verdict_table(claims(tables))
