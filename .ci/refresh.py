"""Run notebooks from top to bottom on the real recordings and store their outputs."""

import base64
import hashlib
import os
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from bcikit.datasets import cache_dir, cache_status

NOTEBOOKS = sorted([*Path().glob("notebooks/*.ipynb"), *Path().glob("notebooks/repro*/*.ipynb")])


def edition_of(notebook: nbformat.NotebookNode) -> str:
    """Name a lesson's text and code. It is kept in the metadata, which a learner's edits leave."""
    text = "\0".join(cell.source for cell in notebook.cells)
    return hashlib.sha256(text.encode()).hexdigest()[:8]


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    # A stored widget has no kernel behind it and shows as an error, so sliders store nothing.
    sliders = [(c, c.source) for c in notebook.cells if "slider" in c.metadata.get("tags", [])]
    for cell, _ in sliders:
        cell.source = "pass"
    # Where the kernel cuts printed text into pieces depends on the clock, so join them.
    client = NotebookClient(notebook, record_timing=False, timeout=300, coalesce_streams=True)
    client.execute(cwd=path.parent)
    for cell, source in sliders:
        cell.source = source
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}) and "alt" in cell.metadata:
                output.metadata["image/png"] = {"alt": cell.metadata.alt}
                if "readme" in cell.metadata.get("tags", []):
                    Path("docs/found.png").write_bytes(base64.b64decode(output.data["image/png"]))
        if "own_data" in cell.metadata:  # the tests compare its output if they have the same files
            folder = cache_dir() / cell.metadata.own_data.folder
            cell.metadata.own_data.files = sorted(path.name for path in folder.rglob("*"))
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata.bcikit = {"edition": edition_of(notebook)}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    if not cache_status()["cached"].all():
        sys.exit("Stored outputs come from the real recordings, and some are not cached.")
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", BCIKIT_PROGRESS="0")
    for path in map(Path, sys.argv[1:] or NOTEBOOKS):
        start = time.perf_counter()
        refresh(path)
        print(f"{path}: {time.perf_counter() - start:.0f} s")
