import numpy as np
import pytest
from scipy.io import savemat
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from bcikit._study._cases import Plan, cases
from bcikit.datasets import cache_dir, read_bci3_v_psd, read_bci3_v_raw
from bcikit.papers import majkowski2012

CODES = np.repeat([7, 2, 3, 2], 640)


def write(path, X, codes=None):
    if path.suffix == ".mat":
        savemat(path, {"X": X} if codes is None else {"X": X, "Y": codes[:, None]})
    else:
        table = X if codes is None else np.column_stack([X, codes])
        np.savetxt(path, table, "%16.7e", delimiter="," if path.suffix == ".csv" else " ")
    return path


def values(width):
    return np.random.default_rng(0).integers(-9000, 9000, (len(CODES), width)) / 4


@pytest.mark.parametrize("suffix", [".mat", ".asc", ".csv"])
def test_both_kinds_in_every_format(tmp_path, suffix):
    raw = read_bci3_v_raw(
        [write(tmp_path / f"train_subject1_raw01{suffix}", values(32), CODES)] * 2
    )
    np.testing.assert_allclose(raw.get_data()[:, :2560], 1e-6 * values(32).T)
    X, y, trials, runs = majkowski2012.spectra(raw)
    assert X.shape == (40, 1280) and y[::5][:3].tolist() == ["word", "left_hand", "right_hand"]

    train = write(tmp_path / f"train_subject1_psd01{suffix}", values(96), CODES)
    test = write(tmp_path / f"test_subject1_psd04{suffix}", values(96))
    with pytest.raises(ValueError, match="no labels"):
        read_bci3_v_psd(test)
    np.savetxt(tmp_path / "labels_subject1_psd.asc", CODES[::-1])
    X, y, trials, runs = read_bci3_v_psd([train, test])
    np.testing.assert_array_equal(X[runs == 1], values(96))
    assert (X.columns[13], y[-1], trials[-1]) == ("Cz 10 Hz", "word", 7)


def test_mistakes_are_named(tmp_path):
    with pytest.raises(ValueError, match="read_bci3_v_raw"):
        read_bci3_v_psd(write(tmp_path / "a.mat", values(32), CODES))
    with pytest.raises(ValueError, match="data row 1: label 8"):
        read_bci3_v_raw(write(tmp_path / "a.mat", values(32), CODES + 1))
    with pytest.raises(ValueError, match="2560 rows, but there are 5 labels"):
        read_bci3_v_raw(
            write(tmp_path / "a.mat", values(32)), labels=write(tmp_path / "y.asc", CODES[:5])
        )


@pytest.mark.parametrize("folder", ["bci3_v", "bci3_v/data_psd"])
def test_the_protocol_finds_the_users_files(empty_cache, folder):
    (empty_cache / folder).mkdir(parents=True)
    for kind, width in (("raw", 32), ("psd", 96)):
        for session in (1, 2):
            write(
                empty_cache / f"{folder}/train_subject3_{kind}0{session}.mat", values(width), CODES
            )
        subject = cases("majkowski2012", Plan("population", 0))[-1].load()
        subject = majkowski2012.spectra(subject) if kind == "raw" else subject
        table = majkowski2012.error_curves([subject], "by run", max_features=4)
        assert set(table["subject"]) == {"S3"} and table["data"][0].lower() == f"set v, {kind}"


@pytest.mark.parametrize("subject, accuracy", [(2, 0.581), (3, 0.492)])
def test_the_real_spectra(subject, accuracy):
    files = sorted(
        (cache_dir() / "bci3_v").glob(f"t*_subject{subject}_psd0?.csv"), key=lambda p: p.stem[-1]
    )
    if len(files) < 4:
        pytest.skip("set V is not in the cache")
    X, y, _, runs = read_bci3_v_psd(files)
    plain = [np.loadtxt(file, delimiter=",")[:, :96] for file in files]
    np.testing.assert_allclose(X, np.vstack(plain), rtol=1e-12)
    model = LinearDiscriminantAnalysis().fit(X[runs < 3], y[runs < 3])
    assert model.score(X[runs == 3], y[runs == 3]) == pytest.approx(accuracy, abs=0.001)
