"""The rules that turn one number a person into a verdict. They are the same for every paper."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from .._validation import Names
from ..evaluation._intervals import Interval, mean_interval, share_interval

HOLDS, FAILS, UNSURE = "holds", "does not hold", "inconclusive"
NEEDS_DATA = "needs the original data"
_SMALL = "holds, but is small"
FEWEST = 5  # cases, under which nothing is decided
RULES = {
    "beats": "holds if the 95% interval of the mean gain lies above zero, and does not hold if it "
    "lies wholly under the smallest gain that matters.",
    "as good as": "holds if the interval allows no loss beyond the margin, and the rival beats its "
    "own score on false labels by more than that margin. It does not hold if the whole interval is "
    "a loss beyond the margin. The margin is the smallest difference that matters.",
    "in range": "holds if the interval lies inside the range, and does not hold if outside.",
    "paper's scoring": "this is scored the paper's way, so it is not judged.",
}

Record = dict[str, Any]  # what a run.json holds, or a part of it
Tables = Mapping[str, pd.DataFrame]
Results = dict[str, pd.DataFrame]  # new tables, to which the caller may add


@dataclass(frozen=True)
class Finding:
    """A verdict, and all that it rests on."""

    verdict: str
    rule: str = "none"
    measure: str = ""
    values: pd.Series = field(default_factory=pd.Series)  # one a case
    false_values: pd.Series | None = None
    interval: Interval = field(default_factory=Interval)
    control: Interval = field(default_factory=Interval)
    claimed: tuple[float, float] = (np.nan, np.nan)  # the values for which the claim is true
    note: str = ""
    smallest: float = np.nan  # the smallest gain that matters
    is_excess: bool = False  # the values are each case's gain less that on false labels
    plainly: str = ""  # other words for the verdict, where it alone would mislead

    @property
    def reading(self) -> str:
        return self.plainly or self.verdict

    def noting(self, note: str) -> "Finding":
        return replace(self, note="; ".join(filter(None, [self.note, note])))

    def decided(self, verdict: str, note: str = "", plainly: str = "") -> "Finding":
        if 0 < len(self.values) < FEWEST:
            verdict = UNSURE
            note = f"fewer than {FEWEST} cases decide nothing"
            plainly = "too few to tell"
        return replace(self, verdict=verdict, plainly=plainly).noting(note)

    def by_papers_scoring(self) -> "Finding":
        """Keep the figure, and take away its say."""
        return replace(self, verdict=UNSURE, note="", rule="paper's scoring", plainly="not judged")


def untested(reason: str) -> Finding:
    return Finding(NEEDS_DATA, note=reason)


def not_run(table: str) -> Finding:
    return Finding(UNSURE, note=f"this needs the table “{table}”, which reproduce() makes")


@dataclass(frozen=True)
class Scores:
    """A score for each case (rows) under each condition (columns), on true and on false labels."""

    true: pd.DataFrame
    false: pd.DataFrame | None
    name: str
    family: int = 1  # the comparisons whose intervals must all hold together
    corrects: bool = True  # whether a gain that false labels give too is taken off

    def has(self, condition: Any) -> bool:
        """Tell whether every case was scored under this condition."""
        return condition in self.true and bool(self.true[condition].notna().all(axis=None))

    def shared(self) -> "Scores":
        """Keep the conditions under which every case was scored."""
        whole = self.true.dropna(axis=1).columns
        return self.derive(self.name, lambda table: table[table.columns.intersection(whole)])

    def among(self, family: int) -> "Scores":
        """Widen the intervals for this many comparisons, by Bonferroni's rule."""
        return replace(self, family=max(family, 1))

    def uncorrected(self) -> "Scores":
        """Only show the control. A claim about overfitting should hold on noise too."""
        return replace(self, corrects=False)

    def beside(self, other: "Scores", column: Any, names: tuple[str, str]) -> "Scores":
        """Set one condition's scores here beside its scores in another table."""
        true, false = (
            pd.DataFrame(dict(zip(names, (a[column], b[column]))))
            if a is not None and b is not None and column in a and column in b
            else None
            for a, b in ((self.true, other.true), (self.false, other.false))
        )
        if true is None:
            raise ValueError(f"There is no {self.name} for {column!r}. Run that too.")
        return Scores(true, false, self.name)

    def derive(self, name: str, function: Callable[[pd.DataFrame], Any]) -> "Scores":
        """Apply the same arithmetic to the true and the false labels."""
        true, false = (
            None if table is None else pd.DataFrame(function(table))
            for table in (self.true, self.false)
        )
        return replace(self, true=true, false=false, name=name)

    def _measure(
        self, function: Callable[[pd.DataFrame], pd.Series], interval: Callable[..., Interval]
    ) -> Finding:
        try:
            values = function(self.true).astype(float)
            false = None if self.false is None else function(self.false).astype(float)
        except KeyError as error:
            raise ValueError(f"There is no {self.name} for {error}. Run that too.") from None
        for series in (values, false):
            if series is not None and not np.isfinite(series).all():
                case = series.index[~np.isfinite(series)][0]
                raise ValueError(f"A value of {self.name} is missing for {case}. Run it again.")
        interval = partial(interval, level=1 - 0.05 / self.family)
        control = Interval() if false is None else interval(false)
        return Finding(UNSURE, "", self.name, values, false, interval(values), control)

    def _gain(self, a: Any, b: Any, bar: float, rule: str, lower: bool) -> Finding:
        sign = -1 if lower else 1
        found = self._measure(lambda table: sign * (table[a] - table[b]), mean_interval)
        measure = f"{self.name} {'saved' if lower else 'gained'}"
        rule += f", widened for {self.family} comparisons" * (self.family > 1)
        found = replace(found, rule=rule, measure=measure, claimed=(bar, np.inf))
        biased = found.control.low > 0 or found.control.high < 0
        if not (self.corrects and biased and len(found.values) >= FEWEST):
            return found
        excess = found.values - found.false_values
        interval = mean_interval(excess, 1 - 0.05 / self.family)
        return replace(found, values=excess, interval=interval, is_excess=True)

    def beats(self, a: Any, b: Any, smallest: float, *, lower: bool = False) -> Finding:
        """Judge "a beats b". With ``lower``, the score is one of which less is better."""
        found = self._gain(a, b, 0.0, f"beats, by {smallest:g} to matter", lower)
        found = replace(found, smallest=smallest)
        mean, low, high = found.interval
        if not low > 0:
            return found.decided(FAILS if high < smallest else UNSURE)
        if not self.corrects and found.control.estimate >= mean:
            return found.decided(HOLDS, "the gain is larger on false labels", "holds, on noise too")
        if high < smallest:
            return found.decided(HOLDS, "the gain is real, but too small to matter", _SMALL)
        if mean < smallest:
            return found.decided(HOLDS, "the mean is under the smallest gain that matters", _SMALL)
        return found.decided(HOLDS)

    def beats_chance(self, a: Any, smallest: float, *, lower: bool = False) -> Finding:
        """Judge "a scores better on true labels than on false ones"."""
        if self.false is None:
            return Finding(UNSURE, note="this needs a control, which reproduce() makes")
        true, false = (Scores(table, None, self.name) for table in (self.true, self.false))
        both = true.beside(false, a, ("true", "false"))
        return both.among(self.family).beats("true", "false", smallest, lower=lower)

    def as_good(self, a: Any, b: Any, margin: float) -> Finding:
        """Judge "a is as good as b". Two methods at chance are alike, so b must also work."""
        found = self._gain(a, b, -margin, f"as good as, margin {margin:g}", False)
        _, low, high = found.interval
        worse = f"it is worse, by {-high:.3f} to {-low:.3f}" * (high < 0)
        if high < -margin:
            return found.decided(FAILS)
        if not low > -margin:
            return found.decided(UNSURE, worse, worse and "worse; may matter")
        if self.false is None:
            return found.decided(UNSURE, "no control shows that the rival works at all")
        if not mean_interval(self.true[b] - self.false[b]).low > margin:
            return found.decided(UNSURE, "the rival is not clearly better than on false labels")
        return found.decided(HOLDS, worse and f"{worse}, which is too little to matter")

    def within(self, a: Any, low: float, high: float) -> Finding:
        """Judge "the mean of a is from low to high". A true-or-false column gives a share."""
        is_share = a in self.true and pd.api.types.is_bool_dtype(self.true[a])
        found = self._measure(lambda table: table[a], share_interval if is_share else mean_interval)
        _, start, stop = found.interval
        inside = low <= start and stop <= high
        outside = stop < low or start > high
        found = replace(found, rule=f"in range, {low:g} to {high:g}", claimed=(low, high))
        return found.decided(HOLDS if inside else FAILS if outside else UNSURE)


def scores(
    tables: Tables,
    table: str,
    value: str,
    conditions: str | Names,
    *,
    name: str | None = None,
    where: str | None = None,
    equals: str = "",
    cases: Names = ("subject",),
) -> Scores:
    """Average a table's ``value`` for each case and condition, and its control's likewise.

    The control of a table is the one whose name ends in "_control". If ``value`` is no column,
    ``equals`` says how to compute it from the columns.
    """
    if table not in tables:
        raise ValueError(f"The table {table!r} is missing. Pass those that reproduce() returns.")
    keys = [conditions] if isinstance(conditions, str) else list(conditions)

    def wide(rows: pd.DataFrame) -> pd.DataFrame:
        rows = rows.query(where) if where else rows
        rows = rows.eval(f"{value} = {equals}") if equals else rows
        if rows.empty or value not in rows:
            raise ValueError(f"The table {table!r} has no {value} to judge. Run it again.")
        if rows[value].isna().any():  # a mean would pass over it
            case = rows.loc[rows[value].isna(), list(cases)].iloc[0].tolist()
            raise ValueError(f"A value of {value} is missing for {case} in the table {table!r}.")
        return rows.pivot_table(value, list(cases), keys, sort=False).sort_index(axis=1)

    true = wide(tables[table])
    control = tables.get(f"{table}_control")
    false = None if control is None else wide(control).reindex(true.index)
    return Scores(true, false, name or value.replace("_", " "))
