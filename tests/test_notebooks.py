"""What nbval cannot see: the notebooks' structure, and that nbval itself can fail."""

import dis
import re
import runpy
import shutil
import subprocess
import sys
import types
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest

TOP = Path(__file__).resolve().parents[1]
edition_of = runpy.run_path(str(TOP / ".ci/refresh.py"))["edition_of"]
NOTEBOOKS = sorted((TOP / "notebooks").glob("*.ipynb"))
LESSONS = [path for path in NOTEBOOKS if not path.stem.endswith(("start_here", "your_own_data"))]
REPRODUCTIONS = sorted(TOP.glob("notebooks/reproductions/*.ipynb"))
NOTEBOOKS += REPRODUCTIONS
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def code_cells(path):
    return [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]


def tags(cell):
    return set(cell.metadata.get("tags", []))


def text(cell):
    return "".join(out.get("text") or out["data"]["text/plain"] for out in cell.outputs)


@each_notebook
def test_stored_outputs_are_one_clean_run_on_real_data(path):
    cells = code_cells(path)
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert path.stat().st_size < 1_500_000
    for cell in cells:
        assert all(out.get("name", "stdout") == "stdout" for out in cell.outputs)
        assert not re.search(r"/(home|root|tmp|work|Users)/|Warning|NOTICE| at 0x", text(cell))


@each_notebook
def test_the_edition_is_that_of_the_text(path):
    """If this fails after an edit, run ``make refresh``."""
    notebook = nbformat.read(path, 4)
    assert notebook.metadata.bcikit.edition == edition_of(notebook)


@each_notebook
def test_only_sliders_and_timings_go_unchecked(path):
    for cell in code_cells(path):
        assert ("nbval-ignore-output" in tags(cell)) == bool(tags(cell) & {"slider", "timing"})
        assert "nbval-skip" not in tags(cell) and "NBVAL" not in cell.source


@each_notebook
def test_each_exercise_is_a_stub_with_a_folded_solution(path):
    cells = code_cells(path)
    for cell, following in pairwise(cells):
        assert ("exercise" in tags(cell)) == ("solution" in tags(following))
        if "exercise" in tags(cell):
            assert (text(cell), text(following)) == ("not started\n", "correct\n")
            assert following.metadata.jupyter.source_hidden
            assert "solution=True" in following.source and "solution=True" not in cell.source


@each_notebook
def test_later_cells_run_each_exercise_and_only_after_asking_whose(path):
    cells = code_cells(path)
    for i, cell in enumerate(cells):
        if "exercise" in tags(cell):
            name, later = re.search(r"check\(\s*(\w+)", cell.source)[1], cells[i + 2 :]
            source = "\n".join(other.source for other in later)
            asked = re.search(rf"= use\([^)]*\b{name}\b", source)
            called = re.search(
                rf"(?<![\w.]){name}\(|\(\s*{name},|: {name}\}}", source.replace("use(", "____")
            )
            assert asked and called and asked.start() < called.start(), name


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_each_lesson_has_one_lab_with_a_call_and_a_conclusion_and_one_slider(path):
    cells = nbformat.read(path, 4).cells
    found = [tag for cell in cells for tag in tags(cell)]
    assert [found.count(tag) for tag in ("lab", "call", "conclusion", "slider")] == [1] * 4
    assert sum("A place to stop" in cell.source for cell in cells) == 1
    assert "(glossary.md)" in cells[0].source


@pytest.mark.parametrize("path", REPRODUCTIONS, ids=lambda path: path.stem)
def test_a_reproduction_recomputes_one_person_and_names_every_table_and_figure(path):
    cells = nbformat.read(path, 4).cells
    assert not any("exercise" in tags(cell) for cell in cells)
    (check,) = [c for c in code_cells(path) if "the stored ones" in text(c)]
    assert "assert" in check.source
    counts = {"Figure": {"majk": 7, "dias": 3, "yu20": 7, "lan2": 2, "orte": 7}}
    counts["Table"] = {"yu20": 3, "orte": 6}
    for word, count in counts.items():
        named = set()
        for a, how, b in re.findall(rf"{word}s? (\d)(?: (and|to) (\d))?", cells[0].source):
            named |= set(range(int(a), int(b) + 1)) if how == "to" else {int(a), int(b or a)}
        assert named == set(range(1, count.get(path.stem[:4], 0) + 1))


@each_notebook
def test_each_prediction_has_an_answer_that_a_student_copy_can_hide(path):
    cells = nbformat.read(path, 4).cells
    for i, cell in enumerate(cells):
        if "**Predict" in cell.source:
            prose = next(j for j in range(i + 1, len(cells)) if cells[j].cell_type == "markdown")
            assert "answer" in tags(cells[prose - 1]) & tags(cells[prose]), cell.source[-80:]


@each_notebook
def test_the_words_that_pick_a_slides_paragraph_are_in_their_cell(path):
    for cell in nbformat.read(path, 4).cells:
        assert all(words in cell.source for words in cell.metadata.get("slide", []))


@each_notebook
def test_every_figure_has_alt_text(path):
    for cell in code_cells(path):
        for output in cell.outputs:
            if "image/png" in output.get("data", {}):
                assert output.metadata["image/png"]["alt"] == cell.metadata.alt != ""


def test_nbval_fails_on_a_changed_number_and_on_a_broken_slider(tmp_path, empty_cache):
    def cell(source, stored, *tags):
        outputs = [nbformat.v4.new_output("stream", text=stored)]
        return nbformat.v4.new_code_cell(
            source, outputs=outputs, execution_count=1, metadata={"tags": list(tags)}
        )

    cells = [
        cell("from bcikit.plotting import slider; print(0.25)", "0.25\n"),
        cell("print(0.25)", "0.26\n"),
        cell("print(0.25)", "0.26\n", "real-data"),
        cell("slider(lambda x: 1 / x, x=[1, 0])", "", "slider", "nbval-ignore-output"),
    ]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "lesson.ipynb")
    for name in ("conftest.py", "tests/slow/commands.py"):
        shutil.copy(TOP / name, tmp_path)
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "lesson.ipynb"]
    report = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert re.findall(r"^FAILED lesson.ipynb::Cell (\d)", report, re.MULTILINE) == ["1", "3"]
    assert "1 real-data cells ran, but their outputs were not compared" in report


def names_in(source):
    """Yield (name, is it bound?) for a cell's global names, in the order in which they run."""

    def walk(code, top):
        for op in dis.get_instructions(code):
            if op.opname in ("LOAD_NAME", "LOAD_GLOBAL"):
                yield op.argval, False
            elif op.opname in ("STORE_NAME", "DELETE_NAME") and top:
                yield op.argval, True
            elif isinstance(op.argval, types.CodeType):
                yield from walk(op.argval, False)

    return walk(compile(source, "cell", "exec"), True)


@each_notebook
def test_the_cells_below_an_exercise_can_be_run_again(path):
    """They must not read from above a name to which they later give another meaning."""
    cells, overwritten = code_cells(path), set()
    exercises = {re.search(r"check\(\s*(\w+)", c.source)[1] for c in cells if "exercise" in tags(c)}
    for i, cell in enumerate(cells):
        if "exercise" in tags(cell):
            first, bound = {}, set()
            for name, binds in (pair for below in cells[i:] for pair in names_in(below.source)):
                first.setdefault(name, binds)
                bound |= {name} if binds else set()
            overwritten |= {name for name in bound - exercises if not first[name]}
    assert not overwritten
