"""Our questions about when selection pays. No paper makes them, and they are exploratory."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..._study import (
    OURS,
    UNSURE,
    Claim,
    Claims,
    Scores,
    Tables,
    for_each_source,
    rows_with,
    scores,
    untested,
    verdict_table,
)
from ..head_to_head._challenge import SMALLEST
from ._borrowing import BORROWED, TOP_20
from ._methods import ALL, PLAIN, PLAIN_RANKING, RANKING, SELECTORS, TUNED, WRAPPER


def _planted(tables: Tables, by_size: Scores) -> Claims:
    """Judge at 30 training trials, or at the nearest number. The control has nothing planted."""
    size = min(by_size.true.columns.unique(0), key=lambda n: abs(np.log(n / 30)))

    def at(table: str, count: str) -> Scores:
        rows = tables[table].query(f"n_train == {size}")
        rows = rows[rows["n_relevant"] == rows.groupby("subject")["n_relevant"].transform(count)]
        found = scores({table: rows}, table, "score", "method", name=by_size.name)
        return replace(found, false=None if by_size.false is None else by_size.false[size])

    sparse = at("planted", "min")
    dense = at("planted", "max")
    pair = at("pairs", "min")
    found = {
        "With an effect in 2 features, the t ranking beats all features": (sparse, RANKING, ALL),
        "With a pair that works only together, the search beats the ranking": (
            pair,
            WRAPPER,
            RANKING,
        ),
        "With an effect in most features, all features beat the t ranking": (dense, ALL, RANKING),
    }
    claims = []
    for text, (score, a, b) in found.items():
        finding = score.beats(a, b, SMALLEST)
        if score.true[b].mean() > 1 - SMALLEST:
            why = f"“{b}” is at the ceiling"
            finding = replace(finding, verdict=UNSURE, note=why, plainly="could not be tested")
        claims.append(Claim(text, OURS, finding, core=a != ALL))
    return claims


def _real(tables: Tables, by_size: Scores) -> Claims:
    sizes = by_size.true.columns.unique(0)
    last = by_size.derive(by_size.name, lambda table: table[sizes[-1]])
    best = last.true[list(SELECTORS)].mean().idxmax()
    rival = last.true.filter([ALL, TUNED]).mean().idxmax()
    pays = last.among(len(SELECTORS)).beats(best, rival, SMALLEST)
    pays = pays.noting(f"the best is “{best}”, and its stronger rival is “{rival}”")
    gain = by_size.derive(
        f"lead in {by_size.name}",
        lambda t: t.xs(RANKING, axis=1, level=1) - t.xs(ALL, axis=1, level=1),
    )
    grows = untested("this needs many more training trials")
    if sizes[-1] >= 4 * sizes[0]:
        grows = gain.beats(sizes[-1], sizes[0], SMALLEST)
    n_all = tables["curves"].query(f"method == {ALL!r}")["n_features"].mean()
    near = min(sizes, key=lambda n: abs(np.log(n / n_all)))
    rescue = untested("this needs about as many training trials as features")
    if 2 / 3 <= near / n_all <= 1.5:
        rescue = by_size.beats((near, PLAIN_RANKING), (near, PLAIN), SMALLEST)
    return [
        Claim("On the real labels, the best selection beats all features", OURS, pays, True),
        Claim("The t ranking gains more with many trials than with few", OURS, grows, True),
        Claim("Plain LDA gains by the t ranking where trials equal features", OURS, rescue, True),
        Claim("All features beat chance", OURS, last.beats_chance(ALL, SMALLEST)),
    ]


def _judge(tables: Tables) -> Claims:
    name = "AUC" if "P300" in set(tables["curves"]["task"]) else "balanced accuracy"
    curves = {
        key: pd.concat([tables[key], tables.get(key.replace("curves", "tuned"))])
        for key in ("curves", "curves_control")
        if key in tables
    }
    by_size = scores(curves, "curves", "score", ["n_train", "method"], name=name).shared()
    claims = [*_planted(tables, by_size), *_real(tables, by_size)]
    if "borrowed" in tables:
        score = scores(tables, "borrowed", "score", "method", name=name)
        for method in (BORROWED, TOP_20):
            found = score.among(2).beats(method, ALL, SMALLEST)
            claims.append(Claim(f"The {method} beats all features", OURS, found))
    return claims


def claims(tables: Tables) -> Claims:
    def each_task(own: Tables) -> Claims:  # stand-ins for both tasks are all "simulated"
        first = own["curves"]["task"].iloc[0]
        return _judge(rows_with(own, "task", first))

    return for_each_source(each_task, tables, "curves")


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge our questions on each data set, from ``reproduce``'s or ``population``'s tables.

    Planted effects are judged with 30 training trials, or the nearest number that was run. The real
    labels are judged with the most training trials that everyone has, and against the better of
    automatic and tuned shrinkage. We asked these questions after pilots, so they are exploratory.
    """
    return verdict_table(claims(tables))
