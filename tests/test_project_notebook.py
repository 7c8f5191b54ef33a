"""Notebook 09, with only its settings changed."""

import re
from pathlib import Path

import nbformat
import numpy as np
import pandas as pd
import pytest

from bcikit.datasets import cache_dir

NOTEBOOK = Path(__file__).resolve().parents[1] / "notebooks/09_your_own_data.ipynb"
pytestmark = pytest.mark.filterwarnings("ignore:FigureCanvasAgg", "ignore:Left out")


def run(**settings):
    names = {"given": settings}
    for cell in nbformat.read(NOTEBOOK, 4).cells:
        if cell.cell_type == "code":
            for name in settings:
                cell.source = re.sub(rf"(?m)^{name} = .*", f"{name} = given[{name!r}]", cell.source)
            exec(cell.source, names)
    return names


def export(name):
    if not list((cache_dir() / "exports").glob(name)):
        pytest.skip("this export is not in the cache")
    return cache_dir() / "exports" / name


def test_muse_files_as_runs():
    done = run(PATH=export("muse_p300/*.csv"), KIND="erp")
    assert done["n_groups"] == 6 and done["honest"]["p"] == 0.05
    assert done["means"]["all channels"] > 0.65
    assert done["means"]["your pipeline"] == pytest.approx(done["honest"]["score"])


def test_openbci_with_a_label_on_every_row():
    done = run(PATH=export("openbci_left_right.csv"), OPTIONS={"sfreq": 250})
    assert done["labels"] == ["Left", "Right"] and list(done["groups"]) == ["event", "block"]
    assert done["left_out"] == "Channel 3, Channel 4, Channel 5"


@pytest.mark.parametrize(
    "marks, sentence", [([], "no events"), (["a"] * 9, "one class"), (["a", "b"] * 2, "too few")]
)
def test_a_recording_that_cannot_be_scored_gets_a_sentence(tmp_path, marks, sentence):
    table = pd.DataFrame(np.random.default_rng(0).normal(0, 20, (5000, 2)), columns=["C3", "C4"])
    table["marker"] = pd.Series(marks, 500 * np.arange(len(marks)), dtype=str)
    table.to_csv(tmp_path / "a.csv", index=False)
    with pytest.raises(ValueError, match=sentence) as refusal:
        run(PATH=tmp_path / "a.csv", OPTIONS={"sfreq": 100})
    assert len(refusal.value._render_traceback_()) == 1
