"""The scorecard's further pictures."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from ..._study import Figure, Tables
from ...plotting import plot_curves, plot_people


def _with_classes(name: str, tables: Tables) -> pd.DataFrame:
    """Add each data set's number of classes: k of them make k (k − 1) / 2 pairs."""
    pairs = tables["t_by_frequency"].groupby("data")["pair"].nunique()
    return tables[name].join(((1 + (1 + 8 * pairs) ** 0.5) / 2).rename("n_classes"), on="data")


def _beside_chance(plot: Callable[..., Axes], rows: pd.DataFrame, **options: Any) -> Axes:
    return plot(rows, chance=1 / rows["n_classes"].max(), **options)


_HONEST = partial(_beside_chance, plot_curves, x="n_features", y="balanced_accuracy", hue="ranking")
_ERRORS = partial(plot_curves, x="n_features", y="error", hue="ranking")
_SCHEMES = partial(_beside_chance, plot_people, x="balanced_accuracy", y="scheme", hue="classifier")
HEADLINE = (
    "Balanced accuracy, top 50 by t",
    "honest",
    "balanced_accuracy",
    "classifier == 'LDA' and ranking == 't' and n_features == 50",
)
FIGURES = [
    *(
        Figure(f"{name}, {how}", table, plot, f"classifier == {name!r}")
        for how, table, plot in (
            ("on held-out trials", partial(_with_classes, "honest"), _HONEST),
            ("shuffled windows", "curves", _ERRORS),
        )
        for name in ("LDA", "QDA")
    ),
    Figure(
        "The top 50 by t, scored in four ways",
        partial(_with_classes, "audit"),
        _SCHEMES,
        "ranking == 't'",
    ),
    Figure(
        "t, summed over the channels", "t_by_frequency", partial(plot_curves, x="frequency", y="t")
    ),
]
