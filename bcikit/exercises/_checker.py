"""Compare a student's function with a known answer, and recognise the usual mistakes."""

import copy
import importlib
import pkgutil
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._validation import check_choice

N_TRIES = 8


class Exercise(NamedTuple):
    inputs: Callable[[np.random.Generator], tuple[Any, ...]]
    answer: Callable[..., Any]
    mistakes: Mapping[str, Callable[..., Any]]  # a hint, and the wrong function that earns it
    hint: str  # for any other wrong answer


def all_exercises() -> dict[str, Exercise]:
    """Gather ``EXERCISES`` from this package's ``_lesson*`` modules."""
    found: dict[str, Exercise] = {}
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if module.name.startswith("_lesson"):
            found.update(importlib.import_module(f"{__package__}.{module.name}").EXERCISES)
    return found


def _agree(got: Any, expected: Any) -> bool:
    got, expected = np.asarray(got, dtype=complex), np.asarray(expected, dtype=complex)
    if got.shape != expected.shape:
        return False
    return bool(np.allclose(got, expected, rtol=1e-6, atol=1e-9 * np.abs(expected).max(initial=0)))


def _judge(function: Callable[..., Any], exercise: Exercise) -> str:
    tries = [exercise.inputs(np.random.default_rng(seed)) for seed in range(N_TRIES)]
    results = []
    for inputs in tries:
        own = copy.deepcopy(inputs)
        try:
            results.append(function(*own))
        except Exception as error:
            return f"hint: your function raised {type(error).__name__}: {error}"
        if not all(map(np.array_equal, own, inputs)):
            return "hint: your function changes its input. Work on a copy."
    if all(result is None or result is Ellipsis for result in results):
        return "not started"

    def behaves_like(other: Callable[..., Any]) -> bool:
        return all(_agree(result, other(*inputs)) for result, inputs in zip(results, tries))

    try:
        if behaves_like(exercise.answer):
            return "correct"
    except (TypeError, ValueError):
        return f"hint: return a number or an array of numbers, not {type(results[0]).__name__}."
    for hint, mistake in exercise.mistakes.items():
        if behaves_like(mistake):
            return f"hint: {hint}"
    got, expected = np.shape(results[0]), np.shape(exercise.answer(*tries[0]))
    shapes = f"your result has shape {got}, where {expected} was expected; " * (got != expected)
    return f"hint: {shapes}{exercise.hint}"


def check(function: Callable[..., Any]) -> None:
    """Try a function on several inputs, and print "not started", a hint, or "correct".

    The function's name says which exercise it answers, so keep the name that the stub gave it.

    Examples
    --------
    >>> def mahalanobis(gap, covariance):
    ...     return np.sqrt(gap @ covariance @ gap)
    >>> check(mahalanobis)
    hint: multiply by the inverse of the covariance, not by the covariance.
    """
    exercises = all_exercises()
    name = getattr(function, "__name__", repr(function))
    check_choice("The function's name", name, sorted(exercises))
    print(_judge(function, exercises[name]))
