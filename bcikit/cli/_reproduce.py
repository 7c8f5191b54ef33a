"""``bcikit reproduce``: run the papers, and save each with the scorecard."""

import time
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import joblib
import pandas as pd
from tqdm import tqdm

from .._files import write_files
from ..papers import STUDIES
from ..papers._cases import Plan, each_study, with_summaries
from ..papers._catalogue import part
from ..papers._report import report
from ..papers._resume import run_population
from ._scorecard import MARK, scorecard
from ._store import CASES, read_record, save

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


def _refuse_to_overwrite(out: Path, papers: Sequence[str]) -> None:
    """Earlier results may be replaced, and nothing else. Find out before the long wait."""
    page = out / _SCORECARD
    foreign = [page] if page.exists() and MARK.encode() not in page.read_bytes() else []
    for paper in STUDIES:
        if read_record(out / paper) is None and paper in papers:
            foreign += (out / paper).glob("[!.]*")
    if foreign:
        raise ValueError(f"{foreign[0]} is not an earlier result of bcikit. Choose another --out.")
    write_files(out, {})


def reproduce(
    papers: Sequence[str], out: Path, settings: dict[str, Any], n_jobs: int, dask: str | None
) -> None:
    _refuse_to_overwrite(out, papers)
    # joblib replaces a worker that has grown, between two cases. Nothing is lost by that.
    warnings.filterwarnings("ignore", "A worker stopped while some jobs")
    n_jobs = -1 if dask else n_jobs
    subjects, seed, start = settings["subjects"], settings["random_state"], time.perf_counter()
    with _cluster(dask):
        results: Iterable[tuple[str, dict[str, pd.DataFrame]]]
        if settings.get("population"):
            results = run_population(papers, subjects, seed, out / CASES, n_jobs).items()
        else:
            plan = Plan.of(settings["full"], seed, subjects)
            studies = {paper: part(paper, "_study").cases(plan) for paper in papers}
            results = ((p, with_summaries(p, tables)) for p, tables in each_study(studies, n_jobs))
        for number, (paper, tables) in enumerate(results, start=1):
            save(out / paper, *report(paper, tables, settings))
            write_files(out, {_SCORECARD: scorecard(out).encode()})
            elapsed = time.perf_counter() - start
            tqdm.write(f"[{number}/{len(papers)}] {paper} saved after {elapsed:.0f} s")
    print(f"Open {out / _SCORECARD}")
