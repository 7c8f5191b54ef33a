"""What users made with a release still works. ``record.py`` wrote each release's folder."""

import json
import pickle
import pkgutil
import runpy
import shutil
from html import escape
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
import pytest

from bcikit import papers
from bcikit._study._catalogue import part
from bcikit.cli import main
from bcikit.cli._main import _parser
from bcikit.features._csp import FilterBankCSP

HERE = Path(__file__).parent
RECORD = runpy.run_path(str(HERE / "record.py"))
FIVE = ["majkowski2012", "dias2009", "yu2014", "lan2010", "ortega2016"]


@pytest.fixture(params=["0.1.0", "0.2.0", "0.3.0"])
def release(request):
    return HERE / request.param


@pytest.fixture
def results(release, tmp_path):
    shutil.unpack_archive(release / "results.zip", tmp_path / "results")
    return tmp_path / "results"


def test_every_name_takes_the_same_calls(release):
    for path, old in json.loads((release / "signatures.json").read_text()).items():
        thing, (home, _, name) = pkgutil.resolve_name(path), path.rpartition(".")
        assert name in getattr(pkgutil.resolve_name(home), "__all__", [name])
        if old is not None:
            new = RECORD["parameters"](thing)
            by_place = [parameter for parameter in old if parameter[1].startswith("POSITIONAL")]
            assert new[: len(by_place)] == by_place and all(each in new for each in old), path
            assert all(
                default or kind.startswith("VAR")
                for _, kind, default in new
                if [_, kind, default] not in old
            ), path


def test_the_commands_take_the_same_options():
    parse = _parser().parse_args
    options = "--out o --full --jobs 2 --seed 1 --subjects 1-3,109 --dask tcp://127.0.0.1:1"
    assert parse(["reproduce", *FIVE, *options.split()]).subjects == [1, 2, 3, 109]
    assert parse(["lab", "course", "--student", "--no-open"]).student
    assert parse(["fetch", "--check"]).check


def test_saved_pipelines_predict_as_they_did_and_can_be_fitted_again(release):
    saved, (X, y) = joblib.load(release / "pipelines.joblib"), RECORD["trials"]()
    assert saved["scorer"].n_items == 6 and len(saved["fitted"]) == 9
    for model, predicted in saved["fitted"]:
        np.testing.assert_array_equal(model.predict(X[::-1] + X), predicted)
        assert "Pipeline" in repr(model)
        np.testing.assert_array_equal(model.fit(X, y).predict(X[::-1] + X), predicted)


@pytest.mark.parametrize("version", ["0.2.0", "0.3.0"])
def test_pickles_find_every_function_and_class_where_it_was(version):
    for name, home in json.loads((HERE / version / "homes.json").read_text()).items():
        module, _, inside = home.partition(":")
        found = pickle.loads(f"\x80\x04c{module}\n{inside}\n.".encode("latin-1"))
        assert found is pkgutil.resolve_name(name)
    assert pkgutil.resolve_name("bcikit.papers._csp:FilterBankCSP") is FilterBankCSP


@pytest.mark.parametrize("version", ["0.2.0", "0.3.0"])
def test_the_stored_tables_keep_their_columns_and_their_people(version):
    stored = json.loads((HERE / version / "population.json").read_text())
    for path, (columns, people) in stored.items():
        table = papers.population(path.split("/")[0])[path.split("/")[1]]
        assert list(table)[: len(columns)] == columns and RECORD["people_in"](table) == people, path


def test_an_old_results_folder_stays_whole_beside_a_new_run(
    results, release, empty_cache, monkeypatch
):
    monkeypatch.setitem(part("dias2009", "_study").N_DRAWS, "quick", 2)
    others = {p: p.read_bytes() for p in results.glob("*/*") if p.parent.name != "dias2009"}
    assert main(["reproduce", "dias2009", "--subjects", "1", "--out", str(results)]) == 0
    assert all(path.read_bytes() == content for path, content in others.items())
    page = (results / "scorecard.html").read_text(encoding="utf-8")
    assert page.count("<img") == len(list(results.glob("*/*.png")))
    assert page.count("from an earlier bcikit") == 4 * (release.name == "0.1.0")
    assert page.count("from bcikit 0.2.0") == 5 * (release.name == "0.2.0")
    for path in results.glob("*/run.json"):
        for row in json.loads(path.read_text())["verdicts"]:
            cells = [row[name] for name in ("claim", "paper", "ours", "data", "rule")]
            assert "".join(f"<td>{escape(cell)}</td>" for cell in cells) in page


@pytest.mark.parametrize("paper", FIVE)
def test_old_tables_can_be_judged_and_keep_their_columns(results, paper):
    old = {path.stem: pd.read_csv(path) for path in (results / paper).glob("*.csv")}
    old = {name: table for name, table in old.items() if not name.endswith("_timing")}
    verdicts = old.pop("verdicts")
    assert "**" in papers.show_verdicts(verdicts.astype(object).fillna("")).data
    judged = getattr(papers, paper).verdicts(old)
    assert list(judged)[: verdicts.shape[1]] == list(verdicts) and judged["core"].sum() >= 3
    shared = {name: table for name, table in papers.population(paper).items() if name in old}
    assert shared and all(set(old[name]) <= set(table) for name, table in shared.items())
