"""What every paper's package has, found by its name.

``_study`` has ``reproduce``, ``cases`` and perhaps ``summaries``; ``_claims`` has ``claims`` and
``verdicts``; ``_figures`` has ``FIGURES``.
"""

import importlib
import re
from types import ModuleType

from .._validation import check_choice
from . import STUDIES


def package(name: str) -> ModuleType:
    check_choice("The paper", name, STUDIES)
    return importlib.import_module(f"{__package__}.{name}")


def part(name: str, module: str) -> ModuleType:
    return importlib.import_module(f"{package(name).__name__}.{module}")


def short_name(name: str) -> str:
    return re.sub(r"(?=\d{4}$)", " ", name).replace("_", " ").capitalize()


def citation(name: str) -> str:
    return " ".join(str(package(name).__doc__).split("Notebook")[0].split())
