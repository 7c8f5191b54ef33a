"""The scorecard's pictures."""

import io
from collections.abc import Callable, Mapping
from functools import partial

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..plotting import _STYLE, plot_audit, plot_bars, plot_curves

_ERRORS = partial(plot_curves, x="n_features", y="error", hue="ranking")
_FILTERS = partial(plot_bars, x="filter", hue="reduction")
_CHANNELS = partial(plot_curves, x="n_channels", y="accuracy", hue="method")
_KAPPAS = partial(plot_bars, x="data", y="kappa", hue="method", chance=0)
# A title; a table's name, with a query after "|" to narrow it; and the plot.
_PICTURES: dict[str, list[tuple[str, str, Callable[..., Axes]]]] = {
    "majkowski2012": [
        ("Figure 3: LDA", "curves|classifier == 'LDA'", _ERRORS),
        ("Figure 4: QDA", "curves|classifier == 'QDA'", _ERRORS),
        ("Figure 5: mean t", "t", partial(plot_curves, x="frequency", y="t")),
        (
            "Audit: QDA",
            "audit|classifier == 'QDA'",
            partial(plot_bars, x="scheme", y="error", hue="ranking"),
        ),
    ],
    "dias2009": [
        ("Recovery", "synthetic", partial(plot_bars, x="case", y="relevant_found", hue="method")),
        ("Figure 2", "windows", partial(_ERRORS, x="window", hue="method", chance=0.5)),
        ("Audit", "audit", partial(plot_audit, x="data", y="error", chance=0.5)),
    ],
    "yu2014": [
        ("Figure 5", "experiment", partial(_FILTERS, y="accuracy", chance=0.5)),
        ("Figure 6", "experiment", partial(_FILTERS, y="n_features")),
        ("Figure 7", "experiment", partial(_FILTERS, y="gap")),
        (
            "Drift",
            "causes|n_train > 100",
            partial(_FILTERS, y="accuracy", x="drift", hue="filter", chance=0.5),
        ),
    ],
    "lan2010": [
        ("Figure 2", "curves|~method.str.contains(' [15]$')", _CHANNELS),
        ("Figure 2", "simulated", _CHANNELS),
        (
            "Audit: channels ranked on the…",
            "audit",
            partial(_CHANNELS, hue="ranked_on", chance=1 / 6),
        ),
    ],
    "ortega2016": [
        ("Table 2", "experiment", _KAPPAS),
        ("Table 2", "simulated_experiment", _KAPPAS),
    ],
}


def draw(paper: str, tables: Mapping[str, pd.DataFrame]) -> dict[str, bytes]:
    """Return PNG files by name: each of the paper's pictures, for each data set."""
    files: dict[str, bytes] = {}
    for title, source, plot in _PICTURES[paper]:
        name, _, query = source.partition("|")
        table = tables[name].query(query) if query else tables[name]
        for _, part in table.groupby("data", sort=False):
            chance = {"chance": part["chance"].mean()} if "chance" in part else {}
            with matplotlib.rc_context(_STYLE):
                figure = Figure()
                ax = plot(part, title=title, ax=figure.subplots(), **chance)
                if ax.get_legend():
                    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
                figure.savefig(image := io.BytesIO(), format="png")
            files[f"figure{len(files) + 1}.png"] = image.getvalue()
    return files
