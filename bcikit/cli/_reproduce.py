"""``bcikit reproduce``: run the papers, and save each with the scorecard."""

import re
import time
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import joblib
from tqdm import tqdm

from .._files import readable, short_hash, write_files
from .._study._cases import WHOLE, Plan, cases, each_study, with_summaries
from .._study._datasets import DATASETS, find_dataset
from .._study._report import pictures, report
from .._study._resume import FAILED, everyone, run_people
from .._study._rules import Record, Results
from .._study._survey import Person, describe, people_of, survey
from .._validation import Names
from ..datasets._types import Renaming
from ._scorecard import MARK, scorecard
from ._store import CASES, read_record, records_in, save, size_of

_SCORECARD = "scorecard.html"


@contextmanager
def _cluster(address: str | None) -> Iterator[None]:
    if address is None:
        yield
        return
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("--dask needs Dask: pip install distributed") from None
    with Client(address, timeout=10), joblib.parallel_config(backend="dask"):
        yield


def _subfolder(source: str | None, events: Renaming | None) -> str:
    """Name the folder, inside each study's, for the results on this data set."""
    if source is None or source in DATASETS:
        return source or ""
    theirs = source.startswith("moabb:")
    whole = source if theirs else str(Path(source).expanduser().resolve())
    name = re.sub(r"[^\w-]+", "-", Path(whole).name)[:40].strip("-") or "data"
    # Two folders may have one name, and one folder may hold several pairs of tasks.
    tasks = sorted(events.items()) if events else []
    mark = short_hash(repr((whole, tasks)), 6)
    return name if theirs and not events else f"{name}-{mark}"


def _refuse_to_overwrite(out: Path, folders: Iterable[Path]) -> None:
    """Earlier results may be replaced, and nothing else. Find out before the long wait."""
    page = out / _SCORECARD
    earlier = records_in(out)
    foreign = [page] if page.exists() and MARK.encode() not in page.read_bytes() else []
    for folder in folders:
        if read_record(folder) is None:
            foreign += [path for path in folder.glob("[!.]*") if path not in earlier]
    if foreign:
        raise ValueError(f"{foreign[0]} is not an earlier result of bcikit. Choose another --out.")
    write_files(out, {})


def _look_over(people: Sequence[Person], n_jobs: int) -> list[Person]:
    found = survey(people, n_jobs)
    print(describe(found), flush=True)
    if all(person.fault for person in found):
        raise ValueError("Nobody's recordings can be used. The causes are listed above.")
    return found


def reproduce(papers: Names, out: Path, settings: Record, n_jobs: int, dask: str | None) -> None:
    source = settings.get("data")
    events = settings.get("events")
    data = None if source is None else find_dataset(source, events)
    folders = {paper: out / paper / _subfolder(source, events) for paper in papers}
    _refuse_to_overwrite(out, folders.values())
    # joblib replaces a worker that has grown, between two cases. Nothing is lost by that.
    warnings.filterwarnings("ignore", "A worker stopped while some jobs")
    subjects = settings["subjects"]
    start = time.perf_counter()
    size = size_of(settings)
    plan = Plan(size, settings["random_state"], () if data else subjects)
    people = []
    if data:
        people = _look_over(people_of(data, subjects, papers, str(source)), n_jobs)
        settings = settings | {"subjects": [one.name for one in people if not one.fault]}
        settings["data"] = data.title  # a scorecard is passed around, and needs nobody's paths
    elif size == "population":
        people = _look_over(everyone(papers, plan), n_jobs)
    n_jobs = -1 if dask else n_jobs
    with _cluster(dask):
        results: Iterable[tuple[str, Results]]
        if people:
            results = run_people(
                papers,
                people,
                plan,
                out / CASES,
                n_jobs,
                simulate=data is None,
                remote=dask is not None,
            )
        else:
            studies = {paper: cases(paper, plan) for paper in papers}
            results = ((p, with_summaries(p, tables)) for p, tables in each_study(studies, n_jobs))
        failed = False
        for number, (paper, tables) in enumerate(results, start=1):
            record, saved = report(paper, tables, settings, people)
            save(folders[paper], record, saved, {})  # a figure must never cost the tables
            save(folders[paper], record, saved, pictures(paper, tables, record))
            write_files(out, {_SCORECARD: scorecard(out).encode()})
            for row in record["skipped"]:
                if row["part"] == WHOLE and row["reason"].startswith(FAILED):
                    tqdm.write(f"{paper}, for {', '.join(row['subjects'])}: {row['reason']}")
                    failed = True
            for note in record.get("not drawn", ()):
                tqdm.write(f"{paper}: {note}")
            done = "saved" if saved else "skipped"
            elapsed = time.perf_counter() - start
            tqdm.write(f"[{number}/{len(papers)}] {paper} {done} after {elapsed:.0f} s")
    print(readable(f"Open {out / _SCORECARD}"))
    if failed:
        raise ValueError("A study failed for some people. The others' results have been saved.")
