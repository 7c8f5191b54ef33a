"""A look at everyone in a data set, before the long work starts."""

import hashlib
import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from textwrap import shorten
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._files import readable
from .._progress import each_result, progress
from .._recorded import (
    LEFT_OUT,
    Signal,
    design_of,
    fingerprints,
    is_cut,
    labels_of,
    notes_of,
    tasks_in,
)
from .._validation import Names
from ..datasets._public._cache import find
from ..preprocessing._held_out import design, trial_span
from ._cases import why_not
from ._datasets import DataSet, subject_name
from ._needs import cap_of
from ._people import originals
from ._recordings import missing_people
from ._rules import Record
from ._runner import Loader, cause

_FEWEST = 6  # trials of each class: a search needs three folds inside the training data
_ARTEFACT = 300  # µV
_Wanted = Sequence[int | str] | None  # people's numbers or names; None for everyone


class Person(NamedTuple):
    data: DataSet
    name: str
    load: Loader
    studies: Names  # those that are asked of them
    fault: str = ""  # why no study can take them
    digest: str = ""
    facts: Record | None = None
    refused: Mapping[str, str] = {}  # each study that cannot take them, and why
    notes: Names = ()  # what was assumed or left out
    doubts: Names = ()
    prints: Sequence[bytes] = ()


def digest_of(person: Any) -> str:
    """Hash all that a protocol can see, so that a change to a side file counts too."""
    if isinstance(person, tuple):
        arrays = [np.asarray(part) for part in person]
        words = [list(person[0])]
    else:
        events = design_of(person) if is_cut(person) else person.annotations.to_data_frame(None)
        arrays = [person.get_data(), labels_of(person), person.times[:2]]
        arrays.append(np.array([channel["loc"] for channel in person.info["chs"]]))
        words = [events.to_csv(), cap_of(person), person.info["highpass"]]
    digest = hashlib.sha256(repr(words).encode())
    for array in arrays:
        digest.update(np.ascontiguousarray(array).data.cast("B"))
    return digest.hexdigest()[:12]


def _facts(person: Any, classes: Names) -> Record:
    if isinstance(person, tuple):
        return {
            **pd.Series(person[1]).astype(str).value_counts().to_dict(),
            "features": person[0].shape[1],
        }
    y = labels_of(person)
    tasks = tasks_in(person, rest=False)
    counts = {name: int(np.sum(y == name)) for name in sorted({*classes, *y.tolist()})}
    if few := [name for name in counts if counts[name] < _FEWEST and name != "rest"]:
        raise ValueError(
            f"There are {counts[few[0]] or 'no'} trials of {few[0]}, and a study needs {_FEWEST}."
        )
    unit, groups = design(person, tasks)
    shape = {"channels": len(cap_of(person)), "Hz": f"{person.info['sfreq']:.4g}"}
    if "target" not in tasks:
        shape["trial"] = "{:g} to {:.3g} s".format(*trial_span(person))
    units = "blocks of time" if unit == "block" else f"{unit}s"
    return {**counts, **shape, "held out": f"{groups.max() + 1} {units}"}


def _artefacts(person: Signal) -> list[str]:
    """Say how often the signal swings more than EEG does, within an epoch or a second."""
    cap = cap_of(person)
    swings = []
    for name in cap:
        data = person.get_data([name]).ravel()
        length = len(person.times) if is_cut(person) else round(person.info["sfreq"])
        pieces = data[: len(data) // length * length].reshape(-1, length)
        swings.append(1e6 * np.ptp(pieces, axis=1))
    share = np.mean(np.max(swings, axis=0) > _ARTEFACT)
    worst = cap[np.argmax(np.max(swings, axis=1))]
    doubt = (
        f"The signal swings by over {_ARTEFACT} µV in {max(share, 0.01):.0%} of the "
        f"{'epochs' if is_cut(person) else 'seconds'}, and by up to {np.max(swings):.0f} µV at "
        f"{worst}. Those are artefacts, and no study rejects them."
    )
    return [doubt] if share else []


def _look_at(person: Person) -> Record:
    try:
        with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
            loaded = person.load()
            facts = _facts(loaded, person.data.classes)
        reasons = {name: why_not(name, person.data.kind, loaded) for name in person.studies}
        found: Record = {
            "facts": facts,
            "refused": {name: reason for name, reason in reasons.items() if reason},
            "digest": digest_of(loaded),
            "doubts": list(dict.fromkeys(readable(str(each.message)) for each in caught)),
        }
        if not isinstance(loaded, tuple):
            found["doubts"] += _artefacts(loaded)
            found |= {
                "notes": list(map(readable, notes_of(loaded))),
                "prints": fingerprints(loaded),
            }
        return found
    except Exception as error:  # readers raise every kind, and one person must not stop the rest
        return {"fault": cause(error)}


def choose(data: DataSet, subjects: _Wanted) -> list[Any]:
    """Return everyone, or those with these names or numbers. "sub-07" has the number 7."""
    everyone = list(data.people())
    if not everyone:
        raise ValueError(f"The cache has no files of {data.title}. See data/README.md for them.")
    chosen = [] if subjects else everyone
    for wanted in subjects or ():
        by_name = [who for who in everyone if subject_name(who) == readable(str(wanted))]
        by_number = [w for w in everyone if list(map(int, re.findall(r"\d+", str(w)))) == [wanted]]
        found = by_name or by_number
        if not found and data.files and isinstance(wanted, int):
            found = [wanted] * bool(data.files(wanted))  # a publisher may have more than we use
        if not found:
            names = ", ".join(map(subject_name, everyone))
            raise ValueError(f"{data.title} has no subject {wanted}. Choose from {names}.")
        chosen += found
    return list(dict.fromkeys(chosen))


def people_of(data: DataSet, subjects: _Wanted, studies: Names, source: str) -> list[Person]:
    """Download what is missing, and return the chosen people, not yet looked at."""
    chosen = choose(data, subjects)
    faults = {
        who: f"{next(f.name for f in data.files(who) if not find(f))} is missing or damaged. "
        f"`bcikit fetch --data {source}` says more."
        for who in missing_people(data, chosen)
        if data.files
    }
    return [
        Person(data, subject_name(who), partial(data.load, who), studies, faults.get(who, ""))
        for who in chosen
    ]


def survey(people: Sequence[Person], n_jobs: int | None) -> list[Person]:
    """Load everyone once, and note what they have."""
    present = [one for one in people if not one.fault]
    results = each_result(_look_at, present, n_jobs, quiet=True)
    seen = iter(list(progress(results, "Reading", total=len(present))))
    found = [one if one.fault else one._replace(**next(seen)) for one in people]
    twins = originals((one.name for one in found), (one.prints for one in found))
    return [
        one._replace(fault=f"A run is a copy of {twin}'s, so this is no other person.")
        if twin
        else one
        for one, twin in zip(found, twins)
    ]


def _by_text(people: Sequence[Person], texts: Callable[[Person], Iterable[str]]) -> list[str]:
    """Say each thing once, after the names of all of whom it is true."""
    whose: dict[str, list[str]] = {}
    for one in people:
        for text in texts(one):
            short = shorten(text, 70 if text.startswith("Renamed") else 900, placeholder=" …")
            whose.setdefault(short, []).append(one.name)
    return [
        f"{'Everyone' if len(names) == len(people) > 1 else ', '.join(names)}: {text}"
        for text, names in whose.items()
    ]


def overview(people: Sequence[Person], title: str) -> Record:
    """Return who was found in one data set, and what a reader should know of them."""
    own = [one for one in people if one.data.title == title]
    good = [one for one in own if not one.fault]
    return {
        "data": title,
        "found": f"{len(good)} of {len(own)} people can be used.",
        "facts": {one.name: one.facts for one in good},
        "left out": [f"{LEFT_OUT} {one.name}: {one.fault}" for one in own if one.fault],
        "assumed": [*own[0].data.notes, *_by_text(good, lambda one: one.notes)],
        "doubts": _by_text(good, lambda one: one.doubts),
        "skipped": _by_text(
            good, lambda one: (f"{k} is skipped. {why}" for k, why in one.refused.items())
        ),
    }


def describe(people: Sequence[Person]) -> str:
    """Say who was found, with their trials of each class, and what will be left out."""
    lines = []
    for title in dict.fromkeys(one.data.title for one in people):
        seen = overview(people, title)
        lines.append(f"{title}: {seen['found']}")
        if seen["facts"]:
            table = pd.DataFrame(seen["facts"].values(), list(seen["facts"]), dtype=object)
            lines.append(table.where(table.notna(), 0).to_string())
        lines += [*seen["left out"], *seen["assumed"], *seen["skipped"], *seen["doubts"][:10]]
        if len(seen["doubts"]) > 10:
            lines.append(f"The scorecard lists all {len(seen['doubts'])} doubts about the signal.")
    return "\n".join(lines)
