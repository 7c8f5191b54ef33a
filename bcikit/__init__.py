"""Feature selection for EEG brain-computer interfaces: the package behind the notebooks.

Data flows one way: datasets → preprocessing → features → decomposition or selection →
evaluation → _study → papers. Submodules load on first use, so ``import bcikit`` is quick.
"""

import importlib
from types import ModuleType

from ._files import give_numba_a_cache

give_numba_a_cache()

__version__ = "0.4.0"

__all__ = [
    "cli",
    "datasets",
    "decomposition",
    "discriminant",
    "evaluation",
    "exercises",
    "features",
    "papers",
    "plotting",
    "preprocessing",
    "selection",
]


def __getattr__(name: str) -> ModuleType:
    if name in __all__:
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
