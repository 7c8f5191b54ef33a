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
PAGES += [TOP / "notebooks/glossary.md", *sorted(TOP.glob("notebooks/reproductions/*.ipynb"))]


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown")


def test_the_readme_judges_two_claims_of_each_abstract_and_names_the_data():
    assert list(FINDINGS["ABSTRACTS"]) == list(papers.PAPERS)
    assert re.search(r"83% of the relevant variables \| \*\*Does not hold:\*\* synthetic", README)
    assert "set V (2)" in README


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


@pytest.mark.parametrize("path", FINDINGS["PAGES"], ids=lambda path: path.name)
def test_the_tables_of_results_are_up_to_date(path):
    assert FINDINGS["updated"](prose(path)) == prose(path)


def test_the_glossary_is_alphabetical_and_every_lesson_links_into_it():
    terms = re.findall(r"(?m)^### (.+)", prose(TOP / "notebooks/glossary.md"))
    assert len(terms) > 100 and terms == sorted(terms, key=str.lower)
    assert all("glossary.md#" in prose(path) for path in NOTEBOOKS.values())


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
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("module", re.findall(r":: (\S+)", (TOP / "docs/api.rst").read_text()))
def test_every_public_name_is_documented(module):
    module = importlib.import_module(module)
    assert all(getattr(module, name).__doc__ for name in module.__all__)


def test_the_reference_has_every_module():
    listed = re.findall(r":: bcikit\.(\w+)$", (TOP / "docs/api.rst").read_text(), re.MULTILINE)
    assert sorted(listed) == bcikit.__all__
