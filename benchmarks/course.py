"""What a user waits for: the import, the simulator, each notebook, and the whole studies.

Each runs in a fresh process, and its memory is the peak resident size. This needs Linux.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from .timing import Row, duration

COURSE = Path(__file__).resolve().parents[1] / "notebooks"
NOTEBOOKS = [*sorted(COURSE.glob("*.ipynb")), *sorted(COURSE.glob("reproductions/*.ipynb"))]
# Not getrusage, whose peak a process inherits from the one that started it.
PEAK = "print(int(open('/proc/self/status').read().split('VmHWM:')[1].split()[0]) / 1000)"
EVERY_VALUE = """
def every_value(function, **values):
    from timeit import timeit
    from matplotlib_inline.backend_inline import flush_figures as draw
    ((name, options),) = values.items()
    return max(timeit(lambda: (function(**{name: x}), draw()), number=1) for x in options)
"""


def row(step: str, seconds: float, megabytes: float, limit: tuple[float, float]) -> Row:
    missed = seconds > limit[0] or megabytes > limit[1]
    bar = f"{duration(limit[0])}, {limit[1]:,} MB" + " (missed)" * missed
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


def _seconds(cell: nbformat.NotebookNode) -> float:
    stamps = cell.metadata.execution
    start, stop = (datetime.fromisoformat(stamps[f"iopub.status.{s}"]) for s in ("busy", "idle"))
    return (stop - start).total_seconds()


def _run(path: Path) -> tuple[float, float, float, float]:
    """Return the seconds and megabytes, and the seconds of the slowest slider and check."""
    notebook = nbformat.read(path, as_version=4)
    sliders, checks = (
        [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]
        for tag in ("slider", "solution")
    )
    for cell in sliders:  # nbclient can hang on a widget
        cell.source = EVERY_VALUE + re.sub(r"(plotting\.)?slider\(", "every_value(", cell.source)
    notebook.cells.append(nbformat.v4.new_code_cell(PEAK))
    with tempfile.TemporaryDirectory() as nothing_compiled:
        start = time.perf_counter()
        environment = os.environ | {"NUMBA_CACHE_DIR": nothing_compiled}
        NotebookClient(notebook, timeout=300).execute(cwd=path.parent, env=environment)
    return (
        time.perf_counter() - start - sum(map(_seconds, sliders)),
        float(notebook.cells[-1].outputs[0].text),
        max((float(cell.outputs[-1].data["text/plain"]) for cell in sliders), default=0),
        max(map(_seconds, checks), default=0),
    )


def notebooks() -> Iterator[Row]:
    cores, results = os.sched_getaffinity(0), {}
    os.sched_setaffinity(0, {min(cores)})
    for path in NOTEBOOKS:
        seconds, megabytes, *_ = results[path.stem.split("_")[0]] = _run(path)
        yield row(path.stem, seconds, megabytes, (75, 900))
    os.sched_setaffinity(0, cores)
    times, peaks, *waits = zip(*results.values())
    lessons = [seconds for name, seconds in zip(results, times) if name[0].isdigit()]
    yield row("All the lessons", sum(lessons), max(peaks), (420, 900))
    for name, own, limit in zip(("answer of a slider", "check of an exercise"), waits, (1, 5)):
        slowest, number = max(zip(own, results))
        yield {
            "Step": f"The slowest {name} (in {number})",
            "Time": duration(slowest),
            "Peak memory": "",
            "Limit": duration(limit) + " (missed)" * (slowest > limit),
        }


def whole_studies() -> Iterator[Row]:
    for size, limit in (("--full", 900), ("--population", 1440)):
        with tempfile.TemporaryDirectory() as out:
            command = [sys.executable, "-m", "bcikit", "reproduce", size, "--jobs", "2"]
            start = time.perf_counter()
            _, status, usage = os.wait4(subprocess.Popen([*command, "--out", out]).pid, 0)
        assert status == 0, f"reproduce {size} failed"
        seconds = time.perf_counter() - start
        yield row(f"`bcikit reproduce {size}`", seconds, usage.ru_maxrss / 1000, (limit, 1000))
