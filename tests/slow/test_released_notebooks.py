"""Every notebook of every release, on today's package. It needs the project's git history."""

import subprocess
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

pytestmark = pytest.mark.released
TOP = Path(__file__).resolve().parents[2]
RELEASES = {"0.1.0": "657e5e0", "0.2.0": "e8a5869", "0.3.0": "b8f3073"}
NUMBERS = ["00", "01", "02", "03", "04", "05", "06", "07", "08", "08b", "09"]


def git(*arguments):
    return subprocess.check_output(["git", "-C", TOP, *arguments], encoding="utf-8")


def test_every_recorded_release_is_listed():
    assert {path.name for path in (TOP / "tests/released").glob("0.*")} == set(RELEASES)


@pytest.mark.parametrize("number", NUMBERS)
@pytest.mark.parametrize("version", RELEASES)
def test_it_runs_and_its_solutions_are_correct(version, number, tmp_path):
    names = git("ls-tree", "--name-only", RELEASES[version], "notebooks/").split()
    assert all(Path(name).name.split("_")[0] in NUMBERS for name in names if "ipynb" in name)
    found = [name for name in names if Path(name).name.startswith(f"{number}_")]
    if not found:
        pytest.skip("this release has no such notebook")
    notebook = nbformat.reads(git("show", f"{RELEASES[version]}:{found[0]}"), 4)
    # nbclient can hang on a widget.
    notebook.cells = [c for c in notebook.cells if "slider" not in c.metadata.get("tags", [])]
    NotebookClient(notebook, timeout=300, coalesce_streams=True).execute(cwd=tmp_path)
    for cell in notebook.cells:
        if "solution" in cell.metadata.get("tags", []):
            assert cell.outputs[-1].text == "correct\n", cell.source
