"""The table of verdicts as earlier editions of the notebooks showed it."""

from typing import Any

import pandas as pd

from .._study import _verdicts
from .._study._verdicts import footnotes, readable


def show_verdicts(verdicts: pd.DataFrame) -> Any:
    """Return a paper's verdict table for display in a notebook, uncut and with its rules.

    Examples
    --------
    >>> from bcikit.papers import population, yu2014
    >>> table = yu2014.verdicts(population("yu2014"))
    >>> "| CAR beats no filter |" in show_verdicts(table.query("core")).data
    True
    """
    from IPython.display import Markdown

    table = readable(verdicts)
    table["Verdict"] = "**" + table["Verdict"] + "**"
    rows = [table.columns, [":--"] * table.shape[1], *table.to_numpy()]
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows]
    return Markdown("\n".join([*lines, "", *(f"- {note}" for note in footnotes(verdicts))]))


vars(_verdicts)["show_verdicts"] = show_verdicts  # where pickles look for it
show_verdicts.__module__ = _verdicts.__name__
