"""Judge a student's function, and hand later cells theirs or the kit's."""

import copy
import importlib
import pkgutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, wraps
from typing import Any

import numpy as np
import pandas as pd

from .._validation import check_choice
from ._behaviour import ignores_its_generator, is_stub, leak_in, unused_argument
from ._exercise import LEAK, Attempts, Exercise, Function, Hint, agree

CORRECT, NOT_STARTED = "correct", "not started"
_UNKNOWN = "We do not recognise the fault."
_NO_RESULT = "hint: your function returns None. End it with return and your result."
_yours: dict[str, Function] = {}  # the student's functions that passed their latest check


@cache
def all_exercises() -> dict[str, Exercise]:
    """Gather ``EXERCISES`` from the ``_lesson*`` modules, with those of earlier editions."""
    found: dict[str, Exercise] = {}
    for package in ("bcikit._legacy.exercises", "bcikit.exercises"):
        for module in pkgutil.iter_modules(importlib.import_module(package).__path__):
            if module.name.startswith("_lesson"):
                found.update(importlib.import_module(f"{package}.{module.name}").EXERCISES)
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
    if isinstance(before, list):
        return len(after) == len(before) and all(map(_unchanged, after, before))
    if isinstance(before, tuple):
        return all(map(_unchanged, after, before))
    if np.isscalar(before):
        return bool(after == before)
    return not isinstance(before, np.ndarray | pd.DataFrame) or np.array_equal(after, before)


def _as_tuple(result: Any) -> Any:
    """Run a generator to its end, and leave any other result as it is."""
    return tuple(result) if isinstance(result, Iterator) else result


def _what_is_off(got: Any, right: Any, name: str = "your result") -> str:
    if isinstance(right, tuple):
        if len(got) != len(right):
            return f"{name} has {len(got)} parts, where {len(right)} were expected"
        place = next(i for i, pair in enumerate(zip(got, right)) if not agree(*pair))
        return _what_is_off(got[place], right[place], f"part {place + 1} of {name}")
    got = np.asarray(got)
    right = np.asarray(right)
    if got.shape != right.shape:
        return f"{name} has shape {got.shape}, where {right.shape} was expected"
    numbers = got.dtype.kind in "biuf" and right.dtype.kind in "biuf"
    wrong = ~np.isclose(got, right, 1e-6, 0) if numbers else got != right
    if not wrong.any():
        return f"{name} holds {got.dtype} values, where {right.dtype} was expected"
    at = np.argwhere(wrong)[0].tolist()
    where = f" at {at}" if at else ""
    form = ".7g" if numbers else ""
    return f"{name} is {got[*at]:{form}}{where}, where {right[*at]:{form}} was expected"


def _compare(function: Function, attempts: Attempts, exercise: Exercise) -> Hint:
    def first_difference(other: Function) -> tuple[Any, Any] | None:
        pairs = ((got, _as_tuple(other(*copy.deepcopy(inputs)))) for got, inputs in attempts)
        return next((pair for pair in pairs if not exercise.same(*pair)), None)

    difference = first_difference(exercise.answer)
    if difference is None or None in map(first_difference, exercise.also):
        return None  # it equals the kit's answer, or another right one
    for hint, mistake in exercise.mistakes.items():
        if first_difference(mistake) is None:
            return hint
    name = unused_argument(function)
    if name:
        return f"your function never uses its argument {name}."
    off = _what_is_off(*difference)
    return f"on one of our inputs, {off}. {_UNKNOWN} A guess: {exercise.hint}"


def _judge(function: Function, exercise: Exercise, on: Sequence[Any] | None = None) -> str:
    if isinstance(function, _Kits):
        return NOT_STARTED
    tries = [exercise.inputs(np.random.default_rng(seed)) for seed in range(exercise.n_tries)]
    tries += [] if on is None else [tuple(on)]
    results = []
    own_seed = True  # until it draws from a generator that it is given
    for inputs in tries:
        after = copy.deepcopy(inputs)  # the function gets this copy, and might change it
        try:
            result = _as_tuple(function(*after))
        except NotImplementedError:
            return NOT_STARTED
        except Exception as error:
            lines = str(error).strip().splitlines()  # scikit-learn quotes whole tracebacks
            message = lines[-1] if len(lines) > 4 else error
            return f"hint: your function raised {type(error).__name__}: {message}"
        if not all(map(_unchanged, after, inputs)):
            return "hint: your function changes its input. Work on a copy."
        results.append(result)
        own_seed = own_seed and ignores_its_generator(after, inputs)
    if all(result is None or result is Ellipsis for result in results):
        return NOT_STARTED if is_stub(function) else _NO_RESULT
    attempts = list(zip(results, tries))
    try:
        judge = exercise.judge
        fault = judge(attempts) if judge else _compare(function, attempts, exercise)
    except (TypeError, ValueError, IndexError, KeyError, AttributeError, StopIteration):
        kind = type(results[0]).__name__
        return f"hint: your {kind} is not what the docstring asks for. A guess: {exercise.hint}"

    # The results are judged. Now test how the function behaves.
    hint = fault or ""
    if exercise.held_out and not hint.startswith(LEAK):
        with suppress(Exception):  # a function that fails on the changed data shows no leak
            hint = leak_in(function, tries[0], exercise.held_out, _UNKNOWN in hint) or hint
    if exercise.probe and (not hint or _UNKNOWN in hint):
        try:
            hint = exercise.probe(function) or hint
        except Exception as error:
            crash = f"on a further input, your function raised {type(error).__name__}: {error}"
            hint = hint or crash
    if own_seed:
        hint += " Your function never draws from rng. Use it, and no seed of your own."
    return f"hint: {hint.strip()}" if hint else CORRECT


def _like_the_kits(function: Function, exercise: Exercise) -> Function:
    """A check takes a list or a Series for an array, so later cells must be able to as well."""
    example = exercise.answer(*exercise.inputs(np.random.default_rng(0)))

    @wraps(function)
    def with_arrays(*args: Any, **kwargs: Any) -> Any:
        result = function(*args, **kwargs)
        if isinstance(example, Iterator):
            return map(np.asarray, result)
        if isinstance(example, tuple) and all(isinstance(part, np.ndarray) for part in example):
            return tuple(map(np.asarray, result))
        return np.asarray(result) if isinstance(example, np.ndarray) else result

    return with_arrays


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
    exercise = all_exercises()[name]
    verdict = _judge(function, exercise, on)
    print(verdict)
    if not solution and verdict == CORRECT:
        _yours[name] = _like_the_kits(function, exercise)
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
    yours = [name for name in names if name in _yours]
    if yours:
        print(f"Using your {', '.join(yours)}.")
    kits = [name for name in names if name not in _yours]
    if kits:
        verb = "are" if kits[1:] else "is"
        print(f"Using the kit's {', '.join(kits)}, until yours {verb} correct.")
    chosen = tuple(_yours.get(name) or _Kits(name) for name in names)
    return chosen if len(chosen) > 1 else chosen[0]
