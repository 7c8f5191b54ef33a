import numpy as np
import pytest
from scipy.io import savemat

from bcikit._study import _recordings
from bcikit.datasets import DataUnavailableError, load_p300_speller
from bcikit.papers import speller_recordings
from bcikit.preprocessing import cut_trials


def publish(mirror, n_codes=12):
    """Two letters of three sequences. Fz shows the flash code, in µV."""
    table = np.zeros((11, 9000))
    table[1:9, :1000] = 30000
    for letter, sequence, code in np.ndindex(2, 3, n_codes):
        start = 2400 + 3200 * letter + 20 * (n_codes * sequence + code)
        table[[1, 9], start : start + 4] = code + 1
        table[10, start : start + 4] = code in (2, 7)
    path = mirror.folder / "bnci2015_003" / "s6.mat"
    path.parent.mkdir()
    savemat(path, {"s6": {"train": table, "test": table}})
    return path


@pytest.mark.parametrize("n_codes, n_choices", [(12, 8), (36, 4)])
def test_another_hash_with_the_right_layout_loads_with_a_warning(
    mirror, n_codes, n_choices, monkeypatch, capsys
):
    publish(mirror, n_codes)
    monkeypatch.setenv("BCIKIT_PROGRESS", "1")
    with pytest.warns(UserWarning, match="not the hash"):
        raw = load_p300_speller(6)
    assert "s6.mat" in capsys.readouterr().err
    X, y, runs = cut_trials(raw, ["target", "nontarget"], 0, 0.01)
    np.testing.assert_allclose(X[:, 0, 0], 1e-6 * np.tile(np.arange(n_codes) + 1, 12))
    assert np.sum(y == "target") == 24 and set(runs) == {0, 1} and raw.get_data().max() < 1e-4
    notes = raw.annotations.to_data_frame().dropna()
    assert notes["choice"].nunique() == n_choices and notes["sequence"].max() == 2


@pytest.mark.parametrize("fault", ["cut off", "short", "web page", "other layout"])
def test_a_bad_download_is_never_kept(mirror, empty_cache, fault):
    path = publish(mirror)
    mirror.cut_off = fault == "cut off"
    if fault == "other layout":
        savemat(path, {"s6": {"train": np.ones((3, 9))}})
    elif fault != "cut off":
        path.write_bytes(path.read_bytes()[:-99] if fault == "short" else b"<html>Log in</html>")
    with pytest.raises(DataUnavailableError, match=r"s6\.mat"):
        load_p300_speller(6)
    assert not [path for path in empty_cache.rglob("*") if path.is_file()]


def test_the_stand_in_comes_with_one_notice(empty_cache, capsys):
    _recordings._noticed.clear()
    (raw,), _ = speller_recordings([6]), speller_recordings([7])
    assert capsys.readouterr().out.count("NOTICE") == 1
    assert raw.info["description"] == "simulated" and raw.annotations.count()["target"] == 300


@pytest.mark.recordings
@pytest.mark.filterwarnings("error")
def test_a_real_subject():
    raw = load_p300_speller(8)
    X, y, runs = cut_trials(raw, ["target", "nontarget"], -0.1, 0.5)
    assert np.bincount(runs).tolist() == [900, 900] and np.sum(y == "target") == 300
    assert X.shape[1] == 8 and np.abs(raw.get_data()).max() < 5e-4
