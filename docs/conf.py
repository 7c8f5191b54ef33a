"""Sphinx settings for ``make site``. Neither building the site nor reading it needs a network."""

import json
import re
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
include_patterns += ["notebooks/reproductions/*.ipynb"]
html_theme, html_title, html_show_copyright = "furo", "bcikit", False
html_static_path, html_css_files, html_js_files = ["static"], ["site.css"], ["site.js"]
html_math_renderer = "mathml"
myst_enable_extensions, myst_heading_anchors = ["dollarmath"], 3
nb_execution_mode, nb_merge_streams, nb_render_markdown_format = "off", True, "myst"
nb_code_prompt_show = "Show the code"
autodoc_default_options = {"members": True, "exclude-members": "set_fit_request,set_score_request"}
autodoc_typehints, napoleon_use_ivar = "none", True
NO_SLIDER = """```{note}
The slider needs a running notebook. Use a button at the top of this page to get one.
```"""


def write_mathml(translator: Any, node: nodes.Element) -> None:
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    translator.body.append(convert(node.astext(), display=display))
    raise nodes.SkipNode


def prepare_cell(cell: dict[str, Any]) -> None:
    metadata = cell["metadata"]
    tags, options = metadata.setdefault("tags", []), metadata.setdefault("mystnb", {})
    if "solution" in tags:
        tags.append("hide-cell")
        options.update(code_prompt_show="Show the solution", code_prompt_hide="Hide the solution")
    elif metadata.get("jupyter", {}).get("source_hidden"):
        tags.append("hide-input")
    if "alt" in metadata:
        options["image"] = {"alt": metadata["alt"]}
    if "slider" in tags:
        del cell["outputs"], cell["execution_count"]
        cell.update(cell_type="markdown", source=NO_SLIDER)


def prepare_page(app: Any, name: str, source: list[str]) -> None:
    if Path(app.env.doc2path(name)).suffix == ".ipynb":
        notebook = json.loads(source[0])
        for cell in notebook["cells"]:
            prepare_cell(cell)
        source[0] = json.dumps(notebook)
    else:  # JupyterLab needs the glossary's anchors, but here its headings have them already
        source[0] = re.sub(r'<a id="[\w-]+"></a>', "", source[0])


def write_front_door(app: Any, error: Exception | None) -> None:
    redirect = '<!doctype html><meta http-equiv="refresh" content="0; url=README.html">'
    Path(app.outdir, "index.html").write_text(redirect)


def setup(app: Any) -> None:
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
    app.connect("source-read", prepare_page)
    app.connect("build-finished", write_front_door)
