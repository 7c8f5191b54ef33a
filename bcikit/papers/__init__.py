"""One package a paper: its protocol, its claims with their verdicts, and its figures.

Each paper's ``reproduce()`` returns tidy tables, and its ``verdicts(tables)`` judges them.
The notebooks call the same functions. ``reproduce`` takes ``full`` for the published repeats,
``random_state``, ``n_jobs`` and, where the paper is about imagery, the PhysioNet ``subjects``.
``population(name)`` returns such tables for everyone, as stored with the package.
"""

import importlib
from pathlib import Path
from typing import Any

# The one list of the papers, in the course's order. See "Adding a sixth paper" in the manual.
PAPERS = ("majkowski2012", "dias2009", "yu2014", "lan2010", "ortega2016")
STUDIES = (*PAPERS, "head_to_head", "when_to_select")

# Everything loads on first use, so that the command line can name the papers without NumPy.
_HOMES = {
    "imagery_recordings": "_recordings",
    "plot_claims": "_picture",
    "population": "_population",
    "reported": "_reported",
    "show_verdicts": "_verdicts",
    "speller_recordings": "_recordings",
}
__all__ = sorted([*STUDIES, *_HOMES])


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if name in _HOMES:
        return getattr(importlib.import_module(f"bcikit._study.{_HOMES[name]}"), name)
    return importlib.import_module(f"{__name__}.{name}")


def __dir__() -> list[str]:
    return __all__


__path__.append(str(Path(__file__).parents[1] / "_legacy" / "papers"))  # for old pickles
