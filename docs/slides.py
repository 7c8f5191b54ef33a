"""Build a deck for each notebook from its own cells. A deck is one file, and needs no network."""

import re
import sys
from base64 import b64encode
from collections.abc import Iterator
from html import escape
from io import BytesIO
from itertools import compress
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
from latex2mathml.converter import convert
from nbconvert import HTMLExporter
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from bcikit import papers, plotting

LEFT_OUT = ("Build it", "With known truth", "Lab", "Going further", "The paper's own data")
LISTS_SHOWN = ("Verdict", "The verdicts", "What to remember")
ALWAYS_SHOWN = ("**What agrees", "**What differs", "**What we tested", "**What does not fit")
MOST_LETTERS = 620  # on one slide
TEMPLATE = """<!doctype html><html lang="en"><meta charset="utf-8">
<title>{{ nb.metadata.title }}</title><style>
html { scroll-snap-type: y mandatory; font: min(3.9vh, 2.2vw)/1.35 system-ui, sans-serif }
body { margin: 0; counter-reset: slide } li { margin: .4em 0 } p { margin: .4em 0 }
h1, h2 { color: #0b5c8a; margin: 0 0 .3em } h2 { font-size: 1.25em }
section { height: 100vh; box-sizing: border-box; padding: 2vh 4vw; display: flex;
  flex-direction: column; justify-content: center; scroll-snap-align: start; break-after: page;
  position: relative; counter-increment: slide }
section::after { content: counter(slide); position: absolute; right: 1vw; bottom: 1vh;
  font-size: .7em; color: #555 }
div { flex: 1; min-height: 0 }
img { display: block; width: 100%; height: 100%; object-fit: contain }
code { white-space: nowrap; background: #eee }
figcaption, blockquote { font-size: .75em; color: #444 } .anchor-link { display: none }
</style>
{% for cell in nb.cells %}<section>{{ cell.source | markdown2html }}</section>{% endfor %}
<script>onkeydown = e => scrollBy(0, innerHeight * ({ArrowRight: 1, ArrowLeft: -1}[e.key] || 0))
</script></html>"""


def picture(png: str, caption: str) -> str:
    image = f'<img alt="" src="data:image/png;base64,{png.strip()}">'
    return f"<div>{image}</div>\n<figcaption>{escape(caption)}</figcaption>"


def claims_in_pairs(paper: str) -> Iterator[str]:
    """A picture of all the core claims is too tall for a slide, so draw them two at a time."""
    plotting.use_style()
    claims = [ax.get_title("left") for ax in papers.plot_claims(paper).child_axes]
    for start in range(0, len(claims), 2):
        ax = papers.plot_claims(paper, claims=claims[start : start + 2])
        ax.figure.savefig(png := BytesIO(), format="png")
        yield picture(b64encode(png.getvalue()).decode(), "")
    plt.close("all")


def parts(notebook: NotebookNode) -> Iterator[tuple[str, str, bool]]:
    """Yield each paragraph and picture, with its section's title and whether it must be shown.

    Answers and exercises are left out, unless their cell has the tag "slide". A cell's "slide"
    metadata lists words from those of its paragraphs that are shown in any case.
    """
    title = ""
    for cell in notebook.cells:
        tags = set(cell.metadata.get("tags", []))
        is_hidden = tags & {"answer", "exercise", "solution"} and "slide" not in tags
        if everything := re.match(r'papers\.plot_claims\("(\w+)"\)', cell.source):
            yield from ((title, each, True) for each in claims_in_pairs(everything[1]))
            continue
        for output in [] if is_hidden else cell.get("outputs", []):
            png = output.get("data", {}).get("image/png")
            if png and ("slide" in tags or not title.startswith(LEFT_OUT)):
                yield title, picture(png, cell.metadata.alt), True
        if cell.cell_type == "markdown":
            unfolded = re.sub(r"(?s)<details.*?</details>", "", cell.source)
            for block in re.split(r"(?<!:)\n\n+(?!\$\$)", unfolded):
                if block.startswith("## "):
                    title = re.sub(r"## (\d+\. )?", "", block)
                elif any(words in block for words in cell.metadata.get("slide", [])):
                    yield title, block, True
                elif is_hidden or title.startswith(LEFT_OUT):
                    continue
                elif not block.startswith("#") or not title:
                    is_list = title in LISTS_SHOWN and re.search(r"(?m)^- ", block)
                    yield title, block, "slide" in tags or is_list or block.startswith(ALWAYS_SHOWN)


def packed(blocks: list[str]) -> Iterator[str]:
    """Put paragraphs together while they fit. A picture gets a slide of its own."""
    slide = ""
    for block in blocks:
        if slide and len(slide + block) > MOST_LETTERS:
            yield slide
            slide = ""
        slide += f"\n\n{block}"
    yield from [slide] * bool(slide)


def slides(notebook: NotebookNode) -> Iterator[str]:
    """Yield the question, the idea, the pictures, the verdict and the questions to discuss."""
    sections: dict[str, list[tuple[str, bool]]] = {}
    for title, block, is_shown in parts(notebook):
        sections.setdefault(title, []).append((block, is_shown))
    opening, is_wanted = zip(*sections.pop(""))
    aims = [i for i, block in enumerate(opening) if block.startswith(("- ", "> "))]
    end = max(aims, default=1) + 1
    yield "\n\n".join(opening[:end])
    yield from (f"## The data\n\n{block}" for block in compress(opening[end:], is_wanted[end:]))
    for number, (title, blocks) in enumerate(sections.items()):
        shown = [
            b for place, (b, is_shown) in enumerate(blocks) if is_shown or number == place == 0
        ]
        if title == "Discussion":
            shown = [block.replace("**", "") for block, _ in blocks if block.startswith("**")]
        yield from (f"## {title}{slide}" for slide in packed(shown))


def mathml(formula: re.Match[str]) -> str:
    return convert(formula[2], display="block" if formula[1] == "$$" else "inline")


def deck(path: Path) -> str:
    texts = slides(nbformat.read(path, as_version=4))
    texts = (re.sub(r"\[([^\]]+)\]\([^)]+\)", r"\1", text) for text in texts)  # no dead links
    cells = [new_markdown_cell(re.sub(r"(\$\$?)(.+?)\1", mathml, text)) for text in texts]
    notebook = new_notebook(cells=cells, metadata={"title": path.stem})
    return HTMLExporter(raw_template=TEMPLATE).from_notebook_node(notebook)[0]


if __name__ == "__main__":
    (folder := Path(sys.argv[1])).mkdir(parents=True, exist_ok=True)
    course = Path(__file__).resolve().parents[1] / "notebooks"
    for lesson in [*course.glob("*.ipynb"), *course.glob("reproductions/*.ipynb")]:
        (folder / f"{lesson.stem}.html").write_text(deck(lesson), "utf-8")
    print(f"Open a file in {folder}, and use the arrow keys.")
