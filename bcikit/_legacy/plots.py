"""Plots that only earlier editions of the notebooks draw."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..plotting import _tables
from ..plotting._style import axes_or_new, label_of, titled


def plot_bars(
    table: pd.DataFrame,
    x: str,
    y: str,
    hue: str | None = None,
    *,
    title: str = "",
    chance: float | None = None,
    ax: Axes | None = None,
    **options: Any,
) -> Axes:
    """As ``plot_curves``, with bars for a categorical ``x`` and whiskers of one standard error."""
    import seaborn as sns  # slow to import

    outside = ax is None
    ax = axes_or_new(ax)
    options = {"errorbar": "se", "saturation": 1, "err_kws": {"linewidth": 1}, **options}
    sns.barplot(table, x=x, y=y, hue=hue, ax=ax, **options)
    if chance is not None:
        ax.axhline(chance, color="0.4", linestyle=":", linewidth=1.2, label="chance")
    if ax.get_legend_handles_labels()[0]:
        ax.legend(**({"loc": "center left", "bbox_to_anchor": (1, 0.5)} if outside else {}))
    ax.set(xlabel=label_of(x), ylabel=label_of(y), title=titled(title, table))
    return ax


def plot_audit(
    table: pd.DataFrame,
    y: str = "score",
    *,
    x: str = "subject",
    title: str = "Audit",
    chance: float | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the result of ``evaluation.audit``, or of several stacked and told apart by ``x``."""
    scheme = "selection: " + table["selection"] + "\nfolds: " + table["folds"]
    scheme = scheme.mask(
        table["estimate"] != "in between", table["estimate"].str.upper() + "\n" + scheme
    )
    x, hue = (x, "scheme") if x in table else ("scheme", None)
    ax = axes_or_new(ax, (8.5, 3.6)) if hue is None else ax  # room for the long tick labels
    return plot_bars(table.assign(scheme=scheme), x, y, hue, title=title, chance=chance, ax=ax)


def as_dots(ax: Axes, image: Any, values: pd.Series) -> None:
    """Replace the scalp map that MNE has drawn by a coloured dot for each electrode."""
    image.set_visible(False)
    for sensors in list(ax.collections):
        sensors.remove()
    for text in ax.texts:
        text.set(fontsize=7, va="center")
    x, y = np.transpose([text.get_position() for text in ax.texts[-len(values) :]])
    size = 330 if len(values) <= 32 else 130
    ax.scatter(x, y, size, values, cmap=image.cmap, norm=image.norm, edgecolors="0.6")


for plot in (plot_audit, plot_bars):
    vars(_tables)[plot.__name__] = plot  # where pickles look for it
    plot.__module__ = _tables.__name__
