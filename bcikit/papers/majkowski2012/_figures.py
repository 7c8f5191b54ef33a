"""The scorecard's further pictures."""

from functools import partial

from ...plotting import plot_curves, plot_people
from .._figures import Figure

_HONEST = partial(plot_curves, x="n_features", y="balanced_accuracy", hue="ranking", chance=1 / 3)
_ERRORS = partial(plot_curves, x="n_features", y="error", hue="ranking")
_SCHEMES = partial(plot_people, x="balanced_accuracy", y="scheme", hue="classifier", chance=1 / 3)
FIGURES = [
    *(
        Figure(f"{name}, {how}", table, plot, f"classifier == {name!r}")
        for how, table, plot in (
            ("runs held out", "honest", _HONEST),
            ("shuffled windows", "curves", _ERRORS),
        )
        for name in ("LDA", "QDA")
    ),
    Figure("The top 50 by t, scored in four ways", "audit", _SCHEMES, "ranking == 't'"),
    Figure(
        "t, summed over the channels", "t_by_frequency", partial(plot_curves, x="frequency", y="t")
    ),
]
