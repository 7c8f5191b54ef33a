"""Answers for exercises that only earlier editions of notebook 01 have."""

from scipy import stats

from ...exercises._exercise import (
    Exercise,
)

EXERCISES = {
    "lucky_accuracy": Exercise(
        lambda rng: (int(rng.integers(20, 300)),),
        lambda n: stats.binom.ppf(0.95, n, 0.5) / n,
        {
            "that is a number of trials; return a share.": lambda n: stats.binom.ppf(0.95, n, 0.5),
            "that is the unlucky end.": lambda n: stats.binom.ppf(0.05, n, 0.5) / n,
            "a guesser's mean is 0.5, but luck can add to it.": lambda n: 0.5,
        },
        "ppf turns a probability into a count of right guesses.",
    ),
    "scalp_signal": Exercise(
        lambda rng: (rng.standard_normal((5, 3)), rng.standard_normal((3, 50))),
        lambda gain, sources: gain @ sources,
        {
            "the result needs a row for each electrode.": lambda g, s: (g @ s).T,
            "voltages add up; they are not averaged.": lambda g, s: g @ s / len(s),
        },
        "at each moment, an electrode hears a weighted sum of all sources.",
    ),
}
