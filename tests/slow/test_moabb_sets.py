"""MOABB's real loaders, on made-up recordings of the published shape."""

import json
import sys
from pathlib import Path

import pandas as pd
import pytest
from commands import run

pytestmark = pytest.mark.install
LARGE = pytest.mark.large  # MOABB needs gigabytes for these
SCRIPT = Path(__file__).with_name("moabb_files.py")


@pytest.mark.parametrize(
    "name, study, person, note",
    [
        (
            "BNCI2014_001",
            "majkowski",
            "144 144 22 128 0 to 4 s 2 sessions",
            "not used: feet, tongue",
        ),
        pytest.param(
            "Cho2017",
            "majkowski",
            "100 100 64 128 0 to 3 s 3 blocks",
            "recorded order is lost",
            marks=LARGE,
        ),
        pytest.param(
            "Lee2019_MI",
            "dias",
            "100 100 62 128 0 to 4 s 2 sessions",
            "pauses between the trials",
            marks=LARGE,
        ),
        ("BNCI2014_009", "head", "1440 288 16 256 3 sessions", "target (Target)"),
    ],
)
def test_a_study_runs(name, study, person, note, tmp_path, empty_cache):
    options = ["--data", f"moabb:{name}", "--subjects", "1", "--out", str(tmp_path / "out")]
    said = run(
        Path(sys.executable).parent, sys.executable, SCRIPT, "reproduce", study, *options
    ).stdout
    assert f"S1 {person}" in " ".join(said.split()) and note in said
    (verdicts,) = tmp_path.rglob("verdicts.csv")
    assert pd.read_csv(verdicts)["n"].max() == 1
    peaks = json.loads(said.splitlines()[-1])
    print(name, peaks)
    # MOABB itself needs more than 1 GB to read Cho2017 or Lee2019_MI, so only our part counts.
    theirs = peaks["loader"] if name in ("Cho2017", "Lee2019_MI") else 0
    assert 1000 * (peaks["all"] - theirs) < 2**20  # in KiB
