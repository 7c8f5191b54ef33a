"""What the paper argues, and how each claim is judged.

Its "fewer than 30 features" gets no verdict: a search has 30 slots, so it is true by design.
"""

from collections.abc import Iterator
from operator import methodcaller

import pandas as pd

from ..._study import (
    OURS,
    UNSURE,
    Claim,
    Claims,
    Scores,
    Tables,
    for_each_source,
    has_everyone,
    on_its_table,
    reported,
    scores,
    verdict_table,
)
from ._protocol import RANDOM, kappa_tables

# With three classes, 0.03 of kappa is two points of accuracy. The paper says only "similar".
SMALLEST = 0.03


def _as_good(kappa: Scores) -> Iterator[Claim]:
    table = reported("ortega2016").query("quantity == 'kappa'")
    printed = table.groupby("method")["value"].mean()
    pairs = [("OPT1", "OPT0"), ("OPT2", "OPT0"), ("OPT3", "OPT0"), ("OPT2", "SR-SVC")]
    for a, b in [*pairs, ("OPT2", "SR-LDA")]:
        rule = methodcaller("as_good", a, b, SMALLEST)
        yield Claim(
            f"{a} is as good as {b}",
            f"{printed[a]:.2f} against {printed[b]:.2f}",
            rule(kappa),
            core=(a, b) in pairs,
            figure=printed[a] - printed[b],
            own=on_its_table(table, "method", "kappa", 0, rule),
        )


def _between(tables: Tables, other: str, method: str, value: str) -> Scores:
    """Set one method's score in another table beside that in "experiment"."""
    usual, changed = (scores(tables, name, value, "method") for name in ("experiment", other))
    return usual.beside(changed, method, ("usual", other))


def _budgets(tables: Tables) -> Iterator[Claim]:
    for method in tables["larger"]["method"].unique():
        training = _between(tables, "larger", method, "train_kappa").uncorrected()
        test = _between(tables, "larger", method, "kappa")
        for what, kappa in (("training", training), ("test", test)):
            found = kappa.beats("larger", "usual", SMALLEST)
            yield Claim(f"A larger budget raises {method}'s {what} kappa", "Table 6", found)


def _conflict(tables: Tables) -> Claim:
    # A last generation in which a cost does not vary has no correlation, and shows no conflict.
    conflict = "correlation < 0 and correlation_p < 0.05"
    share = scores(tables, "experiment", "negative", "method", equals=conflict)
    found = share.derive("the share of people", lambda table: table > 0.5).within("OPT1", 0.5, 1)
    return Claim(
        "In most people, the two costs are negatively correlated", "22 of 30 searches", found
    )


def _judge(tables: Tables) -> Claims:
    kappa = scores(tables, "experiment", "kappa", "method")
    claims = [
        *_as_good(kappa),
        Claim("OPT0 beats chance", OURS, kappa.beats_chance("OPT0", SMALLEST)),
        Claim("OPT1 beats a random search", OURS, kappa.beats("OPT1", RANDOM, SMALLEST)),
        _conflict(tables),
        *(_budgets(tables) if "larger" in tables else []),
    ]
    if has_everyone(tables, "unfiltered", "experiment"):
        helps = _between(tables, "unfiltered", "OPT0", "kappa").beats(
            "usual", "unfiltered", SMALLEST
        )
        claims.append(Claim("Our 8–30 Hz filter helps OPT0", OURS, helps))
    if tables["experiment"]["repeat"].nunique() >= 10:  # fewer give a rank test no fair chance
        p = scores({"p": kappa_tables(tables["experiment"])}, "p", "kruskal_p", "method")
        differ = p.derive("the share of people", lambda table: table < 0.05).within("OPT0", 0.5, 1)
        differ = differ.decided(
            UNSURE, "seeds are not cases, and more of them would part any methods"
        )
        claims.append(Claim("The six methods differ over seeds", "10 of 10 subjects", differ))
    return claims


def claims(tables: Tables) -> Claims:
    return for_each_source(_judge, tables, "experiment")


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the paper's claims on each data set, from ``reproduce``'s or ``population``'s tables.

    Methods are compared by their kappa on the test runs, averaged over each person's repeats.
    """
    return verdict_table(claims(tables))
