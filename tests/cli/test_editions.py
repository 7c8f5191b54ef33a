"""Copies for Colab and for nbgrader, newer editions, and Ctrl-C."""

import csv
import os
import shlex
import signal
import subprocess
import sys
from copy import deepcopy
from pathlib import Path
from textwrap import dedent

import nbformat
import pytest

from bcikit.cli import main

LESSON = "04_variable_subsets.ipynb"


@pytest.mark.parametrize(
    "address, source",
    [
        ("https://example.org/lab/bcikit", "git+https://example.org/lab/bcikit"),
        ("git+ssh://git@example.org/bcikit@v1", "git+ssh://git@example.org/bcikit@v1"),
        ("https://example.org/it's/bcikit-1-py3-none-any.whl",) * 2,
    ],
)
@pytest.mark.parametrize("installed", [True, False])
def test_the_first_cell_installs_only_what_is_missing(
    tmp_path, monkeypatch, address, source, installed
):
    assert main(["lab", str(tmp_path), "--student", "--no-open", "--install-from", address]) == 0
    notebook, calls = nbformat.read(tmp_path / LESSON, 4), []
    nbformat.validate(notebook)
    monkeypatch.setattr("importlib.util.find_spec", lambda name: installed or None)
    monkeypatch.setattr(
        subprocess,
        "run",
        lambda words, **_: calls.append(words) or subprocess.CompletedProcess(words, 0),
    )
    exec(notebook.cells[0].source, {})
    assert [words[-1] for words in calls] == [source] * (not installed)


@pytest.mark.parametrize(
    "address", ["bcikit", "bcikit==0.1", "", "https://me:secret@example.org/x"]
)
def test_a_bare_name_or_a_password_is_refused(tmp_path, capsys, address):
    assert main(["lab", str(tmp_path / "new"), "--no-open", "--install-from", address]) == 1
    assert "secret" not in capsys.readouterr().err and not (tmp_path / "new").exists()


def test_a_newer_edition_is_announced_and_lands_beside_the_learners(tmp_path, capsys):
    main(["lab", str(tmp_path), "--student", "--no-open"])
    for name in (LESSON, "03_feature_ranking.ipynb"):
        notebook = nbformat.read(tmp_path / name, 4)
        notebook.cells[1].source = "my work"
        if name == LESSON:
            del notebook.metadata["bcikit"]  # as in 0.1.0
        nbformat.write(notebook, tmp_path / name)
    mine = (tmp_path / LESSON).read_bytes()
    main(["lab", str(tmp_path), "--student", "--no-open"])
    *_, names, news, command = capsys.readouterr().out.splitlines()
    assert names == f"Kept your {LESSON}." and "newer edition" in news
    assert main(shlex.split(command, posix=os.name != "nt")[1:]) == 0
    (fresh,) = tmp_path.glob(f"*/{LESSON}")
    assert (tmp_path / LESSON).read_bytes() == mine and "# Solution" not in fresh.read_text("utf-8")


@pytest.mark.skipif(os.name == "nt", reason="sends a signal to a process group")
def test_ctrl_c_is_left_to_jupyterlab(tmp_path):
    (tmp_path / "jupyterlab.py").write_text(
        "import time\ntry:\n print('up', flush=True); time.sleep(60)\n"
        "except KeyboardInterrupt:\n print('Shut down?', flush=True); print(input())"
    )
    command = [sys.executable, "-m", "bcikit", "lab", tmp_path]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as lab:
        assert "up\n" in iter(lab.stdout.readline, "")
        os.killpg(lab.pid, signal.SIGINT)
        with pytest.raises(subprocess.TimeoutExpired):
            lab.wait(1)
        assert lab.communicate("yes\n") == ("Shut down?\nyes\n", "") and lab.returncode == 0


def test_nbgrader_marks_a_right_a_wrong_and_an_empty_submission(tmp_path, empty_cache, monkeypatch):
    pytest.importorskip("nbgrader")
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)  # for alembic

    def nbgrader(*words):
        command = [sys.executable, "-m", "nbgrader", *words]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr[-3000:]

    assert main(["lab", str(tmp_path / "source/lab"), "--nbgrader"]) == 0
    manual = (Path(__file__).parents[2] / "docs/teaching.md").read_text("utf-8")
    (tmp_path / "nbgrader_config.py").write_text(
        dedent(manual.split("```python")[1].split("```")[0])
    )
    nbgrader("generate_assignment", "lab")
    for path in (tmp_path / "release/lab").iterdir():
        text = path.read_text("utf-8")
        assert "SOLUTION" not in text and text.count("YOUR CODE HERE") == text.count("strict=True")

    answers = [cell.source for cell in nbformat.read(tmp_path / "source/lab" / LESSON, 4).cells]
    for student in ("right", "wrong", "empty"):
        notebook = nbformat.read(tmp_path / "release/lab" / LESSON, 4)
        for cell, answer in zip(notebook.cells, answers):
            name = cell.metadata.get("nbgrader", {}).get("grade_id")
            if "YOUR CODE HERE" in cell.source and student == "right":
                cell.source = answer
            elif "YOUR CODE HERE" in cell.source and student == "wrong":
                # One real answer, one mistake, and for the others, the kit's stand-in.
                sources = {"mahalanobis": answer, "shortlist": answer.replace("-agv", "agv")}
                cell.source = sources.get(name, f"{cell.source}\n{name} = use({name})")
        last = max(i for i, cell in enumerate(notebook.cells) if "strict=True" in cell.source)
        notebook.cells[last + 1 :] = [
            c for c in notebook.cells[last + 1 :] if c.cell_type != "code"
        ]
        if student == "right":  # who also copied an answer cell
            notebook.cells.insert(last - 1, deepcopy(notebook.cells[last - 1]))
            notebook.cells[last].id = "copy"
        (folder := tmp_path / "submitted" / student / "lab").mkdir(parents=True)
        nbformat.write(notebook, folder / LESSON)
    nbgrader("autograde", "lab", "--CourseDirectory.notebook_id=04*")
    nbgrader("export")
    with (tmp_path / "grades.csv").open() as grades:
        marks = {row["student_id"]: float(row["score"]) for row in csv.DictReader(grades)}
    assert marks == {"right": 4 + 3, "wrong": 1, "empty": 0}
