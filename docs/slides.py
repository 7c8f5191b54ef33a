"""Build a deck for each lesson from its own cells. A deck is one file, and needs no network."""

import re
import sys
from base64 import b64decode
from collections.abc import Iterator
from html import escape
from io import BytesIO
from pathlib import Path

import nbformat
from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook
from PIL import Image

LEFT_OUT = ("Build it", "With known truth", "Lab", "Going further")
LISTS_SHOWN = ("Verdict", "What to remember")
TEMPLATE = """<!doctype html><html lang="en"><meta charset="utf-8">
<title>{{ nb.metadata.title }}</title><style>
html { scroll-snap-type: y mandatory; font: min(3.7vh, 2.1vw)/1.35 system-ui, sans-serif }
body { margin: 0 } h1, h2 { color: #0b5c8a; margin: 0 0 .4em } li { margin: .4em 0 }
section { height: 100vh; box-sizing: border-box; padding: 4vh 6vw; display: flex;
  flex-direction: column; justify-content: center; scroll-snap-align: start; break-after: page }
div { flex: 1; min-height: 0; overflow-y: auto } p { margin: .4em 0 }
img { display: block; margin: auto; width: 65% }
.wide img { width: 100%; height: 100%; object-fit: contain }
figcaption, blockquote { font-size: .7em; color: #444 } .anchor-link { display: none }
</style>
{% for cell in nb.cells %}<section>{{ cell.source | markdown2html }}</section>{% endfor %}
<script>onkeydown = e => scrollBy(0, innerHeight * ({ArrowRight: 1, ArrowLeft: -1}[e.key] || 0))
</script></html>"""


def parts(notebook: NotebookNode) -> Iterator[tuple[str, str]]:
    """Yield each paragraph and picture with its section's title, but no answer or exercise."""
    title = ""
    for cell in notebook.cells:
        if {"answer", "exercise", "solution"} & set(cell.metadata.get("tags", [])):
            continue
        for output in cell.get("outputs", []):
            if png := output.get("data", {}).get("image/png"):
                width, height = Image.open(BytesIO(b64decode(png))).size
                picture = f'<img alt="" src="data:image/png;base64,{png.strip()}">'
                shape = "tall" if height > 1.03 * width else "wide"  # a tall one scrolls
                caption = f"<figcaption>{escape(cell.metadata.alt)}</figcaption>"
                yield title, f'<div class="{shape}">{picture}</div>\n{caption}'
        if cell.cell_type == "markdown":
            unfolded = re.sub(r"(?s)<details.*?</details>", "", cell.source)
            for block in re.split(r"(?<!:)\n\n+", unfolded):
                if block.startswith("## "):
                    title = re.sub(r"## (\d+\. )?", "", block)
                else:
                    yield title, block


def slides(notebook: NotebookNode) -> Iterator[str]:
    """Yield the question, the idea, the pictures, the verdict and the questions to discuss."""
    sections: dict[str, list[str]] = {}
    for title, block in parts(notebook):
        sections.setdefault(title, []).append(block)
    opening = sections.pop("")
    aims = next((i for i, block in enumerate(opening) if block.startswith("- ")), 1)
    yield "\n\n".join(opening[: aims + 1])
    for number, (title, blocks) in enumerate(sections.items()):
        if title == "Discussion":
            questions = [block.replace("**", "") for block in blocks if block.startswith("**")]
            yield "\n\n".join([f"## {title}", *questions])
        elif not title.startswith(LEFT_OUT):
            for place, block in enumerate(blocks):
                is_list = "- " in (line[:2] for line in block.splitlines()) and title in LISTS_SHOWN
                if block.startswith("<div") or is_list or number == place == 0:
                    yield f"## {title}\n\n{block}"


def deck(path: Path) -> str:
    texts = slides(nbformat.read(path, as_version=4))
    texts = (re.sub(r"\[([^\]]+)\]\([^)]+\)", r"\1", text) for text in texts)  # no dead links
    cells = [new_markdown_cell(re.sub(r"\$(.+?)\$", lambda m: convert(m[1]), t)) for t in texts]
    notebook = new_notebook(cells=cells, metadata={"title": path.stem})
    return HTMLExporter(raw_template=TEMPLATE).from_notebook_node(notebook)[0]


if __name__ == "__main__":
    (folder := Path(sys.argv[1])).mkdir(parents=True, exist_ok=True)
    for lesson in sorted(Path(__file__).resolve().parents[1].glob("notebooks/*.ipynb")):
        (folder / f"{lesson.stem}.html").write_text(deck(lesson), "utf-8")
    print(f"Open a file in {folder}, and use the arrow keys.")
