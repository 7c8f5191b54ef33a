"""When does feature selection pay? Effects planted in real EEG, and learning curves.

Notebook 08b. Each result is a gain over keeping all features, with shrinkage LDA.
"""

from ._claims import verdicts
from ._figures import plot_map
from ._study import reproduce

__all__ = ["plot_map", "reproduce", "verdicts"]
