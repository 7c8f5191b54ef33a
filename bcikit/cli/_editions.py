"""The kinds of copy that ``bcikit lab`` makes of a solved notebook. Each changes it in place."""

import re
from pathlib import Path
from urllib.parse import urlsplit

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

_SOLUTION_HINT = " A solution is folded below each exercise; click it to open it."
_STUB = "    return None  # your code here"
_POINTS = {"exercise": 1, "lab": 3, "conclusion": 2}
_FOLDED = """<details style="margin-bottom: 2em"><summary>What happened? Open this after you \
have run the cell above.</summary>

{}

</details>"""
_INSTALL = """# Install the kit if it is missing, as it is in a new Colab session.
import importlib.util
import subprocess
import sys

if importlib.util.find_spec("bcikit") is None:
    command = [sys.executable, "-m", "pip", "install", "--quiet", {source!r}]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"The kit could not be installed:\\n{{done.stderr[-2000:]}}")
    importlib.invalidate_caches()"""


def _tags(cell: NotebookNode) -> list[str]:
    return cell.metadata.get("tags", [])


def renumber(notebook: NotebookNode) -> None:
    counted = [cell for cell in notebook.cells if cell.get("execution_count")]
    for count, cell in enumerate(counted, start=1):
        for part in (cell, *cell.outputs):
            if "execution_count" in part:
                part.execution_count = count


def for_students(notebook: NotebookNode) -> None:
    """Take out the solutions, and hide what would answer a prediction."""
    notebook.cells = [cell for cell in notebook.cells if "solution" not in _tags(cell)]
    for cell in notebook.cells:
        cell.source = cell.source.replace(_SOLUTION_HINT, "")
        if "answer" in _tags(cell) and cell.cell_type == "code":
            # JupyterLab shows the first line of a folded output, so this one is taken out.
            cell.update(outputs=[], execution_count=None)
        elif "answer" in _tags(cell):
            cell.source = _FOLDED.format(cell.source)


def _graded(cell: NotebookNode, name: str, points: int | None) -> NotebookNode:
    is_test = points is not None
    cell.metadata.nbgrader = {
        "schema_version": 3,
        "grade_id": name + "_check" * is_test,
        "solution": not is_test,
        "grade": is_test,
        "locked": is_test,
        "task": False,
    } | ({"points": points} if is_test else {})
    return cell


def for_nbgrader(notebook: NotebookNode) -> None:
    """Make each exercise a marked-off answer, followed by a locked check that carries its marks."""
    cells = []
    for cell, following in zip(notebook.cells, [*notebook.cells[1:], None]):
        if "exercise" in _tags(cell) and following is not None:
            head, call = cell.source.split(_STUB)
            body = re.findall(r"(?ms)^def .*?:\n(.*?)\n+^check\(", following.source)[0]
            cell.source = f"{head}    ### BEGIN SOLUTION\n{body}\n    ### END SOLUTION"
            test = new_code_cell(f"{call.strip()[:-1]}, strict=True)", id=following.id)
            name = re.findall(r"def (\w+)", head)[0]
            kind = "lab" if "lab" in _tags(cell) else "exercise"
            cells += [_graded(cell, name, None), _graded(test, name, _POINTS[kind])]
        elif "conclusion" in _tags(cell):  # an answer that is also graded is marked by hand
            _graded(cell, "conclusion", _POINTS["conclusion"]).metadata.nbgrader.update(
                grade_id="conclusion", solution=True, locked=False
            )
            cells.append(cell)
        else:
            cells.append(cell)
    notebook.cells = cells
    for_students(notebook)
    for cell in notebook.cells:
        cell.source = cell.source.replace(
            "Replace `None`, and run the cell to check it.", "Then run its check, in the next cell."
        )
        if cell.cell_type == "code":
            cell.outputs = []
            cell.execution_count = None
        if "slider" in _tags(cell):  # nobody moves it while marking, and a widget can hang there
            cell.metadata.tags.append("skip-execution")


def pip_source(address: str) -> str:
    """Return what pip should be given for a URL or a path. A bare name would be a stranger's."""
    if Path(address).expanduser().exists() and re.search(r"[/\\.]", address):
        return str(Path(address).expanduser().resolve())
    parts = urlsplit(address)
    if parts.scheme.removeprefix("git+") not in ("http", "https", "ssh", "file"):
        raise ValueError(
            f"--install-from needs the URL or the path of a repository or a wheel; got "
            f"{address!r}. The name bcikit on PyPI belongs to another project."
        )
    if parts.password or (parts.username and "ssh" not in parts.scheme):
        raise ValueError("That URL holds a password or a token, which every copy would show.")
    is_file = parts.path.endswith((".whl", ".zip", ".tar.gz"))
    return address if is_file or address.startswith("git+") else f"git+{address}"


def add_installer(notebook: NotebookNode, source: str) -> None:
    cell = new_code_cell(_INSTALL.format(source=source), id="install")
    cell.execution_count = 1 if any(c.get("execution_count") for c in notebook.cells) else None
    notebook.cells.insert(0, cell)
