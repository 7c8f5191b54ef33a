"""The README and the manual say what the notebooks and the package do."""

import importlib
import re
from pathlib import Path

import nbformat
import pytest

import bcikit

TOP = Path(__file__).resolve().parents[1]
README = (TOP / "README.md").read_text(encoding="utf-8")
NOTEBOOKS = {path.name[:2]: path for path in sorted((TOP / "notebooks").glob("*.ipynb"))}
PAGES = [TOP / "README.md", TOP / "data/README.md", *sorted((TOP / "docs").glob("*.md"))]


def prose(path):
    if path.suffix == ".md":
        return path.read_text(encoding="utf-8")
    return "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "markdown")


def test_headline_verdicts_are_the_stored_ones_that_nbval_checks():
    headlines = re.findall(r"^\| (\d\d) \| (.+) \| (.+) \| (.+) \|$", README, re.MULTILINE)
    assert len({number for number, *_ in headlines}) == 5
    for number, claim, data, verdict in headlines:
        outputs = [
            o for c in nbformat.read(NOTEBOOKS[number], 4).cells for o in c.get("outputs", [])
        ]
        stored = "\n".join(output.get("data", {}).get("text/markdown", "") for output in outputs)
        (row,) = [
            line.split(" | ") for line in stored.splitlines() if line.startswith(f"| {claim} |")
        ]
        assert (row[3], row[5]) == (data, f"**{verdict}** |")


@pytest.mark.parametrize("number", list(NOTEBOOKS)[1:])
def test_the_minutes_agree_everywhere(number):
    minutes = re.search(r"Allow (\d+) minutes", prose(NOTEBOOKS[number]))[1]
    for page in (README, prose(NOTEBOOKS["00"])):
        assert re.search(rf"{NOTEBOOKS[number].name}\) \|.*\| {minutes} \|", page)


@pytest.mark.parametrize("number", ["03", "04", "05", "06", "07"])
def test_the_departures_page_has_each_notebooks_table(number):
    table = re.search(r"\| We \| Why \|\n(\|.*\n)+", prose(NOTEBOOKS[number]))[0]
    assert table in prose(TOP / "docs/departures.md")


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
