"""One module a paper: its protocol, and its claims with their verdicts.

Each module's ``reproduce()`` returns tidy tables, and its ``verdicts(tables)`` judges them.
The notebooks call the same functions. ``reproduce`` takes ``full`` for the published sizes,
``random_state``, ``n_jobs`` and, where the paper is about imagery, the PhysioNet ``subjects``.
"""

from . import dias2009, head_to_head, lan2010, majkowski2012, ortega2016, yu2014
from ._claims import reported, show_verdicts
from ._recordings import imagery_recordings, speller_recordings

__all__ = [
    "dias2009",
    "head_to_head",
    "imagery_recordings",
    "lan2010",
    "majkowski2012",
    "ortega2016",
    "reported",
    "show_verdicts",
    "speller_recordings",
    "yu2014",
]
