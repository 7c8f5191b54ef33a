"""Claims, and the table of their verdicts."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._rules import FEWEST, RULES, Finding, Results, Tables

SIMULATED = "A verdict on simulated EEG tests the code, not the paper."
OURS = "our question"  # in place of what the paper gives
WORDS = ["claim", "paper", "ours", "data", "rule", "verdict"]
_GAINS = {"observed": "True labels", "control": "False labels", "difference": "Difference"}


class Claim(NamedTuple):
    text: str
    paper: str  # what the paper gives for it
    finding: Finding
    core: bool = False
    figure: float = np.nan  # the paper's number, if it is on the scale of ours
    data: str = ""
    own: Finding | None = None  # the same rule on the paper's table, where that lists its people


Claims = list[Claim]


def rows_with(tables: Tables, column: str, value: str) -> Results:
    """Keep the rows with this value, in each table that has the column. Empty tables go."""
    parts = {name: t[t[column] == value] if column in t else t for name, t in tables.items()}
    return {name: part.reset_index(drop=True) for name, part in parts.items() if len(part)}


def for_each_source(
    judge: Callable[[Tables], Iterable[Claim]], tables: Tables, lead: str
) -> Claims:
    """Judge each data set of the ``lead`` table by itself, with the tables that have it."""
    if lead not in tables or tables[lead].empty:
        raise ValueError(f"The table {lead!r} is missing. Pass those that reproduce() returns.")
    claims = []
    for source in tables[lead]["data"].unique():
        found = judge(rows_with(tables, "data", source))
        claims += [claim._replace(data=source) for claim in found]
    return claims


def has_everyone(tables: Tables, name: str, lead: str) -> bool:
    """Tell whether there is such a table, with all the people of the ``lead`` table."""
    return name in tables and set(tables[name]["subject"]) == set(tables[lead]["subject"])


def count(finding: Finding) -> str:
    """Say how many cases there are, and of what kind."""
    n = len(finding.values)
    people = finding.values.index.name == "subject"
    return f"{n} {('draws', 'people')[people]}" if n != 1 else f"one {('draw', 'person')[people]}"


def _observed(finding: Finding) -> float:
    """Return the mean on true labels, with nothing taken off."""
    return finding.interval.estimate + (finding.control.estimate if finding.is_excess else 0)


def describe(finding: Finding) -> str:
    """Put the figures behind a verdict into words."""
    if finding.values.empty:
        return finding.note
    signed = "+" * finding.measure.endswith(("gained", "saved"))
    form = f"{signed}z.{1 if abs(finding.interval.estimate) > 2 else 3}f"
    judged = "{:{form}} ({:{form}} to {:{form}})".format(*finding.interval, form=form)
    if len(finding.values) < FEWEST:
        judged = " and ".join(format(value, form) for value in finding.values)
    shown = format(_observed(finding), form) if finding.is_excess else judged
    text = f"{finding.measure} is {shown} for {count(finding)}"
    if finding.false_values is not None:
        text += f", and {finding.control.estimate:{form}} on false labels"
    if finding.is_excess:
        text += f"; false labels show a clear effect, so we judge the difference, {judged}"
    return f"{text}; {finding.note}" if finding.note else text


def _in_the_paper(claim: Claim) -> str:
    if claim.own is None:
        return claim.paper
    return f"{claim.paper}. By our rule on its table, {claim.own.verdict}: {describe(claim.own)}"


def _row(claim: Claim) -> tuple[Any, ...]:
    found = claim.finding
    words = claim.text, _in_the_paper(claim), describe(found), claim.data, found.rule, found.verdict
    judged = *found.interval, len(found.values)
    observed = _observed(found)
    control = found.control.estimate
    return *words, claim.core, *judged, control, observed, observed - control, found.reading


def verdict_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """Return one row a claim and data set, the core claims first.

    ``observed`` is the mean on true labels, ``control`` that on false ones, and ``difference`` the
    first less the second. ``estimate``, from ``low`` to ``high``, is whichever the rules judge.
    ``reading`` is the ``verdict`` in plainer words, such as "not judged".
    """
    rows = map(_row, sorted(claims, key=lambda claim: not claim.core))
    numbers = ["estimate", "low", "high", "n", "control", "observed", "difference"]
    return pd.DataFrame(rows, columns=[*WORDS, "core", *numbers, "reading"])


def readable(verdicts: pd.DataFrame) -> pd.DataFrame:
    """Return the columns that a reader sees, as text. Earlier releases stored fewer of them."""
    table = verdicts.filter(WORDS[:-1]).rename(columns=str.capitalize)
    if "difference" in verdicts:
        for name, title in _GAINS.items():
            table[title] = [f"{x:z.3f}".replace("nan", "") for x in verdicts[name].astype(float)]
    return table.assign(Verdict=verdicts.get("reading", verdicts["verdict"]))


def footnotes(verdicts: pd.DataFrame) -> list[str]:
    used = {rule.split(",")[0] for rule in verdicts["rule"]}
    notes = [f"Rule “{name}”: {text}" for name, text in RULES.items() if name in used]
    notes += [
        "Brackets hold 95% intervals. “Inconclusive” means that these data cannot tell. Where "
        "the interval of a gain on false labels excludes zero, each person's gain is judged less "
        "their gain on false labels."
    ]
    return notes + [SIMULATED] * any("simulated" in data for data in verdicts["data"])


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
