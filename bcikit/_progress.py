"""Progress bars, and independent jobs through joblib."""

import os
from collections.abc import Callable, Iterable, Sized
from typing import Any

from joblib import Parallel, delayed
from threadpoolctl import threadpool_limits
from tqdm import tqdm


def progress(items: Iterable[Any] | None, label: str, **options: Any) -> Any:
    """Return a bar that appears only when the work takes a while. BCIKIT_PROGRESS=0 hides it."""
    hidden = os.environ.get("BCIKIT_PROGRESS") == "0"
    return tqdm(items, desc=label, disable=hidden, **{"delay": 2.0, "leave": False, **options})


def _on_one_thread(function: Callable[[Any], Any], item: Any) -> Any:
    # The number of BLAS threads changes the order of sums, and so now and then a tie.
    with threadpool_limits(1):
        return function(item)


def map_jobs(
    function: Callable[[Any], Any], items: Iterable[Any], label: str, n_jobs: int | None = None
) -> list[Any]:
    """Apply ``function`` to each item, in order, with the same numbers for any ``n_jobs``."""
    jobs = (delayed(_on_one_thread)(function, item) for item in items)
    results = Parallel(n_jobs=n_jobs, return_as="generator")(jobs)
    return list(progress(results, label, total=len(items) if isinstance(items, Sized) else None))
