"""The manual's steps for marking, with nbgrader itself."""

import csv
import sys
from copy import deepcopy
from pathlib import Path
from textwrap import dedent

import nbformat
import pytest
from commands import run

from bcikit.cli import main

pytestmark = pytest.mark.install
LESSON = "04_variable_subsets.ipynb"


def test_a_right_a_wrong_and_an_empty_submission(tmp_path, empty_cache):
    def nbgrader(*words):
        run(Path(sys.executable).parent, sys.executable, "-m", "nbgrader", *words, cwd=tmp_path)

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
