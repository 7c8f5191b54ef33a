"""A study as independent jobs, most of them one person each."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

import pandas as pd

from ._catalogue import optional, part
from ._datasets import DATASETS, IMAGERY, P300, DataSet, subject_name
from ._needs import SKIPPED, skipped, unmet, without_skipped
from ._people import labelled
from ._recordings import imagery_loaders, speller_loaders
from ._rules import Results, Tables
from ._runner import Job, Loader, run_jobs

WHOLE = "the whole study"


class Plan(NamedTuple):
    """How much to run. ``size`` is "quick", "full" or "population".

    ``subjects`` are PhysioNet's. A person of any other data set gets a plan without them.
    """

    size: str
    seed: int
    subjects: Sequence[int] = ()


class Case(NamedTuple):
    """Cases of one name that follow each other share one load."""

    name: str
    load: Loader
    run: Callable[[Any], Tables]


def why_not(study: str, kind: str, person: Any) -> str:
    """Say why a study cannot take this person, or return "" if it can."""
    needs = part(study, "_study").NEEDS
    if kind not in needs:
        return f"It needs {' or '.join(needs)} data, and these are {kind} data."
    return unmet(needs[kind], person)


def run_person(study: str, kind: str, plan: Plan, person: Any) -> Tables:
    """Return one person's tables, with their name in every row."""
    refusal = skipped({WHOLE: why_not(study, kind, person)})
    tables = refusal or part(study, "_study").run(plan, person)
    return {name: t if "data" in t else labelled(t, person) for name, t in tables.items()}


def cases_of(study: str, kind: str, plan: Plan, name: str, load: Loader) -> list[Case]:
    first = Case(name, load, partial(run_person, study, kind, plan))
    return [first, *optional(study, "repeats", plan, first)]


def usual_people(study: str, plan: Plan) -> Iterator[tuple[DataSet, Any, Loader]]:
    """Yield those whom a study takes unless told otherwise: the course's, and its paper's own."""
    kinds = part(study, "_study").NEEDS
    stand_ins = plan.size != "population"
    if IMAGERY in kinds:
        for who, load in imagery_loaders(plan.subjects, stand_ins=stand_ins).items():
            yield DATASETS["physionet"], who, load
    if P300 in kinds:
        for who, load in speller_loaders(stand_ins=stand_ins).items():
            yield DATASETS["speller"], who, load
    for data in DATASETS.values():
        for who in data.people() if data.paper == study else ():
            yield data, who, partial(data.load, who)


def cases(study: str, plan: Plan) -> list[Case]:
    found = list(optional(study, "simulations", plan))
    for data, who, load in usual_people(study, plan):
        own = plan if data is DATASETS["physionet"] else plan._replace(subjects=())
        found += cases_of(study, data.kind, own, f"{data.title} {subject_name(who)}", load)
    return found


def simulation(name: str, seed: int, run: Callable[[int], Tables]) -> Case:
    """Return a case whose only data are its seed."""
    return Case(name, lambda: seed, run)


def stack(results: Iterable[Tables]) -> Results:
    """Join the tables of the same name."""
    parts: dict[str, list[pd.DataFrame]] = {}
    for tables in results:
        for name, table in tables.items():
            parts.setdefault(name, []).append(table)
    return {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()}


def _jobs_of(study: str, cases: Iterable[Case]) -> Iterator[Job]:
    loaded = None
    name = None
    for case in cases:
        if loaded is None or case.name != name:
            loaded = Job(case.load, {}).loaded()
            name = case.name
        yield Job(loaded.load, {study: case.run})


def with_summaries(name: str, tables: Results) -> Results:
    """Add the tables that need everyone. One whose name starts with "_" serves only for those."""
    tables = tables | dict(optional(name, "summaries", tables) if set(tables) - {SKIPPED} else ())
    return {key: table for key, table in tables.items() if not key.startswith("_")}


def each_study(
    studies: Mapping[str, Sequence[Case]], n_jobs: int | None
) -> Iterator[tuple[str, Results]]:
    """Yield each study's tables. All share one queue, so no core waits for a study's last case."""
    jobs = (job for name, cases in studies.items() for job in _jobs_of(name, cases))
    results = run_jobs(jobs, n_jobs, ordered=True, total=sum(map(len, studies.values())))
    for number, (name, cases) in enumerate(studies.items(), start=1):
        own = results if number == len(studies) else islice(results, len(cases))
        yield name, stack(tables for _, tables in own)


def run_study(
    package: str, full: bool, seed: int, n_jobs: int | None, subjects: Sequence[int] = ()
) -> Results:
    """Return what the ``reproduce`` of the study with this module name does."""
    name = package.split(".")[2]
    plan = Plan("full" if full else "quick", seed, list(subjects))
    tables = with_summaries(name, dict(each_study({name: cases(name, plan)}, n_jobs))[name])
    return without_skipped(tables)
