"""The course outside the checkout. These tests download packages."""

import os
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


def fresh_environment(folder, *packages):
    subprocess.run([*UV, "venv", "--python", sys.executable, folder], check=True, env=OWN)
    install = ["pip", "install", "--python", folder, "--constraint", TOP / "requirements.lock"]
    subprocess.run([*UV, *install, "--compile-bytecode", *packages], check=True, env=OWN)
    return folder / "bin"


def copy_of_the_project(folder):
    others = shutil.ignore_patterns(".*", "__pycache__", "build", "*.edf", "*.mat")
    return shutil.copytree(TOP, folder / "clone", ignore=others)


@pytest.fixture(scope="module")
def from_wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    subprocess.run([*UV, "build", "--wheel", "--out-dir", folder, TOP], check=True, env=OWN)
    return fresh_environment(folder / "venv", *folder.glob("*.whl"))


@pytest.mark.parametrize("name", sorted(path.name for path in (TOP / "notebooks").glob("*.ipynb")))
def test_student_copies_run_clean_from_the_wheel(from_wheel, empty_cache, tmp_path, name):
    run(from_wheel, "bcikit", "lab", "course", "--student", "--no-open", cwd=tmp_path)
    notebook = nbformat.read(path := tmp_path / "course" / name, 4)
    # nbclient can hang on a widget; make test covers the sliders.
    notebook.cells = [c for c in notebook.cells if "slider" not in c.metadata.get("tags", [])]
    nbformat.write(notebook, path)
    run(from_wheel, "jupyter", "execute", "--timeout=300", "--inplace", path, cwd=tmp_path)
    outputs = [out for cell in nbformat.read(path, 4).cells for out in cell.get("outputs", [])]
    assert [out.text for out in outputs if out.get("name") == "stderr"] == []
    text = "".join(out.get("text") or out.data.get("text/markdown", "") for out in outputs)
    assert text.count("NOTICE") == (name[:2] != "09")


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
    assert "Copied 11" in run(tools, "bcikit", "lab", "course", "--no-open", cwd=tmp_path).stdout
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
    tools = fresh_environment(tmp_path / "venv", "pip")  # all that conda gives it
    assert "were not cached" in run(tools, "binder/postBuild", cwd=clone).stdout
    assert len({path.name.split(".")[0] for path in clone.rglob("*.nbi")}) == 4
    assert "00_start_here" in (Path.home() / ".jupyter/jupyter_lab_config.py").read_text()
    assert run(tools, "binder/start", "printenv", "OPENBLAS_NUM_THREADS", cwd=clone).stdout == "1\n"
