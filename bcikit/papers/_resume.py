"""The population run: each case is saved as it finishes, and none is computed twice."""

import hashlib
import json
import platform
from collections.abc import Callable, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from .. import __version__
from .._files import write_files
from .._progress import each_result, progress
from ._cases import Plan, jobs_of, run_job, stack, with_summaries
from ._catalogue import part
from ._rules import Tables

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
_Job = tuple[int, tuple[Callable[[Any], Tables], Any]]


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


def _run(job: _Job) -> tuple[int, bytes, dict[str, str]]:
    return job[0], _dump(run_job(job[1])), versions()


def run_population(
    names: Sequence[str], subjects: Sequence[int], seed: int, folder: Path, n_jobs: int | None
) -> dict[str, dict[str, pd.DataFrame]]:
    """Return each paper's tables. What ``folder`` has for this seed and these versions is kept."""
    key = hashlib.sha256(json.dumps([seed, versions()]).encode()).hexdigest()[:12]
    plan = Plan("population", seed, subjects)
    studies = {name: part(name, "_study") for name in names}
    files = {
        name: {folder / key / name / f"{case.name}.json": case for case in study.cases(plan)}
        for name, study in studies.items()
    }
    everything = [item for own in files.values() for item in own.items()]
    # Person by person, so that the time left can be told. The few long cases sort first.
    left = [(path, case) for path, case in everything if _load(path) is None]
    left.sort(key=lambda item: (item[1].name[0] == "S", item[1].name))
    if done := len(everything) - len(left):
        print(f"Resuming: {done} of {len(everything)} cases are done.", flush=True)
    elif any(other.name != key for other in folder.glob("*")):
        print("Starting afresh: the saved cases are from other settings or versions.", flush=True)

    jobs = enumerate(jobs_of(case for _, case in left))
    results = each_result(_run, jobs, n_jobs, ordered=False, quiet=True)
    style = "{desc}: {n_fmt}/{total_fmt} |{bar}| {elapsed} so far, {remaining} left"
    options = {"total": len(everything), "initial": done, "smoothing": 0.01, "bar_format": style}
    for number, content, theirs in progress(results, "Cases", delay=0, leave=True, **options):
        if other := [name for name in theirs if theirs[name] != versions().get(name)]:
            raise ValueError(
                f"A worker has another version of {other[0]} ({theirs[other[0]]}, not "
                f"{versions().get(other[0])}). Install the same on every machine, and run again."
            )
        path = left[number][0]
        write_files(path.parent, {path.name: content})

    return {
        name: with_summaries(name, stack(_load(path) or _lost(path) for path in own))
        for name, own in files.items()
    }


def _lost(path: Path) -> Tables:
    raise ValueError(f"{path} went missing during the run. Run the command again.")
