"""Each method's gain over another, on the same people."""

import pandas as pd

from ..._study import scores as by_person
from ..._validation import check_choice
from ._methods import ALL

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
    >>> from bcikit.papers import population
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
