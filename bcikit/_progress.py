"""Progress bars, and independent jobs through joblib."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import nullcontext
from contextvars import ContextVar
from functools import cache
from typing import Any

from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits
from tqdm import tqdm

Job = Callable[[Any], Any]  # from an item to its result
_nested = ContextVar("nested", default=False)
_in_job = ContextVar("in a job", default=False)


class _OneLine:
    """A place for a bar under a notebook's cell. On stderr it would leave a red strip behind."""

    encoding = "utf-8"
    handle = None

    def write(self, text: str) -> None:
        from IPython.display import display

        if self.handle is None and text.strip():
            self.handle = display({"text/plain": text.strip()}, raw=True, display_id=True)
        elif self.handle is not None and text.strip("\r\n"):
            self.handle.update({"text/plain": text.strip()}, raw=True)

    def flush(self) -> None:
        pass


def progress(items: Iterable[Any] | None, label: str, **options: Any) -> Any:
    """Return a bar that appears only when the work takes a while. BCIKIT_PROGRESS=0 hides it."""
    hidden = os.environ.get("BCIKIT_PROGRESS") == "0" or _nested.get()
    if "IPython" in sys.modules and hasattr(sys.modules["IPython"].get_ipython(), "kernel"):
        options = {"file": _OneLine(), "position": 0, **options}
    return tqdm(items, desc=label, disable=hidden, **{"delay": 2.0, "leave": False, **options})


@cache
def _end_with(parent: int) -> None:
    """Let a worker stop when its parent is killed, which joblib's would not notice for minutes."""

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    if os.getppid() == parent:  # a cluster's workers have other parents
        threading.Thread(target=watch, daemon=True).start()


def _as_a_job(function: Job, item: Any, quiet: bool, parent: int) -> Any:
    _end_with(parent)
    # The number of BLAS threads changes the order of sums, and so now and then a tie. Finding the
    # libraries takes longer than a small job, so a job within a job leaves that to the outer one.
    limit = nullcontext() if _in_job.get() else threadpool_limits(1)
    tokens = _nested.set(quiet or _nested.get()), _in_job.set(True)
    try:
        with limit:
            return function(item)
    finally:
        _nested.reset(tokens[0])
        _in_job.reset(tokens[1])


def each_result(
    function: Job,
    items: Iterable[Any],
    n_jobs: int | None,
    *,
    ordered: bool = True,
    quiet: bool = False,
) -> Iterator[Any]:
    """Yield ``function`` of each item, with the same numbers for any ``n_jobs``.

    ``quiet`` hides the jobs' own bars.
    """
    jobs = (delayed(_as_a_job)(function, item, quiet, os.getpid()) for item in items)
    # joblib would keep a file of every large array until the end: gigabytes, for many recordings.
    kind = "generator" if ordered else "generator_unordered"
    return Parallel(n_jobs=n_jobs, return_as=kind, max_nbytes=None)(jobs)


def map_jobs(
    function: Job,
    items: Iterable[Any],
    label: str,
    n_jobs: int | None = None,
) -> list[Any]:
    """Apply ``function`` to each item, in order, behind one progress bar."""
    total = len(items) if isinstance(items, Sized) else None
    return list(
        progress(each_result(function, items, n_jobs, quiet=total != 1), label, total=total)
    )
