"""The scorecard's further pictures."""

from functools import partial

from ..._study import Figure
from ...plotting import plot_people
from ._protocol import FILTERS

_GRID = partial(plot_people, y="filter", hue="reduction", order=FILTERS)
HEADLINE = (
    "Balanced accuracy with CAR",
    "by_run",
    "balanced_accuracy",
    "filter == 'CAR' and reduction == 'no PCA'",
)
FIGURES = [
    Figure("Accuracy on later trials", "experiment", partial(_GRID, x="accuracy", chance=0.5)),
    Figure("Features kept", "experiment", partial(_GRID, x="n_features")),
    Figure("Training minus test accuracy", "experiment", partial(_GRID, x="gap")),
    Figure(
        "Training on early or on scattered trials",
        "drift",
        partial(plot_people, x="balanced_accuracy", y="filter", hue="trained_on", chance=0.5),
    ),
    Figure(
        "Planted drift",
        "causes",
        partial(plot_people, x="accuracy", y="filter", hue="drift", chance=0.5),
        "n_train > 100",
    ),
]
