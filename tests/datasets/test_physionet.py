import hashlib
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import mne
import numpy as np
import pytest

from bcikit.cli import main
from bcikit.datasets import DataUnavailableError, cache_dir, load_physionet
from bcikit.datasets._public import _cache, _physionet
from bcikit.preprocessing import cut_trials

FILE = f"{_physionet.FOLDER}/S001/S001R04.edf"


@pytest.fixture
def server(mirror, tmp_path, monkeypatch):
    """The mirror with two small runs in PhysioNet's layout, and checksums to match."""
    sums = ["none"] * 14
    for run in (4, 6):
        info = mne.create_info(["C3..", "Fcz.", "Fp1."], 160, "eeg")
        raw = mne.io.RawArray(1e-5 * np.random.default_rng(run).standard_normal((3, 1600)), info)
        raw.set_annotations(mne.Annotations([0, 2, 6], 2, ["T0", "T1", "T2"]))
        path = mirror.folder / FILE.replace("R04", f"R0{run}")
        path.parent.mkdir(parents=True, exist_ok=True)
        raw.export(path)
        sums[run - 1] = hashlib.sha256(path.read_bytes()).hexdigest()
    monkeypatch.setattr(_physionet, "checksums", lambda name: {"S001": sums})
    return mirror


def test_downloads_once_and_leaves_mnes_config_alone(server, empty_cache):
    raw = load_physionet(1, [4, 6])
    load_physionet(1, [4, 6])
    assert len(server.served) == 2
    assert raw.ch_names == ["C3", "FCz", "Fp1"] and raw.get_montage() is not None
    _, y, runs = cut_trials(raw, ["left_hand", "right_hand", "both_hands", "feet"], 0, 1)
    assert y.tolist() == ["left_hand", "right_hand", "both_hands", "feet"]
    assert runs.tolist() == [0, 0, 1, 1]
    assert not list(Path.home().rglob("*"))
    assert os.name == "nt" or (empty_cache / FILE).stat().st_mode & 0o044 == 0o044


@pytest.mark.parametrize("fault", ["cut off", "damaged", "absent"])
def test_a_bad_download_is_never_kept(server, empty_cache, fault):
    server.cut_off = fault == "cut off"
    if fault == "damaged":
        (server.folder / FILE).write_bytes((server.folder / FILE).read_bytes()[:-1] + b"?")
    if fault == "absent":
        (server.folder / FILE).unlink()
    with pytest.raises(DataUnavailableError, match=r"S001R04\.edf"):
        load_physionet(1, 4)
    assert not [path for path in empty_cache.rglob("*") if path.is_file()]


def test_a_damaged_copy_is_named_offline_and_replaced_online(server, empty_cache, monkeypatch):
    load_physionet(1, 4)
    (empty_cache / FILE).write_bytes(b"half a file")
    with monkeypatch.context() as offline:
        offline.setenv("BCIKIT_OFFLINE", "1")
        with pytest.raises(DataUnavailableError, match="is damaged"):
            load_physionet(1, 4)
    assert load_physionet(1, 4).n_times == 1600


def test_offline_asks_nothing_and_says_what_goes_where(server, empty_cache, monkeypatch):
    monkeypatch.setenv("BCIKIT_OFFLINE", "1")
    with pytest.raises(DataUnavailableError, match="BCIKIT_OFFLINE") as error:
        load_physionet(1, 4)
    assert str(empty_cache / FILE) in str(error.value)
    assert not server.served and not empty_cache.exists()


def test_mnes_own_folder_is_reused(server):
    shutil.copytree(server.folder, Path.home() / "mne_data")
    assert load_physionet(1, 4).n_times == 1600
    assert not server.served


def test_fetching_copies_from_mnes_folder_so_that_the_cache_can_be_carried_away(server):
    shutil.copytree(server.folder, of_mne := Path.home() / "mne_data")
    main(["fetch", "--data", "physionet", "--subjects", "1"])  # of its runs, only one is there
    assert (of_mne / FILE).read_bytes() == (server.folder / FILE).read_bytes()
    shutil.rmtree(of_mne), shutil.rmtree(server.folder)
    assert load_physionet(1, 4).n_times == 1600


def test_a_mirror_may_be_named_without_its_scheme(server, monkeypatch):
    monkeypatch.setenv("BCIKIT_MIRROR", os.environ["BCIKIT_MIRROR"].removeprefix("http://"))
    assert load_physionet(1, 4).n_times == 1600 and server.served


def test_a_read_only_cache_is_read_and_the_rest_goes_to_the_user(server, empty_cache, monkeypatch):
    load_physionet(1, 4)
    monkeypatch.setattr(_cache, "can_write", lambda folder: folder != empty_cache)
    load_physionet(1, [4, 6])
    assert [path.name for path in Path.home().rglob("*.edf")] == ["S001R06.edf"]


def test_a_place_that_cannot_be_written_to_is_found_out(tmp_path):
    (tmp_path / "file").touch()
    assert _cache.can_write(tmp_path / "new/folder") and not _cache.can_write(tmp_path / "file/x")
    assert [path.name for path in tmp_path.iterdir()] == ["file"]


def test_the_checksums_are_those_that_mne_has():
    if not (theirs := Path(mne.__file__).parent / "data/eegbci_checksums.txt").exists():
        pytest.skip("MNE has moved its list")
    full = dict(line.split()[:2] for line in theirs.read_text().splitlines() if line)
    ours = {
        f"{s}/{s}R{r:02d}.edf": h
        for s, runs in _physionet.checksums("physionet").items()
        for r, h in enumerate(runs, 1)
    }
    assert len(ours) == 109 * 14 and ours == {name: full[name][:24] for name in ours}


def test_simultaneous_downloads_do_not_collide(server, empty_cache):
    files = [_physionet.physionet_file(1, run) for run in (4, 6)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(_cache.fetch_files, [files] * 4))
    assert all(paths == found[0] for paths in found)
    assert sorted((empty_cache / FILE).parent.iterdir()) == found[0]


def test_the_cache_is_in_the_checkout_or_else_the_users(empty_cache, monkeypatch):
    assert cache_dir() == empty_cache
    monkeypatch.delenv("BCIKIT_DATA")
    assert cache_dir() == Path(__file__).resolve().parents[2] / "data"
    monkeypatch.setattr(_cache, "checkout", lambda: None)
    assert cache_dir().is_relative_to(Path.home())


@pytest.mark.parametrize(
    "subject, runs", [(0, 4), (110, 4), ("1", 4), (1, 15), (1, []), (1, [4, 4])]
)
def test_bad_numbers(subject, runs):
    with pytest.raises(ValueError, match=r"subject|run"):
        load_physionet(subject, runs)


@pytest.mark.recordings
@pytest.mark.filterwarnings("error")
def test_a_real_subject():
    X, y, runs = cut_trials(load_physionet(1, [4, 8, 12]), ["left_hand", "right_hand"], 0, 4)
    assert X.shape == (45, 64, 640) and 1e-5 < X.std() < 2e-4
    assert np.bincount(runs).tolist() == [15, 15, 15] and np.sum(y == "left_hand") == 23
