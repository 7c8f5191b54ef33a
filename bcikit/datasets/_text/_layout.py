"""From a table's first lines, find its delimiter, its header and where the data start."""

import csv
import re
from collections.abc import Collection
from statistics import mean, median_high, mode
from typing import NamedTuple

from ._lines import Line
from ._numbers import is_number, is_word

COMMENT = re.compile(r'[\s"]*(?:#(?!N/A|DIV/0|VALUE|NUM|REF|NAME\?)|%|//)')
UNIT = re.compile(
    r"[\[(]?(?:[nuµμm]?V|(?:micro|milli)?volts?|[muµμn]?s|sec|Hz|g|-|a\.u\.)?[\])]?", re.I
)
_DELIMITERS = ("\t", ";", ",", "|", " ")  # a space stands for any run of blanks

Row = tuple[int, list[str]]


class Layout(NamedTuple):
    delimiter: str
    names: list[str] | None
    n_fields: int  # of an ordinary data row, which may be fewer than the names
    rows: list[Row]  # the first data rows
    preamble: list[Line]


def split(line: str, delimiter: str) -> list[str]:
    line = " ".join(line.split()) if delimiter == " " else line
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def _find_delimiter(lines: list[Line]) -> str:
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
    if not body or not numeric:
        return not any(map(is_number, cells))
    strangers = [c for c, column in zip(cells, columns) if is_word(c) and c not in column]
    if len(words) > len(numeric) / 2 or any(cell.casefold() in known for cell in strangers):
        return True
    if _counts_up(cells) and not any(_counts_up(other) for _, other in body):
        return True
    # A name above a column of a few repeated labels, or above numbers, is suspicious.
    repeated = [c for c, column in zip(cells, columns) if len(set(column)) < len(column) / 10]
    if odd := words + [cell for cell in strangers if cell in repeated]:
        raise ValueError(
            f"line {number} has numbers, but also {odd[0]!r}, unlike the lines below. Pass "
            "header=True if it names the columns, or header=False if it is data."
        )
    return False


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def find_layout(
    lines: list[Line], delimiter: str | None, header: bool | None, known: Collection[str]
) -> Layout:
    """``known`` holds casefolded names that would mark a row as the header."""
    if lines and (hint := re.fullmatch(r'"?sep=(.)"?[\s,;]*', lines[0][1], re.I)):
        delimiter, lines = delimiter or hint[1], lines[1:]
    content = [line for line in lines if not COMMENT.match(line[1])]
    if not content:
        raise ValueError("it has no data: every line is empty or a comment.")
    delimiter = delimiter or _find_delimiter(content)
    rows = [(number, split(line, delimiter)) for number, line in content]
    ordinary = [cells for _, cells in rows[len(rows) // 2 :]]
    n_fields, filled = mode(map(len, ordinary)), median_high(map(_filled, ordinary))

    def is_title(cells: list[str]) -> bool:
        full = len(cells) >= n_fields - (cells[-1] != "") and _filled(cells) > filled / 2
        return not full and is_word(next(filter(None, cells), ""))

    # Titles and settings can be as wide as a narrow table, so work upwards from the data: they
    # start below the last of the opening rows that has no number or is a title.
    start, numeric = 0, any(map(is_number, ordinary[-1]))
    for index, (_, cells) in enumerate(rows[:-1] if numeric else []):
        below = [other for _, other in rows[index + 1 : index + 3]]
        blank = not any(map(is_word, cells)) and not all(map(UNIT.fullmatch, cells))
        if is_title(cells) or not (blank or any(map(is_number, cells))):
            start = index + 1
        elif not any(is_title(other) or not any(map(is_number, other)) for other in below):
            break
        elif start and not is_title(rows[start - 1][1]) and not is_word(cells[0]):
            break  # a damaged row lies just below, and it must not pass for a title

    above = [row for row in rows[:start] if not is_title(row[1])][-2:]
    names, used = None, []
    if header is False:
        start = rows.index(above[-1]) if above else start
    elif above:
        if len(above) == 2 and all(map(UNIT.fullmatch, above[1][1])):
            units = [unit.strip("[]()-") for unit in above[1][1]] + [""] * len(above[0][1])
            names = [f"{n} ({unit})" if unit else n for n, unit in zip(above[0][1], units)]
        else:
            above, names = above[-1:], above[-1][1]
        used = [number for number, _ in above]
    elif header or _is_header(rows[start], rows[start + 1 :], known):
        used, names, start = [rows[start][0]], rows[start][1], start + 1
    if start >= len(rows):
        raise ValueError("it has a header, but no data below it.")

    preamble = [line for line in lines if line[0] < rows[start][0] and line[0] not in used]
    if names is None and header is None and preamble and COMMENT.match(preamble[-1][1]):
        cells = split(COMMENT.sub("", preamble[-1][1], count=1), delimiter)  # as np.savetxt writes
        if len(cells) == n_fields > 1 and not any(map(is_number, cells)) and all(cells[1:]):
            names, preamble = cells, preamble[:-1]
    return Layout(delimiter, names, n_fields, rows[start:], preamble)
