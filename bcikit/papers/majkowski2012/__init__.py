"""Majkowski, Kołodziej and Rak (2012): ranking spectral lines by correlation and Welch's t.

"Implementation of automatic feature selection methods for BCI realization". Notebook 03.

The protocols take a list with one ``(X, y, trials, runs)`` for each subject, from ``spectra``
or from ``datasets.read_bci3_v_psd``.
"""

from ._claims import verdicts
from ._protocol import audit_subjects, error_curves, spectra, t_values
from ._study import reproduce

__all__ = ["audit_subjects", "error_curves", "reproduce", "spectra", "t_values", "verdicts"]
