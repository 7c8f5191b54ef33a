"""Boxes and arrows, on a page that is 100 units wide."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch, Rectangle

BLUE, ORANGE, GREEN, PINK, GREY = "#CFE5F3", "#F8D9C2", "#CDEEE2", "#F3DDE9", "#EAEAEA"
Point = tuple[float, float]
Box = tuple[str, str]  # words and a colour


@dataclass
class Canvas:
    ax: Axes

    def text(self, x: float, y: float, words: str, size: float = 9.5, **options: Any) -> None:
        self.ax.text(x, y, words, fontsize=size, **{"ha": "center", "va": "center", **options})

    def box(self, x: float, y: float, w: float, h: float, words: str, colour: str = BLUE) -> None:
        """Centre a box on (x, y). The first of several lines is its heading."""
        corner = (x - w / 2, y - h / 2)
        shape = FancyBboxPatch(corner, w, h, "round,pad=0,rounding_size=0.8", fc=colour, ec="0.5")
        self.ax.add_patch(shape).set(linewidth=0.8, clip_on=False)
        heading, *rest = words.split("\n")
        self.text(x, y + 0.85 * len(rest), heading, weight="bold" if rest else "normal")
        self.text(x, y - 1.1, "\n".join(rest), 9)

    def bar(
        self, left: float, right: float, y: float, h: float, colour: str, words: str = ""
    ) -> None:
        self.ax.add_patch(Rectangle((left, y - h / 2), right - left, h, fc=colour, ec="w", lw=1))
        self.text((left + right) / 2, y, words, 9)

    def arrow(self, start: Point, stop: Point, style: str = "-|>") -> None:
        look = {"arrowstyle": style, "color": "0.3", "shrinkA": 0, "shrinkB": 0, "lw": 1.1}
        self.ax.annotate("", stop, start, arrowprops=look)

    def line(self, *points: Point, **options: Any) -> None:
        self.ax.plot(*zip(*points), **{"color": "0.3", "lw": 1.1, **options})

    def chain(self, y: float, h: float, boxes: Sequence[Box]) -> list[float]:
        """Draw boxes in a row, joined by arrows. Return their centres."""
        width = (100 - 3 * (len(boxes) - 1)) / len(boxes)
        centres = [width / 2 + i * (width + 3) for i in range(len(boxes))]
        for x, (words, colour) in zip(centres, boxes):
            self.box(x, y, width, h, words, colour)
        for a, b in pairwise(centres):
            self.arrow((a + width / 2, y), (b - width / 2, y))
        return centres

    def loop(self, boxes: Sequence[Box], words: str) -> None:
        """Draw a chain, and lead an arrow from under its last box back to its first."""
        first, *_, last = self.chain(11, 9, boxes)
        self.line((last, 6.5), (last, 1.5), (first, 1.5))
        self.arrow((first, 1.5), (first, 6.5))
        self.text(50, 2.9, words, style="italic")


Diagrams = dict[str, tuple[str, float, Callable[[Canvas], None]]]  # a title, a height, a drawing
