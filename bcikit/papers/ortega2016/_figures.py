"""The scorecard's further pictures."""

from functools import partial

from ..._study._figures import Figure
from ...plotting import plot_people

_METHODS = partial(plot_people, y="method", chance=0)
FIGURES = [
    Figure("Kappa on the test runs", "experiment", partial(_METHODS, x="kappa")),
    Figure("Kappa on the training runs", "experiment", partial(_METHODS, x="train_kappa")),
    Figure("Kappa on the test runs", "simulated_experiment", partial(_METHODS, x="kappa")),
]
