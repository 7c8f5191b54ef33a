"""The experiments behind the notebooks' sentences. They run the notebooks' own functions."""

from pathlib import Path

import mne
import pytest
from solutions import namespace, read

NOTEBOOKS = Path(__file__).resolve().parents[2] / "notebooks"


@pytest.fixture(scope="module")
def lesson(request):
    """Return the functions of the notebook that the test file is named after."""
    (path,) = NOTEBOOKS.glob(f"{request.path.stem.split('_')[1]}_*.ipynb")
    with mne.use_log_level("WARNING"):
        yield namespace(read(path))
