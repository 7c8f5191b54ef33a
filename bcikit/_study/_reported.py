"""The numbers that the papers print."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from .._resources import resource
from .._validation import check_choice
from ._rules import Finding, Scores


def reported(paper: str) -> pd.DataFrame:
    """Return the numbers printed in a paper.

    Parameters
    ----------
    paper : str
        The name of its module, such as ``"dias2009"``.

    Returns
    -------
    DataFrame
        ``source`` (table or section), ``quantity``, ``case``, ``method`` and ``value``.
        Errors, accuracies and shares run from 0 to 1.

    Examples
    --------
    >>> reported("dias2009").query("quantity == 'wilks'")["value"].tolist()
    [0.33, 0.16, 0.23, 0.14]
    """
    folder = resource("data/reported")
    check_choice("paper", paper, sorted(path.stem for path in folder.glob("*.csv")))
    return pd.read_csv(folder / f"{paper}.csv", dtype={"case": str}, keep_default_na=False)


def figure(paper: str, quantity: str, **where: str) -> float:
    """Return the one reported number that matches."""
    table = reported(paper)
    for column, wanted in {"quantity": quantity, **where}.items():
        table = table[table[column] == wanted]
    return float(table["value"].item())


def on_its_table(
    rows: pd.DataFrame, by: str, name: str, chance: float, rule: Callable[[Scores], Finding]
) -> Finding:
    """Judge the people whom a paper lists. It ran no control, so chance stands in for one."""
    table = rows.pivot_table("value", "case", by).rename_axis("subject")
    return replace(rule(Scores(table, 0 * table + chance, name)), false_values=None)
