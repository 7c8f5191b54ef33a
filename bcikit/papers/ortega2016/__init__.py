"""Ortega, Asensio-Cubero, Gan and Ortiz (2016): wavelet features and multiobjective selection.

BioMedical Engineering OnLine 15(S1):73, doi:10.1186/s12938-016-0178-x. Notebook 07.

The protocol takes a list with one ``(X, y, is_test)`` for each subject, from ``features`` or from
``datasets.read_essex``.
"""

from ._claims import verdicts
from ._features import features
from ._protocol import costs_for, experiment, kappa_tables, simulated_subject
from ._study import reproduce

__all__ = [
    "costs_for",
    "experiment",
    "features",
    "kappa_tables",
    "reproduce",
    "simulated_subject",
    "verdicts",
]
