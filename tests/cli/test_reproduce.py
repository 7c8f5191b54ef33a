import json
import re
from pathlib import Path

import pandas as pd
import pytest

from bcikit import cli
from bcikit._study import _recordings
from bcikit.cli import main
from bcikit.cli._store import to_csv
from bcikit.papers import STUDIES, yu2014
from bcikit.papers.dias2009 import _study

RUN = ["reproduce", "dias", "--subjects", "1-2", "--out"]


@pytest.fixture(autouse=True)
def quick(empty_cache, monkeypatch):
    monkeypatch.setitem(_study.N_DRAWS, "quick", 3)


def tables(folder):
    return {path.name: path.read_bytes() for path in (folder / "dias2009").glob("*.csv")}


def test_the_same_files_from_one_process_or_two(tmp_path):
    assert main([*RUN, str(tmp_path / "one")]) == 0
    assert main([*RUN, str(tmp_path / "two"), "--jobs", "2"]) == 0
    assert len(tables(tmp_path / "one")) == 10 and tables(tmp_path / "two") == tables(
        tmp_path / "one"
    )

    page = (tmp_path / "one/scorecard.html").read_text(encoding="utf-8")
    verdicts = pd.read_csv(tmp_path / "one/dias2009/verdicts.csv")
    opening = page.split("<details>")[0]
    assert page.count('<td><span class="verdict"') == len(verdicts) and "Seed: 0" in page
    assert opening.count('class="verdict"') == verdicts["core"].sum() == 5
    assert opening.count("<img") == 1 and "<table>" not in opening
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"} and "simulated" in page


def test_an_interruption_keeps_finished_papers_and_nothing_half_done(tmp_path, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(yu2014._study, "_simulated", interrupt)
    out = tmp_path / "out"
    assert main(["reproduce", "dias", "yu", "--subjects", "1", "--out", str(out)]) == 130
    assert sorted(path.name for path in out.iterdir()) == ["dias2009", "scorecard.html"]
    assert not list(out.rglob(".*"))


def test_users_text_is_escaped_and_other_files_survive_a_rerun(tmp_path, monkeypatch):
    def named_by_a_user(raw, subject):
        raw.info["description"] = "=1+1<script>"
        return raw

    monkeypatch.setattr(_recordings, "named", named_by_a_user)
    (tmp_path / "dias2009").mkdir()
    (tmp_path / "dias2009/run.json").write_text('{"format": 1}')
    (tmp_path / "dias2009/notes.txt").write_text("mine")
    assert main(["reproduce", "dias", "--subjects", "1", "--out", str(tmp_path)]) == 0
    page = (tmp_path / "scorecard.html").read_text(encoding="utf-8")
    assert "<script>" not in page and "=1+1&lt;script&gt;" in page
    assert set(pd.read_csv(tmp_path / "dias2009/windows.csv")["data"]) == {"'=1+1<script>"}
    assert (tmp_path / "dias2009/notes.txt").read_text() == "mine"
    assert to_csv(pd.DataFrame({"a": [-1.5], "b": ["-x"]})) == b"a,b\n-1.5,'-x\n"


@pytest.mark.parametrize(
    "name, content",
    [
        ("scorecard.html", "mine"),
        ("dias2009/audit.csv", "mine"),
        ("dias2009/run.json", "mine"),
        ("yu2014/run.json", json.dumps({"format": 99})),
    ],
)
def test_files_that_are_not_earlier_results_stop_the_run(tmp_path, capsys, name, content):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text(content)
    assert main([*RUN, str(tmp_path)]) == 1
    assert (tmp_path / name).read_text() == content and "--out" in capsys.readouterr().err


@pytest.mark.parametrize(
    "bad", [["smith"], ["--subjects", "0-3"], ["--jobs", "0"], ["--full", "--population"]]
)
def test_bad_arguments(tmp_path, bad):
    with pytest.raises(SystemExit, match="2"):
        main(["reproduce", *bad, "--out", str(tmp_path)])


def test_a_rerun_leaves_no_table_of_the_run_before(tmp_path):
    (folder := tmp_path / "dias2009").mkdir()
    (folder / "run.json").write_text('{"format": 2, "files": ["old.csv", "../outside.csv"]}')
    for path in (folder / "old.csv", folder / "mine.csv", tmp_path / "outside.csv"):
        path.touch()
    assert main(["reproduce", "dias", "--subjects", "1", "--out", str(tmp_path)]) == 0
    assert not (folder / "old.csv").exists()
    assert (folder / "mine.csv").exists() and (tmp_path / "outside.csv").exists()


def test_the_command_line_names_no_paper():
    source = "".join(path.read_text("utf-8") for path in Path(cli.__file__).parent.glob("*.py"))
    assert not [paper for paper in STUDIES if paper in source]
