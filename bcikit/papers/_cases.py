"""A study as independent jobs, most of them one person each."""

import hashlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
from sklearn import config_context

from .._progress import each_result, progress
from ..datasets._public._cache import sha256
from ._catalogue import part
from ._recordings import imagery_loaders, speller_loaders
from ._rules import Tables


class Plan(NamedTuple):
    """How much to run. ``size`` is "quick", "full" or "population"."""

    size: str
    seed: int
    subjects: Sequence[int] = ()

    @classmethod
    def of(cls, full: bool, seed: int, subjects: Sequence[int] = ()) -> "Plan":
        return cls("full" if full else "quick", seed, subjects)


class Case(NamedTuple):
    """The caller's process loads the data and a worker runs them, so workers need no cache.

    Cases of one name that follow each other share one load.
    """

    name: str
    load: Callable[[], Any]
    run: Callable[[Any], Tables]


def imagery_cases(plan: Plan, run: Callable[[Any], Tables]) -> list[Case]:
    loaders = imagery_loaders(plan.subjects, stand_ins=plan.size != "population")
    return [Case(f"S{subject:03d}", load, run) for subject, load in loaders.items()]


def speller_cases(plan: Plan, run: Callable[[Any], Tables]) -> list[Case]:
    loaders = speller_loaders(stand_ins=plan.size != "population")
    return [Case(f"speller{subject}", load, run) for subject, load in loaders.items()]


def from_files(
    name: str, files: Sequence[Path], load: Callable[[], Any], run: Callable[[Any], Tables]
) -> Case:
    """Name a case after its files' content too: unlike PhysioNet's, a user's files may change."""
    digest = hashlib.sha256("".join(map(sha256, files)).encode()).hexdigest()
    return Case(f"{name}-{digest[:8]}", load, run)


def simulation(name: str, seed: int, run: Callable[[int], Tables]) -> Case:
    """Return a case whose only data are its seed."""
    return Case(name, lambda: seed, run)


def stack(results: Iterable[Tables]) -> dict[str, pd.DataFrame]:
    """Join the tables of the same name."""
    parts: dict[str, list[pd.DataFrame]] = {}
    for tables in results:
        for name, table in tables.items():
            parts.setdefault(name, []).append(table)
    return {name: pd.concat(tables, ignore_index=True) for name, tables in parts.items()}


def jobs_of(cases: Iterable[Case]) -> Iterator[tuple[Callable[[Any], Tables], Any]]:
    name = data = None
    for case in cases:
        if case.name != name:
            name, data = case.name, case.load()
        yield case.run, data


def with_summaries(name: str, tables: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    return tables | getattr(part(name, "_study"), "summaries", lambda tables: {})(tables)


def run_job(job: tuple[Callable[[Any], Tables], Any]) -> Tables:
    # Every option is the kit's own, and to check them takes a sixth of a small fit's time.
    with config_context(skip_parameter_validation=True):
        return job[0](job[1])


def each_study(
    studies: Mapping[str, Sequence[Case]], n_jobs: int | None
) -> Iterator[tuple[str, dict[str, pd.DataFrame]]]:
    """Yield each study's tables. All share one queue, so no core waits for a study's last case."""
    jobs = (job for cases in studies.values() for job in jobs_of(cases))
    results = each_result(run_job, jobs, n_jobs, quiet=True)
    counted = iter(progress(results, "Cases", total=sum(map(len, studies.values()))))
    for number, (name, cases) in enumerate(studies.items(), start=1):
        yield name, stack(counted if number == len(studies) else islice(counted, len(cases)))


def run_cases(cases: Sequence[Case], n_jobs: int | None) -> dict[str, pd.DataFrame]:
    return dict(each_study({"": cases}, n_jobs))[""]
