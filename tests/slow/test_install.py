"""The course outside the checkout. These tests download packages."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from commands import run

pytestmark = [pytest.mark.install, pytest.mark.skipif(os.name == "nt", reason="runs bash scripts")]
TOP = Path(__file__).resolve().parents[2]
UV = [sys.executable, "-m", "uv", "--quiet"]
OWN = dict(os.environ)  # uv keeps its cache and its settings; bcikit gets an empty home
COURSE = TOP / "notebooks"
NOTEBOOKS = sorted(path.relative_to(COURSE).as_posix() for path in COURSE.glob("**/*.ipynb"))
NOTEBOOKS = [name for name in NOTEBOOKS if ".ipynb_checkpoints" not in name]
# What repo2docker 2026.4 puts into an image for Python 3.11.
BINDERS_BASE = """pip notebook==7.4.7 jupyterlab==4.4.9 jupyter-server==2.17.0 ipykernel==7.0.1
ipywidgets==8.1.7 ipython==9.6.0 jupyterhub==5.4.0 jupyter-offlinenotebook==0.3.2
jupyter-resource-usage==1.2.0 nbconvert==7.16.6 jupyter-client==8.6.3"""
MIX_PEOPLE = ("02", "04", "11")  # these lessons put subject 7 beside other people
WORDS_OF_FIGURES = """import matplotlib.figure, matplotlib.text
matplotlib.figure.Figure.__repr__ = lambda figure: "<Figure %r>" % " ".join(
    each.get_text().replace(">", "") for each in figure.findobj(matplotlib.text.Text)
)"""


def fresh_environment(folder, *packages):
    subprocess.run([*UV, "venv", "--python", sys.executable, folder], check=True, env=OWN)
    install = ["pip", "install", "--python", folder, "--constraint", TOP / "requirements.lock"]
    subprocess.run([*UV, *install, "--compile-bytecode", *packages], check=True, env=OWN)
    return folder / "bin"


def copy_of_the_project(folder):
    others = shutil.ignore_patterns(".*", "__pycache__", "build", "my-course", "*.edf", "*.mat")
    return shutil.copytree(TOP, folder / "clone", ignore=others)


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([*UV, "build", "--wheel", "--out-dir", folder, TOP], check=True, env=OWN)
    return fresh_environment(folder / "venv", *folder.glob("*.whl"))


def run_a_student_copy(tools, folder, name):
    """Return each cell's text, with the words of its figures, by the cell's id."""
    run(tools, "bcikit", "lab", "course", "--student", "--no-open", cwd=folder)
    notebook = nbformat.read(path := folder / "course" / name, 4)
    # nbclient can hang on a widget; make test covers the sliders.
    notebook.cells = [c for c in notebook.cells if "slider" not in c.metadata.get("tags", [])]
    notebook.cells.insert(0, nbformat.v4.new_code_cell(WORDS_OF_FIGURES))
    nbformat.write(notebook, path)
    run(tools, "jupyter", "execute", "--timeout=300", "--inplace", path, cwd=folder)
    cells = nbformat.read(path, 4).cells
    errors = [o.text for c in cells for o in c.get("outputs", []) if o.get("name") == "stderr"]
    assert errors == []
    return {cell.id: text_of(cell) for cell in cells}


def text_of(cell, figures=True):
    outputs = [
        o for o in cell.get("outputs", []) if figures or "image/png" not in o.get("data", {})
    ]
    return "".join(
        o.get("text") or o.data.get("text/markdown") or o.data["text/plain"] for o in outputs
    )


def on_recordings(name):
    cells = nbformat.read(TOP / "notebooks" / name, 4).cells
    return [cell for cell in cells if "real-data" in cell.metadata.get("tags", [])]


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_student_copies_run_clean_from_the_wheel(from_wheel, empty_cache, tmp_path, name):
    texts = run_a_student_copy(from_wheel, tmp_path, name)
    assert "".join(texts.values()).count("NOTICE") == bool(on_recordings(name))
    for cell in on_recordings(name):
        shown = texts.get(cell.id, "")
        if "NOTICE" not in shown and "cache_status" not in cell.source:
            assert not re.search(r"PhysioNet|P300 speller", shown), cell.source


@pytest.mark.recordings
@pytest.mark.parametrize("name", [name for name in NOTEBOOKS if name[:2] in MIX_PEOPLE])
def test_with_one_real_person_whatever_differs_says_simulated(
    from_wheel, empty_cache, tmp_path, name
):
    one = "MNE-eegbci-data/files/eegmmidb/1.0.0/S007"
    shutil.copytree(Path(OWN.get("BCIKIT_DATA", TOP / "data")) / one, empty_cache / one)
    texts = run_a_student_copy(from_wheel, tmp_path, name)
    unlabelled = []
    for cell in on_recordings(name):
        shown = texts.get(cell.id, "")
        differs = re.sub(r"<Figure.*?>", "", shown) != text_of(cell, figures=False)
        if shown and differs and "simulated" not in shown:
            unlabelled.append(cell.source)
    assert unlabelled == []


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_lab_and_reproduce(source, request, empty_cache, tmp_path):
    if source == "wheel":
        tools = request.getfixturevalue("from_wheel")
    else:
        # A repository of its own, since uv cannot install from a checkout that is one commit deep.
        git = [
            "git",
            "-C",
            copy_of_the_project(tmp_path),
            "-c",
            "user.name=test",
            "-c",
            "user.email=",
        ]
        for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "test"]):
            subprocess.run([*git, *step], check=True, capture_output=True)
        tools = fresh_environment(tmp_path / "venv", f"git+{(tmp_path / 'clone').as_uri()}")
    assert "Copied 18" in run(tools, "bcikit", "lab", "course", "--no-open", cwd=tmp_path).stdout
    run(tools, "bcikit", "reproduce", "dias2009", "--subjects", "1", "--out", "out", cwd=tmp_path)
    run(
        tools,
        "python",
        "-c",
        "from bcikit import papers; papers.population('yu2014')",
        cwd=tmp_path,
    )
    assert "Wilks" in (tmp_path / "out/scorecard.html").read_text(encoding="utf-8")


def test_binders_post_build_survives_a_failed_download(empty_cache, tmp_path):
    clone = copy_of_the_project(tmp_path)
    tools = fresh_environment(tmp_path / "venv", "pip")
    install = [*UV, "pip", "install", "--python", tools.parent, *BINDERS_BASE.split()]
    subprocess.run(install, check=True, env=OWN)
    assert "were not cached" in run(tools, "binder/postBuild", cwd=clone).stdout
    assert len({path.name.split(".")[0] for path in clone.rglob("*.nbi")}) == 4
    assert "No broken requirements" in run(tools, "python", "-m", "pip", "check").stdout
    assert "# Solution" not in (clone / "my-course/03_feature_ranking.ipynb").read_text("utf-8")
    assert "my-course/00_start_here" in (Path.home() / ".jupyter/jupyter_lab_config.py").read_text()
    assert run(tools, "binder/start", "printenv", "OPENBLAS_NUM_THREADS", cwd=clone).stdout == "1\n"
