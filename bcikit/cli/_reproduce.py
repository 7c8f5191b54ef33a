"""``bcikit reproduce``: run the papers, and save each with the scorecard."""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import joblib
import pandas as pd

from .._files import write_files
from ..papers import STUDIES
from ..papers._catalogue import package
from ..papers._report import own_settings, report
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
    foreign = [out / _SCORECARD] * (
        (out / _SCORECARD).exists() and MARK.encode() not in (out / _SCORECARD).read_bytes()
    )
    for paper in STUDIES:
        if read_record(out / paper) is None and paper in papers:
            foreign += (out / paper).glob("[!.]*")
    if foreign:
        raise ValueError(f"{foreign[0]} is not an earlier result of bcikit. Choose another --out.")
    write_files(out, {})


def _publish(
    out: Path, paper: str, tables: Mapping[str, pd.DataFrame], settings: dict[str, Any]
) -> None:
    save(out / paper, *report(paper, tables, settings))
    write_files(out, {_SCORECARD: scorecard(out).encode()})


def reproduce(
    papers: Sequence[str], out: Path, settings: dict[str, Any], n_jobs: int, dask: str | None
) -> None:
    _refuse_to_overwrite(out, papers)
    n_jobs = -1 if dask else n_jobs
    with _cluster(dask):
        if settings.get("population"):
            subjects, seed = settings["subjects"], settings["random_state"]
            for paper, tables in run_population(
                papers, subjects, seed, out / CASES, n_jobs
            ).items():
                _publish(out, paper, tables, settings)
        else:
            for number, paper in enumerate(papers, start=1):
                print(f"[{number}/{len(papers)}] {paper}", flush=True)
                start = time.perf_counter()
                tables = package(paper).reproduce(**own_settings(paper, settings), n_jobs=n_jobs)
                _publish(out, paper, tables, settings)
                print(f"      done in {time.perf_counter() - start:.0f} s", flush=True)
    print(f"Open {out / _SCORECARD}")
