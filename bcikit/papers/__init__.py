"""One package a paper: its protocol, its claims with their verdicts, and its figures.

Each paper's ``reproduce()`` returns tidy tables, and its ``verdicts(tables)`` judges them.
The notebooks call the same functions. ``reproduce`` takes ``full`` for the published repeats,
``random_state``, ``n_jobs`` and, where the paper is about imagery, the PhysioNet ``subjects``.
``population(name)`` returns such tables for everyone, as stored with the package.
"""

import importlib
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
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


_ENGINE = """cases catalogue eyes figures picture population recordings report reported resume
    rules verdicts"""
_MOVED = {f"{__name__}._{name}": f"bcikit._study._{name}" for name in _ENGINE.split()}
_MOVED[f"{__name__}._csp"] = "bcikit.features._csp"


class _Moved:
    """Finds the private modules that lay in this package up to 0.2.0, since pickles name them."""

    def find_spec(self, name: str, *where: object) -> ModuleSpec | None:
        loader: Any = self
        return ModuleSpec(name, loader) if name in _MOVED else None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(_MOVED[module.__name__])


sys.meta_path.append(_Moved())
