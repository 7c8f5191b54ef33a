"""Diagrams of the papers' methods. Orange steps are fitted to data."""

from collections.abc import Callable

import numpy as np

from ._canvas import BLUE, GREEN, GREY, ORANGE, Box, Canvas, Diagrams


def _pipeline(*steps: Box) -> Callable[[Canvas], None]:
    def draw(c: Canvas) -> None:
        c.chain(9, 11, steps)
        c.text(
            100,
            1,
            "Orange steps learn from data, so they must be fitted without the test data.",
            9,
            ha="right",
        )

    return draw


def _tree(c: Canvas) -> None:
    c.box(5.5, 17, 11, 7, "Segment\n256 samples", GREY)
    for level in range(1, 7):
        x = 5.5 + 14.7 * level
        top = 128 // 2 ** (level - 1)
        inside = top in (16, 32)
        c.box(x, 17, 11.7, 7, f"Approx. {level}\n0–{top // 2} Hz", BLUE)
        c.box(x, 6.5, 11.7, 7, f"Detail {level}\n{top // 2}–{top} Hz", GREEN if inside else GREY)
        c.arrow((x - 8.9, 17), (x - 5.85, 17))
        c.arrow((x - 8.9, 15), (x - 5.85, 9))
    c.text(57, 1, "Green: where an ideal transform would put beta and mu.", 9)


def _lifting(c: Canvas) -> None:
    c.box(7, 12, 14, 7, "Signal\n2, 4, 6, 6, 9, 3", GREY)
    for y, first, last in (
        (19, "Even\n2, 6, 9", "Approximation\n3, 6, 6"),
        (5, "Odd\n4, 6, 3", "Detail\n2, 0, −6"),
    ):
        c.arrow((14, 12), (22, y))
        c.box(28, y, 12, 7, first)
        c.arrow((34, y), (83, y))
        c.box(91.5, y, 17, 7, last, GREEN)
    c.text(20, 12, "1. split", ha="left")
    c.arrow((44, 19), (44, 5))
    c.text(45, 12, "2. predict:\nsubtract even\nfrom odd", ha="left")
    c.arrow((66, 5), (66, 19))
    c.text(67, 12, "3. update:\nadd half the\ndetail to even", ha="left")


def _committees(c: Canvas) -> None:
    rng, shape = np.random.default_rng(1), (4, 3, 5)  # a miniature: segments, bands, electrodes
    panels = {
        "OPT0: no selection\nevery outlined block feeds\nan LDA, and 240 LDAs vote": (
            np.ones(shape),
            (4, 3),
        ),
        "OPT1: evolve features\nup to 30, from anywhere,\nfeed one LDA": (
            rng.random(shape) < 0.15,
            (1, 1),
        ),
        "OPT2: evolve voters\nup to 30 of OPT0's\n240 LDAs vote": (
            rng.random((4, 3, 1)) < 0.3,
            (4, 3),
        ),
        "OPT3: evolve inputs\nthe same 30 in each segment;\n20 LDAs vote": (
            rng.random((1, 3, 5)) < 0.25,
            (4, 1),
        ),
    }
    for i, (words, (used, (n_down, n_across))) in enumerate(panels.items()):
        left = 5 + 24.3 * i
        cells = np.broadcast_to(used, shape).reshape(4, 15)
        for segment, column in np.ndindex(4, 15):
            x, colour = left + 1.35 * column, "#0072B2" if cells[segment, column] else GREY
            c.bar(x, x + 1.35, 21 - 2.8 * segment, 2.8, colour)
        w, h = 20.25 / n_across, 11.2 / n_down  # of a block that feeds one LDA
        for down, across in np.ndindex(n_down, n_across):
            x = left + w * across
            y = 22.4 - h * down
            c.line((x, y), (x + w, y), (x + w, y - h), (x, y - h), (x, y), color="k")
        heading, rest = words.split("\n", 1)
        c.text(left + 10, 8.5, heading, weight="bold")
        c.text(left + 10, 5, rest, 9)
        c.text(left + 10, 24, "bands × electrodes", 9)
    c.text(3, 17, "segments", 9, rotation=90)


def _generation(c: Canvas) -> None:
    steps = [
        ("Population\n30 subsets,\nbest first", GREY),
        ("Parents\nthe better of two,\ndrawn at random", BLUE),
        ("Children\n30, by crossover\nand mutation", BLUE),
        ("Costs\nc1 and c2, on the\ntraining runs", ORANGE),
        ("Survivors\nthe best 30 of 60, by\nfront, then crowding", BLUE),
    ]
    c.loop(steps, "the next generation")


DIAGRAMS: Diagrams = {
    "ranking": (
        "Majkowski's method",
        15,
        _pipeline(
            ("Windows\none second long,\n16 per second", GREY),
            ("Spectra\n32 channels × 40\nfrequencies = 1,280", BLUE),
            ("Score\neach feature\nby itself", ORANGE),
            ("Keep\nthe best 50", BLUE),
            ("Classify\nwith LDA\nor QDA", ORANGE),
        ),
    ),
    "three steps": (
        "Dias's method",
        15,
        _pipeline(
            ("72 variables\n9 electrodes ×\n8 moments", GREY),
            ("1. Shortlist\nthose in the useful\nprincipal components", ORANGE),
            ("2. Rank\nby how much each\nwould be missed", ORANGE),
            ("3. Cut\nwhere the error\nis lowest", ORANGE),
            ("Classify\nwith LDA", ORANGE),
        ),
    ),
    "spatial pipeline": (
        "Yu's pipeline",
        15,
        _pipeline(
            ("Trials\nband-passed,\n7–30 Hz", GREY),
            ("Spatial filter\nnone, CAR, Laplacian,\nor CSP (uses labels)", ORANGE),
            ("Log power\none number\nper channel", BLUE),
            ("PCA\nkeep k components;\nlabels may choose k", ORANGE),
            ("Classify\nwith a\nlinear SVM", ORANGE),
        ),
    ),
    "channel ranking": (
        "Lan's method",
        15,
        _pipeline(
            ("Trials\n129 samples\nper channel", GREY),
            ("Compress\neach channel\nto 10 numbers", ORANGE),
            ("Add channels\none at a time,\nthe most helpful first", ORANGE),
            ("Score flashes\nwith LDA", ORANGE),
            ("Vote\nover three\nsequences", BLUE),
        ),
    ),
    "generation": ("One generation of NSGA-II", 17, _generation),
    "wavelet tree": ("Each level splits the approximation before it in two", 22, _tree),
    "lifting": ("One level of lifting", 24, _lifting),
    "committees": (
        "Four ways to use the 3,600 features, in miniature: blue ones are used",
        26,
        _committees,
    ),
}
