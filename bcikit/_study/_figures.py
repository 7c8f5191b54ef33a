"""A paper's pictures as files."""

import io
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import matplotlib
import matplotlib.figure
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.text import Text

from ..plotting._style import STYLE
from ._catalogue import part, short_name
from ._picture import by_claim, draw_claims, size_of
from ._rules import Tables
from ._verdicts import Claim


class Figure(NamedTuple):
    title: str
    table: str | Callable[[Tables], pd.DataFrame | None]  # a name, or a function that joins several
    plot: Callable[..., Axes]  # takes the rows, title= and ax=
    where: str = ""  # a query that narrows the table
    size: tuple[float, float] = (7.5, 3.8)
    plot_needs: str = ""  # a column that not every data set gives


def _png(size: tuple[float, float], draw: Callable[[Axes], object]) -> bytes:
    with matplotlib.rc_context(STYLE):
        figure = matplotlib.figure.Figure(size)
        draw(figure.subplots())
        for text in figure.findobj(Text):  # a user's name with two dollar signs is no formula
            text.set_parse_math(text.get_text().startswith("$\\mathdefault"))
        image = io.BytesIO()
        figure.savefig(image, format="png", dpi=110)
    return image.getvalue()


def claims_png(name: str, claims: Iterable[Claim]) -> bytes:
    rows = by_claim(claims)
    title = f"{short_name(name)}: the core claims"
    return _png(size_of(rows), lambda ax: draw_claims(ax, rows, title))


def _draw(figure: Figure, rows: pd.DataFrame, ax: Axes) -> None:
    if figure.plot(rows, title=figure.title, ax=ax).get_legend():
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))


def drawings(name: str, tables: Tables) -> Iterator[tuple[str, Callable[[], bytes]]]:
    """Yield a title and what draws it: the claims, then each figure for each data set."""
    yield "The core claims", partial(claims_png, name, part(name, "_claims").claims(tables))
    for figure in part(name, "_figures").FIGURES:
        table = figure.table(tables) if callable(figure.table) else tables.get(figure.table)
        if table is not None and figure.plot_needs in (*table, ""):
            table = table.query(figure.where) if figure.where else table
            keys = [key for key in ("data", "task") if key in table]
            for (source, *_), rows in table.groupby(keys, sort=False):
                draw = partial(_draw, figure, rows)
                yield f"{figure.title} ({source})", partial(_png, figure.size, draw)
