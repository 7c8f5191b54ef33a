"""What an exercise is, and when two results count as the same."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

Inputs = tuple[Any, ...]


def agree(got: Any, expected: Any, tolerance: float = 0.0) -> bool:
    """Compare numbers in any container. A tuple's parts may differ in shape."""
    if isinstance(expected, tuple):
        parts = list(got) if np.iterable(got) else []
        return len(parts) == len(expected) and all(
            agree(part, right, tolerance) for part, right in zip(parts, expected)
        )
    if isinstance(expected, str):
        return isinstance(got, str) and got == expected
    got, expected = np.asarray(got, dtype=complex), np.asarray(expected, dtype=complex)
    floor = max(tolerance, 1e-9 * np.abs(expected).max(initial=0))
    return got.shape == expected.shape and bool(np.allclose(got, expected, 1e-6, floor))


def same_mask(got: Any, expected: Any) -> bool:
    return np.asarray(got).dtype.kind == expected.dtype.kind and agree(got, expected)


def within(tolerance: float) -> Callable[[Any, Any], bool]:
    return lambda got, expected: agree(got, expected, tolerance)


def up_to_scale(axis: int | None, signed: bool = False) -> Callable[[Any, Any], bool]:
    """Allow a factor: one in all, or one for each vector along ``axis``."""

    def same(got: Any, expected: Any) -> bool:
        got = np.asarray(got, dtype=complex)
        if got.shape != np.shape(expected) or not got.any():
            return False
        factor = np.sum(got * expected, axis, keepdims=True).real
        factor /= np.sum(np.abs(expected) ** 2, axis, keepdims=True)
        return bool(np.all(factor != 0 if signed else factor > 0)) and agree(got / factor, expected)

    return same


class Exercise(NamedTuple):
    inputs: Callable[[np.random.Generator], Inputs]
    answer: Callable[..., Any]  # the kit's, which later cells run until the student's is correct
    mistakes: Mapping[str, Callable[..., Any]]  # a hint, and a wrong function that earns it
    hint: str  # for any other wrong answer; it points, and does not tell
    also: Sequence[Callable[..., Any]] = ()  # right answers with other numbers
    same: Callable[[Any, Any], bool] = agree
    # Where no list could hold all right answers: from all results and inputs, a hint or None.
    judge: Callable[[list[Any], list[Inputs]], str | None] | None = None
    n_tries: int = 8
