import numpy as np
import pytest

from bcikit.exercises import check
from bcikit.exercises._checker import _judge, all_exercises


@pytest.mark.parametrize("name", all_exercises())
def test_each_check_tells_right_from_wrong(name):
    exercise = all_exercises()[name]
    assert _judge(exercise.answer, exercise) == "correct"
    assert _judge(lambda *args: None, exercise) == "not started"
    assert len(exercise.mistakes) >= 2
    for hint, mistake in exercise.mistakes.items():
        assert _judge(mistake, exercise) == f"hint: {hint}"
    memorised = exercise.answer(*exercise.inputs(np.random.default_rng(0)))
    for wrong in (lambda *a: memorised, lambda *a: "text", lambda *a: 1 / 0, lambda *a: [[[1]]]):
        assert _judge(wrong, exercise).startswith("hint: ")


def test_changing_the_input_is_noticed(capsys):
    def best_size(errors):
        errors.sort()
        return 1

    check(best_size)
    assert "changes its input" in capsys.readouterr().out


def test_a_renamed_function_is_told_the_names():
    with pytest.raises(ValueError, match="best_size"):
        check(lambda errors: 1)
