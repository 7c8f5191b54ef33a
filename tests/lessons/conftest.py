"""The experiments behind the notebooks' sentences. They run the notebooks' own functions."""

from functools import cache
from pathlib import Path

import mne
import pytest
from solutions import namespace, read

from bcikit.datasets import load_cohort
from bcikit.discriminant._shrunk import ShrunkLDA
from bcikit.evaluation import score_people

NOTEBOOKS = Path(__file__).resolve().parents[2] / "notebooks"


@pytest.fixture(scope="module")
def lesson(request):
    """Return the functions of the notebook that the test file is named after."""
    (path,) = NOTEBOOKS.glob(f"{request.path.stem.split('_')[1]}_*.ipynb")
    with mne.use_log_level("WARNING"):
        yield namespace(read(path))


@pytest.fixture(scope="session")
def everyone():
    return load_cohort("all")


@pytest.fixture(scope="session")
def shrunk_scores(everyone):
    """Return a function that scores LDA with shrinkage on the features that match a pattern."""

    @cache
    def scores(pattern):
        return score_people(ShrunkLDA(), everyone.powers.filter(regex=pattern), everyone)

    return scores
