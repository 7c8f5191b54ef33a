"""What a user waits for: the import, the simulator, each notebook, and the full reproduction.

Each runs in a fresh process, and its memory is the peak resident size. This needs Linux.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from bcikit.papers import STUDIES

from .timing import Row, duration

NOTEBOOKS = sorted((Path(__file__).resolve().parents[1] / "notebooks").glob("*.ipynb"))
PEAK = "import resource; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000)"


def row(step: str, seconds: float, megabytes: float, limit: tuple[float, float] | None) -> Row:
    missed = limit is not None and (seconds > limit[0] or megabytes > limit[1])
    bar = f"{duration(limit[0])}, {limit[1]:,} MB" + " (missed)" * missed if limit else ""
    return {
        "Step": step,
        "Time": duration(seconds),
        "Peak memory": f"{megabytes:,.0f} MB",
        "Limit": bar,
    }


def fresh(setup: str, statement: str) -> tuple[float, float]:
    script = f"import time; {setup}; t = time.perf_counter(); {statement}"
    script += f"; print(time.perf_counter() - t); {PEAK}"
    seconds, megabytes = subprocess.check_output([sys.executable, "-c", script]).split()
    return float(seconds), float(megabytes)


def start_up() -> Iterator[Row]:
    yield row("`import bcikit`", *fresh("pass", "import bcikit"), (0.3, 1000))
    for name in ("simulate_motor_imagery", "simulate_rsvp"):
        yield row(
            f"`{name}()`", *fresh(f"from bcikit.datasets import {name}", f"{name}()"), (3, 500)
        )


def notebooks() -> Iterator[Row]:
    cores, results = os.sched_getaffinity(0), []
    os.sched_setaffinity(0, {min(cores)})
    for path in NOTEBOOKS:
        notebook = nbformat.read(path, as_version=4)
        # nbclient can hang on a widget. Each slider's function also draws the figure beside it.
        notebook.cells = [c for c in notebook.cells if "slider" not in c.metadata.get("tags", [])]
        notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
        with tempfile.TemporaryDirectory() as nothing_compiled:
            start = time.perf_counter()
            environment = os.environ | {"NUMBA_CACHE_DIR": nothing_compiled}
            NotebookClient(notebook, timeout=300).execute(cwd=path.parent, env=environment)
        results.append((time.perf_counter() - start, float(notebook.cells[-1].outputs[0].text)))
        yield row(path.stem, *results[-1], (90, 1000))
    os.sched_setaffinity(0, cores)
    times, peaks = zip(*results)
    yield row("All ten", sum(times), max(peaks), (480, 1000))


def full_size() -> Iterator[Row]:
    results = []
    for paper in STUDIES:
        with tempfile.TemporaryDirectory() as out:
            command = [sys.executable, "-m", "bcikit", "reproduce", paper, "--full", "--jobs", "2"]
            start = time.perf_counter()
            _, status, usage = os.wait4(subprocess.Popen([*command, "--out", out]).pid, 0)
        assert status == 0, f"{paper} failed"
        results.append((time.perf_counter() - start, usage.ru_maxrss / 1000))
        yield row(paper, *results[-1], None)
    times, peaks = zip(*results)
    yield row("All studies", sum(times), max(peaks), (1800, 2000))
