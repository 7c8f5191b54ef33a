"""Your method beside the others, on the same people."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..._study import EYES, Raw, for_each, origin, population
from ..._study import scores as by_person
from ..._validation import check_choice
from ._compare import check_methods, score_methods
from ._figures import plot_challenge
from ._inputs import Inputs
from ._methods import ALL, built_in

# Two points of accuracy are about one of a PhysioNet subject's 45 trials.
SMALLEST = 0.02


def gains(scores: pd.DataFrame, over: str = ALL) -> pd.DataFrame:
    """Set every method against one, person by person, with intervals that allow for their number.

    With m comparisons, each interval is at the level 1 − 0.05 / m (Bonferroni), so that all of them
    hold together in 95% of studies. The best-looking method may therefore be picked afterwards.

    Parameters
    ----------
    scores : DataFrame
        From ``compare``, or the "scores" of ``population("head_to_head")``.
    over : str
        The method to subtract.

    Returns
    -------
    DataFrame
        For each ``data``, ``task`` and other ``method``, best first: its mean ``score``, its
        ``gain`` from ``low`` to ``high``, the ``n`` people, and the ``verdict`` on "it is better".

    Examples
    --------
    >>> table = gains(population("head_to_head")["scores"]).query("task == 'imagery'")
    >>> table["method"].iloc[0], table["verdict"].iloc[0]
    ('eyes only', 'holds')
    """
    check_choice("over", over, scores["method"].unique())
    rows = []
    for (data, task), part in scores.groupby(["data", "task"], sort=False):
        if over not in set(part["method"]):
            continue
        score = by_person({"scores": part}, "scores", "score", "method")
        others = score.true.mean().drop(over).sort_values(ascending=False, kind="stable")
        for method, mean in others.items():
            found = score.among(len(others)).beats(method, over, SMALLEST)
            rows.append(
                (data, task, method, mean, *found.interval, len(found.values), found.verdict)
            )
    names = ["data", "task", "method", "score", "gain", "low", "high", "n", "verdict"]
    return pd.DataFrame(rows, columns=names)


def _beside(methods: Mapping[str, Any], takes: str, stored: pd.DataFrame, raw: Raw) -> pd.DataFrame:
    inputs, who = Inputs(raw), origin(raw)
    kits = built_in(inputs, 0)
    if taken := set(methods) & set(kits):
        raise ValueError(f"The kit has a method called {taken.pop()!r}. Give yours another name.")
    own = score_methods(inputs, inputs.y, 0, methods, takes)
    others = stored[(stored["data"] == who["data"]) & (stored["subject"] == who["subject"])]
    others = others.drop(columns=list(who))
    # Stored rows serve only if this is still that recording: not cropped, filtered or thinned.
    probe = score_methods(inputs, inputs.y, 0, ["t ranking", *[ALL, EYES][: 1 + (EYES in kits)]])
    keys = ["method", "score", "n_channels", "selected"]
    if len(probe[keys].round(6).merge(others[keys].round(6))) < len(probe):
        others = score_methods(inputs, inputs.y, 0)
    return pd.concat([own, others])


def challenge(
    recordings: Iterable[Raw],
    methods: Mapping[str, Any],
    inputs: str = "features",
    *,
    ax: Axes | None = None,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Find out in one call whether your method beats the papers and today's baselines.

    It runs ``compare`` on your estimators, and takes the kit's methods' scores for the same people
    from the stored results. For anyone else, or for a recording that you have changed, it runs
    those too, which takes a few seconds a person. It then draws and returns the paired differences.

    Parameters
    ----------
    recordings : iterable of Raw
        At least two people, on the same task. Five can show only a very large difference.
    methods : dict of names and scikit-learn estimators
        The first is the challenger. Any others join its rivals.
    inputs : "features" or "trials"
        As for ``compare``.
    ax : Axes, optional

    Returns
    -------
    DataFrame
        For each ``rival``, strongest first: its mean ``score``, ``yours``, your ``gain`` from
        ``low`` to ``high`` (allowing for the number of rivals, as in ``gains``), the ``n`` people,
        and the ``verdict`` on "yours is better".

    Examples
    --------
    >>> from sklearn.svm import SVC
    >>> challenge(papers.imagery_recordings(), {"my SVM": SVC()})  # doctest: +SKIP
    """
    check_methods(methods if isinstance(methods, Mapping) else {}, inputs)
    stored, mine = population("head_to_head")["scores"], next(iter(methods))
    scores = for_each(partial(_beside, methods, inputs, stored), recordings, n_jobs)
    if len(kinds := scores[["data", "task"]].drop_duplicates()) > 1:
        raise ValueError(f"Give recordings of one kind at a time; got {kinds.to_numpy().tolist()}.")
    people = scores["subject"].nunique()
    scores = scores[scores.groupby("method")["subject"].transform("size") == people]
    score = by_person({"scores": scores}, "scores", "score", "method")
    rivals = score.true.mean().drop(mine).sort_values(ascending=False, kind="stable")
    found = {rival: score.among(len(rivals)).beats(mine, rival, SMALLEST) for rival in rivals.index}
    plot_challenge(found, f"{mine} minus each rival ({people} {kinds['data'].iloc[0]} people)", ax)
    rows = [
        (rival, rivals[rival], np.mean(score.true[mine]), *f.interval, people, f.verdict)
        for rival, f in found.items()
    ]
    return pd.DataFrame(
        rows, columns=["rival", "score", "yours", "gain", "low", "high", "n", "verdict"]
    )
