"""Sphinx settings for ``make site``. Neither building the site nor reading it needs a network."""

import json
import sys
from pathlib import Path
from typing import Any

from docutils import nodes
from latex2mathml.converter import convert

import bcikit

project, release, author = "bcikit", bcikit.__version__, "The bcikit developers"
sys.path.insert(0, str(Path(__file__).parent))
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "launch"]
root_doc = "docs/index"
include_patterns = ["README.md", "data/README.md", "docs/*", "notebooks/*.ipynb", "notebooks/*.md"]
html_theme, html_title, html_show_copyright = "furo", "bcikit", False
html_math_renderer = "mathml"
myst_enable_extensions, myst_heading_anchors = ["dollarmath"], 3
nb_execution_mode, nb_merge_streams, nb_render_markdown_format = "off", True, "myst"
nb_code_prompt_show = "Show the code"
autodoc_default_options = {"members": True, "exclude-members": "set_fit_request,set_score_request"}
autodoc_typehints, napoleon_use_ivar = "none", True


def write_mathml(translator: Any, node: nodes.Element) -> None:
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    translator.body.append(convert(node.astext(), display=display))
    raise nodes.SkipNode


def prepare_cells(app: Any, name: str, source: list[str]) -> None:
    if Path(app.env.doc2path(name)).suffix == ".ipynb":
        notebook = json.loads(source[0])
        for cell in notebook["cells"]:
            if "solution" in (tags := cell["metadata"].get("tags", [])):
                tags.append("hide-cell")
            elif cell["metadata"].get("jupyter", {}).get("source_hidden"):
                cell["metadata"]["tags"] = [*tags, "hide-input"]
            if alt := cell["metadata"].get("alt"):
                cell["metadata"]["mystnb"] = {"image": {"alt": alt}}
        source[0] = json.dumps(notebook)


def write_front_door(app: Any, error: Exception | None) -> None:
    redirect = '<!doctype html><meta http-equiv="refresh" content="0; url=README.html">'
    Path(app.outdir, "index.html").write_text(redirect)


def setup(app: Any) -> None:
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
    app.connect("source-read", prepare_cells)
    app.connect("build-finished", write_front_door)
