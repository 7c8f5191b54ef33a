import numpy as np
import pytest
from scipy.io import savemat
from solutions import run_on_own_data

from bcikit._study._cases import Plan, cases
from bcikit.datasets import read_bci3_iva
from bcikit.papers import yu2014

NAMES = ["C3", "Cz", "FAF5", "FFC7", "FFC3", "CFC3", "CFC8", "CCP7", "CCP1", "PCP8", "PCP2", "OPO1"]
TRUE = np.tile([1.0, 2.0], 10)


@pytest.fixture
def path(empty_cache):
    folder = empty_cache / "bci3_iva"
    folder.mkdir(parents=True)
    cnt = np.random.default_rng(0).integers(-300, 300, (8200, len(NAMES))).astype(np.int16)
    cnt[100, 0] = 20000
    marks = {"pos": 101 + 400 * np.arange(20), "y": np.where(np.arange(20) < 12, TRUE, np.nan)}
    facts = {"fs": 100, "clab": np.array(NAMES, dtype=object)}
    savemat(folder / "data_set_IVa_al.mat", {"cnt": cnt, "mrk": marks, "nfo": facts})
    savemat(folder / "true_labels_al.mat", {"true_y": TRUE})
    return folder / "data_set_IVa_al.mat"


@pytest.mark.filterwarnings("error")
def test_units_onsets_labels_and_names(path):
    raw = read_bci3_iva(path)
    assert raw.get_data()[0, 100] == pytest.approx(2e-3) and raw.annotations.onset[0] == 1
    assert raw.annotations.description.tolist() == ["right_hand", "feet"] * 10
    assert raw.ch_names[3:6] == ["FFT7h", "FFC3h", "FCC3h"]


def test_missing_or_foreign_labels_are_named(path):
    savemat(path.with_name("true_labels_al.mat"), {"true_y": TRUE[::-1]})
    with pytest.raises(ValueError, match="another subject"):
        read_bci3_iva(path)
    path.with_name("true_labels_al.mat").unlink()
    with pytest.raises(FileNotFoundError, match="true_labels_al"):
        read_bci3_iva(path)


def test_the_data_may_stay_where_they_unpack(path):
    (path.parent / "100Hz").mkdir()
    moved = path.rename(path.parent / "100Hz" / path.name)
    assert len(read_bci3_iva(moved).annotations) == 20
    (path.parent / "labels").mkdir()
    path.with_name("true_labels_al.mat").rename(path.parent / "labels/true_labels_al.mat")
    (case,) = cases("yu2014", Plan("population", 0))
    assert len(case.load().annotations) == 20


def test_our_tables_stand_beside_the_papers(path):
    (case,) = cases("yu2014", Plan("population", 0))
    results = yu2014.experiment([case.load()], shares=[0.5])
    cells = yu2014.accuracy_tables(results).set_index(["subject", "reduction", "filter"])
    assert len(cells) == 24 and cells[["ours", "paper"]].notna().all().all()
    assert cells["paper"]["al", "90% rule", "Laplacian"] == 0.926


def test_the_reproduction_uses_the_files(path):
    tables = run_on_own_data("yu2014")
    assert set(tables["subject"]) == {"al", "mean"} and tables["paper"].notna().all()
