import numpy as np
import pytest
from scipy.io import savemat
from solutions import run_on_own_data

from bcikit._study._cases import Plan, cases
from bcikit.datasets import read_essex, simulate_motor_imagery
from bcikit.papers import ortega2016, population
from bcikit.papers.ortega2016 import _protocol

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
    (case,) = cases("ortega2016", Plan("population", 0))
    table = ortega2016.kappa_tables(ortega2016.experiment([case.load()], **SMALL))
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
    assert set(verdicts["verdict"]) == {"inconclusive"}  # one person, however many repeats


def test_only_a_much_larger_class_is_thinned_and_only_for_training():
    y, train = np.array(list("rarb" * 15)), np.arange(60) < 40
    kept = _protocol.balanced(y, train)
    assert np.unique(y[kept], return_counts=True)[1].tolist() == [10, 10, 10]
    assert not kept[40:].any() and kept[y == "r"][:4].tolist() == [True, False, True, False]
    nearly_equal = np.repeat(list("abc"), [56, 60, 62])
    assert _protocol.balanced(nearly_equal, np.ones(178, dtype=bool)).all()


def test_the_baseline_does_not_just_answer_rest():
    opt0 = population("ortega2016")["experiment"].query("method == 'OPT0'")
    assert opt0["commonest_answer"].median() < 0.6


def test_cutting_every_trial_short_gets_a_warning():
    raw, _ = simulate_motor_imagery(6, channels=15, rest_duration=1.4, random_state=0)
    with pytest.warns(UserWarning, match=r"cut to 1\.4 s.*'rest'.*4\.0 s"):
        ortega2016.features(raw)


def test_no_method_sees_the_test_labels():
    raw, _ = simulate_motor_imagery(24, channels=15, rest_duration=4, random_state=0)
    X, y, is_test = ortega2016.features(raw)
    other = y.copy()
    other[is_test] = np.roll(y[is_test], 1)
    first, second = (
        ortega2016.experiment([(X, labels, is_test)], n_repeats=1, pop_size=6, n_generations=3)
        for labels in (y, other)
    )
    scored = ["kappa", "error"]
    assert first.drop(columns=scored).equals(second.drop(columns=scored))
    assert not first[scored].equals(second[scored])


def test_a_repeat_on_its_own_equals_its_rows_among_the_others(essex):
    subject = read_essex(essex, 104)
    whole = ortega2016.experiment([subject], ["OPT1"], **SMALL | {"n_repeats": 4})
    alone = _protocol.nth_repeat(subject, ["OPT1"], (6, 2), 0, 2)
    assert whole["selected"].is_unique and alone.equals(
        whole[2:3][list(alone)].reset_index(drop=True)
    )


def test_the_reproduction_uses_the_essex_files(essex):
    tables = run_on_own_data("ortega2016", six=["OPT0", "SR-SVC"])
    assert tables["paper_mean"].tolist() == [0.564, 0.614]
