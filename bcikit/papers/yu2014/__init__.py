"""Yu, Chum and Sim (2014): spatial filters, PCA and a linear SVM on drifting EEG.

"Analysis the effect of PCA for feature reduction in non-stationary EEG based motor imagery of
BCI system", Optik. Notebook 05.
"""

from ..._legacy.yu2014._functions import audit_subjects
from ._claims import verdicts
from ._protocol import (
    accuracy_tables,
    causes,
    experiment,
    simulated_subject,
    trials,
)
from ._study import reproduce

__all__ = [
    "accuracy_tables",
    "audit_subjects",
    "causes",
    "experiment",
    "reproduce",
    "simulated_subject",
    "trials",
    "verdicts",
]
