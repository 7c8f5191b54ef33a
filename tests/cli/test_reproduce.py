import json
import re

import pandas as pd
import pytest

from bcikit.cli import main
from bcikit.cli._store import to_csv
from bcikit.papers import dias2009, yu2014

RUN = ["reproduce", "dias", "--subjects", "1-2", "--out"]
synthetic_cases = dias2009.synthetic_cases


@pytest.fixture(autouse=True)
def quick(empty_cache, monkeypatch):
    monkeypatch.setattr(dias2009, "synthetic_cases", lambda n, **kw: synthetic_cases(3, **kw))


def tables(folder):
    return {path.name: path.read_bytes() for path in (folder / "dias2009").glob("*.csv")}


def test_the_same_files_from_one_process_two_or_a_dask_cluster(tmp_path):
    assert main([*RUN, str(tmp_path / "one")]) == 0
    assert main([*RUN, str(tmp_path / "two"), "--jobs", "2"]) == 0
    assert len(tables(tmp_path / "one")) == 4 and tables(tmp_path / "two") == tables(
        tmp_path / "one"
    )

    page = (tmp_path / "one/scorecard.html").read_text(encoding="utf-8")
    verdicts = pd.read_csv(tmp_path / "one/dias2009/verdicts.csv")
    assert page.count('<td style="background') == len(verdicts) and "Seed: 0" in page
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"} and "simulated" in page

    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **local) as cluster:
        assert main([*RUN, str(tmp_path / "dask"), "--dask", cluster.scheduler_address]) == 0
        assert cluster.scheduler.n_tasks > 0
    assert tables(tmp_path / "dask") == tables(tmp_path / "one")


def test_an_interruption_keeps_finished_papers_and_nothing_half_done(tmp_path, monkeypatch):
    def interrupt(**settings):
        raise KeyboardInterrupt

    monkeypatch.setattr(yu2014, "reproduce", interrupt)
    out = tmp_path / "out"
    assert main(["reproduce", "dias", "yu", "--subjects", "1", "--out", str(out)]) == 130
    assert sorted(path.name for path in out.iterdir()) == ["dias2009", "scorecard.html"]
    assert not list(out.rglob(".*"))


def test_users_text_is_escaped_and_other_files_survive_a_rerun(tmp_path, monkeypatch):
    each_imagery = dias2009.each_imagery

    def named_by_a_user(subjects):
        for raw in each_imagery(subjects):
            raw.info["description"] = "=1+1<script>"
            yield raw

    monkeypatch.setattr(dias2009, "each_imagery", named_by_a_user)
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


@pytest.mark.parametrize("bad", [["smith"], ["--subjects", "0-3"], ["--jobs", "0"]])
def test_bad_arguments(tmp_path, bad):
    with pytest.raises(SystemExit, match="2"):
        main(["reproduce", *bad, "--out", str(tmp_path)])
