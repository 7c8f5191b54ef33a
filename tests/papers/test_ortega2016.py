import numpy as np
import pytest
from scipy.io import savemat

from bcikit.datasets import read_essex, simulate_motor_imagery
from bcikit.papers import ortega2016

SMALL = {"n_repeats": 2, "pop_size": 6, "n_generations": 2}


@pytest.fixture
def essex(empty_cache):
    folder = empty_cache / "essex"
    folder.mkdir(parents=True)
    for part, n in (("x", 36), ("xe", 30)):
        y = np.arange(n) % 3 + 1
        features = np.random.default_rng(n).random((4, 7, 15, 2, n)) + y
        features[2, 6, 5, 1] = -y
        savemat(folder / f"data_essex_{part}104.mat", {"any_name": features})
        savemat(folder / f"class_essex_{part}104.mat", {"y": y[:, None]})
    return folder


def test_the_essex_files_give_our_table_beside_the_papers(essex):
    X, y, is_test = read_essex(essex, 104)
    assert X.shape == (66, 840) and is_test.sum() == 30
    np.testing.assert_array_equal(X["C3 segment3 level7 approx"], -y)
    table = ortega2016.kappa_tables(ortega2016.experiment(ortega2016._originals(), **SMALL))
    assert table["paper_mean"].tolist() == [0.564, 0.607, 0.614, 0.51, 0.545, 0.563]
    assert table["mean"][0] == 1


def test_missing_or_mismatched_files_are_named(essex):
    with pytest.raises(FileNotFoundError, match="data_essex_x107"):
        read_essex(essex, 107)
    savemat(essex / "class_essex_x104.mat", {"y": np.ones(5)})
    with pytest.raises(ValueError, match="to match class_essex_x104"):
        read_essex(essex, 104)


def test_the_test_runs_cannot_change_the_search():
    raw, _ = simulate_motor_imagery(36, channels=15, rest_duration=0, random_state=0)
    X, y, is_test = ortega2016.features(raw)
    assert (X[~is_test].min() == 0).all() and np.allclose(X[~is_test].max(), 1)
    first = ortega2016.experiment([(X, y, is_test)], **SMALL)
    X[is_test] = X[is_test].to_numpy()[::-1]
    second = ortega2016.experiment([(X, y, is_test)], **SMALL)
    inside = ["train_kappa", "cv_error", "selected"]
    assert first[inside].equals(second[inside]) and not first["kappa"].equals(second["kappa"])
    verdicts = ortega2016.verdicts({"experiment": first, "larger": first.query("method == 'OPT1'")})
    assert set(verdicts[verdicts["claim"].str.contains("larger budget")]["verdict"]) == {
        "does not hold"
    }
