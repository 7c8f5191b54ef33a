"""A table that has been read, and that knows which line each row came from."""

import re
import sys
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..._validation import Array
from .._types import Notes
from ._numbers import MISSING, is_number, to_numbers


def _spell(cell: str | float, decimal: str) -> str:
    if not isinstance(cell, str):
        return "" if np.isnan(cell) else f"{cell:.15g}"
    if cell.lower() in ("nan", "#n/a"):
        return ""
    cell = unicodedata.normalize("NFC", " ".join(cell.split()))  # é can be typed in two ways
    return re.sub(rf"^(-?\d+)[{decimal}]0*$", r"\1", cell)  # 2.0 is 2


@dataclass
class Table:
    name: str
    frame: pd.DataFrame  # indexed by line number; a column is all numbers, or stripped text
    has_header: bool
    decimal: str
    preamble: list[str]  # the titles and comments above the data
    notes: Notes  # what was assumed or left out, to tell the user
    places: list[str | None] = field(default_factory=list)  # the file's columns; None if empty
    roles: dict[str, str] = field(default_factory=dict)  # those that the format itself declares

    @property
    def columns(self) -> list[str]:
        return list(self.frame)

    def find(self, wanted: str | int) -> str:
        """Return a column's name, from its position or from its name in any letter case."""
        columns = self.columns
        places = self.places or columns
        if isinstance(wanted, str):
            alike = [name for name in columns if name.casefold() == wanted.strip().casefold()]
            if wanted in alike:
                return wanted
            if len(alike) == 1:
                return alike[0]
            if match := re.fullmatch(r"column (\d+)", wanted):
                return self.find(int(match[1]))
        elif isinstance(wanted, int | np.integer) and -len(places) <= wanted < len(places):
            if name := places[wanted]:
                return name
            raise ValueError(
                f"{self.name}: column {wanted} is empty. Give another, counting from 0."
            )
        shown = columns if len(columns) <= 20 else [*columns[:12], "…", *columns[-6:]]
        raise ValueError(
            f"{self.name} has no single column {wanted!r}. Give a position from 0 (-1 is the "
            f"last), or one of: {', '.join(shown)}."
        )

    def is_text(self, column: str) -> bool:
        return not pd.api.types.is_numeric_dtype(self.frame[column])

    def missing(self, column: str) -> Array:
        cells = self.frame[column]
        return np.asarray(cells.str.lower().isin(MISSING) if self.is_text(column) else cells.isna())

    def loose_numbers(self, column: str) -> pd.Series:
        """Return a column as floats, with NaN for whatever is not a number."""
        cells = self.frame[column]
        return to_numbers(cells, self.decimal) if self.is_text(column) else cells.astype(float)

    def is_numeric(self, column: str) -> bool:
        """Tell whether a column is meant to hold numbers, though some cells may not."""
        if not self.is_text(column):
            return True
        filled = self.frame[column][~self.missing(column)].head(2000)
        return filled.empty or sum(map(is_number, filled)) > len(filled) / 4

    def labels(self, column: str) -> pd.Series:
        """Return a column as text, with "" where it is empty, and one spelling for each label."""
        codes, distinct = pd.factorize(self.frame[column], use_na_sentinel=False)
        spelled = pd.Series([_spell(cell, self.decimal) for cell in distinct])
        common_first = spelled[np.argsort(-np.bincount(codes), kind="stable")]
        unified = common_first.groupby(common_first.str.casefold()).transform("first").sort_index()
        changed = spelled != unified
        if changed.any():
            merged = dict(zip(spelled[changed], unified[changed]))
            self.notes.append(f"In {column!r}, merged labels that differ only in case: {merged}.")
        return pd.Series(unified.to_numpy(dtype=object)[codes], self.frame.index, dtype=object)

    def numbers(self, columns: Collection[str], remedy: str = "") -> Array:
        """Return (n_rows, n_columns) of finite floats, or name the first cell that is not one."""
        values = np.empty((len(columns), len(self.frame)))
        for row, column in zip(values, columns):
            row[:] = self.loose_numbers(column)
            bad = ~np.isfinite(row)
            if bad.any():
                line = self.frame.index[bad.argmax()]
                cell = self.frame.at[line, column]
                problem = "is empty" if pd.isna(cell) or cell == "" else f"holds {str(cell)!r}"
                if is_number(str(cell)):
                    problem += f", but the decimal mark is {self.decimal!r}"
                raise ValueError(
                    f"{self.name}, line {line}: column {column!r} {problem}. It needs a finite "
                    f"number there ({bad.sum()} such cells in all). Mend the file{remedy}."
                )
        return values.T


def report(summary: str, notes: Notes) -> None:
    """Tell the user what was read, and what was assumed."""
    text = "\n- ".join([summary, *notes])
    encoding = sys.stdout.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding))  # a console may lack "µ"
