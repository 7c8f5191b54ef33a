"""``bcikit lab``: a copy of the course to work in."""

import os
import subprocess
import sys
from pathlib import Path

import nbformat

from .._resources import resource

_SOLUTION_HINT = " A solution is folded below each exercise; click it to open it."


def student_copy(path: Path) -> str:
    """Return a notebook without its solutions, and with the answers to its predictions folded."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [c for c in notebook.cells if "solution" not in c.metadata.get("tags", [])]
    count, predicted = 0, False
    for cell in notebook.cells:
        cell.source = cell.source.replace(_SOLUTION_HINT, "")
        if cell.cell_type == "markdown":
            predicted = "**Predict" in cell.source or (predicted and "## " not in cell.source)
        else:
            count += 1
            if predicted and cell.outputs and "exercise" not in cell.metadata.get("tags", []):
                cell.metadata.update(collapsed=True, jupyter={"outputs_hidden": True})
            for part in (cell, *cell.outputs):
                if "execution_count" in part:
                    part.execution_count = count
    return nbformat.writes(notebook) + "\n"


def copy_course(folder: Path, student: bool) -> None:
    """Copy the notebooks that the folder lacks. A file that is there is never touched."""
    folder.mkdir(parents=True, exist_ok=True)
    copied = 0
    for source in sorted(resource("notebooks").glob("*.ipynb")):
        content = student_copy(source).encode() if student else source.read_bytes()
        target = folder / source.name
        try:
            stream = target.open("xb")
        except FileExistsError:
            if not target.is_file() or target.read_bytes() != content:
                print(f"Kept your {target.name}. To get a fresh copy, rename or delete it.")
            continue
        try:
            with stream:
                stream.write(content)
        except BaseException:  # half a notebook would later be taken for the learner's work
            target.unlink()
            raise
        copied += 1
    print(f"Copied {copied} notebooks to {folder}.")


def open_lab(folder: Path) -> int:
    """Run JupyterLab from this environment, until it is closed."""
    # The kernel is started as "python", which must be this one even if it is not activated.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    environment = os.environ | {"PATH": path}
    if cache := os.environ.get("BCIKIT_DATA"):  # the kernels start in another folder
        environment["BCIKIT_DATA"] = str(Path(cache).expanduser().absolute())
    command = [sys.executable, "-m", "jupyterlab", "00_start_here.ipynb"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in a container
        command.append("--allow-root")
    return subprocess.run(command, cwd=folder, env=environment).returncode
