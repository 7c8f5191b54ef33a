"""Dias, Kamrunnahar, Mendes, Schiff and Correia (2009): variable subset selection.

BIOSIGNALS 2009, pages 35–40, doi:10.5220/0001533200350040. Notebook 04.
"""

from ._claims import verdicts
from ._protocol import (
    CHANNELS,
    audit_subjects,
    error_curves,
    features,
    synthetic_cases,
    time_windows,
)
from ._study import reproduce

__all__ = [
    "CHANNELS",
    "audit_subjects",
    "error_curves",
    "features",
    "reproduce",
    "synthetic_cases",
    "time_windows",
    "verdicts",
]
