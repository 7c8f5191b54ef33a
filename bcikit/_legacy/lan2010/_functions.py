"""Simulated sessions, and the variance that components hold."""

from collections.abc import Iterable, Iterator
from itertools import product

import pandas as pd

from ..._study import Raw, for_each
from ...papers.lan2010 import _protocol
from ...papers.lan2010._protocol import simulated_session, trials, variance_of


def simulated_sessions(
    n_subjects: int = 1, n_sessions: int = 1, *, random_state: int = 0
) -> Iterator[Raw]:
    """Simulate sessions of the paper's shape, one at a time. It has 3 subjects × 2 sessions."""
    for subject, session in product(range(n_subjects), range(n_sessions)):
        yield simulated_session(random_state + subject, session)


def variance_shares(recordings: Iterable[Raw]) -> pd.DataFrame:
    """Return the ``share`` of a channel's variance in its first ``n_components``, on average."""
    return for_each(lambda raw: variance_of(trials(raw)[0]), recordings, None)


# Where pickles look for them.
vars(_protocol)["simulated_sessions"] = simulated_sessions
vars(_protocol)["variance_shares"] = variance_shares
