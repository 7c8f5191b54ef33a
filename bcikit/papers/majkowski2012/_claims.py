"""What the paper argues, and how each claim is judged."""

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
    has_everyone,
    not_run,
    scores,
    untested,
    verdict_table,
)
from ._protocol import PAPER, RUN
from ._study import short_t

# Two points of accuracy are one trial in 50: no user would notice less. The paper reports 14.
SMALLEST = 0.02
_figure = partial(figure, "majkowski2012")
_HAND_AREA = r"(FC|C|CP)\d"
_KEYS = ["classifier", "ranking"]
_NEW_SESSION = "On a new session, LDA beats QDA"
# The better and the worse of each comparison at 50 features, and whether it is a core claim.
_COMPARISONS = {
    "With LDA, t beats a random choice": (("LDA", "t"), ("LDA", "random"), True),
    "With LDA, t beats S": (("LDA", "t"), ("LDA", "S"), True),
    "With QDA, S beats a random choice": (("QDA", "S"), ("QDA", "random"), True),
    _NEW_SESSION: (("LDA", "t"), ("QDA", "t"), True),
    "With QDA, t beats a random choice": (("QDA", "t"), ("QDA", "random"), False),
    "With QDA, S beats t": (("QDA", "S"), ("QDA", "t"), False),
}


def _printed(better: tuple[str, str], worse: tuple[str, str]) -> tuple[str, float]:
    if better[0] != worse[0] or worse == ("LDA", "S"):
        return "in words", np.nan
    a, b = (_figure("error_50", case=case, method=method) for case, method in (better, worse))
    return f"error {a} against {b}", b - a


def _rankings(tables: Tables) -> Claims:
    table = "honest" if "honest" in tables else "audit"
    at_50 = None
    if "balanced_accuracy" in tables[table]:
        where = f"scheme == {RUN!r} and n_features == 50"
        at_50 = scores(tables, table, "balanced_accuracy", _KEYS, where=where)
    claims = []
    for text, (better, worse, core) in _COMPARISONS.items():
        found = at_50.beats(better, worse, SMALLEST) if at_50 else not_run("honest")
        paper, gain = _printed(better, worse)
        if text == _NEW_SESSION and set(tables[table].get("held_out", ["run"])) != {"session"}:
            claims.append(Claim("On a new run, LDA beats QDA", OURS, found))
            found = untested("this needs several sessions of everyone")
        claims.append(Claim(text, paper, found, core, gain))
    works = at_50.beats_chance(("LDA", "t"), SMALLEST) if at_50 else not_run("honest")
    claims.append(Claim("LDA with t beats chance on a new run", OURS, works))
    if has_everyone(tables, "without_eyes", table):
        behind = scores(tables, "without_eyes", "balanced_accuracy", _KEYS)
        text = "With LDA, t beats a random choice, without frontal or slow features"
        claims.append(Claim(text, OURS, behind.beats(("LDA", "t"), ("LDA", "random"), SMALLEST)))
    return claims


def _fading(tables: Tables) -> Finding:
    if "honest" not in tables:
        return not_run("honest")
    if tables["honest"].groupby("subject")["n_features"].max().min() < 200:
        return untested("there are fewer than 200 features")
    keys = ["ranking", "n_features"]
    where = "classifier == 'LDA'"
    score = scores(tables, "honest", "balanced_accuracy", keys, where=where)
    return score.derive("lead", lambda s: s["t"] - s["random"]).beats(10, 200, SMALLEST)


def _with_few(tables: Tables) -> Claims:
    """Fifty are most of a small cap's features, so ten show better what a ranking is worth."""
    if "honest" not in tables:
        return []
    score = scores(tables, "honest", "balanced_accuracy", _KEYS, where="n_features == 10")
    found = score.beats(("LDA", "t"), ("LDA", "random"), SMALLEST)
    return [Claim("With LDA and 10 features, t beats a random choice", "Figure 3", found)]


def _shuffled(tables: Tables) -> Claims:
    """QDA's lead and the rise at 800 features, which the paper found within one session."""
    audit = tables["audit"]
    both = {
        "a": audit[audit["scheme"] == PAPER],
        "a_control": audit.query("scheme == 'false labels'"),
    }
    error = scores(both, "a", "error", _KEYS).uncorrected()
    lead = error.beats(("QDA", "t"), ("LDA", "t"), SMALLEST, lower=True)
    text = "With shuffled windows, QDA beats LDA"
    claims = [Claim(text, "error 0.18 against 0.31", lead.by_papers_scoring())]
    if "curves" in tables:
        many = int(_figure("rise_at_features"))
        rise = untested(f"there are fewer than {many} features")
        if tables["curves"].groupby("subject")["n_features"].max().min() >= many:
            error = scores(tables, "curves", "error", "n_features", where="ranking == 't'")
            rise = error.beats(200, many, SMALLEST, lower=True).by_papers_scoring()
        claims.append(Claim(f"200 features do better than {many}", "in words", rise))
    return claims


def _where(tables: Tables) -> Claims:
    if "t" in tables:
        tables = {**short_t(tables["t"]), **tables}
    bands = [
        hz
        for band in ("mu", "beta")
        for hz in range(
            int(_figure("band_start_hz", case=band)), int(_figure("band_end_hz", case=band)) + 1
        )
    ]

    def on_top(t: pd.DataFrame) -> pd.DataFrame:
        inside = t.columns.isin(bands)
        best = t.rank(axis=1, ascending=False).le(inside.sum())
        return best.loc[:, inside].mean(axis=1).to_frame("share")

    def over_a_hand(t: pd.DataFrame) -> pd.DataFrame:
        return t.idxmax(axis=1).str.match(_HAND_AREA).astype(bool).to_frame("share")

    by_frequency = scores(tables, "t_by_frequency", "t", "frequency")
    at_10 = scores(tables, "t_at_10_hz", "t", "channel")
    return [
        Claim(
            "Most of the best frequencies lie in 9–11 and 20–23 Hz",
            "Figure 5",
            by_frequency.derive("their share", on_top).within("share", 0.5, 1),
        ),
        Claim(
            "In most people, the best electrode at 10 Hz is over a hand area",
            "Figures 6, 7",
            at_10.derive("the share of people", over_a_hand).within("share", 0.5, 1)
            if 0 < at_10.true.columns.str.match(_HAND_AREA).mean() <= 0.5
            else untested("this needs named electrodes, of which most lie elsewhere"),
        ),
    ]


def _judge(tables: Tables) -> Claims:
    fading = Claim("t leads by more at 10 features than at 200", "in words", _fading(tables), True)
    return [*_rankings(tables), fading, *_with_few(tables), *_shuffled(tables), *_where(tables)]


def claims(tables: Tables) -> Claims:
    return for_each_source(_judge, tables, "audit")


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the paper's claims on each data set, from ``reproduce``'s or ``population``'s tables.

    Rankings are compared by their balanced accuracy with 50 features, on sessions held out where
    there are several, and otherwise on runs.
    """
    return verdict_table(claims(tables))
