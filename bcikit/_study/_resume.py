"""A long run: each person's tables are saved as they finish, and none is computed twice."""

import hashlib
import json
import platform
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from .. import __version__
from .._files import write_files
from .._progress import each_result, progress
from ._cases import (
    WHOLE,
    Case,
    Plan,
    cases_of,
    jobs_of,
    run_job,
    stack,
    usual_people,
    with_summaries,
)
from ._catalogue import optional
from ._datasets import subject_name
from ._needs import skipped
from ._rules import Tables
from ._survey import Person, cause, digest_of

FAILED = "It failed."
_LIBRARIES = (
    "numpy",
    "scipy",
    "pandas",
    "scikit-learn",
    "mne",
    "numba",
    "pymoo",
    "pywavelets",
    "pyriemann",
)


@cache
def versions() -> dict[str, str]:
    """Name what computes the results. The version stays the same between commits; the code not."""
    top, code = Path(__file__).parents[1], hashlib.sha256()
    for path in sorted(top.rglob("*.py"), key=Path.as_posix):
        code.update(path.read_text(encoding="utf-8").encode())  # with any line ends, the same
    own = {
        "bcikit": __version__,
        "code": code.hexdigest()[:12],
        "Python": platform.python_version(),
    }
    return own | {name: version(name) for name in _LIBRARIES}


def _dump(tables: Tables) -> bytes:
    return json.dumps({name: table.to_dict("list") for name, table in tables.items()}).encode()


def _load(path: Path) -> dict[str, pd.DataFrame] | None:
    try:
        return {name: pd.DataFrame(rows) for name, rows in json.loads(path.read_bytes()).items()}
    except (OSError, ValueError):  # not there, or cut off when the power went
        return None


class _Job(NamedTuple):
    """All that is left to do for one person, or one simulation. It loads its data once."""

    load: Callable[[], Any]
    work: dict[Path, Callable[[Any], Tables]]  # by the file that will hold the tables
    digest: str = ""


def _person(study: str, kind: str, plan: Plan, data: Any) -> Tables:
    return stack(map(run_job, jobs_of(cases_of(study, kind, plan, "", lambda: data))))


def _run(job: _Job) -> tuple[dict[Path, bytes | str], dict[str, str]]:
    """Return each file's content, or else in words what went wrong."""
    done: dict[Path, bytes | str] = {}

    @cache
    def load() -> Any:
        with warnings.catch_warnings(action="ignore"):  # the survey has reported them
            return job.load()

    for number, (path, run) in enumerate(job.work.items()):
        try:
            if number == 0 and job.digest and digest_of(load()) != job.digest:
                return dict.fromkeys(job.work, "The files changed during the run."), versions()
            done[path] = _dump(run_job((run, load())))
        except Exception as error:  # one person must not cost the others their results
            done[path] = cause(error)
    return done, versions()


def _loaded_here(job: _Job) -> _Job:
    """A cluster's workers have no cache."""
    data = job.load()
    return job._replace(load=lambda: data)


def everyone(studies: Sequence[str], plan: Plan) -> list[Person]:
    """Return the people of a run without ``--data``, each with the studies that take them."""
    found: dict[tuple[str, Any], Person] = {}
    for study in studies:
        for data, who, load in usual_people(study, plan):
            one = found.get((data.title, who), Person(data, subject_name(who), load, ()))
            found[data.title, who] = one._replace(studies=(*one.studies, study))
    return list(found.values())


def _file_of(person: Person) -> str:
    """Names go into the random numbers, so they count as much as the data do."""
    whose = hashlib.sha256(repr((person.data.title, person.name)).encode()).hexdigest()[:8]
    return f"{whose}-{person.digest}.json"


def _finish(jobs: Sequence[_Job], n_jobs: int | None, remote: bool) -> dict[Path, str]:
    """Run what has no saved file, and return the causes of the failures."""
    total, failures = sum(len(job.work) for job in jobs), {}
    left = [
        job._replace(work=work)
        for job in jobs
        if (work := {path: run for path, run in job.work.items() if _load(path) is None})
    ]
    if done := total - sum(len(job.work) for job in left):
        print(f"Resuming: {done} of {total} cases are done.", flush=True)
    queue = map(_loaded_here, left) if remote else left
    style = "{desc}: {n_fmt}/{total_fmt} |{bar}| {elapsed} so far, {remaining} left"
    options = {"total": total, "initial": done, "smoothing": 0.01, "bar_format": style}
    with progress(None, "Cases", delay=0, leave=True, **options) as bar:
        for contents, theirs in each_result(_run, queue, n_jobs, ordered=False, quiet=True):
            if other := [name for name in theirs if theirs[name] != versions().get(name)]:
                raise ValueError(
                    f"A worker has another version of {other[0]} ({theirs[other[0]]}, not "
                    f"{versions().get(other[0])}). Install the same everywhere, and run again."
                )
            for path, content in contents.items():
                if isinstance(content, str):
                    failures[path] = content
                else:
                    write_files(path.parent, {path.name: content})
            bar.update(len(contents))
    return failures


def _tables(study: str, person: Person, path: Path, failures: dict[Path, str]) -> Tables:
    failure = f"{FAILED} {failures[path]}" if path in failures else ""
    if reason := person.fault or (person.refused or {}).get(study) or failure:
        who = {"data": person.data.title, "subject": person.name}
        return {name: table.assign(**who) for name, table in skipped({WHOLE: reason}).items()}
    return _load(path) or _lost(path)


def run_people(
    studies: Sequence[str],
    people: Sequence[Person],
    plan: Plan,
    folder: Path,
    n_jobs: int | None,
    *,
    simulate: bool = False,
    remote: bool = False,
) -> Iterator[tuple[str, dict[str, pd.DataFrame]]]:
    """Yield each study's tables. What ``folder`` has for these data, seed and versions is kept."""
    key = hashlib.sha256(json.dumps([plan.seed, plan.size, versions()]).encode()).hexdigest()[:12]
    if not (folder / key).exists() and any(folder.glob("*")):
        print("Starting afresh: the saved cases are from other settings or versions.", flush=True)
    simulations: dict[str, dict[Path, Case]] = {
        study: {
            folder / key / study / f"{case.name}.json": case
            for case in (optional(study, "simulations", plan) if simulate else ())
        }
        for study in studies
    }
    jobs = [_Job(c.load, {path: c.run}) for own in simulations.values() for path, c in own.items()]
    # The few people of the other data sets take longest, so they go first.
    for one in sorted(people, key=lambda one: sum(p.data is one.data for p in people)):
        work = {
            folder / key / study / _file_of(one): partial(_person, study, one.data.kind, plan)
            for study in one.studies
            if not one.fault and study not in (one.refused or {})
        }
        jobs.append(_Job(one.load, dict(work), one.digest))
    failures = _finish(jobs, n_jobs, remote)
    for study in studies:
        parts = [_load(path) or _lost(path, failures.get(path)) for path in simulations[study]]
        for one in (one for one in people if study in one.studies):
            parts.append(_tables(study, one, folder / key / study / _file_of(one), failures))
        yield study, with_summaries(study, stack(parts))


def _lost(path: Path, failure: str | None = None) -> Tables:
    raise ValueError(failure or f"{path} went missing during the run. Run the command again.")
