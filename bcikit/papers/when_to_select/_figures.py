"""The map of where selection pays, and the curves behind it."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..._study import Figure, Tables, by_dataset
from ..._validation import check_choice
from ...evaluation._intervals import mean_interval
from ...plotting import plot_curves, plot_people
from ...plotting._style import axes_or_new
from ._methods import ALL, RANKING, SELECTORS

_TITLE = "Selecting EEG features helps when only a few of them carry the signal"
_REACH = 0.15  # of the colour scale


def _draw_cells(ax: Axes, rows: pd.DataFrame, columns: str, left: float) -> pd.DataFrame:
    cells = rows.groupby(["n_train", columns])["gain"].apply(mean_interval).unstack()
    means = cells.map(lambda cell: cell.estimate, na_action="ignore")
    edges = np.arange(cells.shape[1] + 1) + left - 0.5, np.arange(len(cells) + 1) - 0.5
    ax.pcolormesh(*edges, means, cmap="RdBu", vmin=-_REACH, vmax=_REACH, ec="w")
    for (row, column), cell in np.ndenumerate(cells.to_numpy()):
        if isinstance(cell, tuple):
            mean, low, high = cell
            look = {"color": "w" if abs(mean) > 0.09 else "k", "ha": "center", "va": "center"}
            weight = "bold" if low > 0 or high < 0 else "normal"
            ax.text(
                column + left,
                row,
                f"{100 * mean:+z.0f}".replace("+0", "0"),
                look,
                size=12,
                weight=weight,
            )
    return cells


def _draw_panel(ax: Axes, tables: Tables, method: str) -> None:
    planted, real = (t[t["method"] == method] for t in (tables["planted"], tables["curves"]))
    cells = _draw_cells(ax, planted, "n_relevant", 0)
    place = cells.shape[1] + 0.4
    _draw_cells(ax, real[real["n_train"].isin(cells.index)], "method", place)
    ax.set_xticks([*range(cells.shape[1]), place], [*map(str, cells.columns), "real\nsignal"])
    ax.set_yticks(range(len(cells)), list(map(str, cells.index)))
    n_all = tables["curves"]["n_features"].max()
    people = f"{planted['subject'].nunique()} people, {n_all:.0f} features"
    ax.set_title(f"{planted['data'].iloc[0]}\n{people}", fontsize=11)
    ax.set(xlabel="Features with a planted signal")
    ax.spines[:].set_visible(False)
    ax.tick_params(length=0)


def plot_map(
    tables: Tables | None = None, method: str = RANKING, *, ax: Axes | None = None
) -> Axes:
    """Draw a method's gain over all features, by the spread of the effect and the training trials.

    Parameters
    ----------
    tables : dict, optional
        From ``reproduce`` or ``population``. By default, the two stored sets of imagery.
    method : "t ranking", "forward search", "L1" or "PCA"
    ax : Axes, optional
        Each data set gets axes of its own inside these.

    Examples
    --------
    >>> [panel.get_title().split("\\n")[0] for panel in plot_map().child_axes]
    ['PhysioNet', 'BCI IV 2b']
    """
    check_choice("method", method, SELECTORS)
    if tables is None:
        stored = by_dataset("when_to_select")
        panels = [stored[name] for name in ("physionet", "bci4-2b")]
    else:
        keys = tables["planted"][["data", "task"]].drop_duplicates()
        panels = [{k: t.merge(keys.iloc[[i]]) for k, t in tables.items()} for i in range(len(keys))]
    host = axes_or_new(ax, (max(4.4 * len(panels), 8.8), 4.4))
    width = 1 / len(panels)
    host.set_axis_off()
    title = _TITLE if method == RANKING else f"Where “{method}” gains over all features"
    host.set_title(title, fontsize=13)
    for i, panel in enumerate(panels):
        inner = host.inset_axes((i * width + 0.16 * width, 0.28, 0.82 * width, 0.58))
        _draw_panel(inner, panel, method)
        inner.set_ylabel("Training trials" * (i == 0))
    scores = ["AUC" if "P300" in set(panel["planted"]["task"]) else "accuracy" for panel in panels]
    score = " or ".join(dict.fromkeys(scores))
    key = (
        f"Points of {score} gained over keeping all features. Blue: "
        "selecting helps. Red: it harms.\nBold: the 95% interval over people excludes zero."
    )
    host.text(0.5, 0, key, ha="center", va="bottom", fontsize=11)
    return host


def _plot_learning(table: pd.DataFrame, title: str, ax: Axes) -> Axes:
    plot_curves(table, "n_train", "score", "method", title=title, chance=0.5, ax=ax, marker="o")
    ax.set(xscale="log", xlabel="Training trials")
    sizes = table["n_train"].unique()
    ax.set_xticks(sizes, sizes)
    ax.minorticks_off()
    return ax


def _selectors(name: str, tables: Tables) -> pd.DataFrame | None:
    if name not in tables:
        return None
    rows = tables[name].query(f"method != {ALL!r}")
    if "n_train" not in rows:
        return rows
    return rows[rows["n_train"] == rows.groupby("data")["n_train"].transform("min").clip(30)]


_BY_SPREAD = partial(plot_people, x="gain", y="n_relevant", hue="method", chance=0)
HEADLINE = ("Mean score with all features", "curves", "score", "method == 'all features'")
FIGURES = [
    Figure("Planted effects, few trials", partial(_selectors, "planted"), _BY_SPREAD, size=(8, 6)),
    Figure("Planted pairs, few trials", partial(_selectors, "pairs"), _BY_SPREAD),
    Figure("Planted sources", partial(_selectors, "sources"), partial(_BY_SPREAD, y="source")),
    Figure("Learning curves on the real labels", "curves", _plot_learning),
    Figure("The same on false labels", "curves_control", _plot_learning),
    Figure(
        "The ranking of the other people",
        partial(_selectors, "borrowed"),
        partial(plot_people, x="gain", y="method", chance=0),
    ),
    Figure("Electrodes kept", "costs", partial(plot_people, x="n_channels", y="method")),
]
