"""The tables under "Notes on your call". ``make test-notes`` recomputes every row."""

import re
from pathlib import Path

import pytest
from notes import make_the_call, rows_of
from solutions import namespace, read

NOTEBOOKS = sorted((Path(__file__).resolve().parents[2] / "notebooks").glob("*.ipynb"))
ROWS = [(path, number, *row) for path in NOTEBOOKS for number, row in enumerate(rows_of(path))]


def numbers(text):
    return [float(each) for each in re.findall(r"[+-]\d+\.\d+", text.replace("−", "-"))]


def cases(marks):
    for path, number, *row in ROWS:
        yield pytest.param(path, *row, id=f"{path.stem[:3]}{number}", marks=marks(number))


def test_every_lesson_on_the_cohort_has_a_table():
    lessons = {path.stem.split("_")[0] for path, *_ in ROWS}
    assert lessons >= {"01", "02", "03", "05", "07", "08", "08b", "10"}


@pytest.mark.parametrize("path, choice, development, test", [*cases(lambda number: ())])
def test_no_call_points_away_from_the_result_for_everyone(path, choice, development, test):
    (before,), (gain, low, high) = numbers(development), numbers(test)
    assert low < (before + gain) / 2 < high


@pytest.mark.parametrize(
    "path, choice, development, test", [*cases(lambda number: pytest.mark.notes if number else ())]
)
def test_a_row_is_what_the_call_gives(path, choice, development, test):
    names = namespace(read(path))
    assert make_the_call(path, names, choice, "test") == pytest.approx(numbers(test), abs=0.002)
    gain, *_ = make_the_call(path, names, choice, "development")
    assert [gain] == pytest.approx(numbers(development), abs=0.002)
