"""The scorecard's further pictures."""

from functools import partial

from ..._study import Figure
from ...plotting import plot_curves, plot_people

_ERRORS = partial(plot_curves, x="window", y="error", hue="method", chance=0.5, marker="o")
HEADLINE = ("Error in the first second", "honest", "error", "window == 0 and method == 'steps 1+2'")
FIGURES = [
    Figure(
        "Relevant variables found",
        "synthetic",
        partial(_ERRORS, x="case", y="relevant_found", chance=None, ls="", err_style="bars"),
    ),
    Figure("Each second, scored the paper's way", "windows", _ERRORS),
    Figure("Each second, on held-out trials", "honest", _ERRORS),
    Figure(
        "The first second, on held-out trials",
        "honest",
        partial(plot_people, x="error", y="method", chance=0.5),
        "window == 0",
    ),
]
