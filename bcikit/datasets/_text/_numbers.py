"""How numbers are spelled."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

Row = tuple[int, list[str]]  # a line's number, and its cells
MISSING = {"", "na", "n/a", "nan", "-nan", "null", "none", "#n/a", "?", "-", "--"}
_EXPONENT = r"(?:[eE][-+]?\d+)?"
_GAP = "[' ’\xa0\u202f]"


def _pattern(point: str, other: str) -> re.Pattern[str]:
    # The other mark groups thousands only before a decimal mark: alone, 1,234 could be either.
    plain = rf"(?:\d+(?:{point}\d*)?|{point}\d+){_EXPONENT}"
    grouped = rf"\d{{1,3}}(?:(?:{other}\d{{3}})+{point}\d*|(?:{_GAP}\d{{3}})+(?:{point}\d*)?)"
    return re.compile(rf"[-+−]?(?:{plain}|{grouped})")


_NUMBER = {".": _pattern(r"\.", ","), ",": _pattern(",", r"\.")}
_THOUSANDS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in _NUMBER.values())


def is_word(cell: str) -> bool:
    """Tell whether a cell holds text, as opposed to a number or a missing value."""
    return cell.lower() not in MISSING and not is_number(cell)


def find_decimal(rows: Iterable[Row], delimiter: str) -> str:
    """Return the decimal mark that these rows use."""
    seen: dict[str, list[tuple[int, str]]] = {".": [], ",": []}
    for number, cells in rows:
        for cell in cells:
            marks = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(cell)]
            if len(marks) == 1:
                seen[marks[0]].append((number, cell))
    sure = {mark: sum(not _THOUSANDS.fullmatch(c) for _, c in seen[mark]) for mark in seen}
    if any(sure.values()):
        return max(sure, key=sure.__getitem__)
    if seen[","] and delimiter != ";":
        number, cell = seen[","][0]
        raise ValueError(
            f"line {number}: is the comma in {cell!r} a decimal mark? If so, pass decimal=','. "
            "If it groups thousands, save the numbers without it."
        )
    return "," if delimiter == ";" and not seen["."] else "."


def to_numbers(cells: pd.Series, decimal: str) -> pd.Series:
    """Return stripped text as floats, with NaN wherever it is not a number."""
    fits = cells.str.fullmatch(_NUMBER[decimal].pattern)
    other = "." if decimal == "," else ","
    misfits = cells[~fits & (cells != "")]
    # A whole column may use the other mark, if it cannot be grouping thousands.
    if not misfits.str.fullmatch(_THOUSANDS.pattern).all():
        fits_other = cells.str.fullmatch(_NUMBER[other].pattern)
        if (fits_other | (cells == "")).all():
            fits = fits_other
            decimal = other
    numbers = cells[fits]
    digits = numbers.str.replace("−", "-").str.replace(rf"[^-+\deE{decimal}]", "", regex=True)
    return digits.str.replace(decimal, ".").astype(np.float64).reindex(cells.index)
