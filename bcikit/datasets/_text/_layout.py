"""From a table's first lines, find its delimiter, its header and where the data start."""

import csv
import re
from collections.abc import Callable, Collection
from itertools import zip_longest
from statistics import mean, median_high, mode
from typing import NamedTuple

from ._lines import Line
from ._numbers import Row, is_number, is_word

COMMENT = re.compile(r'[\s"]*(?:#(?!N/A|DIV/0|VALUE|NUM|REF|NAME\?)|%|//)')
SEP = re.compile(r'"?sep=(.)"?[\s,;]*', re.I)  # Excel's way of naming the delimiter
_UNIT = re.compile(
    r"[\[(]?(?:[nuµμm]?V|(?:micro|milli)?volts?|[muµμn]?s|sec|Hz|g|-|a\.u\.)?[\])]?", re.I
)
TIME_OF_DAY = r"\d:\d\d:\d\d"
_DELIMITERS = ("\t", ";", ",", "|", " ")  # a space stands for any run of blanks


class Layout(NamedTuple):
    delimiter: str
    names: list[str] | None
    n_fields: int  # of an ordinary data row, which may be fewer than the names
    rows: list[Row]  # the first data rows
    preamble: list[Line]
    first_line: int


def split(line: str, delimiter: str) -> list[str]:
    line = " ".join(line.split()) if delimiter == " " else line
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def find_delimiter(lines: list[Line]) -> str:
    def merit(delimiter: str) -> tuple[float, int]:
        rows = [split(line, delimiter) for _, line in lines[len(lines) // 2 :][-20:]]
        width = mode(map(len, rows))
        # A wrong delimiter leaves numbers stuck together, and so turns them into words.
        cells = [cell for row in rows for cell in row if cell]
        clean = mean(is_number(c) or not re.search(r"\d[\t;,| ]|[\t;,| ]-?\d", c) for c in cells)
        return (round(clean, 1), sum(len(row) == width for row in rows)) if width > 1 else (0, 0)

    return max(_DELIMITERS, key=merit)


def _counts_up(cells: list[str]) -> bool:
    """Tell whether the numbers in a row are 0, 1, 2, …, as in a header that pandas wrote."""
    numbers = [cell for cell in cells if is_number(cell)]
    runs = ([str(first + i) for i in range(len(numbers))] for first in (0, 1))
    return len(numbers) > 2 and numbers in runs


def _is_header(row: Row, body: list[Row], known: Collection[str]) -> bool:
    """Judge a row by the columns that hold numbers below it."""
    number, cells = row
    columns = [[c[j] for _, c in body if j < len(c) and c[j]] for j in range(len(cells))]
    numeric = [j for j, column in enumerate(columns) if column and is_number(mode(column))]
    words = [cells[j] for j in numeric if is_word(cells[j])]
    if not numeric:
        return not any(map(is_number, cells))
    strangers = [c for c, column in zip(cells, columns) if is_word(c) and c not in column]
    if len(words) > len(numeric) / 2 or any(cell.casefold() in known for cell in strangers):
        return True
    if _counts_up(cells) and not any(_counts_up(other) for _, other in body):
        return True
    # A name above a column of a few repeated labels, or above numbers, is suspicious.
    repeated = [c for c, column in zip(cells, columns) if len(set(column)) < len(column) / 4]
    repeated = [cell for cell in repeated if not re.search(TIME_OF_DAY, cell)]
    if odd := words + [cell for cell in strangers if cell in repeated]:
        raise ValueError(
            f"line {number} has numbers, but also {odd[0]!r}, unlike the lines below. Pass "
            "header=True if it names the columns, or header=False if it is data."
        )
    return False


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


class _Shape:
    """What an ordinary data row looks like, judged from the later half of the sample."""

    def __init__(self, rows: list[Row]) -> None:
        ordinary = [cells for _, cells in rows[len(rows) // 2 :]]
        self.n_fields = mode(map(len, ordinary))
        self.filled = median_high(map(_filled, ordinary))
        columns = [list(filter(None, column)) for column in zip_longest(*ordinary, fillvalue="")]
        self.numeric = [
            j for j, column in enumerate(columns) if sum(map(is_number, column)) > len(ordinary) / 2
        ]
        self.labels = {j: set(c) for j, c in enumerate(columns) if c and is_word(mode(c))}

    def _share(self, test: Callable[[str], bool], cells: list[str]) -> float:
        return mean(j < len(cells) and test(cells[j]) for j in self.numeric)

    def is_title(self, cells: list[str]) -> bool:
        full = len(cells) >= self.n_fields - 1 and _filled(cells) > self.filled / 2
        return not full and is_word(next(filter(None, cells), ""))

    def is_data(self, cells: list[str]) -> bool:
        return not self.is_title(cells) and self._share(is_number, cells) > 0.5

    def is_names(self, cells: list[str]) -> bool:
        labelled = any(cell in self.labels.get(j, ()) for j, cell in enumerate(cells))
        words = max(self._share(is_word, cells), self._share(is_word, ["", *cells]))
        return words > 0.5 and not labelled and not self.is_title(cells)


def _find_header(
    rows: list[Row], shape: _Shape, header: bool | None, known: Collection[str]
) -> tuple[list[str] | None, int, int]:
    """Return the names, the index of the row where they start, and that of the first data row."""
    first = next((i for i, (_, cells) in enumerate(rows) if not shape.is_title(cells)), 0)
    data = (i for i, (_, cells) in enumerate(rows) if shape.is_data(cells))
    # Whatever lies between the header and the first clean row is data too, so that it is checked.
    above = rows[: next(data, 0)] if shape.numeric else []
    named = [
        i for i, (_, cells) in enumerate(above) if shape.is_names(cells) and not _is_units(cells)
    ]
    if not named and above and {cell.casefold() for cell in above[-1][1]} - {""} <= set(known):
        named = [len(above) - 1] * (len(above[-1][1]) == shape.n_fields)  # it names one column
    if header is False or not (
        named or header or _is_header(rows[first], rows[first + 1 :], known)
    ):
        return None, first, first
    at = named[-1] if named else first
    names = rows[at][1]
    below = rows[at + 1 : at + 2]
    if below and _is_units(below[0][1]):
        units = [unit.strip("[]()-") for unit in below[0][1]] + [""] * len(names)
        names = [f"{name} ({unit})" if unit else name for name, unit in zip(names, units)]
        return names, at, at + 2
    return names, at, at + 1


def _is_units(cells: list[str]) -> bool:
    return all(map(_UNIT.fullmatch, cells))


def find_layout(
    lines: list[Line], delimiter: str | None, header: bool | None, known: Collection[str]
) -> Layout:
    """``known`` holds casefolded names that would mark a row as the header."""
    if lines and (hint := SEP.fullmatch(lines[0][1])):
        delimiter = delimiter or hint[1]
        lines = lines[1:]
    content = [line for line in lines if not COMMENT.match(line[1])]
    if not content:
        raise ValueError("it has no data: every line is empty or a comment. Export it again.")
    delimiter = delimiter or find_delimiter(content)
    rows = [(number, split(line, delimiter)) for number, line in content]
    shape = _Shape(rows)
    names, at, start = _find_header(rows, shape, header, known)
    used = dict(rows[at:start])
    rows = rows[start:]
    if not rows:
        raise ValueError("it has a header, but no data below it. Export it again.")

    first_line = max(used) + 1 if used else rows[0][0]
    preamble = [line for line in lines if line[0] < first_line and line[0] not in used]
    if names is None and header is None and preamble:
        names = _names_in_preamble(preamble, delimiter, shape.n_fields)
    # R writes no name above its row names.
    starts = [cells[0] for _, cells in rows]
    has_row_names = len(set(starts)) == len(starts) and not re.search(r"\d[.,]\d", starts[0])
    if names and len(names) == shape.n_fields - 1 and all(c[-1] for _, c in rows) and has_row_names:
        names = ["", *names]
    return Layout(delimiter, names, shape.n_fields, rows, preamble, first_line)


def _names_in_preamble(preamble: list[Line], delimiter: str, n_fields: int) -> list[str] | None:
    """Find names behind a comment mark, as np.savetxt writes them, or after "labels:"."""
    last = preamble[-1][1]
    listed = re.search(r"\blabels\s*[:=]([^,;]*)", last, re.I)
    candidates = [listed[1].split()] if listed else []
    if mark := COMMENT.match(last):
        candidates.append(split(last[mark.end() :], delimiter))
    for cells in candidates:
        if len(cells) == n_fields > 1 and not any(map(is_number, cells)) and all(cells[1:]):
            if not listed:
                preamble.pop()
            return cells
    return None
