"""``--population``, on simulated people who are passed off as cached ones."""

import json
from functools import partial

import pandas as pd
import pytest

from bcikit._study import _cases, _resume
from bcikit._study._people import named
from bcikit.cli import main
from bcikit.datasets import simulate_motor_imagery
from bcikit.papers.dias2009 import _study


@pytest.fixture
def loaded(empty_cache, monkeypatch):
    """The subjects that have been loaded. Subject 99 is found, and then comes a Ctrl-C."""
    seen = []

    def load(subject):
        if subject == 99 and 99 in seen:
            raise KeyboardInterrupt
        seen.append(subject)
        channels = [*_study.CHANNELS, "F7", "F8"]
        raw, _ = simulate_motor_imagery(18, channels=channels, sfreq=64, random_state=subject)
        return named(raw, f"S{subject}")

    def loaders(subjects, stand_ins):
        return {subject: partial(load, subject) for subject in subjects}

    monkeypatch.setattr(_cases, "imagery_loaders", loaders)
    monkeypatch.setitem(_study.N_DRAWS, "population", 2)
    return seen


def run(out, subjects, *more):
    return main(
        ["reproduce", "dias", "--population", "--subjects", subjects, "--out", str(out), *more]
    )


def tables(out):
    return {path.name: path.read_bytes() for path in (out / "dias2009").glob("*.csv")}


def test_an_interrupted_run_resumes_and_gives_the_same_files(loaded, tmp_path, capsys):
    assert run(tmp_path / "a", "1-2,99") == 130 and not (tmp_path / "a/dias2009").exists()
    (second,) = [p for p in (tmp_path / "a").rglob("*.json") if b'"S2"' in p.read_bytes()]
    loaded.clear()
    second.write_bytes(second.read_bytes()[:99])
    assert run(tmp_path / "a", "1-3") == 0 and loaded == [
        1,
        2,
        3,
        2,
        3,
    ]  # a look at all, and a run of two
    assert "Resuming: 8 of 10" in capsys.readouterr().out
    assert run(tmp_path / "b", "1-3") == 0 and tables(tmp_path / "a") == tables(tmp_path / "b")
    assert run(tmp_path / "a", "2") == 0
    assert set(pd.read_csv(tmp_path / "a/dias2009/honest.csv")["subject"]) == {"S2"}


def test_other_settings_or_versions_are_never_mixed_in(loaded, tmp_path, monkeypatch, capsys):
    assert run(tmp_path, "1") == run(tmp_path, "1", "--seed", "1") == run(tmp_path, "1") == 0
    assert len(loaded) == 3 + 2 and capsys.readouterr().out.count("afresh") == 1
    for name in ("numpy", "code"):
        monkeypatch.setitem(_resume.versions(), name, "another")
        assert run(tmp_path, "1") == 0
    assert len(loaded) == 5 + 4  # looks and runs
    assert json.loads((tmp_path / "dias2009/run.json").read_text())["versions"]["code"] == "another"


@pytest.mark.filterwarnings("ignore:.*tasks which were still being processed")
def test_a_worker_with_other_versions_stops_the_run(loaded, tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(_resume.versions(), "numpy", "another")
    assert run(tmp_path, "1", "--jobs", "2") == 1 and "version of numpy" in capsys.readouterr().err
    assert not list(tmp_path.glob("cases/**/*.json")) and not list(tmp_path.glob("*/run.json"))


def test_the_same_files_from_one_process_two_or_a_dask_cluster(loaded, tmp_path):
    assert run(tmp_path / "one", "1-3") == run(tmp_path / "two", "1-3", "--jobs", "2") == 0
    assert len(tables(tmp_path / "one")) == 10 and tables(tmp_path / "two") == tables(
        tmp_path / "one"
    )
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **local) as cluster:
        assert run(tmp_path / "dask", "1-3", "--dask", cluster.scheduler_address) == 0
        assert cluster.scheduler.n_tasks > 0
    assert tables(tmp_path / "dask") == tables(tmp_path / "one")


def test_the_bar_tells_the_time_left(loaded, tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("BCIKIT_PROGRESS")
    assert run(tmp_path, "1") == 0
    shown = capsys.readouterr().err
    assert "8/8" in shown and "00:00 left" in shown and "Draws" not in shown


@pytest.mark.parametrize(
    "paper, named",
    [("yu", "bcikit fetch --subjects 1-87,90-91,93-99"), ("lan", "speller subjects 6-10")],
)
def test_missing_people_are_named_and_never_simulated(empty_cache, tmp_path, capsys, paper, named):
    assert main(["reproduce", paper, "--population", "--out", str(tmp_path / "out")]) == 1
    assert named in capsys.readouterr().err and not list((tmp_path / "out").iterdir())
