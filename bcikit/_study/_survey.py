"""A look at everyone in a data set, before the long work starts."""

import hashlib
import re
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from .._progress import each_result, progress
from .._recorded import design_of, is_cut, labels_of
from ..datasets._public._cache import find
from ..preprocessing._held_out import design
from ._cases import why_not
from ._datasets import DataSet, subject_name
from ._needs import cap_of
from ._people import tasks_in
from ._recordings import missing_people

_FEWEST = 6  # trials of each class: a search needs three folds inside the training data


class Person(NamedTuple):
    data: DataSet
    name: str
    load: Callable[[], Any]
    studies: Sequence[str]  # those that are asked of them
    fault: str = ""  # why no study can take them
    digest: str = ""
    facts: dict[str, Any] | None = None
    refused: dict[str, str] | None = None  # each study that cannot take them, and why


def digest_of(person: Any) -> str:
    """Hash all that a protocol can see, so that a change to a side file counts too."""
    if isinstance(person, tuple):
        arrays, words = [np.asarray(part) for part in person], [list(person[0])]
    else:
        events = design_of(person) if is_cut(person) else person.annotations.to_data_frame(None)
        arrays = [person.get_data(), labels_of(person), person.times[:2]]
        arrays.append(np.array([channel["loc"] for channel in person.info["chs"]]))
        words = [events.to_csv(), cap_of(person), person.info["highpass"]]
    digest = hashlib.sha256(repr(words).encode())
    for array in arrays:
        digest.update(np.ascontiguousarray(array).data.cast("B"))
    return digest.hexdigest()[:12]


def _facts(person: Any, classes: Sequence[str]) -> dict[str, Any]:
    if isinstance(person, tuple):
        return {**pd.Series(person[1]).astype(str).value_counts(), "features": person[0].shape[1]}
    y, tasks = labels_of(person), tasks_in(person, rest=False)
    counts = {name: int(np.sum(y == name)) for name in sorted({*classes, *y.tolist()})}
    if few := [name for name in counts if counts[name] < _FEWEST and name != "rest"]:
        raise ValueError(
            f"There are {counts[few[0]] or 'no'} trials of {few[0]}, and a study needs {_FEWEST}."
        )
    unit, groups = design(person, tasks)
    shape = {"channels": len(cap_of(person)), "Hz": f"{person.info['sfreq']:.4g}"}
    return {**counts, **shape, "held out": f"{groups.max() + 1} {unit}s"}


def cause(error: Exception) -> str:
    plain = isinstance(error, OSError | ValueError)
    return " ".join(f"{'' if plain else f'{type(error).__name__}: '}{error}".split())


def _look_at(person: Person) -> dict[str, Any]:
    try:
        with warnings.catch_warnings(action="ignore"):  # the run gives them, and once is enough
            loaded = person.load()
        facts = _facts(loaded, person.data.classes)
        reasons = {name: why_not(name, person.data.kind, loaded) for name in person.studies}
        return {
            "facts": facts,
            "refused": {name: reason for name, reason in reasons.items() if reason},
            "digest": digest_of(loaded),
        }
    except Exception as error:  # readers raise every kind, and one person must not stop the rest
        return {"fault": cause(error)}


def choose(data: DataSet, subjects: Sequence[int | str] | None) -> list[Any]:
    """Return everyone, or those with these names or numbers. "sub-07" has the number 7."""
    everyone = list(data.people())
    if not everyone:
        raise ValueError(f"The cache has no files of {data.title}. See data/README.md for them.")
    chosen = [] if subjects else everyone
    for wanted in subjects or ():
        found = [who for who in everyone if subject_name(who) == str(wanted)] or [
            who for who in everyone if list(map(int, re.findall(r"\d+", str(who)))) == [wanted]
        ]
        if not found and data.files and isinstance(wanted, int):
            found = [wanted] * bool(data.files(wanted))  # a publisher may have more than we use
        if not found:
            names = ", ".join(map(subject_name, everyone))
            raise ValueError(f"{data.title} has no subject {wanted}. Choose from {names}.")
        chosen += found
    return list(dict.fromkeys(chosen))


def people_of(
    data: DataSet, subjects: Sequence[int | str] | None, studies: Sequence[str], source: str
) -> list[Person]:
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
    results = each_result(_look_at, [one for one in people if not one.fault], n_jobs, quiet=True)
    seen = iter(list(progress(results, "Reading", total=sum(not one.fault for one in people))))
    return [one if one.fault else one._replace(**next(seen)) for one in people]


def describe(people: Sequence[Person]) -> str:
    """Say who was found, with their trials of each class, and what will be left out."""
    lines = []
    for title in dict.fromkeys(one.data.title for one in people):
        own = [one for one in people if one.data.title == title]
        good = {one.name: one.facts for one in own if not one.fault}
        lines.append(f"{title}: {len(good)} of {len(own)} people can be used.")
        if good:
            table = pd.DataFrame(good.values(), list(good), dtype=object)
            lines.append(table.where(table.notna(), 0).to_string())
        reasons: dict[tuple[str, str], list[str]] = {}
        for one in own:
            for key in [("Left out", one.fault)] if one.fault else (one.refused or {}).items():
                reasons.setdefault(key, []).append(one.name)
        for (what, reason), names in reasons.items():
            who = "everyone" if len(names) == len(own if what == "Left out" else good) > 1 else ""
            lead = what if what == "Left out" else f"{what} is skipped for"
            lines.append(f"{lead} {who or ', '.join(names)}: {reason}")
    return "\n".join(lines)
