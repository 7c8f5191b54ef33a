"""Diagrams of experiments, and of how results are judged."""

import numpy as np

from ._canvas import BLUE, GREEN, GREY, ORANGE, PINK, Canvas, Diagrams


def _loop(c: Canvas) -> None:
    steps = [
        ("Person\nimagines moving\none hand", GREY),
        ("EEG\na voltage at\neach electrode", BLUE),
        ("Features\na few numbers\nfor each trial", ORANGE),
        ("Classifier\nsays “left”\nor “right”", BLUE),
        ("Command\nturns a wheelchair,\nmoves a cursor", GREY),
    ]
    c.loop(steps, "the person sees what happened, and adapts")
    c.text(50, 17.2, "this course", color="#B04A00", weight="bold")


def _trial(c: Canvas) -> None:
    # The cues come in pairs, one for each hand.
    for run, hands in enumerate(("LRRLLRLRRLRLLRL", "RLLRRLRLLRLRRLR", "LRLRRLLRRLLRRLL")):
        left = 14 + 29.5 * run
        c.text(left + 13, 23.5, f"run {run + 1}: 15 trials, 2 minutes")
        for k, hand in enumerate(hands):
            x = left + 1.75 * k
            c.bar(x, x + 0.8, 20, 3, GREY)
            c.bar(x + 0.8, x + 1.75, 20, 3, "#0072B2" if hand == "L" else "#D55E00")
    c.text(0, 20, "A recording", ha="left", weight="bold")
    c.text(0, 10, "A rest,\nthen a trial", ha="left", weight="bold")
    c.line((14, 18.5), (14, 12.5), ls=":")
    c.line((15.75, 18.5), (99, 12.5), ls=":")
    c.bar(14, 56, 10, 5, GREY, "rest")
    c.bar(56, 99, 10, 5, BLUE, "imagine the hand on the side of the cue")
    for second in range(-4, 5):
        c.text(56 + 10.5 * second, 6, f"{second} s".replace("-", "−") if second else "cue", 9)
    c.arrow((56 + 5.25, 3.6), (56 + 36.75, 3.6), "<|-|>")
    c.text(77, 1.6, "what we decode: 480 samples on each channel", 9)


def _field(c: Canvas) -> None:
    families = [
        ("Filter\nscore features\nwith a formula", "03 Majkowski\n04 Dias, steps 1 and 2", BLUE),
        (
            "Wrapper\ntry subsets with\nthe classifier",
            "04 Dias, step 3\n06 Lan, channels\n07 Ortega",
            BLUE,
        ),
        ("Embedded\ntraining sets some\nweights to zero", "08 and 08b,\nthe L1 penalty", BLUE),
        (
            "Projection\nmix all features\ninto a few new ones",
            "05 Yu, CSP and PCA\n06 Lan, PCA",
            GREEN,
        ),
        (
            "Shrinkage\nkeep all, and restrain\nthe classifier",
            "08 and 08b,\nshrinkage LDA",
            PINK,
        ),
    ]
    c.box(50, 33, 36, 4, "Many features, few trials", GREY)
    for x, words, width in (
        (29.5, "Select: keep some", 58),
        (70.5, "Compress", 18),
        (91, "Regularise", 18),
    ):
        c.box(x, 24, width, 4, words, GREY)
        c.arrow((50 + (x - 50) / 4, 31), (x, 26))
    for i, (words, where, colour) in enumerate(families):
        x = 9 + 20.5 * i
        c.arrow((x, 22), (x, 18.5))
        c.box(x, 14, 18, 9, words, colour)
        c.text(x, 8.5, where, 9, va="top")


def _folds(c: Canvas) -> None:
    c.text(24, 27.5, "Not nested: the selection has seen every test run", weight="bold")
    c.text(76, 27.5, "Nested: the test run is unseen until the end", weight="bold")
    c.bar(8, 47, 22.5, 4, PINK, "select features on runs 1, 2 and 3")
    c.arrow((27.5, 20.5), (27.5, 17.5))
    for left, training in ((8, "train"), (60, "select, train")):
        for fold in range(3):
            y = 15 - 4.5 * fold
            c.text(left - 1, y, f"fold {fold + 1}", 9, ha="right")
            c.text(left + 6.5 + 13 * fold, 2, f"run {fold + 1}", 9)
            for run in range(3):
                look = (ORANGE, "test") if run == fold else (BLUE, training)
                c.bar(left + 13 * run, left + 13 * (run + 1), y, 4, *look)


def _verdict(c: Canvas) -> None:
    rows = [
        ((30, 38), (17, 25), "holds", "clearly above zero, and not so on false labels"),
        ((14, 23), (18, 25), "does not hold", "any gain is too small to matter"),
        ((8, 42), (5, 36), "inconclusive", "the interval is too wide to tell"),
        ((36, 44), (26, 33), "subtract first", "false labels gain too: judge the difference"),
    ]
    c.line((21, 4), (21, 29))
    c.line((26, 4), (26, 29), ls=":")
    c.text(20.5, 2.3, "no gain", 9, ha="right")
    c.text(25.5, 2.3, "smallest gain that matters", 9, ha="left")
    for i, (true, false, verdict, why) in enumerate(rows):
        y = 26.5 - 6.3 * i
        for (low, high), level, colour in ((true, y + 0.9, "#0072B2"), (false, y - 0.9, "0.6")):
            c.line((low, level), (high, level), color=colour, lw=3)
            c.ax.plot((low + high) / 2, level, "o", color=colour)
        c.text(48, y, verdict, ha="left", weight="bold")
        c.text(63, y, why, ha="left")
    c.text(13, 27.4, "true labels", 9, color="#0072B2", ha="right")
    c.text(13, 25.4, "false labels", 9, color="0.45", ha="right")


def _rsvp(c: Canvas) -> None:
    for row in range(3):
        c.text(0, 16 - 5 * row, f"sequence {row + 1}", ha="left")
        for place, letter in enumerate(np.random.default_rng(row).permutation(list("ABDEHKMRST"))):
            look = (ORANGE if letter == "K" else GREY, letter)
            c.bar(12 + 5 * place, 17 + 5 * place, 16 - 5 * row, 4, *look)
    c.arrow((12, 2.6), (62, 2.6))
    c.text(37, 0.8, "time: six letters a second, all in the same spot", 9)
    c.arrow((63, 11), (68, 11))
    c.box(
        84,
        11,
        31,
        12,
        "One choice\nThe person waits for K. Each\n"
        "sequence votes for the letter whose\nEEG looks most like a target.",
        BLUE,
    )


def _speller(c: Canvas) -> None:
    letters = np.reshape(list("ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789_"), (6, 6))
    flashes = [
        (0, 4, "a row without K:\nnontarget"),
        (0, 1, "K's row:\ntarget"),
        (1, 4, "K's column:\ntarget"),
    ]
    for panel, (axis, lit, words) in enumerate(flashes):
        for place in np.ndindex(6, 6):
            x = 2 + 23 * panel + 3 * place[1]
            y = 22 - 3 * place[0]
            c.bar(x, x + 3, y, 3, ORANGE if place[axis] == lit else GREY)
            letter = str(letters[place])
            c.text(x + 1.5, y, letter, 9, weight="bold" if letter == "K" else None)
        c.text(11 + 23 * panel, 2.6, words)
    words = (
        "Two choices make a letter\nOne row of six, and one column\nof six. In a sequence, each\n"
        "of the six flashes once."
    )
    c.box(85, 14.5, 29, 12, words, BLUE)


DIAGRAMS: Diagrams = {
    "BCI loop": ("A brain-computer interface", 19, _loop),
    "trial": ("Samples, trials and runs", 26, _trial),
    "field": ("Five ways to cope, and the notebooks that use them", 36, _field),
    "folds": ("Cross-validation, one run held out at a time", 30, _folds),
    "verdict": ("Four results for the claim “A beats B”: mean gain and 95% interval", 30, _verdict),
    "RSVP": ("Rapid serial visual presentation", 19, _rsvp),
    "speller": ("The row-and-column speller, while the person attends to K", 25, _speller),
}
