"""The control: the same protocol once more, on false labels."""

from collections.abc import Callable
from typing import Any

from .._validation import Array
from ..evaluation._permute import redraw_labels
from ._people import own_rng
from ._rules import Results, Tables


def false_labels(
    seed: int, person: Any, y: Array, runs: Array, trials: Array | None = None
) -> Array:
    return redraw_labels(y, own_rng(seed, person), runs, trials)


def with_control(score: Callable[[Array], Tables], true: Array, false: Array) -> Results:
    """Return the tables on true labels, and under names that end in "_control", on false ones."""
    return {**score(true), **{f"{name}_control": table for name, table in score(false).items()}}
