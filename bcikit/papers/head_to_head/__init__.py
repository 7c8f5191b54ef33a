"""The papers' methods, today's baselines and your own, on the same people and folds.

Notebook 08. Every choice is made inside the training runs, and one run at a time is held out.
"""

from ..._legacy.head_to_head._functions import challenge, electrodes
from ._challenge import gains
from ._claims import verdicts
from ._compare import compare
from ._figures import plot_electrodes, plot_eyes
from ._inputs import features, without_eyes
from ._study import reproduce

__all__ = [
    "challenge",
    "compare",
    "electrodes",
    "features",
    "gains",
    "plot_electrodes",
    "plot_eyes",
    "reproduce",
    "verdicts",
    "without_eyes",
]
