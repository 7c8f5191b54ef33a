"""What every study's package has. The engine finds it by name, and imports none itself.

``_study`` has ``NEEDS``, ``run`` and ``reproduce``, and perhaps ``simulations``, ``repeats`` and
``summaries``. ``_claims`` has ``claims`` and ``verdicts``. ``_figures`` has ``FIGURES``, and
``HEADLINE``: the title, table, column and query of the score that stands beside each person.
"""

import importlib
import re
from types import ModuleType
from typing import Any

from .._validation import check_choice

_PAPERS = "bcikit.papers"


def package(name: str) -> ModuleType:
    check_choice("The paper", name, importlib.import_module(_PAPERS).STUDIES)
    return importlib.import_module(f"{_PAPERS}.{name}")


def part(name: str, module: str) -> ModuleType:
    return importlib.import_module(f"{package(name).__name__}.{module}")


def optional(name: str, function: str, *arguments: Any) -> Any:
    """Call a function that a study may lack. Then the answer is empty."""
    return getattr(part(name, "_study"), function, lambda *_: ())(*arguments)


def short_name(name: str) -> str:
    return re.sub(r"(?=\d{4}$)", " ", name).replace("_", " ").capitalize()


def citation(name: str) -> str:
    return " ".join(str(package(name).__doc__).split("Notebook")[0].split())
