"""The course's look."""

from typing import Any

import matplotlib.pyplot as plt
import mne
import pandas as pd
from cycler import cycler
from matplotlib.axes import Axes

from .._validation import Array

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
_PALETTE = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"]
STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=_PALETTE),
    "axes.formatter.min_exponent": 4,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "figure.dpi": 90,
    "figure.figsize": (7, 3.6),
    "image.cmap": "viridis",
    "legend.fontsize": 10,
    "legend.edgecolor": "none",
}
_LABELS = {
    "n_features": "Number of features",
    "n_channels": "Number of channels",
    "error": "Error rate",
    "frequency": "Frequency (Hz)",
    "time": "Time (s)",
    "seconds": "Computing time (s)",
    "auc": "AUC",
}


def use_style() -> None:
    """Set matplotlib's defaults to the course's look, hush MNE, and widen table cells."""
    mne.set_log_level("WARNING")
    plt.rcParams.update(STYLE)
    pd.set_option("display.max_colwidth", 100)


def axes_or_new(ax: Axes | None, size: tuple[float, float] | None = None) -> Axes:
    return plt.subplots(figsize=size, layout="constrained")[1] if ax is None else ax


def titled(title: str, table: pd.DataFrame) -> str:
    return f"{title} ({', '.join(table['data'].unique())})" if "data" in table else title


def colour_scale(values: pd.Series | pd.DataFrame) -> dict[str, Any]:
    """Return options for a scalp map: red and blue around zero, or orange if none is negative."""
    limit = float(values.abs().max(axis=None)) or 1.0
    if values.min(axis=None) < 0:
        return {"cmap": "RdBu_r", "vlim": (-limit, limit)}
    return {"cmap": "Oranges", "vlim": (0, limit)}


def label_of(column: str) -> str:
    return _LABELS.get(column, column.replace("_", " ").capitalize())


def size_ticks(ax: Axes, sizes: Array) -> None:
    """Mark rising sizes on a log axis, and call the last "all"."""
    ax.set_xscale("log")
    ticks = sizes[sizes < sizes[-1] / 1.6]  # a closer one would overprint the last
    ax.set_xticks([*ticks, sizes[-1]], [*map(str, ticks), f"all {sizes[-1]}"])
    ax.minorticks_off()
