"""The scorecard's further pictures."""

from functools import partial

from ..._study import Figure
from ...plotting import plot_curves, plot_people

_CURVES = partial(plot_curves, x="n_channels", y="accuracy", hue="method", errorbar=None)
_SIX = "~method.str.contains(' [15]$')"
HEADLINE = ("AUC with PCA 10", "honest", "auc", "chosen and method == 'PCA 10'")
FIGURES = [
    Figure(
        "Single flashes, with channels chosen honestly",
        "honest",
        partial(plot_people, x="auc", y="method", chance=0.5),
        "chosen",
    ),
    Figure(
        "Channels ranked on the test half",
        "curves",
        partial(_CURVES, chance=1 / 6),
        _SIX,
        plot_needs="accuracy",
    ),
    Figure(
        "The same on false labels",
        "curves_control",
        partial(_CURVES, chance=1 / 6),
        _SIX,
        plot_needs="accuracy",
    ),
    Figure("Channels ranked on the test half", "simulated", partial(_CURVES, chance=0.1)),
]
