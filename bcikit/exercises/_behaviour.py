"""Tests of how a student's function behaves, which need no list of mistakes."""

import copy
import dis
import inspect
import pickle
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import wraps
from typing import Any, NamedTuple
from unittest import mock

import numpy as np
from sklearn.base import ClassifierMixin

from .._validation import Rng
from ._exercise import LEAK, Function, HeldOut, Hint, Inputs, agree

_ASKING = ("predict", "predict_proba", "decision_function")


class Seen(NamedTuple):
    """What scikit-learn's classifiers were given during one call."""

    fits: Counter[Any]  # a summary of each training set, of a classifier that was then used
    asked: Counter[Any]  # and of each set of trials that was classified
    was_trained_on: list[bool]  # for each of those


def _subclasses(kind: type) -> set[type]:
    return {kind}.union(*map(_subclasses, kind.__subclasses__()))


@contextmanager
def watching() -> Iterator[Seen]:
    seen = Seen(Counter(), Counter(), [])
    training: dict[int, list[str]] = {}  # for each classifier
    unused: dict[int, Any] = {}  # those that are fitted, and have not been asked yet

    def watched(method: Function) -> Function:
        @wraps(method)
        def call(model: Any, X: Any, *args: Any, **kwargs: Any) -> Any:
            result = method(model, X, *args, **kwargs)
            if not isinstance(model, ClassifierMixin):
                return result
            sums = np.abs(np.asarray(X, float)).reshape(len(X), -1).sum(axis=1)
            rows = sorted(f"{row:.7g}" for row in sums)
            if method.__name__ == "fit":
                training[id(model)] = rows
                unused[id(model)] = model
                return result
            if unused.pop(id(model), None) is not None:
                seen.fits[hash(tuple(training[id(model)]))] += 1
            seen.asked[hash(tuple(rows))] += 1
            seen.was_trained_on.append(set(rows) <= set(training.get(id(model), ())))
            return result

        return call

    with ExitStack() as patches:
        for kind in {base for each in _subclasses(ClassifierMixin) for base in each.__mro__}:
            for name in ("fit", *_ASKING):
                method = vars(kind).get(name)
                if inspect.isfunction(method):
                    patches.enter_context(mock.patch.object(kind, name, watched(method)))
        yield seen


def leak_in(function: Function, inputs: Inputs, held_out: HeldOut, unexplained: bool) -> Hint:
    """Run the function again with other held-out data. It must fit and choose as before."""

    def run(given: Inputs) -> tuple[Any, Seen]:
        with watching() as seen:
            return held_out.chosen(function(*copy.deepcopy(given))), seen

    chosen, before = run(inputs)
    changed, n_folds = held_out.change(*inputs)
    if before.was_trained_on and all(before.was_trained_on):
        return f"{LEAK}every classifier is scored on trials that it was trained on."
    if unexplained and any(before.was_trained_on):  # a right answer may also do this, on the side
        return f"{LEAK}a classifier is scored on trials that it was trained on."
    chosen_after, after = run(changed)
    if before.asked and before.asked == after.asked and agree(chosen_after, chosen):
        return f"{LEAK}no classifier is ever scored on the held-out trials."
    # Of n folds, one holds the changed data out, and its training sets must stay as they were.
    kept = n_folds * (before.fits & after.fits).total() >= before.fits.total()
    if kept and agree(chosen_after, chosen):
        return None
    chosen_again, again = run(inputs)
    if again.fits != before.fits or not agree(chosen_again, chosen):
        return "the same inputs give other results each time. Seed whatever is random."
    return LEAK + held_out.hint


def ignores_its_generator(after: Inputs, before: Inputs) -> bool:
    pairs = [pair for pair in zip(after, before) if isinstance(pair[1], Rng)]
    return any(pickle.dumps(now) == pickle.dumps(then) for now, then in pairs)


def unused_argument(function: Function) -> str | None:
    if not inspect.isfunction(function):
        return None
    code = function.__code__
    read = set(code.co_cellvars)
    for step in dis.get_instructions(code):
        if "LOAD_FAST" in step.opname:
            read.update(step.argval if isinstance(step.argval, tuple) else [step.argval])
    return next((name for name in code.co_varnames[: code.co_argcount] if name not in read), None)


def is_stub(function: Function) -> bool:
    """Tell whether a function neither reads an argument nor calls anything."""
    steps = dis.get_instructions(function) if inspect.isfunction(function) else ()
    return not any("LOAD_FAST" in step.opname or "LOAD_GLOBAL" in step.opname for step in steps)
