"""A Sphinx extension that gives each lesson buttons for Binder, Colab and a download."""

import json
import os
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote

from bcikit.cli._lab import copy_course

STYLE = "border: 1px solid; border-radius: 4px; padding: 4px 10px; display: inline-block"


@cache
def repository() -> str | None:
    """Return "owner/name" on GitHub: the workflow's repository, or else this clone's origin."""
    if name := os.environ.get("GITHUB_REPOSITORY"):
        return name
    try:
        origin = subprocess.run(["git", "remote", "get-url", "origin"], capture_output=True).stdout
    except FileNotFoundError:
        return None
    found = re.search(r"github\.com[:/]([\w.-]+/[\w.-]+?)(\.git)?/?$", origin.decode().strip())
    return found[1] if found else None


def links(notebook: str) -> dict[str, str]:
    """``notebook`` is its path in the course's folder."""
    download = {"Download": "../" * notebook.count("/") + f"../launch/{notebook}"}
    if not (name := repository()):
        return download
    # Colab opens only what lies in a repository, so the workflow pushes our copies to a branch.
    return {
        "Open in Binder": f"https://mybinder.org/v2/gh/{name}/HEAD?urlpath="
        + quote(f"lab/tree/my-course/{notebook}", safe=""),
        "Open in Colab": f"https://colab.research.google.com/github/{name}/blob/colab/{notebook}",
    } | download


def add_buttons(app: Any, page: str, source: list[str]) -> None:
    if (path := Path(app.env.doc2path(page))).suffix == ".ipynb":
        buttons = " ".join(
            f'<a href="{url}" style="{STYLE}"{" download" * (label == "Download")}>{label}</a>'
            for label, url in links(page.removeprefix("notebooks/") + path.suffix).items()
        )
        notebook = json.loads(source[0])
        title, *rest = notebook["cells"][0]["source"]
        notebook["cells"][0]["source"] = [title, f"\n<p>{buttons}</p>\n\n", *rest]
        source[0] = json.dumps(notebook)


def write_copies(app: Any, error: Exception | None) -> None:
    """Write student copies that work alone: they install the kit, and link to the repository."""
    folder, name = Path(app.outdir, "launch"), repository()
    shutil.rmtree(folder, ignore_errors=True)
    copy_course(folder, "student", name and f"https://github.com/{name}")
    for path in folder.rglob("*.ipynb") if name else ():
        home = f"https://github.com/{name}/blob/HEAD/notebooks"
        local = r"\]\((?:\.\./)?([\w/]+\.(md|ipynb))"
        text = re.sub(local, rf"]({home}/\1", path.read_text("utf-8"))
        path.write_text(text, "utf-8")


def setup(app: Any) -> None:
    app.add_config_value("repository", repository(), "env")  # a new address rebuilds every page
    app.connect("source-read", add_buttons)
    app.connect("build-finished", write_copies)
