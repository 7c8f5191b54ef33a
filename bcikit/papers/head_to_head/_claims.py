"""The questions that a researcher would ask of the comparison. No paper makes these claims."""

from functools import partial

import pandas as pd

from ..._study import (
    EYES,
    OURS,
    Claim,
    Claims,
    Scores,
    Tables,
    for_each_source,
    has_everyone,
    rows_with,
    scores,
    untested,
    verdict_table,
)
from ._budget import GREEDY, SIZES, USUAL
from ._challenge import SMALLEST
from ._methods import ALL, BASELINES, TANGENT, XDAWN
from ._study import REMOVALS

_NO_EYES = "this needs unfiltered signals from beside the eyes, in everyone"


def _methods(score: Scores) -> Claims:
    means = score.true.mean().sort_values(ascending=False, kind="stable")
    family = score.among(len(means) - 1)
    papers_best = means.drop([*BASELINES, "CSP"], errors="ignore").index[0]
    claims = [
        Claim(
            "The best of the papers' selectors and reductions beats all features with shrinkage",
            OURS,
            family.beats(papers_best, ALL, SMALLEST).noting(f"the best is “{papers_best}”"),
            core=True,
        ),
        *(
            Claim(
                f"“{name}” beats all features",
                OURS,
                family.beats(name, ALL, SMALLEST),
                name in (TANGENT, XDAWN),
            )
            for name in means.index.drop(ALL)
        ),
        Claim("All features beat chance", OURS, score.beats_chance(ALL, SMALLEST)),
    ]
    if TANGENT in means:  # imagery
        best = means.drop(EYES, errors="ignore").index[0]
        found = (
            family.beats(EYES, best, SMALLEST).noting(f"the best is “{best}”")
            if EYES in means
            else untested(_NO_EYES)
        )
        claims.append(
            Claim("The eyes alone beat the best decoder of brain rhythms", OURS, found, True)
        )
    return claims


def _eyes(tables: Tables) -> Claims:
    text = "All features do as well without the eyes"
    before = scores(tables, "scores", "score", "method", name="accuracy").shared()
    if not has_everyone(tables, "without_eyes", "scores"):
        return [Claim(text, OURS, untested(_NO_EYES), True)]
    after = scores(tables, "without_eyes", "score", "method", name="accuracy").shared()
    claims: Claims = []
    for name in filter(before.has, after.true):
        both = before.beside(after, name, ("with", "without"))
        if name == ALL:
            claims.insert(0, Claim(text, OURS, both.as_good("without", "with", SMALLEST), True))
        else:
            found = both.among(after.true.shape[1]).beats("with", "without", SMALLEST)
            claims.append(Claim(f"“{name}” does better with the eyes than without", OURS, found))
    if not has_everyone(tables, "slow_potentials", "scores"):
        return claims
    slow = scores(tables, "slow_potentials", "score", "eyes", name="balanced accuracy").among(3)
    for removal in REMOVALS[1:]:
        words = removal.replace("both", "both removed")
        text = f"Dias's variables do better as recorded than with {words}"
        claims.append(Claim(text, OURS, slow.beats(REMOVALS[0], removal, SMALLEST)))
    works = slow.beats_chance("both", SMALLEST)
    return [*claims, Claim("Dias's variables beat chance without the eyes", OURS, works)]


def _budgets(tables: Tables, name: str) -> Claims:
    # People's caps differ in size where some have bad channels, so the whole cap gets one number.
    whole = tables["electrodes"]["n_channels"].max()
    alike = {
        key: t.assign(n_channels=t["n_channels"].where(t["selected"].fillna("") != "", whole))
        for key, t in tables.items()
        if key.startswith("electrodes")
    }
    score = scores(alike, "electrodes", "score", ["n_channels", "method"], name=name).shared()
    n_sizes = len(score.true.columns.unique(0)) - 1
    claims = []
    ways = score.true[whole].columns.drop([USUAL, "random"], errors="ignore")
    family = score.among(n_sizes)
    for k in SIZES:
        text = f"The best way of choosing {k} electrodes beats the usual {k}"
        if k < whole and (k, USUAL) in score.true:
            best = score.true[k][ways].mean().idxmax()
            found = score.among(len(ways) * n_sizes).beats((k, best), (k, USUAL), SMALLEST)
            claims.append(Claim(text, OURS, found.noting(f"the best is “{best}”"), core=k == 4))
            found = family.beats((whole, USUAL), (k, USUAL), SMALLEST)
            claims.append(Claim(f"All electrodes beat the usual {k}", OURS, found))
        elif k == 4 and name != "AUC":
            claims.append(
                Claim(text, OURS, untested("this needs five named electrodes or more"), True)
            )
        if k < whole and (k, GREEDY) in score.true:
            found = family.beats((k, GREEDY), (k, "random"), SMALLEST)
            text = f"Lan's greedy ranking beats a random choice of {k} electrodes"
            claims.append(Claim(text, OURS, found, core=k == 4 and name == "AUC"))
            found = family.as_good((k, GREEDY), (whole, GREEDY), SMALLEST)
            claims.append(
                Claim(f"The greedy ranking's first {k} electrodes are as good as all", OURS, found)
            )
    return claims


def _as_an_aside(claim: Claim) -> Claim:
    return claim._replace(text=f"P300: {claim.text}", core=False)


def _judge(beside_imagery: bool, tables: Tables) -> Claims:
    claims: Claims = []
    for task in tables["scores"]["task"].unique():  # stand-ins for both tasks are all "simulated"
        own = rows_with(tables, "task", task)
        imagery = task == "imagery"
        name = "accuracy" if imagery else "AUC"
        found = _methods(scores(own, "scores", "score", "method", name=name).shared())
        found += _eyes(own) if imagery else []
        found += _budgets(own, name) if "electrodes" in own else []
        claims += found if imagery or not beside_imagery else map(_as_an_aside, found)
    return claims


def claims(tables: Tables) -> Claims:
    beside_imagery = "imagery" in set(tables.get("scores", {}).get("task", ()))
    return for_each_source(partial(_judge, beside_imagery), tables, "scores")


def verdicts(tables: Tables) -> pd.DataFrame:
    """Judge the comparison from ``reproduce``'s or ``population``'s tables.

    Intervals are widened for the number of methods compared, as in ``gains``. In tables that have
    both tasks, the P300's claims start with "P300:" and are not core.
    """
    return verdict_table(claims(tables))
