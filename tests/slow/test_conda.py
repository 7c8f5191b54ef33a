"""The README's conda route, with micromamba. It downloads packages."""

import shutil
import subprocess
from pathlib import Path

import pytest
from commands import run

pytestmark = pytest.mark.conda
TOP = Path(__file__).resolve().parents[2]


def test_the_conda_route_runs_a_lesson(tmp_path):
    assert shutil.which("micromamba"), "put micromamba on the PATH"
    others = shutil.ignore_patterns(".*", "__pycache__", "build", "my-course", "*.edf", "*.mat")
    clone, tools = shutil.copytree(TOP, tmp_path / "clone", ignore=others), tmp_path / "env/bin"
    create = ["micromamba", "create", "--yes", "--quiet", "--file", "environment.yml"]
    subprocess.run([*create, "--prefix", tools.parent], check=True, cwd=clone)
    run(tools, "pip", "install", "--no-deps", "-e", ".", cwd=clone)
    run(tools, "bcikit", "lab", "my-course", "--student", "--no-open", cwd=clone)
    run(tools, "jupyter", "execute", "--inplace", "my-course/00_start_here.ipynb", cwd=clone)
    assert "Median 0.60" in (clone / "my-course/00_start_here.ipynb").read_text("utf-8")
