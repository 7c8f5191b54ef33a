"""``--data FOLDER``, on simulated people who are written to files as a lab would have them."""

import json
import os
import re
import shutil
import sys

import mne
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bcikit._recorded import labels_of
from bcikit._study._datasets import find_dataset
from bcikit._study._survey import digest_of
from bcikit.cli import main
from bcikit.datasets import _shrinking, simulate_motor_imagery, simulate_rsvp
from bcikit.datasets._own._runs import by_name
from bcikit.papers import dias2009, head_to_head
from bcikit.preprocessing import cut_trials
from bcikit.preprocessing._held_out import held_out, sessions_of

CODES = {"T1": "left_hand", "T2": "right_hand", "T0": "rest"}
EVENTS = ["--events", ",".join(map("=".join, CODES.items()))]
HANDS = ["left_hand", "right_hand"]
pytestmark = pytest.mark.usefixtures("empty_cache")


def one_run(seed, n=8, **options):
    options = {"channels": 9, "sfreq": 64, "n_runs": 1, "effect": 2, **options}
    raw, _ = simulate_motor_imagery(n, random_state=seed, **options)
    raw.annotations.rename({v: k for k, v in CODES.items() if v in raw.annotations.description})
    return raw


def write(path, signal):
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".fif":
        signal.save(path, fmt="double", overwrite=True, verbose="ERROR")
    else:
        mne.export.export_raw(path, signal, overwrite=True, verbose="ERROR")


def as_epochs(raw, tmin=0, tmax=3.9):
    events, names = mne.events_from_annotations(raw, {"T1": 7, "T2": 9}, verbose=False)
    return mne.Epochs(raw, events, names, tmin, tmax, None, preload=True, verbose=False)


@pytest.fixture
def lab(tmp_path):
    for i, name in enumerate(["anna", "ben"]):
        for run in (1, 2, 10):
            write(tmp_path / f"lab/{name}/run{run}.fif", one_run(100 * i + run))
    return tmp_path / "lab"


def reproduce(folder, out, *more, study="dias"):
    return main(["reproduce", study, "--data", str(folder), "--out", str(out), *EVENTS, *more])


def table(out, name):
    (path,) = out.rglob(f"{name}.csv")
    return pd.read_csv(path)


def load(folder, who):
    return find_dataset(folder, CODES).load(who)


def what_is_held_out(person):
    _, y, runs = cut_trials(person, HANDS, 0, 1)
    name, groups = held_out(sessions_of(person), y, runs)
    return name, np.bincount(groups).tolist()


def test_a_folder_gives_what_the_same_recordings_give_in_python(lab, tmp_path, capsys):
    assert reproduce(lab, tmp_path / "out") == 0
    raw = mne.concatenate_raws([one_run(run) for run in (1, 2, 10)], verbose=False)
    raw.annotations.rename(CODES)
    np.testing.assert_array_equal(load(lab, "anna").get_data(), raw.get_data())
    rows, plain = table(tmp_path / "out", "windows"), dias2009.time_windows([raw])
    assert set(rows["data"]) == {"lab"} and rows["subject"].unique().tolist() == ["anna", "ben"]
    assert rows["selected"][:8].tolist() == plain["selected"].tolist()
    assert "anna 12 24 12 9 64 0 to 4 s 3 runs" in " ".join(capsys.readouterr().out.split())
    assert not list(tmp_path.rglob("synthetic*"))
    page = (tmp_path / "out/scorecard.html").read_text("utf-8")
    assert "Skipped for everyone (lab): eyes only. It needs F7" in page and str(lab) not in page


@given(st.lists(st.integers(0, 999), unique=True))
def test_runs_go_in_natural_order(numbers):
    assert sorted((f"run{n}.edf" for n in numbers), key=by_name) == [
        f"run{n}.edf" for n in sorted(numbers)
    ]


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize(
    "files, expected",
    [
        (["day1/a", "day1/b", "day2/a"], ("session", [24, 12])),
        (["day1/a", "day1/b"], ("run", [12, 12])),
        (["a"], ("block", [4, 4, 4])),
    ],
)
def test_sessions_are_held_out_or_else_runs_or_else_blocks(tmp_path, files, expected, cut):
    for seed, name in enumerate(files):
        raw = one_run(seed, 12)
        write(tmp_path / f"p1/{name}{'-epo' * cut}.fif", as_epochs(raw) if cut else raw)
    assert what_is_held_out(load(tmp_path, "p1")) == expected


def test_bids_with_its_side_files_and_other_folders(tmp_path):
    from mne_bids import BIDSPath, write_raw_bids

    for seed, (session, task) in enumerate([("a", "mi"), ("b", "mi"), ("b", "rest")]):
        raw = one_run(seed)
        raw.set_annotations(raw.annotations if task == "mi" else None)
        path = BIDSPath("01", session, task, root=tmp_path, datatype="eeg")
        with mne.use_log_level("ERROR"):
            write_raw_bids(raw, path, format="BrainVision", allow_preload=True)
    (tmp_path / "derivatives/sub-01").mkdir(parents=True)
    assert find_dataset(tmp_path, CODES).people() == ["sub-01"]
    person = load(tmp_path, "sub-01")
    assert what_is_held_out(person) == ("session", [8, 8])
    np.testing.assert_allclose(person.get_data()[:, :99], one_run(0).get_data()[:, :99], atol=1e-9)
    (side,) = tmp_path.rglob("*ses-a*channels.tsv")
    side.write_text(side.read_text("utf-8").replace("good", "bad", 1), "utf-8")
    assert digest_of(load(tmp_path, "sub-01")) != digest_of(person)


def test_two_bids_tasks_with_the_same_events_are_not_mixed(tmp_path):
    for seed, task in enumerate(["imagined", "moved"]):
        write(tmp_path / f"sub-1/eeg/sub-1_task-{task}_eeg.edf", one_run(seed))
    with pytest.raises(ValueError, match=r"imagined.*moved"):
        load(tmp_path, "sub-1")


def test_markers_become_trials_and_notes_are_no_runs(tmp_path):
    for run in (1, 2):
        raw = one_run(run, rest_duration=3)
        raw.annotations.duration[:] = 0
        write(tmp_path / f"p/run{run}.vhdr", raw)
    for name in ("notes.txt", "log.csv", "photo.jpg", ".DS_Store", "._run1.vhdr"):
        (tmp_path / "p" / name).write_text("x")
    person = find_dataset(tmp_path, {f"Comment/{k}": v for k, v in CODES.items()}).load("p")
    lengths = person.annotations.to_data_frame(None).groupby("description")["duration"].median()
    assert lengths[[*HANDS, "rest"]].tolist() == pytest.approx([4, 4, 3], abs=0.02)


def spoil(lab, how):
    first, raw = lab / "ben/run1.fif", one_run(5)
    if how == "unreadable":
        first.write_bytes(first.read_bytes()[:50])
    elif how == "copy":
        shutil.copy(first, lab / "ben/run3.fif")
    elif how in ("channels", "rate"):
        write(first, raw.drop_channels("Cz") if how == "channels" else one_run(5, sfreq=100))
    elif how == "mixed":
        write(lab / "ben/run4-epo.fif", as_epochs(raw))
    else:
        for seed, path in enumerate(sorted(lab.glob("ben/*"))):
            raw = one_run(seed, 16)
            lost = "T2" if how == "one class" or seed else "T1"
            raw.annotations.delete(np.flatnonzero(raw.annotations.description == lost))
            path.unlink() if how == "empty" else write(path, raw)


@pytest.mark.parametrize(
    "how, cause",
    [
        ("unreadable", "run1.fif cannot be read"),
        ("copy", "run3.fif is a copy of run1.fif"),
        ("channels", "Cz"),
        ("rate", "differ in their rate"),
        ("mixed", "differ in their form"),
        ("one class", "no trials of right_hand"),
        ("a class for each run", "not spread over the session"),
        ("empty", "holds no recording"),
    ],
)
def test_a_person_who_cannot_be_used_is_named_and_the_others_are_kept(
    lab, tmp_path, capsys, how, cause
):
    spoil(lab, how)
    assert reproduce(lab, tmp_path / "out") == 0
    (line,) = [line for line in capsys.readouterr().out.splitlines() if "Left out ben" in line]
    assert cause in line and cause in (tmp_path / "out/scorecard.html").read_text("utf-8")
    assert set(table(tmp_path / "out", "honest")["subject"]) == {"anna"}


def test_a_failure_in_the_work_costs_one_person_and_is_tried_again(lab, tmp_path, capsys):
    run = dias2009._study.run

    def fails(plan, raw):
        return 1 / 0 if raw.info["subject_info"]["his_id"] == "ben" else run(plan, raw)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dias2009._study, "run", fails)
        assert reproduce(lab, tmp_path / "out") == 1
    assert "for ben: It failed. ZeroDivisionError" in capsys.readouterr().out
    assert set(table(tmp_path / "out", "honest")["subject"]) == {"anna"}
    assert reproduce(lab, tmp_path / "out") == 0 and "Resuming: 1 of 2" in capsys.readouterr().out


def test_a_changed_file_or_label_is_never_served_from_an_old_case(lab, tmp_path, capsys):
    assert reproduce(lab, tmp_path / "out") == 0
    before = table(tmp_path / "out", "windows").groupby("subject")["selected"].sum()
    write(lab / "ben/run2.fif", one_run(77))
    assert reproduce(lab, tmp_path / "out") == 0 and "Resuming: 1 of 2" in capsys.readouterr().out
    after = table(tmp_path / "out", "windows").groupby("subject")["selected"].sum()
    assert (before == after).to_dict() == {"anna": True, "ben": False}
    swapped = find_dataset(lab, CODES | {"T1": "right_hand", "T2": "left_hand"})
    assert digest_of(swapped.load("ben")) != digest_of(load(lab, "ben"))


def test_two_data_sets_with_one_name_and_the_usual_run_share_a_folder(lab, tmp_path, monkeypatch):
    monkeypatch.setitem(dias2009._study.N_DRAWS, "quick", 2)
    other, out = shutil.copytree(lab, tmp_path / "other/lab"), tmp_path / "out"
    assert reproduce(lab, out) == reproduce(other, out, "--subjects", "ben") == 0
    kept = {path: path.read_bytes() for path in out.glob("dias2009/*/*")}
    assert main(["reproduce", "dias", "--subjects", "1", "--out", str(out)]) == 0
    assert all(path.read_bytes() == content for path, content in kept.items())
    assert (out / "scorecard.html").read_text("utf-8").count("<h2>Dias 2009") == 3


def test_names_stay_text(lab, tmp_path):
    (lab / "anna").rename(lab / "007")
    (lab / "ben").rename(lab / "@ben")
    odd, out = lab.rename(lab.with_name("=a$_^$&b")), tmp_path / "out"
    assert reproduce(odd, out, "--events", "T1==<i>,T2=+1", study="maj") == 0
    (path,) = out.rglob("t_at_10_hz.csv")
    rows = pd.read_csv(path, dtype=str)
    assert set(rows["data"]) == {"'=a$_^$&b"} and set(rows["subject"]) == {"007", "'@ben"}
    assert set(rows["pair"]) == {"'+1 / =<i>"}
    page = (out / "scorecard.html").read_text("utf-8")
    assert "<i>" not in page and "$&amp;b" in page


def test_the_same_files_from_one_process_two_or_a_dask_cluster(lab, tmp_path):
    def files(name, *options):
        assert reproduce(lab, tmp_path / name, *options) == 0
        return {path.name: path.read_bytes() for path in (tmp_path / name).rglob("*.csv")}

    assert len(one := files("one")) == 6 and files("two", "--jobs", "2") == one
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with distributed.LocalCluster(n_workers=2, **local) as cluster:
        assert files("dask", "--dask", cluster.scheduler_address) == one
        assert cluster.scheduler.n_tasks > 0


def test_epochs_get_the_studies_that_suit_them_and_reasons_for_the_rest(tmp_path):
    for run in (1, 2):
        epochs = as_epochs(one_run(run, 16), -0.5, 2.6)
        write(tmp_path / f"lab/p1/run{run}-epo.fif", epochs)
    out = tmp_path / "out"
    assert main(["reproduce", "--data", str(tmp_path / "lab"), "--out", str(out), *EVENTS]) == 0
    records = {p.parts[-3]: json.loads(p.read_text()) for p in out.glob("*/*/run.json")}
    assert {name for name, r in records.items() if not r["verdicts"]} == {
        "dias2009",
        "lan2010",
        "ortega2016",
    }
    assert "continuous signal" in records["dias2009"]["skipped"][0]["reason"]
    assert all(record["data"] == ["lab"] for record in records.values())
    scores = table(out, "scores").set_index("method")["score"]
    direct = head_to_head.compare([load(tmp_path / "lab", "p1")], ["all features", "CSP"])
    assert direct["score"].tolist() == pytest.approx(scores[["all features", "CSP"]].tolist())


def test_a_large_recording_gets_a_lower_rate_or_a_refusal(tmp_path, monkeypatch):
    raw = one_run(0, 12, sfreq=500)
    write(tmp_path / "p/a.fif", raw)
    assert load(tmp_path, "p").info["sfreq"] == 256
    monkeypatch.setattr(_shrinking, "_MOST_BYTES", 8 * 9 * 200 * raw.duration)
    small = load(tmp_path, "p")
    assert small.info["sfreq"] == 128 and len(labels_of(small)) == len(labels_of(raw))
    monkeypatch.setattr(_shrinking, "_MOST_BYTES", 1000)
    with pytest.raises(ValueError, match="fewer runs"):
        load(tmp_path, "p")


@pytest.mark.parametrize(
    "options, named",
    [
        ([], "They have ['T0', 'T1', 'T2']"),
        (["--events", "T1=left_hand"], "two tasks"),
        (["--events", "T1=target,T2=other"], "target and nontarget"),
        ([*EVENTS, "--subjects", "carl"], "Choose from anna, ben"),
        (["--data", "nowhere"], "bci4-2b"),
        (["--data", "physionet", *EVENTS], "Leave --events out"),
    ],
)
def test_mistakes_are_named_before_any_work(lab, tmp_path, capsys, options, named):
    assert main(["reproduce", "--data", str(lab), "--out", str(tmp_path / "out"), *options]) == 1
    assert named in "".join(capsys.readouterr()) and not list(tmp_path.rglob("*.json"))


def said(lab, out, capsys, *more):
    """Run a study, and return what it printed and its scorecard."""
    assert reproduce(lab, out, *more) == 0
    return capsys.readouterr().out, (out / "scorecard.html").read_text("utf-8")


def test_copies_of_a_person_are_one_person(lab, tmp_path, capsys):
    shutil.copytree(lab / "anna", lab / "carl")
    write(lab / "carl/run11.fif", one_run(55))
    for text in said(lab, tmp_path / "out", capsys):
        assert "2 of 3 people" in text and "Left out carl: A run is a copy of anna" in text
    assert set(table(tmp_path / "out", "honest")["subject"]) == {"anna", "ben"}


def test_compare_leaves_out_a_folders_copies_and_names_those_of_a_list(tmp_path):
    raw, _ = simulate_motor_imagery(12, n_runs=2, channels=9, sfreq=64, random_state=0)
    for name in ("anna", "ben"):
        write(tmp_path / f"lab/{name}/run.fif", raw)
    with pytest.warns(UserWarning, match="ben is a copy of anna"):
        assert head_to_head.compare(tmp_path / "lab", ["CSP"])["subject"].tolist() == ["anna"]
    with pytest.warns(UserWarning, match="#2 is a copy of #1"):
        head_to_head.compare([raw, raw], ["CSP"])


def test_every_subfolder_is_used_or_named(lab, tmp_path, capsys):
    shutil.move(lab / "ben", lab / "sub-03")
    write(tmp_path / "elsewhere/run.fif", one_run(9, 16))
    (lab / "anna/day2").symlink_to(tmp_path / "elsewhere")
    for folder in ("anna/day3", "derivatives", "dora", "emil"):
        (lab / folder).mkdir()
    (lab / "anna/day3/run.csv").write_text("1,2")
    write(lab / "anna/baseline.fif", one_run(8).set_annotations(None))
    (lab / "dora/day1").symlink_to(tmp_path / "unplugged")
    (lab / "emil/again").symlink_to(lab / "emil")
    for text in said(lab, tmp_path / "out", capsys):
        assert "2 of 4 people" in text and "2 sessions" in text and "sub-03" in text
        assert "Left out the folder day3" in text and "Left out baseline.fif" in text
        assert "Left out derivatives" in text and "day1 is a link to something" in text
        assert "again is a link to a folder above" in text


def test_a_locked_session_is_named(lab, monkeypatch):
    usual = type(lab).iterdir

    def iterdir(folder):
        if folder.name == "day2":
            raise PermissionError(13, "Permission denied")
        return usual(folder)

    (lab / "anna/day2").mkdir()
    monkeypatch.setattr(type(lab), "iterdir", iterdir)
    with pytest.raises(ValueError, match="day2 cannot be read: Permission denied"):
        load(lab, "anna")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux takes any bytes as a name")
def test_names_in_latin_1_and_with_the_accents_of_macos(lab, tmp_path, capsys, monkeypatch):
    # MNE logs these names, and pytest's workers cannot send such a log.
    monkeypatch.setattr(mne.utils.logger, "disabled", True)
    (lab / "anna").rename(lab / os.fsdecode("Zoë".encode("latin-1")))
    (lab / "ben").rename(lab / "Jose\u0301")
    odd = lab.rename(lab.with_name(os.fsdecode("Köln".encode("latin-1"))))
    said(odd, tmp_path / "out", capsys, "--subjects", "José,Zoë")
    rows = table(tmp_path / "out", "honest")
    assert set(rows["subject"]) == {"José", "Zoë"} and set(rows["data"]) == {"Köln"}


def test_the_scorecard_opens_with_the_people_and_their_scores(lab, tmp_path):
    raw = one_run(1)
    raw[3, 640:650] = 877e-6
    write(lab / "anna/run1.fif", raw)
    out = tmp_path / "out"
    assert main(["reproduce", "lan", "dias", "--data", str(lab), "--out", str(out), *EVENTS]) == 0
    people, dias, lan = (out / "scorecard.html").read_text("utf-8").split("<h2>")[1:]
    assert dias.startswith("Dias") and lan.startswith("Lan")
    true, false = (
        table(out, name).query("subject == 'ben' and window == 0 and method == 'steps 1+2'")
        for name in ("honest", "honest_control")
    )
    assert f"{true['error'].item():.2f} ({false['error'].item():.2f})" in people
    assert "left_hand (T1)" in people and "3 runs" in people
    assert re.search(r"anna: The signal swings .* up to [89]\d\d µV at C3", people)


def test_a_figure_that_fails_costs_no_table_and_no_other_figure(lab, tmp_path, capsys, monkeypatch):
    from bcikit.papers.dias2009._figures import FIGURES

    broken = FIGURES[1]._replace(plot=lambda *_, **__: 1 / 0)
    monkeypatch.setattr("bcikit.papers.dias2009._figures.FIGURES", [broken, FIGURES[2]])
    for text in said(lab, tmp_path / "out", capsys):
        assert "could not be drawn. ZeroDivisionError" in text
    assert len(table(tmp_path / "out", "honest")) and len(list(tmp_path.rglob("*.png"))) == 2


def test_later_runs_are_lowered_to_the_rate_of_the_earlier_ones(tmp_path, monkeypatch):
    for run in range(5):
        write(tmp_path / f"p/run{run}.fif", raw := one_run(run, sfreq=160))
    monkeypatch.setattr(_shrinking, "_MOST_BYTES", 8 * 9 * 128 * 5.01 * raw.duration)
    assert load(tmp_path, "p").info["sfreq"] == 128


def test_pauses_are_cut_out_and_the_trials_stay_as_they_were(tmp_path, monkeypatch):
    for run in (1, 2):
        raw = one_run(run, sfreq=128, rest_duration=10)
        raw.annotations.delete(np.flatnonzero(raw.annotations.description == "T0"))
        write(tmp_path / f"p/day{run}/run.fif", raw)
    whole = load(tmp_path, "p")
    monkeypatch.setattr(_shrinking, "_MOST_BYTES", whole.get_data().nbytes / 2)
    short = load(tmp_path, "p")
    assert short.duration < whole.duration / 2 and what_is_held_out(short) == ("session", [8, 8])
    for ours, theirs in zip(cut_trials(short, HANDS, -0.5, 4), cut_trials(whole, HANDS, -0.5, 4)):
        np.testing.assert_array_equal(ours, theirs)


def test_lan_needs_only_targets_and_nontargets(tmp_path):
    for day in (1, 2):
        person = {"channels": ["Pz", "Fz"], "sfreq": 100, "effect": 3, "random_state": 0}
        raw, _ = simulate_rsvp(8, n_letters=6, session=day, **person)
        raw.set_annotations(mne.Annotations(raw.annotations.onset, 0, raw.annotations.description))
        write(tmp_path / f"lab/p/day{day}/run.fif", raw)
    out = tmp_path / "out"
    assert main(["reproduce", "lan", "--data", str(tmp_path / "lab"), "--out", str(out)]) == 0
    (record,) = [json.loads(path.read_text()) for path in out.glob("*/*/run.json")]
    assert [row["part"] for row in record["skipped"]] == ["the vote"] and "not drawn" not in record
    assert table(out, "verdicts").query("core")["n"].tolist() == [1] * 5
    true, false = (table(out, name).query("chosen")["auc"] for name in ("honest", "honest_control"))
    assert true.mean() > 0.6 and abs(false.mean() - 0.5) < 0.08
