"""How far a score can be trusted."""

from ._audit import audit
from ._curve import selection_curve
from ._experiment import paired_gains, score_people
from ._ranks import compare_repeats
from ._stability import stability
from ._vote import VoteScorer

__all__ = [
    "VoteScorer",
    "audit",
    "compare_repeats",
    "paired_gains",
    "score_people",
    "selection_curve",
    "stability",
]
