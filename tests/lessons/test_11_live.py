import re
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from notes import cells_of

from bcikit import papers
from bcikit.datasets import load_cohort, load_physionet
from bcikit.datasets._public._course import course_files, status_of

TEXT = "\n".join(cells_of(Path(__file__).resolve().parents[2] / "notebooks/11_live_bci.ipynb"))
ALL = "Fz Cz P3 Pz P4 PO7 Oz PO8"
ROWS = re.findall(r"^\| (0\.\d+) \| (.+) \| (.+) \| (\d+) \|$", TEXT, re.MULTILINE)
pytestmark = pytest.mark.recordings


def spelt(lesson, training_run, test_run):
    lda = lesson["train_speller"](training_run, list(range(8)))
    letters = lesson["live_letters"](test_run, list(range(8)), lda)
    return "".join(chr(ord("A") + lesson["choose_letter"](each, 2)[0]) for each in letters)


def test_the_word_comes_from_the_eeg_and_from_no_label_of_the_replayed_run(lesson):
    training, (data, events) = lesson["runs_of"](*papers.speller_recordings([8]))
    assert spelt(lesson, training, (data, events.drop(columns="description"))) == "WATER"
    assert "WATER" not in TEXT

    false = np.random.default_rng(0).permutation(training[1]["description"])
    word = spelt(lesson, (training[0], training[1].assign(description=false)), (data, events))
    assert sum(a == b for a, b in zip(word, "WATER")) <= 1


@pytest.mark.parametrize(
    "level, electrodes, accuracy, bits",
    [pytest.param(*row, marks=() if row[0] == "0.999" else pytest.mark.notes) for row in ROWS],
)
def test_the_notes_on_the_speller(lesson, level, electrodes, accuracy, bits):
    rule = partial(lesson["choose_letter"], level=float(level))
    table = lesson["on_people"](rule, electrodes.replace("all eight", ALL))
    assert table.loc["mean", "accuracy"] == pytest.approx(float(accuracy), abs=0.011)
    assert table.loc["mean", "bits per minute"] == pytest.approx(float(bits), abs=0.6)
    if level == "0.999":
        gains = (table["bits per minute"] - table["the rival's bits"]).drop("mean")
        assert (gains > 0).all() and (gains < 2).sum() == 2


@pytest.mark.notes
def test_the_promises_over_all_96_people(lesson):
    subjects = np.unique(load_cohort("all").subjects).tolist()
    if not status_of(course_files(subjects))["cached"].all():
        pytest.skip("needs all the people: bcikit fetch --subjects")
    table = pd.DataFrame(lesson["promised_and_delivered"](map(load_physionet, subjects)))
    means = table.groupby("decoder", sort=False).mean()
    expected = np.array([[0.58, 0.59], [0.88, 0.55]])
    assert means[["promised", "delivered"]].to_numpy() == pytest.approx(expected, abs=0.006)
    assert means["hits"].iloc[0] == pytest.approx(1 / 3, abs=0.02)
