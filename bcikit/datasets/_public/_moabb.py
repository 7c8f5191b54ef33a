"""MOABB's data sets, through ``get_data``.

That gives ``{subject: {session: {run: Raw}}}``, in volts. It annotates each trial by its name in
``event_id``, from the start of the set's ``interval``, which is where the task begins.
"""

import difflib
import inspect
import os
import socket
import threading
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any
from unittest.mock import patch

import mne
import numpy as np
import pandas as pd

from .._own._runs import by_name
from .._person import Run
from .._shrinking import rejoined, spans_of
from .._types import Raw
from ._cache import DataUnavailableError, cache_dir, is_offline

_NO_MIRROR = {"MOABB_DOWNLOAD_PROVIDER": "upstream"}  # else it asks one even for cached files


def moabb_dataset(name: str) -> Any:
    try:
        import moabb.datasets.fake
    except ImportError:
        raise ValueError(f"moabb:{name} needs MOABB: pip install moabb") from None
    known: dict[str, Any] = {
        key: thing
        for key, thing in (vars(moabb.datasets) | vars(moabb.datasets.fake)).items()
        if inspect.isclass(thing) and issubclass(thing, moabb.datasets.base.BaseDataset)
    }
    if name not in known or inspect.isabstract(known[name]):
        near = ", ".join(difflib.get_close_matches(name, known, cutoff=0.3))
        raise ValueError(f"MOABB has no data set called {name!r}. The nearest names are: {near}.")
    # Without a seed, the fake data set is another one each time that it is loaded.
    seed = {"seed": 0} if "seed" in inspect.signature(known[name]).parameters else {}
    dataset = known[name](**seed)
    if dataset.paradigm not in ("imagery", "p300"):
        raise ValueError(f"{name} is a {dataset.paradigm} set. The studies take imagery or a P300.")
    return dataset


def moabb_events(dataset: Any) -> dict[str, str]:
    """Choose two classes: the P300's, the two hands, or else the first two that the set lists."""
    names = [name for name in dataset.event_id if name != "rest"]
    for pair in (("Target", "NonTarget"), ("left_hand", "right_hand")):
        if set(pair) <= set(names):
            return {name: name.lower() for name in pair}
    return {name: name for name in names[:2]}


@contextmanager
def _no_network() -> Iterator[None]:
    """MOABB has no offline mode, so let this thread look up no host. Dask's threads still may."""
    look_up = socket.getaddrinfo
    ours = threading.get_ident()

    def refuse(*args: Any, **options: Any) -> Any:
        if threading.get_ident() == ours:
            raise DataUnavailableError("BCIKIT_OFFLINE forbids downloads")
        return look_up(*args, **options)

    with patch("socket.getaddrinfo", refuse), patch.dict(os.environ, _NO_MIRROR):
        yield


@contextmanager
def _contained() -> Iterator[None]:
    """Keep MOABB from writing MNE's settings, seeding NumPy, and warning of its own calls."""
    folder = {} if mne.get_config("MNE_DATA") else {"MNE_DATA": str(cache_dir())}
    if folder:
        cache_dir().mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        stack.callback(np.random.set_state, np.random.get_state())  # noqa: NPY002
        stack.enter_context(patch.dict(os.environ, folder))
        stack.enter_context(mne.use_log_level("ERROR"))
        stack.enter_context(warnings.catch_warnings(action="ignore", category=FutureWarning))
        if is_offline():
            stack.enter_context(_no_network())
        yield


def _in_turn(raw: Raw) -> Raw:
    """Take the first trial of each class, then the second of each, and so on."""
    labels = pd.Series(raw.annotations.description.tolist())
    order = np.argsort(labels.groupby(labels).cumcount().to_numpy(), kind="stable")
    mixed = rejoined(raw.pick("eeg"), spans_of(raw)[order])
    mixed.info["temp"] = [
        "The file lists one hand's trials after the other's, and the recorded order is lost. They "
        "are taken in turn, so a block of time is a guess, and a drift may pass for the task."
    ]
    return mixed


def moabb_runs(name: str, subject: int) -> Iterator[Run]:
    with _contained():
        sessions = moabb_dataset(name).get_data([subject])[subject]
    for session in sorted(sessions, key=by_name):
        for run in sorted(sessions[session], key=by_name):
            raw = sessions[session].pop(run)
            raw = _in_turn(raw) if name == "Cho2017" else raw
            yield Run(session, f"session {session}, run {run}", raw)
