from importlib import import_module
from pathlib import Path

import numpy as np
import pytest
from sklearn.naive_bayes import GaussianNB
from wrong_answers import WRONG

from bcikit.exercises import _checker, check, try_once, use
from bcikit.exercises._behaviour import watching
from bcikit.exercises._checker import _judge, all_exercises


@pytest.fixture(autouse=True)
def a_new_student(monkeypatch):
    monkeypatch.setattr(_checker, "_yours", {})


def test_no_two_lessons_share_the_name_of_an_exercise():
    top = Path(_checker.__file__).parents[2]
    lessons = (path.relative_to(top).with_suffix("") for path in top.glob("bcikit/**/_lesson*.py"))
    own = [import_module(".".join(path.parts)).EXERCISES for path in lessons]
    assert sum(map(len, own)) == len(all_exercises())


@pytest.mark.parametrize("name", all_exercises())
def test_each_check_tells_right_from_wrong(name):
    exercise = all_exercises()[name]
    assert _judge(exercise.answer, exercise) == "correct"
    assert _judge(lambda *args: None, exercise) == "not started"
    mistakes = {**exercise.mistakes, **WRONG.get(name, {})}
    assert len(mistakes) >= 2
    for hint, mistake in mistakes.items():
        assert _judge(mistake, exercise).startswith(f"hint: {hint}")
    for wrong in (lambda *a: "text", lambda *a: 1 / 0, lambda *a: [[[1]]], lambda *a: np.nan):
        assert _judge(wrong, exercise).startswith("hint: ")


@pytest.mark.parametrize("name", sorted(set(all_exercises()) - {"my_method"}))
def test_an_answer_learnt_by_heart_fails_on_the_students_own_data(name):
    exercise = all_exercises()[name]
    memorised = exercise.answer(*exercise.inputs(np.random.default_rng(0)))
    own = exercise.inputs(np.random.default_rng(99))
    assert _judge(lambda *args: memorised, exercise, own).startswith("hint: ")


def test_later_cells_get_the_students_function_only_while_it_is_correct(capsys):
    def log_power(X):
        calls.append(axis)
        return np.log(X.var(axis=axis)).tolist()

    X, calls = np.random.default_rng(0).random((2, 3, 4)), []
    for axis, whose in ((1, "the kit's"), (2, "your"), (0, "the kit's")):  # noqa: B007
        check(log_power)
        chosen = use(log_power)
        calls.clear()
        assert chosen(X).shape == (2, 3) and bool(calls) == (whose == "your")
        assert f"Using {whose} log_power" in capsys.readouterr().out
        np.testing.assert_allclose(chosen(X), np.log(X.var(axis=2)))


def test_neither_the_folded_solution_nor_the_stand_in_counts_as_the_students(capsys):
    def scalp_signal(gain, sources):
        return gain @ sources

    def solution(gain, sources):
        return gain.dot(sources)

    solution.__name__ = "scalp_signal"
    check(solution, solution=True)
    check(stand_in := use(solution))
    assert not hasattr(stand_in, "__wrapped__")
    assert capsys.readouterr().out.endswith("not started\n")
    check(scalp_signal)
    check(solution, solution=True)
    assert use(solution).__wrapped__ is scalp_signal


def test_changing_the_input_is_noticed(capsys):
    def best_size(errors):
        errors.sort()
        return 1

    def first_score(raw):
        return all_exercises()["first_score"].answer(raw.filter(8, 30))

    check(best_size)
    check(first_score)
    assert capsys.readouterr().out.count("changes its input") == 2


def test_a_renamed_function_is_told_the_names():
    with pytest.raises(ValueError, match="best_size"):
        check(lambda errors: 1)


def test_an_unknown_fault_gets_the_value_that_is_off_or_the_unused_argument(capsys):
    def paired_interval(a, b, n_comparisons):
        low, high = all_exercises()["paired_interval"].answer(a, b, n_comparisons)
        return low, high + 1

    def nested_score(X, y, folds, classifier, k):
        return all_exercises()["nested_score"].answer(X, y, folds, GaussianNB(), k)

    check(paired_interval)
    check(nested_score)
    first, second = capsys.readouterr().out.splitlines()
    assert "part 2 of your result is 1." in first and "A guess:" in first
    assert second == "hint: your function never uses its argument classifier."


def test_watching_the_classifiers_leaves_them_as_they_were():
    before = GaussianNB.fit
    with pytest.raises(ZeroDivisionError), watching() as seen:
        GaussianNB().fit([[0], [1], [2], [3]], [0, 0, 1, 1]).predict([[9]])
        _ = 1 / 0
    assert GaussianNB.fit is before and seen.fits.total() == 1


def test_a_second_call_is_told_that_the_recordings_are_no_longer_new(capsys):
    def my_trial(k):
        return 2 * k

    assert [try_once(my_trial, k=k) for k in (None, 3, 3)] == [None, 6, 6]
    assert "no longer" not in capsys.readouterr().out
    assert try_once(my_trial, k=4) == 8 and "first choice: k=3" in capsys.readouterr().out


def test_a_second_call_shows_the_first_result_and_an_error_does_not_count(capsys):
    def other_trial(k):
        return 60 // k

    with pytest.raises(ZeroDivisionError):
        try_once(other_trial, k=0)
    assert try_once(other_trial, k=5) == 12 and not capsys.readouterr().out
    try_once(other_trial, k=6)
    assert "k=5.\nIt gave:\n12" in capsys.readouterr().out


def test_a_missing_return_and_a_changed_list_are_named(capsys):
    def best_size(errors):
        np.argmin(errors)

    check(best_size)
    assert "returns None" in capsys.readouterr().out

    def tuned_decoder(X_train, y_train, X_test, sizes, classifier):
        answer = all_exercises()["tuned_decoder"].answer(
            X_train, y_train, X_test, sizes, classifier
        )
        sizes.clear()
        return answer

    check(tuned_decoder)
    assert "changes its input" in capsys.readouterr().out


def test_later_cells_get_arrays_where_the_student_returns_lists():
    def standardise(calibration, test):
        return [part.tolist() for part in all_exercises()["standardise"].answer(calibration, test)]

    check(standardise)
    assert [part.shape for part in use(standardise)(np.eye(3), np.eye(3)[:2])] == [(3, 3), (2, 3)]
