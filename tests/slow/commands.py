"""Run a command, or a lesson, in another environment."""

import os
import re
import subprocess


def run(tools, *command, cwd=None):
    """Put the folder ``tools`` first on the PATH, and return the command once it has succeeded."""
    path = {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": ""}
    done = subprocess.run(command, cwd=cwd, env=os.environ | path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
    return done


def example_call(cell):
    """A lab's call is left open in the notebook. Return it as made with the cell's example."""
    trial = re.search(r"try_once\((\w+)", cell.source)[1]
    return f"{trial}({cell.metadata.example})"


def make_the_call(notebook):
    for cell in notebook.cells:
        if "call" in cell.metadata.get("tags", []):
            cell.source += f"\n{example_call(cell)}"
