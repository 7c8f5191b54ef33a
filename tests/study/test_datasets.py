"""The named data sets, and MOABB's."""

import socket

import numpy as np
import pandas as pd
import pytest
from pooch import file_hash
from scipy.io import savemat

from bcikit._recorded import design_of, labels_of
from bcikit._study._datasets import DATASETS, find_dataset
from bcikit._study._survey import digest_of
from bcikit.cli import main
from bcikit.datasets import cache_dir, load_physionet
from bcikit.datasets._public import _akimpech
from bcikit.datasets._public._cache import checksums
from bcikit.papers import head_to_head
from bcikit.preprocessing import cut_trials
from bcikit.preprocessing._held_out import trial_span


def need(name):
    if not (cache_dir() / name).exists():
        pytest.skip(f"{name} is not cached")


def test_akimpech_is_downloaded_on_request_and_checked(mirror, monkeypatch, capsys):
    (folder := mirror.folder / "akimpech").mkdir()
    sums = ["-"] * 16
    for letter in (1, 5, 6, 16):
        x = np.arange(12 * 140.0).reshape(12, 140) + letter
        savemat(path := folder / f"AB_char{letter}.mat", {"x": x, "y": [1, 1] + [-1] * 10})
        sums[letter - 1] = file_hash(path)[:24]
    monkeypatch.setattr(_akimpech, "checksums", lambda name: {"AB": sums})
    fetch = ["fetch", "--data", "akimpech", "--subjects", "1"]
    assert main([*fetch, "--check"]) == 1 and not mirror.served
    good = path.read_bytes()
    path.write_bytes(good[:-1] + b"x")
    assert main(fetch) == 1 and "AB_char16.mat is damaged" in capsys.readouterr().err
    path.write_bytes(good)
    assert main(fetch) == main([*fetch, "--check"]) == 0
    person = DATASETS["akimpech"].load(1)
    assert design_of(person)["run"].value_counts(sort=False).tolist() == [24, 12, 12]
    assert person.get_data()[1, 2, 3] == pytest.approx(1e-9 * (140 + 2 * 14 + 3 + 1))
    assert labels_of(person)[:3].tolist() == ["target", "target", "nontarget"]


def test_akimpech_has_25_people_and_392_files():
    files = [DATASETS["akimpech"].files(who) for who in DATASETS["akimpech"].people()]
    assert (len(checksums("akimpech")), len(files), sum(map(len, files))) == (25, 25, 392)


@pytest.mark.parametrize("source, files", [("physionet-movement", 69), ("speller", 5)])
def test_fetch_lists_only_that_sets_files(empty_cache, capsys, source, files):
    assert main(["fetch", "--data", source]) == 1
    assert capsys.readouterr().err.count(f"-> {empty_cache}") == files


@pytest.mark.parametrize("source", ["physionet", "akimpech", "bci4-2b", "essex"])
def test_nobody_is_simulated_in_place_of_a_missing_data_set(empty_cache, tmp_path, source):
    assert main(["reproduce", "--data", source, "--out", str(tmp_path / "out")]) == 1
    assert not list((tmp_path / "out").glob("*"))


def test_set_2b_has_five_sessions_and_names_a_wrong_file(empty_cache, capsys):
    (folder := empty_cache / "bci4_2b").mkdir(parents=True)
    for i, name in enumerate(["01T", "02T", "03T", "04E", "05E"]):
        data = np.random.default_rng(i).standard_normal((1000, 3, 4))
        savemat(folder / f"B02{name}.mat", {"data": data, "label": [2, 1, 1, 2]})
    person = DATASETS["bci4-2b"].load(2)
    np.testing.assert_allclose(person.get_data()[-1], 1e-6 * data[..., -1].T)
    assert labels_of(person)[0] == "right_hand" and design_of(person)["session"].nunique() == 5
    assert main(["fetch", "--data", "bci4-2b", "--subjects", "2"]) == 0
    savemat(folder / "B0205E.mat", {"data": data[:9], "label": [2, 1, 1, 2]})
    assert main(["fetch", "--data", "bci4-2b"]) == 1
    said = capsys.readouterr().out
    assert "S2: B0205E.mat should hold" in said and "lacks B0101T.mat" in said


def test_real_flashes_without_names_score_as_published_and_false_ones_do_not():
    need("akimpech/ACS_char1.mat")
    person = DATASETS["akimpech"].load(1)
    (row,) = head_to_head.compare([person], ["all features"]).itertuples()
    assert row.n_features == 140 and row.score > 0.8
    person.events[:, 2] = np.random.default_rng(0).permutation(person.events[:, 2])
    assert head_to_head.compare([person], ["all features"])["score"].item() == pytest.approx(
        0.5, abs=0.05
    )


def test_moabbs_fake_set_is_the_same_each_time_and_leaves_no_trace(empty_cache, tmp_path):
    data, state = find_dataset("moabb:FakeDataset"), np.random.get_state()[1].copy()  # noqa: NPY002
    assert digest_of(data.load(1)) == digest_of(data.load(1)) != digest_of(data.load(2))
    assert (np.random.get_state()[1] == state).all()  # noqa: NPY002
    run = ["reproduce", "maj", "lan", "--data", "moabb:FakeDataset", "--subjects", "1-2"]
    assert main([*run, "--events", "fake1=a,fake3=b", "--out", str(tmp_path / "out")]) == 0
    (path,) = (tmp_path / "out").rglob("honest.csv")
    assert pd.read_csv(path)["balanced_accuracy"].mean() == pytest.approx(0.5, abs=0.04)
    assert not list(tmp_path.rglob("mne-python.json"))


@pytest.mark.recordings
def test_physionet_through_moabb_gives_our_trials(request, monkeypatch):
    need("MNE-eegbci-data/files/eegmmidb/1.0.0/S001/S001R14.edf")
    cache, ours = cache_dir(), load_physionet(1)
    request.getfixturevalue("empty_cache")
    monkeypatch.setenv("BCIKIT_DATA", str(cache))
    theirs = find_dataset("moabb:PhysionetMI").load(1)
    assert trial_span(theirs) == (0, 3)  # the interval that MOABB states
    for a, b in zip(
        *(cut_trials(raw, ["left_hand", "right_hand"], 0, 3) for raw in (ours, theirs))
    ):
        np.testing.assert_array_equal(a, b)


def test_moabb_looks_up_no_host_when_offline(empty_cache, monkeypatch, capsys):
    asked = []
    monkeypatch.setattr(socket, "getaddrinfo", lambda *args: asked.append(args) or [])
    assert main(["fetch", "--data", "moabb:PhysionetMI", "--subjects", "2"]) == 1
    assert "BCIKIT_OFFLINE" in capsys.readouterr().out and not asked


def test_moabbs_p300_sets_get_our_names():
    data = find_dataset("moabb:BNCI2014_009")
    assert (data.kind, data.classes, len(data.people())) == ("P300", ["nontarget", "target"], 10)


@pytest.mark.parametrize("name, said", [("Physionet", "PhysionetMI"), ("Nakanishi2015", "ssvep")])
def test_a_wrong_moabb_set_is_named(name, said):
    with pytest.raises(ValueError, match=said):
        find_dataset(f"moabb:{name}")
