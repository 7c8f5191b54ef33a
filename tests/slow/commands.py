"""Run a command in another environment."""

import os
import subprocess


def run(tools, *command, cwd=None):
    """Put the folder ``tools`` first on the PATH, and return the command once it has succeeded."""
    path = {"PATH": f"{tools}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": ""}
    done = subprocess.run(command, cwd=cwd, env=os.environ | path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-4000:]
    return done
