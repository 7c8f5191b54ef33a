"""A long run: each person's tables are saved as they finish, and none is computed twice."""

import json
import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from .._files import short_hash, write_files
from .._validation import Names
from ._cases import (
    WHOLE,
    Case,
    Plan,
    cases_of,
    stack,
    usual_people,
    with_summaries,
)
from ._catalogue import optional
from ._datasets import subject_name
from ._needs import SKIPPED, skipped
from ._rules import Results, Tables
from ._runner import Job, run_jobs, versions
from ._survey import Person, digest_of

FAILED = "It failed."


def _load(path: Path) -> Results | None:
    try:
        return {name: pd.DataFrame(rows) for name, rows in json.loads(path.read_bytes()).items()}
    except (OSError, ValueError):  # not there, or cut off when the power went
        return None


def _saved(path: Path) -> Tables:
    tables = _load(path)
    if not tables:
        raise ValueError(f"{path} went missing during the run. Run the command again.")
    return tables


def _person(study: str, kind: str, plan: Plan, data: Any) -> Tables:
    return stack(case.run(data) for case in cases_of(study, kind, plan, "", lambda: data))


def _as_surveyed(person: Person) -> Any:
    with warnings.catch_warnings(action="ignore"):  # the survey has reported them
        data = person.load()
    if person.digest and digest_of(data) != person.digest:
        raise ValueError("The files changed during the run.")
    return data


def everyone(studies: Names, plan: Plan) -> list[Person]:
    """Return the people of a run without ``--data``, each with the studies that take them."""
    found: dict[tuple[str, Any], Person] = {}
    for study in studies:
        for data, who, load in usual_people(study, plan):
            one = found.get((data.title, who), Person(data, subject_name(who), load, ()))
            found[data.title, who] = one._replace(studies=(*one.studies, study))
    return list(found.values())


def _file_of(person: Person) -> str:
    """Names go into the random numbers, so they count as much as the data do."""
    whose = short_hash(repr((person.data.title, person.name)), 8)
    return f"{whose}-{person.digest}.json"


def _finish(jobs: Sequence[Job], n_jobs: int | None, remote: bool) -> dict[Path, str]:
    """Run what has no saved file, and return the causes of the failures."""
    total = sum(len(job.work) for job in jobs)
    failures = {}
    left = []
    for job in jobs:
        unsaved = {path: run for path, run in job.work.items() if _load(path) is None}
        if unsaved:
            left.append(job._replace(work=unsaved))
    if done := total - sum(len(job.work) for job in left):
        print(f"Resuming: {done} of {total} cases are done.", flush=True)
    queue = map(Job.loaded, left) if remote else left
    style = "{desc}: {n_fmt}/{total_fmt} |{bar}| {elapsed} so far, {remaining} left"
    bar = {"total": total, "initial": done, "smoothing": 0.01, "bar_format": style}
    for path, result in run_jobs(queue, n_jobs, ordered=False, delay=0, leave=True, **bar):
        if isinstance(result, str):
            failures[path] = result
        else:
            columns = {name: table.to_dict("list") for name, table in result.items()}
            write_files(path.parent, {path.name: json.dumps(columns).encode()})
    return failures


def _tables(study: str, person: Person, path: Path, failures: dict[Path, str]) -> Tables:
    failure = f"{FAILED} {failures[path]}" if path in failures else ""
    if reason := person.fault or person.refused.get(study) or failure:
        table = skipped({WHOLE: reason})[SKIPPED]
        return {SKIPPED: table.assign(data=person.data.title, subject=person.name)}
    return _saved(path)


def run_people(
    studies: Names,
    people: Sequence[Person],
    plan: Plan,
    folder: Path,
    n_jobs: int | None,
    *,
    simulate: bool = False,
    remote: bool = False,
) -> Iterator[tuple[str, Results]]:
    """Yield each study's tables. What ``folder`` has for these data, seed and versions is kept."""
    key = short_hash(json.dumps([plan.seed, plan.size, versions()]), 12)
    own_folder = folder / key
    if not own_folder.exists() and any(folder.glob("*")):
        print("Starting afresh: the saved cases are from other settings or versions.", flush=True)
    simulations: dict[str, dict[Path, Case]] = {
        study: {
            own_folder / study / f"{case.name}.json": case
            for case in (optional(study, "simulations", plan) if simulate else ())
        }
        for study in studies
    }
    jobs = [Job(c.load, {path: c.run}) for own in simulations.values() for path, c in own.items()]
    # The few people of the other data sets take longest, so they go first.
    for one in sorted(people, key=lambda one: sum(p.data is one.data for p in people)):
        work = {
            own_folder / study / _file_of(one): partial(_person, study, one.data.kind, plan)
            for study in one.studies
            if not one.fault and study not in one.refused
        }
        jobs.append(Job(partial(_as_surveyed, one), work, may_fail=True))
    failures = _finish(jobs, n_jobs, remote)
    for study in studies:
        parts = [_saved(path) for path in simulations[study]]
        for one in (one for one in people if study in one.studies):
            parts.append(_tables(study, one, own_folder / study / _file_of(one), failures))
        yield study, with_summaries(study, stack(parts))
