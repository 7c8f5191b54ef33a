"""What the paper argues, and how each claim is judged."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from ..._study import (
    OURS,
    Claim,
    Claims,
    Finding,
    Tables,
    figure,
    for_each_source,
    not_run,
    scores,
    untested,
    verdict_table,
)

# On the speller, 0.01 of AUC is worth about 1.5 right choices in 100. So this is 3 choices.
SMALLEST = 0.02
SLOWER = 0.3  # a speed-up matters from a fifth of the time, which is this many doublings
_figure = partial(figure, "lan2010")
# The two methods, the margin if the claim is "as good as", and whether it is a core claim.
_COMPARISONS = {
    "PCA 10 is as accurate as raw samples": ("PCA 10", "raw", SMALLEST, True),
    "LDA is acceptable beside PCA 10": ("LDA", "PCA 10", SMALLEST, True),
    "PCA 10 beats SPCA 10": ("PCA 10", "SPCA 10", None, True),
    "PCA 10 beats EMD": ("PCA 10", "EMD", None, True),
    "PCA 10 beats LMD": ("PCA 10", "LMD", None, True),
    "PCA 10 beats PCA 5": ("PCA 10", "PCA 5", None, False),
    "PCA 5 beats SPCA 5": ("PCA 5", "SPCA 5", None, False),
    "SPCA 1 beats PCA 1": ("SPCA 1", "PCA 1", None, False),
}


def _accuracy(tables: Tables) -> Claims:
    honest = "honest" in tables
    table, where = ("honest", "chosen") if honest else ("curves", None)
    auc = scores(tables, table, "auc", "method", name="AUC", where=where)
    claims = []
    auc = auc if honest else auc.uncorrected()
    for text, (a, b, margin, core) in _COMPARISONS.items():
        found = auc.as_good(a, b, margin) if margin else auc.beats(a, b, SMALLEST)
        found = found if honest else found.by_papers_scoring()
        claims.append(Claim(text, "Figure 2" if core else "in words", found, core))
    works = auc.beats_chance("PCA 10", SMALLEST) if honest else not_run("honest")
    leak = untested("this needs the vote")
    if "audit" in tables:
        chosen = scores(tables, "audit", "accuracy", "ranked_on", where="chosen")
        leak = chosen.beats("test half", "training half", 0.03)
    return [
        *claims,
        Claim("PCA 10 beats chance on the other half", OURS, works),
        Claim("Ranking channels on the test half flatters PCA 10", OURS, leak),
    ]


def _variance(tables: Tables) -> Iterator[Claim]:
    shares = scores(tables, "variance", "share", "n_components", name="the share")
    for k in (5, 10):
        share = _figure("variance_share", case=str(k))
        found = shares.within(k, round(share - 0.05, 2), round(share + 0.05, 2))
        yield Claim(f"{k} components hold about {share:.0%} of the variance", str(share), found)


def _faster(tables: Tables, quick: str, slow: str) -> Finding:
    if "seconds" not in tables.get("honest", ()):
        return not_run("honest")
    seconds = scores({"honest": tables["honest"]}, "honest", "seconds", "method")
    return seconds.derive("log₂ of the time", np.log2).beats(quick, slow, SLOWER, lower=True)


def _judge(tables: Tables) -> Claims:
    # Not core: a stopwatch judges our code as much as the methods.
    races = [("LDA", "PCA 10"), *(("PCA 10", slow) for slow in ("raw", "SPCA 10", "EMD", "LMD"))]
    speed = [
        Claim(f"Speed: {quick} is faster than {slow}", "in words", _faster(tables, quick, slow))
        for quick, slow in races
    ]
    return [*_accuracy(tables), *_variance(tables), *speed]


def claims(tables: Tables) -> Claims:
    return for_each_source(_judge, tables, "curves")


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the paper's claims from ``reproduce``'s or ``population``'s tables.

    Methods are compared by the AUC of single flashes, with all 129 samples, and with channels
    chosen inside each half in turn. The claims that start with "Speed" rest on a stopwatch, and can
    vary between runs.
    """
    return verdict_table(claims(tables))
