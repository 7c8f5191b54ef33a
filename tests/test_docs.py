"""The README and the manual say what the notebooks and the package do."""

import base64
import importlib
import re
import runpy
from pathlib import Path

import nbformat
import pytest

import bcikit
from bcikit import papers

TOP = Path(__file__).resolve().parents[1]
FINDINGS = runpy.run_path(str(TOP / ".ci/findings.py"))
README = (TOP / "README.md").read_text(encoding="utf-8")
NOTEBOOKS = {path.name.split("_")[0]: path for path in sorted((TOP / "notebooks").glob("*.ipynb"))}
PAGES = [TOP / "README.md", TOP / "data/README.md", *sorted(TOP.glob("docs/*.md"))]
PAGES += sorted(TOP.glob("notebooks/*.md"))


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown")


def test_the_readmes_verdicts_are_those_of_the_stored_results():
    rows = re.findall(r"^\| (\w+ \d{4}) \| (.+?) \|(.+)\|$", README, re.MULTILINE)
    assert len(rows) == 2 * len(papers.PAPERS)
    for paper, claim, said in rows:
        found = [
            c for c in FINDINGS["claims_of"](paper.lower().replace(" ", "")) if c.text == claim
        ]
        verdicts = [c.finding.verdict for c in found if len(c.finding.values) >= 5]
        counts = {v: verdicts.count(v) or "" for v in ("holds", "does not hold", "inconclusive")}
        assert [cell.strip() for cell in said.split("|")] == list(map(str, counts.values()))


def test_the_readmes_findings_are_those_of_the_stored_results():
    scores = papers.population("head_to_head")["scores"].query("task == 'imagery'")
    means = scores.groupby("method")["score"].mean()
    assert means.nlargest(3).index.tolist() == ["eyes only", "tangent space", "all features"]
    stored = papers.population("majkowski2012")
    rows = "data == 'PhysioNet' and classifier == 'QDA' and ranking == 't'"
    audit = stored["audit"].query(rows).groupby("scheme")["balanced_accuracy"].mean()
    control = stored["honest_control"].query(f"{rows} and n_features == 50")["balanced_accuracy"]
    figures = [
        *means[["all features", "eyes only"]],
        *audit[["shuffled windows", "false labels", "by run"]],
        control.mean(),
    ]
    findings = README.split("## What we found")[1].split("|")[0]
    assert re.findall(r"0\.\d+", findings) == [f"{figure:.2f}" for figure in figures]


def test_the_readmes_picture_is_the_notebooks():
    (cell,) = [
        c
        for c in nbformat.read(NOTEBOOKS["08b"], 4).cells
        if "readme" in c.metadata.get("tags", [])
    ]
    (image,) = [o.data["image/png"] for o in cell.outputs if "image/png" in o.get("data", {})]
    assert base64.b64decode(image) == (TOP / "docs/found.png").read_bytes()


def test_the_page_of_findings_is_up_to_date():
    page = prose(TOP / "docs/findings.md")
    assert FINDINGS["updated"](page) == page


@pytest.mark.parametrize("number", list(NOTEBOOKS)[1:])
def test_the_minutes_agree_everywhere(number):
    minutes = re.search(r"Allow (\d+) minutes", prose(NOTEBOOKS[number]))[1]
    for page in (README, prose(NOTEBOOKS["00"])):
        assert re.search(rf"{NOTEBOOKS[number].name}\) \|.*\| {minutes} \|", page)


@pytest.mark.parametrize("path", PAGES + list(NOTEBOOKS.values()), ids=lambda path: path.name)
def test_local_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]+)#?([^)]*)\)", prose(path)):
        assert (path.parent / target).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose(path.parent / target), re.MULTILINE)
            assert anchor in [h.lower().replace("'", "").replace(" ", "-") for h in headings]


@pytest.mark.parametrize("module", re.findall(r":: (\S+)", (TOP / "docs/api.rst").read_text()))
def test_every_public_name_is_documented(module):
    module = importlib.import_module(module)
    assert all(getattr(module, name).__doc__ for name in module.__all__)


def test_the_reference_has_every_module():
    listed = re.findall(r":: bcikit\.(\w+)$", (TOP / "docs/api.rst").read_text(), re.MULTILINE)
    assert sorted(listed) == bcikit.__all__
