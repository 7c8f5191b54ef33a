"""The course on Python 3.13 and the newest libraries, where a deprecation is an error."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from commands import make_the_call, run

pytestmark = [pytest.mark.newest, pytest.mark.skipif(os.name == "nt", reason="uses bin/")]
TOP = Path(__file__).resolve().parents[2]
NOTEBOOKS = sorted([*TOP.glob("notebooks/*.ipynb"), *TOP.glob("notebooks/reproductions/*.ipynb")])
# One library may deprecate what another calls. We can mend only our own calls, so a
# DeprecationWarning counts if it names us. A FutureWarning always counts, since a student sees it.
STRICT = """import warnings
warnings.simplefilter("error", FutureWarning)
warnings.filterwarnings("error", category=DeprecationWarning, module="bcikit|__main__")
warnings.filterwarnings("error", category=PendingDeprecationWarning, module="bcikit|__main__")
"""
# nbclient can hang on a widget, so call a slider's function at both ends without one.
NO_WIDGET = """import bcikit.plotting
def _at_both_ends(function, **values):
    for name, options in values.items():
        function(**{name: options[0]}), function(**{name: options[-1]})
bcikit.plotting.slider = _at_both_ends
"""


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    newest = shutil.which("python3.13")
    assert newest, "put python3.13 on the PATH"
    folder, uv = tmp_path_factory.mktemp("newest"), [sys.executable, "-m", "uv", "--quiet"]
    subprocess.run([*uv, "venv", "--python", newest, folder], check=True)
    install = ["pip", "install", "--upgrade", "--compile-bytecode", "--python", folder, TOP]
    subprocess.run([*uv, *install], check=True, cwd=folder)
    return folder / "bin/python"


@pytest.mark.parametrize("source", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_lesson_runs_with_its_solutions_slider_and_call(python, tmp_path, source):
    notebook, name = nbformat.read(source, 4), source.name
    make_the_call(notebook)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(STRICT + NO_WIDGET))
    nbformat.write(notebook, path := tmp_path / name)
    run(python.parent, "jupyter", "execute", "--timeout=300", "--inplace", name, cwd=tmp_path)
    outputs = [out for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", [])]
    assert [out.text for out in outputs if "Warning" in out.get("text", "")] == []


def test_every_study_runs(python, tmp_path):
    command = "raise SystemExit(main(['reproduce', '--subjects', '1', '--out', 'out']))"
    script = f"from bcikit.cli import main\n{STRICT}{command}"
    assert "deprecat" not in run(python.parent, "python", "-c", script, cwd=tmp_path).stderr
    assert (tmp_path / "out/scorecard.html").is_file()
