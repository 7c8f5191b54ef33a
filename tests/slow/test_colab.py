"""The student copies on the libraries that Google Colab has. Colab itself is not run."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from commands import make_the_call, run

from bcikit.cli import main

pytestmark = [pytest.mark.colab, pytest.mark.skipif(os.name == "nt", reason="Colab is Linux")]
TOP = Path(__file__).resolve().parents[2]
# As googlecolab/backend-info listed them in August 2026.
COLAB = {
    **{"ipykernel": "6.17.1", "ipython": "7.34.0", "ipywidgets": "7.7.1", "jinja2": "3.1.6"},
    **{"joblib": "1.5.3", "jupyter-client": "7.4.9", "llvmlite": "0.44.0", "matplotlib": "3.10.0"},
    **{"nbformat": "5.11.1", "numba": "0.61.2", "numpy": "2.1.3", "openpyxl": "3.1.5"},
    **{"pandas": "2.2.3", "pooch": "1.9.0", "pywavelets": "1.9.0", "requests": "2.32.4"},
    **{"scikit-learn": "1.6.1", "scipy": "1.16.3", "seaborn": "0.13.2", "threadpoolctl": "3.6.0"},
    **{"tornado": "6.5.7", "tqdm": "4.67.3"},
}
# A widget swallows exceptions, so after moving the real one, call its function at both ends.
MOVE_SLIDER = """_slider = {}
_control = _slider.children[0]
_control.value = _control.options[1]
for _value in (_control.options[0], _control.options[-1]):
    _slider.f(**{{_control.description: _value}})
"""


@pytest.fixture(scope="module")
def colab(tmp_path_factory):
    """Return its Python and a folder of student copies, once a first cell has installed the kit."""
    newest = shutil.which("python3.13")
    assert newest, "put python3.13 on the PATH"
    folder, uv = tmp_path_factory.mktemp("colab"), [sys.executable, "-m", "uv", "--quiet"]
    python, pins = folder / "venv/bin/python", [f"{name}=={pin}" for name, pin in COLAB.items()]
    subprocess.run([*uv, "venv", "--python", newest, folder / "venv"], check=True)
    install = ["pip", "install", "--compile-bytecode", "--python", python, "pip", "nbclient"]
    subprocess.run([*uv, *install, *pins], check=True)
    subprocess.run([*uv, "build", "--wheel", "--out-dir", folder, TOP], check=True)
    options = ["--student", "--no-open", "--install-from", str(*folder.glob("*.whl"))]
    assert main(["lab", str(folder / "course"), *options]) == 0
    first = nbformat.read(folder / "course/00_start_here.ipynb", 4).cells[0].source
    run(python.parent, "python", "-c", f"{first}\nimport bcikit", cwd=folder)
    return python, folder / "course"


def test_installing_replaces_nothing(colab):
    listed = json.loads(run(colab[0].parent, "pip", "list", "--format=json").stdout)
    installed = {each["name"].lower().replace("_", "-"): each["version"] for each in listed}
    assert {name: installed[name] for name in COLAB} == COLAB and "bcikit" in installed


@pytest.mark.parametrize("name", sorted(path.name for path in (TOP / "notebooks").glob("*.ipynb")))
def test_a_student_copy_its_slider_and_its_call_run_clean(colab, name):
    python, folder = colab
    notebook = nbformat.read(folder / name, 4)
    make_the_call(notebook)
    for cell in notebook.cells:
        if "slider" in cell.metadata.get("tags", []):
            cell.source = MOVE_SLIDER.format(cell.source)
    nbformat.write(notebook, folder / name)
    run(python.parent, "jupyter", "execute", "--timeout=300", "--inplace", name, cwd=folder)
    outputs = [
        out for cell in nbformat.read(folder / name, 4).cells for out in cell.get("outputs", [])
    ]
    assert [out.text for out in outputs if out.get("name") == "stderr"] == []
