"""The scorecard's further pictures."""

from functools import partial

from ..._study import Figure
from ...plotting import plot_people

_METHODS = partial(plot_people, y="method", chance=0)
HEADLINE = ("Kappa of OPT0", "experiment", "kappa", "method == 'OPT0'")
FIGURES = [
    Figure("Kappa on the test trials", "experiment", partial(_METHODS, x="kappa")),
    Figure("Kappa on the training trials", "experiment", partial(_METHODS, x="train_kappa")),
    Figure("Kappa on the test trials", "simulated_experiment", partial(_METHODS, x="kappa")),
]
