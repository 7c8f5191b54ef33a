"""Curves from tidy tables."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ._style import axes_or_new, label_of, size_ticks, titled


def plot_curves(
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
    """Draw column ``y`` against ``x``, one line for each value of ``hue``.

    Repeated rows give their mean, in a band of one standard error. A ``data`` column is named
    in the title. Other options go to ``seaborn.lineplot``.

    Examples
    --------
    >>> table = pd.DataFrame({"n_features": [1, 2], "error": [0.4, 0.3], "data": "synthetic"})
    >>> plot_curves(table, "n_features", "error", title="LDA", chance=0.5).get_title()
    'LDA (synthetic)'
    """
    import seaborn as sns  # slow to import

    outside = ax is None
    ax = axes_or_new(ax)
    sns.lineplot(table, x=x, y=y, hue=hue, ax=ax, **{"errorbar": "se", **options})
    if pd.api.types.is_integer_dtype(table[x]):
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if chance is not None:
        ax.axhline(chance, color="0.4", linestyle=":", linewidth=1.2, label="chance")
    if ax.get_legend_handles_labels()[0]:
        ax.legend(**({"loc": "center left", "bbox_to_anchor": (1, 0.5)} if outside else {}))
    ax.set(xlabel=label_of(x), ylabel=label_of(y), title=titled(title, table))
    return ax


def plot_selection_curve(curve: pd.DataFrame, title: str = "", ax: Axes | None = None) -> Axes:
    """Draw the result of ``evaluation.selection_curve``: the gain for each number of features.

    Examples
    --------
    >>> rows = {"n_features": [2, 9], "score": [0.8, 0.7], "gain": [0.1, 0]}
    >>> ax = plot_selection_curve(pd.DataFrame(rows | {"low": [0.05, 0], "high": [0.15, 0]}))
    >>> [label.get_text() for label in ax.get_xticklabels()]
    ['2', 'all 9']
    """
    ax = axes_or_new(ax)
    sizes = curve["n_features"].to_numpy()
    ax.fill_between(sizes, curve["low"], curve["high"], alpha=0.2, lw=0, label="95% interval")
    ax.plot(sizes, curve["gain"], "o-")
    ax.axhline(0, color="0.4", ls=":", label=f"all features, score {curve['score'].iloc[-1]:.2f}")
    ax.set(xlabel="Number of features kept", ylabel="Gain over all features")
    size_ticks(ax, sizes)
    ax.set_title(title)
    ax.legend()
    return ax
