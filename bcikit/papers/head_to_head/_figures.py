"""The comparison's pictures."""

import math
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..._study import Figure, Tables
from ..._validation import OptionalNames, check_choice
from ...evaluation._intervals import mean_interval
from ...plotting import plot_people
from ...plotting._style import axes_or_new, size_ticks, titled
from ._budget import USUAL
from ._study import REMOVALS

_EYES_TITLE = "With and without the eyes, one dot per person"


def _score_name(table: pd.DataFrame) -> str:
    return "AUC" if "P300" in set(table.get("task", ())) else "Accuracy"


def plot_scores(table: pd.DataFrame, title: str, ax: Axes) -> Axes:
    ax = plot_people(table, "score", "method", title=title, chance=0.5, ax=ax)
    ax.set_xlabel(_score_name(table))
    return ax


def plot_electrodes(table: pd.DataFrame, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw the result of ``electrodes``: the mean score for each number and way of choosing.

    Examples
    --------
    >>> from bcikit.papers import population
    >>> table = population("head_to_head")["electrodes"].query("task == 'imagery'")
    >>> plot_electrodes(table).get_xticklabels()[-1].get_text()
    'all 64'
    """
    ax = axes_or_new(ax, (8, 4))
    n_sizes = table.groupby("method", sort=False)["n_channels"].nunique()
    ways = n_sizes.index[n_sizes >= min(2, n_sizes.max())]  # a way that could not choose has one
    for i, way in enumerate(ways):
        by_size = table[table["method"] == way].groupby("n_channels")["score"]
        mean, low, high = np.transpose([mean_interval(s) for _, s in by_size])
        colour, dashes = {USUAL: ("k", "-"), "random": ("0.55", "--")}.get(way, (f"C{i}", "-"))
        nudge = 1.025 ** (i - len(ways) / 2)  # so that the bars do not overlap
        apart = np.multiply(list(by_size.groups), nudge)
        ax.errorbar(
            apart,
            mean,
            np.abs([mean - low, high - mean]),
            color=colour,
            ls=dashes,
            marker="o",
            ms=4,
            elinewidth=0.8,
            label=way,
        )
    ax.axhline(0.5, color="0.4", ls=":", lw=1.2, label="chance")
    size_ticks(ax, np.unique(table["n_channels"]))
    ax.set(
        xlabel="Electrodes",
        ylabel=f"{_score_name(table)}, mean and 95% interval",
        title=titled(title, table),
    )
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return ax


def _eye_pairs(tables: Tables) -> pd.DataFrame:
    """Return each person's ``score`` and that ``without_eyes``, for every method and for Dias's."""
    keys = ["data", "subject", "method"]
    slow = tables["slow_potentials"]
    slow = slow.assign(method="Dias's slow potentials")
    before, after = (
        pd.concat([tables[name], slow[slow["eyes"] == eyes]])[[*keys, "score"]]
        for name, eyes in (("scores", REMOVALS[0]), ("without_eyes", REMOVALS[-1]))
    )
    return before.merge(after.rename(columns={"score": "without_eyes"}), on=keys)


def _plot_eye_pairs(table: pd.DataFrame, title: str, ax: Axes | None) -> Axes:
    """Draw a panel for each method: people's scores without the eyes, against those with them."""
    methods = table["method"].unique()
    n_columns = min(len(methods), 5)
    n_rows = math.ceil(len(methods) / n_columns)
    host = axes_or_new(ax, (2.1 * n_columns, 0.6 + 2.2 * n_rows))
    host.set_axis_off()
    host.set_title(titled(title, table), pad=14)
    for i, method in enumerate(methods):
        row, column = divmod(i, n_columns)
        people = table[table["method"] == method]
        box = (column / n_columns, 1 - (row + 0.85) / n_rows, 0.86 / n_columns, 0.72 / n_rows)
        panel = host.inset_axes(box, xlim=(0.25, 1.03), ylim=(0.25, 1.03))
        panel.axline((0, 0), slope=1, color="0.4", lw=0.8)
        panel.axhline(0.5, color="0.4", ls=":", lw=0.8)
        panel.scatter(people["score"], people["without_eyes"], 9, alpha=0.45, linewidths=0)
        before, after = people[["score", "without_eyes"]].mean()
        panel.set_title(f"{method}\n{before:.2f} → {after:.2f}", fontsize=9, pad=1)
        panel.tick_params(labelsize=8)
        panel.set_ylabel("Without the eyes" * (column == 0), fontsize=9)
        panel.set_xlabel("Accuracy as recorded" * (i >= len(methods) - n_columns), fontsize=9)
    return host


def plot_eyes(tables: Tables, methods: OptionalNames = None, *, ax: Axes | None = None) -> Axes:
    """Draw each person's score without the eyes against that with them, a panel a method.

    ``tables`` are those of ``reproduce`` or ``population``. Among the ``methods`` is "Dias's slow
    potentials". A dot under the diagonal is a person who lost by the removal.

    Examples
    --------
    >>> from bcikit.papers import population
    >>> (panel,) = plot_eyes(population("head_to_head"), ["CSP"]).child_axes
    >>> len(panel.collections[0].get_offsets())
    96
    """
    pairs = _eye_pairs(tables)
    for method in methods or ():
        check_choice("Each of methods", method, pairs["method"].unique())
    pairs = pd.concat(pairs[pairs["method"] == m] for m in methods) if methods else pairs
    return _plot_eye_pairs(pairs, _EYES_TITLE, ax)


HEADLINE = (
    "Accuracy (for a P300, AUC) with all features",
    "scores",
    "score",
    "method == 'all features'",
)
FIGURES = [
    Figure("Every method, on held-out trials", "scores", plot_scores, size=(8, 6)),
    Figure("The same on false labels", "scores_control", plot_scores, size=(8, 6)),
    Figure(
        "Held-out parts and shuffled folds, on false labels",
        "folds_control",
        partial(plot_people, x="auc", y="method", hue="folds", chance=0.5),
    ),
    Figure("What a few electrodes can do", "electrodes", plot_electrodes, size=(8, 4.5)),
    Figure(
        _EYES_TITLE,
        lambda tables: _eye_pairs(tables) if "slow_potentials" in tables else None,
        _plot_eye_pairs,
        size=(10, 8.5),
    ),
    Figure(
        "Dias's variables, with the eyes removed",
        "slow_potentials",
        partial(plot_people, x="score", y="eyes", chance=0.5, order=REMOVALS),
    ),
]
