"""Judge a student's function, and hand later cells theirs or the kit's."""

import copy
import importlib
import pkgutil
from collections.abc import Callable, Sequence
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from .._validation import check_choice
from ._exercise import Exercise, Inputs

Function = Callable[..., Any]
CORRECT, NOT_STARTED = "correct", "not started"
_yours: dict[str, Function] = {}  # the student's functions that passed their latest check


@cache
def all_exercises() -> dict[str, Exercise]:
    """Gather ``EXERCISES`` from this package's ``_lesson*`` modules."""
    found: dict[str, Exercise] = {}
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if module.name.startswith("_lesson"):
            found.update(importlib.import_module(f"{__package__}.{module.name}").EXERCISES)
    return found


class _Kits:
    """The kit's answer, standing in for the student's. It never passes a check."""

    def __init__(self, name: str) -> None:
        self.__name__ = name

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return all_exercises()[self.__name__].answer(*args, **kwargs)


def _unchanged(after: Any, before: Any) -> bool:
    if hasattr(before, "get_data"):
        return np.array_equal(after.get_data(), before.get_data())
    return not isinstance(before, np.ndarray | pd.DataFrame) or np.array_equal(after, before)


def _call(function: Function, inputs: Inputs) -> tuple[Any, bool]:
    """Return the result on a copy of the inputs, and whether that copy was left as it was."""
    own = copy.deepcopy(inputs)
    try:
        result = function(*own)
    except AttributeError as error:
        # A prompt that names no type allows a list's methods, such as index.
        if not (isinstance(error.obj, np.ndarray) and len(inputs) == 1 and error.name == "index"):
            raise
        return function(inputs[0].tolist()), True
    return result, all(map(_unchanged, own, inputs))


def _shape(result: Any, like: Any) -> Any:
    if isinstance(like, tuple) and isinstance(result, tuple | list):
        return [np.shape(part) for part in result]
    return np.shape(result)


def _compare(results: list[Any], tries: list[Inputs], exercise: Exercise) -> str | None:
    def behaves_like(other: Function) -> bool:
        pairs = zip(results, tries)
        return all(exercise.same(got, other(*copy.deepcopy(inputs))) for got, inputs in pairs)

    if any(map(behaves_like, [exercise.answer, *exercise.also])):
        return None
    for hint, mistake in exercise.mistakes.items():
        if behaves_like(mistake):
            return hint
    right = exercise.answer(*copy.deepcopy(tries[0]))
    got, expected = _shape(results[0], right), _shape(right, right)
    shapes = f"your result has shape {got}, where {expected} was expected; " * (got != expected)
    return shapes + exercise.hint


def _judge(function: Function, exercise: Exercise, on: Sequence[Any] | None = None) -> str:
    if isinstance(function, _Kits):
        return NOT_STARTED
    tries = [exercise.inputs(np.random.default_rng(seed)) for seed in range(exercise.n_tries)]
    tries += [] if on is None else [tuple(on)]
    results = []
    for inputs in tries:
        try:
            result, untouched = _call(function, inputs)
        except NotImplementedError:
            return NOT_STARTED
        except Exception as error:
            lines = str(error).strip().splitlines()  # scikit-learn quotes whole tracebacks
            message = lines[-1] if len(lines) > 4 else error
            return f"hint: your function raised {type(error).__name__}: {message}"
        if not untouched:
            return "hint: your function changes its input. Work on a copy."
        results.append(result)
    if all(result is None or result is Ellipsis for result in results):
        return NOT_STARTED
    try:
        hint = (exercise.judge or partial(_compare, exercise=exercise))(results, tries)
    except (TypeError, ValueError, IndexError, KeyError, AttributeError):
        kind = type(results[0]).__name__
        hint = f"your {kind} is not what the docstring asks you to return; {exercise.hint}"
    return CORRECT if hint is None else f"hint: {hint}"


def _like_the_kits(function: Function, exercise: Exercise) -> Function:
    """A check takes a list or a Series for an array, so later cells must be able to as well."""
    if not isinstance(exercise.answer(*exercise.inputs(np.random.default_rng(0))), np.ndarray):
        return function
    return wraps(function)(lambda *args, **kwargs: np.asarray(function(*args, **kwargs)))


def _name(function: Function) -> str:
    name = getattr(function, "__name__", repr(function))
    check_choice("The function's name", name, sorted(all_exercises()))
    return name


def check(
    function: Function,
    on: Sequence[Any] | None = None,
    *,
    solution: bool = False,
    strict: bool = False,
) -> None:
    """Try a function on several inputs, and print "not started", a hint, or "correct".

    The function's name says which exercise it answers, so keep the name that the stub gave it.

    Parameters
    ----------
    function : callable
    on : tuple, optional
        Arguments to try as well as the kit's own. A lab passes its recording.
    solution : bool
        This is the notebook's folded solution, so it does not replace the student's work.
    strict : bool
        Raise an AssertionError unless it is correct, as marking needs.

    Examples
    --------
    >>> def mahalanobis(gap, covariance):
    ...     return np.sqrt(gap @ covariance @ gap)
    >>> check(mahalanobis)
    hint: more noise should make the distance smaller, and yours grows.
    """
    name = _name(function)
    print(verdict := _judge(function, all_exercises()[name], on))
    if not solution and verdict == CORRECT:
        _yours[name] = _like_the_kits(function, all_exercises()[name])
    elif not solution:
        _yours.pop(name, None)
    if strict and verdict != CORRECT:
        raise AssertionError(f"{name}: {verdict}")


def use(*functions: Function) -> Any:
    """Return your function if its latest check said "correct", else the kit's, and say which.

    So no cell waits for an exercise. After solving one, run the cells below it again.

    Examples
    --------
    >>> def log_power(X):
    ...     return None
    >>> log_power = use(log_power)
    Using the kit's log_power, until yours is correct.
    """
    names = list(map(_name, functions))
    if yours := [name for name in names if name in _yours]:
        print(f"Using your {', '.join(yours)}.")
    if kits := [name for name in names if name not in _yours]:
        print(
            f"Using the kit's {', '.join(kits)}, until yours {'are' if kits[1:] else 'is'} correct."
        )
    chosen = tuple(_yours.get(name) or _Kits(name) for name in names)
    return chosen if len(chosen) > 1 else chosen[0]
