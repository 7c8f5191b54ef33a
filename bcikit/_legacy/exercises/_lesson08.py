"""Answers for exercises that only earlier editions of notebook 08 have."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import mne
import numpy as np
import pandas as pd
from mne.decoding import CSP
from scipy import stats
from sklearn.base import clone
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.dummy import DummyClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

from ..._validation import Array
from ...datasets import simulate_motor_imagery
from ...evaluation import stability
from ...exercises._exercise import Attempts, Exercise, Inputs
from ...exercises._lesson08 import _score_table
from ...papers import head_to_head
from ...preprocessing import cut_trials, hamming_bandpass
from ._lists import ListOrArray


def _paired(a: Array, b: Array, n_comparisons: int) -> tuple[float, float]:
    low, high = stats.ttest_rel(a, b).confidence_interval(1 - 0.05 / n_comparisons)
    return low, high


def _two_methods(rng: np.random.Generator) -> Inputs:
    people = rng.random(rng.integers(5, 12))
    return people + rng.normal(0.1, 0.1, len(people)), people, int(rng.integers(2, 20))


def _one_person(rng: np.random.Generator) -> Inputs:
    return ([simulate_motor_imagery(18, effect=2, channels=64, sfreq=160, random_state=rng)[0]],)


def _my_method(people: Sequence[mne.io.BaseRaw]) -> Any:
    shrunk = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")
    candidates = {
        f"{n} filters": make_pipeline(
            CSP(n, reg=0.1, rank="full", component_order="alternate"), shrunk
        )
        for n in (2, 8)
    }
    scores = head_to_head.compare(people, candidates, inputs="trials")
    return candidates[scores.groupby("method")["score"].mean().idxmax()]


_NO_ESTIMATOR = "return the estimator itself, not its name or its score."


_ONE_ANSWER = (
    "it gives one answer to every trial, even those it learnt from. Volts are tiny numbers."
)


def _judge_method(attempts: Attempts) -> str | None:
    """Any method is welcome, however weak, if it can learn from trials."""
    for model, ((raw, *_),) in attempts:
        if not hasattr(model, "get_params") or not hasattr(model, "predict"):
            return _NO_ESTIMATOR
        X, y, _ = cut_trials(hamming_bandpass(raw), ["left_hand", "right_hand"], 0.5, 3.5)
        try:
            with mne.use_log_level("WARNING"):
                answers = set(clone(model).fit(X, y).predict(X))
        except Exception as error:
            return f"it fails on trials of shape {X.shape}: {error}"
        if len(answers) < 2:
            return _ONE_ANSWER
    return None


def _people_needed(gains: Array, smallest: float, factor: float = 2.8) -> int:
    return int(np.ceil((factor * np.std(gains, ddof=1) / smallest) ** 2))


def _contest(rng: np.random.Generator) -> Inputs:
    """One of three candidates is given the channel that knows the class."""
    person: dict[str, Any] = {
        "channels": ["C3", "Oz", "Fz"],
        "sfreq": 80,
        "effect": 1,
        "classes": ("feet", "right_hand"),
    }
    people = [simulate_motor_imagery(36, random_state=rng, **person)[0] for _ in range(3)]
    right, candidates = people[0].ch_names.index("C3"), {}
    for name, skill in zip(rng.permutation(list("ABCDEFG"))[:3].tolist(), rng.permutation(3)):
        power = FunctionTransformer(lambda X: np.log(X[:, [right]].var(axis=2)))
        guess = DummyClassifier(strategy="uniform", random_state=int(skill))
        candidates[name] = make_pipeline(power, guess if skill else LinearDiscriminantAnalysis())
    return candidates, people


def _mean_scores(candidates: Any, people: Sequence[mne.io.BaseRaw]) -> pd.Series:
    return head_to_head.compare(people, candidates, "trials").groupby("method")["score"].mean()


def _pick(candidates: Any, people: Sequence[mne.io.BaseRaw], worst: bool = False) -> Any:
    means = _mean_scores(candidates, people)
    return (means.idxmin(), means.min()) if worst else (means.idxmax(), means.max())


EXERCISES = {
    "people_needed": Exercise(
        lambda rng: (rng.normal(0.02, 0.1, rng.integers(5, 12)), rng.uniform(0.01, 0.04)),
        _people_needed,
        {
            "with 1.96 standard errors, only half of all studies would succeed.": partial(
                _people_needed, factor=1.96
            ),
            "round up: a part of a person does not count.": lambda *both: _people_needed(*both) - 1,
        },
        "solve for n, take the standard deviation with ddof=1, and round up.",
    ),
    "pick_candidate": Exercise(
        _contest,
        _pick,
        {
            "that is the worst candidate.": partial(_pick, worst=True),
            "only the first person counts. Average over all.": lambda c, people: _pick(
                c, people[:1]
            ),
        },
        "it is a pair: a name from candidates, and that candidate's mean score.",
        n_tries=2,
    ),
    "half_width": Exercise(
        lambda rng: (rng.random(rng.integers(3, 9)).view(ListOrArray),),
        lambda x: stats.t.ppf(0.975, len(x) - 1) * stats.sem(x),
        {
            "use np.std(ddof=1).": lambda x: stats.t.ppf(0.975, len(x) - 1) * stats.sem(x, ddof=0),
            "1.96 is right only for many people; use stats.t.": lambda x: 1.96 * stats.sem(x),
            "leave 2.5% on each side.": lambda x: stats.t.ppf(0.95, len(x) - 1) * stats.sem(x),
        },
        "ppf takes the probability, and then the degrees of freedom.",
    ),
    "p_value": Exercise(
        lambda rng: (rng.integers(5, 8) / 10, rng.integers(2, 9, 49) / 10),
        lambda score, null: np.mean(np.append(null, score) >= score),
        {
            "count the true labels too, above and below the line.": lambda score, null: np.mean(
                null >= score
            ),
            "a tie does as well.": lambda score, null: (1 + np.sum(null > score)) / (1 + len(null)),
        },
        "if no shuffle does as well, 99 shuffles should give 0.01.",
    ),
    "agreement": Exercise(
        lambda rng: (rng.random((4, 30)) < rng.random(30) / 2,),
        stability,
        {
            "include the factor m / (m - 1).": lambda m: 1 - m.var(axis=0).mean() / m.var(),
            "subtract that from 1.": lambda masks: 1 - stability(masks),
        },
        "there is one p for each feature.",
    ),
    "winner": Exercise(
        lambda rng: _score_table(rng)[:2],
        lambda scores, people: scores.loc[people].mean().idxmax(),
        {
            "only the named people count.": lambda scores, people: scores.mean().idxmax(),
            "that is a person, not a method.": lambda s, people: (
                s.loc[people].mean(axis=1).idxmax()
            ),
            "return the method's name, not its score.": lambda s, people: (
                s.loc[people].mean().max()
            ),
        },
        "people are labels of rows, and the answer is the label of a column.",
        same=lambda got, expected: np.ndim(got) == 0 and got == expected,
    ),
    "paired_interval": Exercise(
        _two_methods,
        _paired,
        {
            "that is the interval for a single comparison.": lambda a, b, n: _paired(a, b, 1),
            "the gain is a minus b.": lambda a, b, n: _paired(b, a, n),
            "the chance of missing is shared between two tails.": lambda a, b, n: _paired(
                a, b, n / 2
            ),
        },
        "take each person's difference first, and its deviation with ddof=1.",
    ),
    "my_method": Exercise(
        _one_person,
        _my_method,
        {_NO_ESTIMATOR: lambda people: "8 filters", _ONE_ANSWER: lambda people: DummyClassifier()},
        "it is one scikit-learn estimator.",
        judge=_judge_method,
        n_tries=1,
    ),
}
