"""The audit by itself. ``reproduce`` has it as a table."""

from collections.abc import Iterable

import pandas as pd

from ..._study import Raw, for_each
from ...papers.yu2014 import _protocol
from ...papers.yu2014._protocol import Session


def _audit(raw: Raw) -> pd.DataFrame:
    return Session(raw, ["CAR"]).audit()


def audit_subjects(recordings: Iterable[Raw], *, n_jobs: int | None = None) -> pd.DataFrame:
    """Audit the paper's favourite: CAR, leave-one-out PCA and the SVM. ``score`` is accuracy."""
    return for_each(_audit, recordings, n_jobs)


# Where pickles look for them.
vars(_protocol)["audit_subjects"] = audit_subjects
