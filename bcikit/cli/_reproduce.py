"""``bcikit reproduce``: run papers one after another, and save each as it finishes."""

import importlib
import json
import platform
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

import joblib

from .. import __version__
from ._figures import draw
from ._main import PAPERS
from ._scorecard import MARK, scorecard
from ._store import FORMAT, RECORD, read_record, to_csv, write_files

_LIBRARIES = ("numpy", "scipy", "pandas", "scikit-learn", "mne", "numba", "pymoo", "pywavelets")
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
    for paper in PAPERS:
        if read_record(out / paper) is None and paper in papers:
            foreign += (out / paper).glob("[!.]*")
    if foreign:
        raise ValueError(f"{foreign[0]} is not an earlier result of bcikit. Choose another --out.")
    write_files(out, {})


def _run(paper: str, settings: dict[str, Any], n_jobs: int) -> dict[str, bytes]:
    module = importlib.import_module(f"..papers.{paper}", __package__)
    if paper == "lan2010":  # it uses the speller, not PhysioNet
        settings = {key: value for key, value in settings.items() if key != "subjects"}
    tables = module.reproduce(**settings, n_jobs=n_jobs)
    verdicts = module.verdicts(tables)
    files = {"verdicts.csv": to_csv(verdicts)}
    for name, table in tables.items():
        # Times go in a file of their own, so that all other files repeat exactly.
        files[f"{name}.csv"] = to_csv(table.drop(columns="seconds", errors="ignore"))
        if "seconds" in table:
            times = table[["data", "subject", "method", "seconds"]].drop_duplicates()
            files[f"{name}_timing.csv"] = to_csv(times)
    figures = draw(paper, tables)
    record = {
        "format": FORMAT,
        "citation": " ".join(str(module.__doc__).split("Notebook")[0].split()),
        "settings": settings,
        "versions": {"bcikit": __version__, "Python": platform.python_version()}
        | {name: version(name) for name in _LIBRARIES},
        "data": sorted({source for table in tables.values() for source in table["data"]}),
        "figures": list(figures),
        "verdicts": verdicts.to_dict("records"),
    }
    return {RECORD: json.dumps(record, indent=1).encode()} | files | figures


def reproduce(
    papers: Sequence[str], out: Path, settings: dict[str, Any], n_jobs: int, dask: str | None
) -> None:
    _refuse_to_overwrite(out, papers)
    with _cluster(dask):
        for number, paper in enumerate(papers, start=1):
            print(f"[{number}/{len(papers)}] {paper}", flush=True)
            start = time.perf_counter()
            write_files(out / paper, _run(paper, settings, -1 if dask else n_jobs))
            write_files(out, {_SCORECARD: scorecard(out).encode()})
            print(f"      done in {time.perf_counter() - start:.0f} s", flush=True)
    print(f"Open {out / _SCORECARD}")
