"""Your method beside the others, and your own choice of electrode budgets."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..._study import EYES, Finding, Raw, for_each, origin, population
from ..._study import scores as by_person
from ..._validation import check_count
from ...papers.head_to_head import _budget, _challenge
from ...papers.head_to_head._budget import SIZES, score_budgets
from ...papers.head_to_head._challenge import SMALLEST
from ...papers.head_to_head._compare import check_methods, score_methods
from ...papers.head_to_head._inputs import Inputs
from ...papers.head_to_head._methods import ALL, built_in
from ...plotting._people import draw_lane
from ...plotting._style import axes_or_new


def plot_challenge(found: Mapping[str, Finding], title: str, ax: Axes | None) -> Axes:
    ax = axes_or_new(ax, (7.5, 1.2 + 0.24 * len(found)))
    for row, finding in enumerate(found.values()):
        draw_lane(ax, row, finding.values, finding.interval, "C0", 0.3)
    reach = 1.15 * max(finding.values.abs().max() for finding in found.values()) or 0.1
    ax.axvline(0, color="0.4", ls=":", lw=1.2)
    ax.set_yticks(range(len(found)), list(found))
    ax.set(xlim=(-reach, reach), ylim=(len(found) - 0.5, -0.5), title=title)
    ax.set_xlabel(
        "← the rival is better    Score gained    yours is better →\n"
        "Dots are people; bars hold together in 95% of studies"
    )
    return ax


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


def _electrodes(
    methods: Sequence[str] | None, sizes: Sequence[int], seed: int, raw: Raw
) -> pd.DataFrame:
    inputs = Inputs(raw)
    return score_budgets(inputs, inputs.y, seed, methods, sizes)


def electrodes(
    recordings: Iterable[Raw],
    methods: Sequence[str] | None = None,
    *,
    sizes: Sequence[int] = SIZES,
    random_state: int = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Score shrinkage LDA on a few electrodes, chosen inside the training runs, and on all.

    The choice is made with the whole cap on. The features are then computed again from the chosen
    electrodes alone, against their own average or, for two, against the recording's reference.

    Parameters
    ----------
    recordings : iterable of Raw
    methods : list of str, optional
        Of "t ranking", "RFE", "greedy channels", "random" and "usual electrodes"; for imagery also
        "NSGA-II voting" and "CSP patterns". By default, all.
    sizes : sequence of int

    Returns
    -------
    DataFrame
        For each subject, ``method`` and ``n_channels``: the ``score``, as in ``compare``, and the
        electrodes ``selected``, once for each fold that chose them.

    Examples
    --------
    >>> from bcikit.datasets import simulate_motor_imagery
    >>> raw, _ = simulate_motor_imagery(12, n_runs=2, channels=9, sfreq=80, random_state=0)
    >>> electrodes([raw], ["usual electrodes"], sizes=[2])["selected"].tolist()
    ['C3, C4, C3, C4', '']
    """
    for size in sizes:
        check_count("Each of sizes", size)
    return for_each(partial(_electrodes, methods, sizes, random_state), recordings, n_jobs)


# Where pickles look for them.
vars(_challenge)["challenge"] = challenge
vars(_budget)["electrodes"] = electrodes
