"""A plot that only earlier editions of the notebooks draw."""

import pandas as pd
from matplotlib.axes import Axes

from ..plotting import _tables
from ..plotting._style import axes_or_new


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
    return _tables.plot_bars(
        table.assign(scheme=scheme), x, y, hue, title=title, chance=chance, ax=ax
    )


vars(_tables)["plot_audit"] = plot_audit  # where pickles look for it
plot_audit.__module__ = _tables.__name__
