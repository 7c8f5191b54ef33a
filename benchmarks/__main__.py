"""Run the named sections, or the first three, and put their tables into the manual."""

import importlib
import os
import platform
import re
import sys
import timeit
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from .timing import Row

DOCS = Path(__file__).resolve().parents[1] / "docs"
SECTIONS = {
    "peers": [
        "peers_lda.variable_subsets",
        "peers_lda.error_curve",
        "peers_lda.selecting",
        "peers_svm.leave_one_out_pca",
        "peers_erp.sifting",
        "peers_erp.channel_ranking",
        "peers_search.opt1",
        "peers_search.opt2_and_opt3",
        "peers_search.sparse_coding",
    ],
    "scaling": ["scaling.methods", "scaling.readers"],
    "course": ["course.start_up", "course.notebooks"],
    "moabb": ["peers_moabb.ladder"],
    "full": ["course.whole_studies"],
}


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    libraries = ", ".join(f"{p} {version(p)}" for p in ("numpy", "scikit-learn", "numba"))
    cpu = f"{name[1] if name else platform.machine()}, {os.cpu_count()} cores"
    # Virtual machines of one name differ twofold, so say how quick this one is.
    with threadpool_limits(1):
        square = np.ones((1000, 1000))
        seconds = min(timeit.repeat(lambda: square @ square, number=1, repeat=20))
    cpu += f", {2 / seconds:.0f} GFLOPS each in a matrix product"
    return (
        f"Measured on: {cpu}; {platform.system()}; Python {platform.python_version()}, {libraries}."
    )


def rows(section: str) -> Iterator[Row]:
    for name in SECTIONS[section]:
        module, function = name.split(".")
        yield from getattr(importlib.import_module(f"benchmarks.{module}"), function)()


def main(sections: list[str]) -> None:
    if unknown := set(sections) - set(SECTIONS):
        sys.exit(f"Unknown sections {sorted(unknown)}. Choose from {list(SECTIONS)}.")
    # The whole studies go first, since their peak memory would include this process's.
    for section in sorted(sections or ["peers", "scaling", "course"], key=lambda s: s != "full"):
        lines: list[str] = []
        for row in rows(section):
            lines = lines or [" | ".join(row), " | ".join([":--"] * len(row))]
            lines.append(" | ".join(row.values()))
            print(lines[-1], flush=True)
        table = "\n".join([*(f"| {line} |" for line in lines), "", hardware()])
        page = DOCS / ("studies.md" if section == "moabb" else "performance.md")
        before, _, after = re.split(
            f"(?s)(<!-- {section} -->.*?<!-- end -->)", page.read_text("utf-8")
        )
        page.write_text(f"{before}<!-- {section} -->\n{table}\n<!-- end -->{after}", "utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
