"""Test set-up shared by the unit tests, the doctests and the notebooks."""

import os

# Set before NumPy loads, and inherited by the notebooks' kernels.
os.environ.update(
    BCIKIT_OFFLINE="1", BCIKIT_PROGRESS="0", OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1"
)
os.environ.pop("MPLBACKEND", None)  # a kernel that inherits it shows no figures

import matplotlib
import pytest
from commands import example_call
from hypothesis import settings

from bcikit.datasets import cache_dir, cache_status

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")

HAVE_RECORDINGS = bool(cache_status()["cached"].all())
THOROUGH = (
    "tests/lessons/",
    "tests/exercises/test_checker.py",
    "tests/exercises/test_labs.py",
    "tests/exercises/test_mistakes.py",
    "tests/papers/test_claims.py",
    "tests/papers/test_head_to_head.py",
    "tests/papers/test_population.py",
    "tests/cli/test_population_run.py",
    "tests/cli/test_reproduce.py",
    "tests/study/test_controls.py",
    "tests/study/test_folders.py",
    "tests/study/test_needs.py",
    "tests/test_invariance.py",
    "tests/test_project_notebook.py",
)
NOT_COMPARED = ("real-data", "not compared")

# A widget swallows its function's exceptions, so call that function at both ends of the slider.
TRY_SLIDER = """_slider = {}
_control = _slider.children[0]
for _value in (_control.options[0], _control.options[-1]):
    _slider.f(**{{_control.description: _value}})
"""
# A lab's call is left open in the notebook, so make it here with the cell's example.
TRY_CALL = """{}
with __import__("IPython").utils.io.capture_output():
    {}
    __import__("matplotlib.pyplot").pyplot.close("all")
"""


def pytest_configure(config):
    config.addinivalue_line("markers", "recordings: needs the real recordings in the cache")


def _differs(item):
    """Tell whether the cache has other files of a paper's own data than the stored output had."""
    own = item.cell.metadata.own_data
    return sorted(path.name for path in (cache_dir() / own.folder).rglob("*")) != own.files


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(THOROUGH) and not item.get_closest_marker("notes"):
            item.add_marker(pytest.mark.thorough)
        if item.get_closest_marker("recordings") and not HAVE_RECORDINGS:
            item.add_marker(pytest.mark.skip(reason="the recordings are not cached"))
        tags = item.cell.metadata.get("tags", []) if hasattr(item, "cell") else []
        if "slider" in tags:
            item.cell.source = TRY_SLIDER.format(item.cell.source)
        if "call" in tags:
            item.cell.source = TRY_CALL.format(item.cell.source, example_call(item.cell))
        if ("real-data" in tags and not HAVE_RECORDINGS) or ("own-data" in tags and _differs(item)):
            item.options["check"] = False
            item.user_properties.append(NOT_COMPARED)


def pytest_terminal_summary(terminalreporter):
    passed = terminalreporter.stats.get("passed", [])
    if count := sum(NOT_COMPARED in map(tuple, report.user_properties) for report in passed):
        terminalreporter.write_line(
            f"{count} real-data cells ran, but their outputs were not compared: "
            "the recordings are not all cached."
        )
