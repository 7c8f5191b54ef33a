"""Answers for exercises that only earlier editions of notebook 02 have."""

import numpy as np

from ...exercises._exercise import Exercise

EXERCISES = {
    "alias": Exercise(
        lambda rng: (float(rng.integers(5, 200)), float(rng.choice([32, 40, 64]))),
        lambda f, sfreq: abs(f - sfreq * round(f / sfreq)),
        {
            "what lies above sfreq / 2 folds back down.": lambda f, sfreq: f % sfreq,
            "that works only up to 1.5 × sfreq; use the nearest multiple.": lambda f, sfreq: min(
                f, abs(f - sfreq)
            ),
        },
        "try it by hand: at 40 samples a second, 30, 50 and 70 Hz all give 10.",
    ),
    "subtract_baseline": Exercise(
        lambda rng: (rng.normal(3, 1, (4, 3, 20)), np.arange(-5, 15) / 10),
        lambda X, times: X - X[..., times < 0].mean(axis=-1, keepdims=True),
        {
            "use only the samples before time 0.": lambda X, times: (
                X - X.mean(axis=-1, keepdims=True)
            ),
            "each trial and channel has its own baseline.": lambda X, times: (
                X - X[..., times < 0].mean()
            ),
            "leave out time 0 itself.": lambda X, times: (
                X - X[..., times <= 0].mean(axis=-1, keepdims=True)
            ),
        },
        "each trial and channel needs one mean, in a shape that broadcasts over time.",
    ),
    "power_change": Exercise(
        lambda rng: (rng.normal(0, 1, 200), rng.normal(0, 2, 300)),
        lambda task, rest: 100 * (task.var() / rest.var() - 1),
        {
            "power is the variance, not the standard deviation.": lambda task, rest: (
                100 * (task.std() / rest.std() - 1)
            ),
            "give it in percent.": lambda task, rest: task.var() / rest.var() - 1,
            "a fall in power should be negative.": lambda task, rest: (
                100 * (1 - task.var() / rest.var())
            ),
            "that is the ratio; no change should give 0.": lambda task, rest: (
                100 * task.var() / rest.var()
            ),
        },
        "halving the power should give −50.",
        also=[lambda task, rest: 100 * (task.var(ddof=1) / rest.var(ddof=1) - 1)],
    ),
}
