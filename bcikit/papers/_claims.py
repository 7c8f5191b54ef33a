"""The papers' reported figures, and the rules that turn our results into verdicts.

The rules are the same for all five papers. "Does not hold" means that our data do not show it:
with five subjects, a small true effect can get that verdict too.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import stats

from .._resources import resource
from .._validation import check_choice

HOLDS, PARTLY, FAILS, NEEDS_DATA = "holds", "partly", "does not hold", "needs the original data"

Tables = Mapping[str, pd.DataFrame]


class Finding(NamedTuple):
    ours: str
    rule: str
    verdict: str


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


def grade(holds: bool, partly: bool = False) -> str:
    return HOLDS if holds else PARTLY if partly else FAILS


def spread(values: ArrayLike, digits: int = 2) -> str:
    """Format the mean and the standard deviation."""
    data = np.asarray(values, dtype=float)
    deviation = f" ± {data.std(ddof=1):.{digits}f}" if data.size > 1 else ""
    return f"{data.mean():z.{digits}f}{deviation}"


def by_share(met: ArrayLike, unit: str, values: ArrayLike | None = None) -> Finding:
    """Judge a claim about every single case by the share of cases that meet it."""
    share, ours = np.mean(np.asarray(met)), f"in {np.count_nonzero(met)} of {np.size(met)} {unit}"
    ours = ours if values is None else f"{spread(values)}; met {ours}"
    return Finding(ours, "share", grade(bool(share >= 0.75), bool(share >= 0.25)))


def by_difference(
    differences: ArrayLike, what: str, *, margin: float = 0.0, digits: int = 2
) -> Finding:
    """Judge "A beats B" from paired differences or, with a margin, "A is about as good as B"."""
    data = np.asarray(differences, dtype=float)
    mean, error, half, interval = data.mean(), 0.0, np.inf, "one case, no interval"
    if data.size > 1:
        error = data.std(ddof=1) / np.sqrt(data.size)
        half = stats.t.ppf(0.975, data.size - 1) * error
        interval = f"{mean - half:+z.{digits}f} to {mean + half:+z.{digits}f}"
    return Finding(
        f"{what}: {mean:+z.{digits}f} ({interval})",
        f"as good, margin {margin:g}" if margin else "difference",
        grade(round(mean - half, 12) > -margin, round(mean - error, 12) > -margin),
    )


def by_closeness(values: ArrayLike, target: float, tolerance: float, digits: int = 2) -> Finding:
    """Judge a reported number by how near our mean comes."""
    miss = abs(np.mean(np.asarray(values)) - target)
    verdict = grade(miss <= tolerance, miss <= 2 * tolerance)
    return Finding(spread(values, digits), f"closeness, within {tolerance:.2g}", verdict)


def untested(reason: str) -> Finding:
    return Finding(reason, "none", NEEDS_DATA)


RULES = {
    "share": "holds if at least 75% of the cases meet the claim, partly if at least 25% do.",
    "difference": "holds if the 95% interval of the mean paired difference (in brackets) lies "
    "above zero; partly if the mean is at least one standard error above zero.",
    "as good": "holds if the 95% interval of the mean paired difference (in brackets) allows no "
    "loss greater than the margin; partly if the mean is one standard error inside the margin.",
    "closeness": "holds if our mean is that near the paper's figure, partly if within twice that.",
}
SIMULATED = "A verdict on simulated EEG tests the code, not the paper."


def data_behind(table: pd.DataFrame) -> str:
    return ", ".join(table["data"].unique())


def verdict_table(claims: Iterable[tuple[str, str, str, Finding]]) -> pd.DataFrame:
    """Tabulate (claim, the paper's figure, data used, finding)."""
    rows = [(claim, paper, f.ours, data, f.rule, f.verdict) for claim, paper, data, f in claims]
    return pd.DataFrame(rows, columns=["claim", "paper", "ours", "data", "rule", "verdict"])


def footnotes(verdicts: pd.DataFrame) -> list[str]:
    used = {rule.split(",")[0] for rule in verdicts["rule"]}
    notes = [f"Rule “{name}”: {text}" for name, text in RULES.items() if name in used]
    notes += ["“Does not hold” means that these data do not show it; a small effect could hide."]
    return notes + [SIMULATED] * bool(verdicts["data"].str.contains("simulated").any())


def show_verdicts(verdicts: pd.DataFrame) -> Any:
    """Return a paper's verdict table for display in a notebook, uncut and with its rules.

    Examples
    --------
    >>> table = verdict_table([("It works", "90%", "PhysioNet", by_share([True], "subjects"))])
    >>> "**holds**" in show_verdicts(table).data
    True
    """
    from IPython.display import Markdown

    table = verdicts.assign(verdict="**" + verdicts["verdict"] + "**")
    rows = [table.columns.str.capitalize(), [":--"] * table.shape[1], *table.to_numpy()]
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows]
    return Markdown("\n".join([*lines, "", *(f"- {note}" for note in footnotes(verdicts))]))


def for_each_source(
    judge: Callable[[Tables], Iterable[tuple[str, str, Finding]]], tables: Tables
) -> pd.DataFrame:
    """Judge each data set by itself. ``judge`` returns (claim, the paper's figure, finding)."""
    sources = [table["data"].unique() for table in tables.values()]
    shared = [source for source in sources[0] if all(source in others for others in sources)]
    if not shared:
        raise ValueError("The tables come from different data. Compute them all from the same.")
    return verdict_table(
        (claim, paper, source, finding)
        for source in shared
        for claim, paper, finding in judge({k: t[t["data"] == source] for k, t in tables.items()})
    )
