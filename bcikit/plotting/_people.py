"""Scores with a dot for each person."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..evaluation._intervals import Interval, mean_interval
from ._style import axes_or_new, label_of, titled

GREY = "0.45"


def draw_lane(
    ax: Axes, y: float, values: pd.Series, interval: Interval, colour: str, height: float = 0.25
) -> np.ndarray:
    """Draw dots around ``y``, under their mean and its interval. Return the dots' heights."""
    # Steps of the golden ratio spread the dots evenly, and in the same way every time.
    heights = y + height * (2 * ((0.5 + 0.618 * np.arange(len(values))) % 1) - 1)
    many = len(values) >= 20  # a few dots lie over the bar, and many under it
    size, alpha = (26, 0.85) if not many else (14, 0.5) if len(values) < 150 else (6, 0.35)
    ax.scatter(values, heights, size, colour, alpha=alpha, linewidths=0, zorder=3 - 2 * many)
    ax.plot([interval.low, interval.high], [y, y], color="k", lw=2.2, solid_capstyle="butt")
    ax.plot(interval.estimate, y, "|", color="k", ms=11, mew=1.6)
    return heights


def plot_people(
    table: pd.DataFrame,
    x: str,
    y: str,
    hue: str | None = None,
    *,
    title: str = "",
    chance: float | None = None,
    mark: str | None = None,
    order: Sequence[object] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the score ``x`` for each value of ``y``: a dot a person, and their mean's 95% interval.

    Parameters
    ----------
    table : DataFrame
        With a ``subject`` column. Several rows of one person are averaged first.
    x, y, hue : str
        Columns. Each value of ``hue`` gets its own colour and lane.
    title : str
        A ``data`` column is named after it.
    chance : float, optional
    mark : str, optional
        The subject to point out, such as "S7".
    order : sequence, optional
        The values of ``y``, from the top. By default they are sorted by their mean.
    ax : Axes, optional

    Examples
    --------
    >>> table = pd.DataFrame({"subject": list("abab"), "method": list("AABB"), "auc": [1, 2, 3, 5]})
    >>> [label.get_text() for label in plot_people(table, "auc", "method").get_yticklabels()]
    ['B', 'A']
    """
    if lacking := {"subject", x, y, hue or x} - set(table):
        raise ValueError(f"The table has no column {lacking.pop()!r}; it has {list(table)}.")
    lanes = dict(list(table.groupby(hue, sort=False))) if hue else {None: table}
    first = next(iter(lanes.values()))
    if order is None:
        means = first.groupby(y)[x].mean().reindex(table[y].unique())
        order = means.sort_values(ascending=False, kind="stable").index.tolist()
    ax = axes_or_new(ax, (7.5, 1.3 + len(order) * (0.16 + 0.2 * len(lanes))))
    people = [c for c in ("data", "subject") if c in table]
    width = 0.8 / len(lanes)
    marked = []
    for i, (name, lane) in enumerate(lanes.items()):
        colour = GREY if "false" in str(name) else f"C{i}"
        ax.scatter([], [], 25, colour, label=name)
        for row, value in enumerate(order):
            values = lane[lane[y] == value].groupby(people)[x].mean()
            if len(values):
                level = row - 0.4 + (i + 0.5) * width
                heights = draw_lane(ax, level, values, mean_interval(values), colour, 0.36 * width)
                here = values.index.get_level_values("subject") == mark
                marked += list(zip(values[here], heights[here]))
    if marked:
        xs, ys = zip(*marked)
        ax.scatter(xs, ys, 90, "gold", marker="*", edgecolors="k", lw=0.6, zorder=4, label=mark)
    if chance is not None:
        ax.axvline(chance, color="0.4", ls=":", lw=1.2, label="chance" if chance else None)
    ax.plot([], [], "k", lw=2.2, label="mean, 95% interval")
    ax.set_yticks(range(len(order)), list(map(str, order)))
    ax.set(xlabel=label_of(x), ylim=(len(order) - 0.5, -0.5), title=titled(title, table))
    ax.legend(loc="center left", bbox_to_anchor=(1.02, 0.5), frameon=True, edgecolor="0.7")
    return ax


def plot_gains(scores: pd.DataFrame, over: str, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw the gains of ``evaluation.paired_gains``, with a dot for each person.

    Examples
    --------
    >>> plot_gains({"mine": [0.7, 0.9], "rival": [0.6, 0.7]}, over="rival").get_xlabel()
    'Accuracy gained over “rival”'
    """
    table = pd.DataFrame(scores).rename_axis("subject")
    gains = table.drop(columns=over).sub(table[over], axis=0)
    rows = gains.melt(var_name="method", value_name="gain", ignore_index=False).reset_index()
    ax = plot_people(rows, "gain", "method", title=title, chance=0, order=list(gains), ax=ax)
    ax.set_xlabel(f"Accuracy gained over “{over}”")
    return ax
