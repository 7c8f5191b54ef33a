"""Lan, Erdogmus, Black and van Santen (2010): reductions and channel ranking for ERPs.

"A comparison of different dimensionality reduction and feature selection methods for single trial
ERP detection". Notebook 06.
"""

from ..._legacy.lan2010._functions import simulated_sessions, variance_shares
from ._claims import verdicts
from ._protocol import audit_subjects, compare, trials
from ._study import reproduce

__all__ = [
    "audit_subjects",
    "compare",
    "reproduce",
    "simulated_sessions",
    "trials",
    "variance_shares",
    "verdicts",
]
