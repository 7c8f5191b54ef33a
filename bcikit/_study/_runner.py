"""The one loop that runs jobs: in this process, in several, or on a cluster."""

import hashlib
import platform
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from sklearn import config_context

from .. import __version__
from .._files import readable
from .._progress import each_result, progress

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
Loader = Callable[[], Any]  # it returns the data of one person or one simulation


@cache
def versions() -> dict[str, str]:
    """Name what computes the results. The version stays the same between commits; the code not."""
    top = Path(__file__).parents[1]
    code = hashlib.sha256()
    for path in sorted(top.rglob("*.py"), key=Path.as_posix):
        code.update(path.read_text(encoding="utf-8").encode())  # with any line ends, the same
    own = {
        "bcikit": __version__,
        "code": code.hexdigest()[:12],
        "Python": platform.python_version(),
    }
    return own | {name: version(name) for name in _LIBRARIES}


class Job(NamedTuple):
    """Data that are loaded once, and the named pieces of work that are done on them."""

    load: Loader
    work: Mapping[Any, Callable[[Any], Any]]
    may_fail: bool = False  # if so, an error becomes that piece's result, and the rest go on

    def loaded(self) -> "Job":
        """Return a job that carries its data, for workers that have no cache."""
        data = self.load()
        return self._replace(load=lambda: data)


def cause(error: Exception) -> str:
    plain = isinstance(error, OSError | ValueError)
    text = str(error) if plain else f"{type(error).__name__}: {error}"
    return readable(" ".join(text.split()))


def _do(job: Job) -> tuple[dict[Any, Any], dict[str, str]]:
    load = cache(job.load)
    results = {}
    for name, run in job.work.items():
        try:
            data = load()
            # Every option is the kit's own, and to check them takes a sixth of a small fit's time.
            with config_context(skip_parameter_validation=True):
                results[name] = run(data)
        except Exception as error:
            if not job.may_fail:
                raise
            results[name] = cause(error)
    return results, versions()


def run_jobs(
    jobs: Iterable[Job], n_jobs: int | None, *, ordered: bool, **bar_options: Any
) -> Iterator[tuple[Any, Any]]:
    """Yield the name and the result of each piece of work."""
    with progress(None, "Cases", **bar_options) as bar:
        for results, theirs in each_result(_do, jobs, n_jobs, ordered=ordered, quiet=True):
            for library, number in versions().items():
                if theirs[library] != number:
                    raise ValueError(
                        f"A worker has another version of {library} ({theirs[library]}, not "
                        f"{number}). Install the same everywhere, and run again."
                    )
            bar.update(len(results))
            yield from results.items()
