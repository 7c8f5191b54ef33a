"""``bcikit lab``: a copy of the course to work in."""

import json
import os
import shlex
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

import nbformat

from .._files import short_hash, write_files
from .._resources import resource
from ._editions import add_installer, for_nbgrader, for_students, pip_source, renumber


def _copy(path: Path, kind: str | None, install_from: str | None) -> bytes:
    if not (kind or install_from):
        return path.read_bytes()
    notebook = nbformat.read(path, as_version=4)
    if kind:
        {"student": for_students, "nbgrader": for_nbgrader}[kind](notebook)
    if install_from:
        add_installer(notebook, install_from)
    renumber(notebook)
    return f"{nbformat.writes(notebook)}\n".encode()


def _edition(path: Path) -> str | None:
    """Return the edition that a notebook was copied from: "" for 0.1.0, None for no notebook."""
    try:
        return json.loads(path.read_bytes())["metadata"].get("bcikit", {}).get("edition", "")
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None


def _kind_in(folder: Path) -> str | None:
    """Tell which kind of copy a folder holds. Only the solved lessons have solutions."""
    for path in sorted(folder.glob("*.ipynb")):
        text = path.read_bytes() if _edition(path) is not None else b""
        if b'"exercise"' in text and b'"solution"\n' not in text.replace(b"\r", b""):
            return "nbgrader" if b"### BEGIN SOLUTION" in text else "student"
    return None


def copy_course(folder: Path, kind: str | None = None, install_from: str | None = None) -> None:
    """Copy the notebooks that the folder lacks. A file that is there is never touched."""
    install_from = install_from if install_from is None else pip_source(install_from)
    kind = kind or _kind_in(folder)
    course = resource("notebooks")
    sources = [*sorted(course.glob("*.ipynb")), *sorted(course.glob("reproductions/*.ipynb"))]
    if kind == "nbgrader":  # the reproductions have nothing to mark
        sources = [source for source in sources if source.parent == course]
    copied = 0
    outdated = []
    for source in sources:
        content = _copy(source, kind, install_from)
        target = folder / source.relative_to(course)
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            stream = target.open("xb")
        except FileExistsError:
            if _edition(target) not in (None, _edition(source)):
                outdated.append(target.name)
            elif not target.is_file() or target.read_bytes() != content:
                print(f"Kept your {target.name}. To get a fresh copy, rename or delete it.")
            continue
        try:
            with stream:
                stream.write(content)
        except BaseException:  # half a notebook would later be taken for the learner's work
            target.unlink()
            raise
        copied += 1
    if not os.path.lexists(folder / "glossary.md"):  # the lessons link to it
        write_files(folder, {"glossary.md": (course / "glossary.md").read_bytes()})
    print(f"Copied {copied} notebooks to {folder}.")
    if outdated:
        edition = short_hash(repr(list(map(_edition, sources))), 4)
        command = ["bcikit", "lab", str(folder / f"edition-{edition}"), "--no-open"]
        if kind:
            command.append(f"--{kind}")
        if install_from:
            command += ["--install-from", install_from]
        quote = subprocess.list2cmdline if os.name == "nt" else shlex.join
        print(
            f"Kept your {', '.join(outdated)}.\nThere is a newer edition of each. To get it beside "
            f"your own, run:\n  {quote(command)}"
        )


def forget_sliders(model: dict[str, Any], **_: Any) -> None:
    """JupyterLab calls this before it saves. A stored slider would reopen as an error."""
    for cell in model["content"]["cells"] if model["type"] == "notebook" else ():
        if "slider" in cell["metadata"].get("tags", []):
            cell.update(outputs=[], execution_count=None)


def open_lab(folder: Path) -> int:
    """Run JupyterLab from this environment, until it is closed."""
    # The kernel is started as "python", which must be this one even if it is not activated.
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    environment = os.environ | {"PATH": path}
    if cache := os.environ.get("BCIKIT_DATA"):  # the kernels start in another folder
        environment["BCIKIT_DATA"] = str(Path(cache).expanduser().absolute())
    command = [sys.executable, "-m", "jupyterlab", "00_start_here.ipynb"]
    command.append(f"--ContentsManager.pre_save_hook={__name__}.forget_sliders")
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # as in a container
        command.append("--allow-root")
    # Ctrl-C reaches JupyterLab too, which asks its own question. SIG_IGN would be inherited.
    usual = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        return subprocess.run(command, cwd=folder, env=environment).returncode
    finally:
        signal.signal(signal.SIGINT, usual)
