"""What an exercise is, and when two results count as the same."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._validation import Array, Rng

Function = Callable[..., Any]
Inputs = tuple[Any, ...]
Labelled = tuple[Array, Array]  # X and y
Attempts = list[tuple[Any, Inputs]]  # each result of a function, with the inputs that gave it
Changed = tuple[Inputs, int]  # the inputs with one held-out part changed, and how many parts exist
Comparison = Callable[[Any, Any], bool]  # whether a result counts as the expected one
Hint = str | None  # None if nothing is wrong
LEAK = "this is a leak: "
NOT_WHOLE_RUNS = "trials of the test run are among the training trials. Hold out whole runs."


def agree(got: Any, expected: Any, tolerance: float = 0.0) -> bool:
    """Compare numbers in any container. A tuple's parts may differ in shape."""
    if isinstance(expected, tuple):
        parts = list(got) if np.iterable(got) else []
        return len(parts) == len(expected) and all(
            agree(part, right, tolerance) for part, right in zip(parts, expected)
        )
    if isinstance(expected, str):
        return isinstance(got, str) and got == expected
    got = np.asarray(got, dtype=complex)
    expected = np.asarray(expected, dtype=complex)
    floor = max(tolerance, 1e-9 * np.abs(expected).max(initial=0))
    return got.shape == expected.shape and bool(np.allclose(got, expected, 1e-6, floor))


def same_mask(got: Any, expected: Any) -> bool:
    return np.asarray(got).dtype.kind == expected.dtype.kind and agree(got, expected)


def up_to_scale(axis: int | None, signed: bool = False) -> Comparison:
    """Allow a factor: one in all, or one for each vector along ``axis``."""

    def same(got: Any, expected: Any) -> bool:
        got = np.asarray(got, dtype=complex)
        if got.shape != np.shape(expected) or not got.any():
            return False
        factor = np.sum(got * np.conj(expected), axis, keepdims=True).real
        factor /= np.sum(np.abs(expected) ** 2, axis, keepdims=True)
        return bool(np.all(factor != 0 if signed else factor > 0)) and agree(got / factor, expected)

    return same


def any_names(codes: Any, rng: Rng) -> Any:
    """Rename the classes or runs 0, 1, 2, … as other numbers or as words, in the same order."""
    kinds = [
        np.arange(6),
        np.array([2, 5, 7, 8, 11, 12]),
        np.array(["ah", "b", "cc", "d", "e", "f"]),
    ]
    return kinds[rng.integers(3)][codes]


def replaced(X: Any, rows: Any = slice(None)) -> Any:
    """Return a copy in which these trials are other, and much larger, numbers."""
    other = np.array(X, dtype=float)
    other[rows] = 9 * other.std() * np.random.default_rng(1).standard_t(3, other[rows].shape)
    return other


def fold_accuracy(model: Any, X: Array, y: Array, train: Any, test: Any) -> float:
    return float(model.fit(X[train], y[train]).score(X[test], y[test]))


class HeldOut(NamedTuple):
    """How to test that nothing is learnt from the held-out data."""

    change: Callable[..., Changed]  # takes the inputs
    chosen: Callable[[Any], Any] = lambda result: 0  # the part of a result that must not change
    hint: str = (
        "when we change only the held-out trials, your function chooses or fits something else. "
        "Look for a step that is given more than the training trials."
    )


def one_run(X: Any, y: Any, runs: Any, *others: Any) -> Changed:
    return (replaced(X, runs == max(runs)), y, runs, *others), len(set(runs))


def second_half(X: Any, y: Any, X_test: Any, y_test: Any, *others: Any) -> Changed:
    return (X, y, replaced(X_test), np.roll(y_test, 1), *others), 1


class Exercise(NamedTuple):
    inputs: Callable[[Rng], Inputs]
    answer: Function  # the kit's, which later cells run until the student's is correct
    # A hint, and a wrong function that earns it. An exercise with a judge needs none.
    mistakes: Mapping[str, Function]
    hint: str  # a guess, for any other wrong answer
    also: Sequence[Function] = ()  # right answers with other numbers
    same: Comparison = agree
    # Where no list could hold all right answers: from all results and inputs, a hint or None.
    judge: Callable[[Attempts], Hint] | None = None
    n_tries: int = 8
    held_out: HeldOut | None = None
    # A test of behaviour, where the results are right or show no known fault: a hint or None.
    probe: Callable[[Function], Hint] | None = None
