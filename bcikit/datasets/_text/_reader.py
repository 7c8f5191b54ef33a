"""Read a whole table, a batch of lines at a time, and remember where each row came from."""

import io
import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice
from pathlib import Path
from statistics import mode

import numpy as np
import pandas as pd

from ..._validation import check_choice
from .._types import File, Notes
from ._dialects import from_arff, upright
from ._layout import COMMENT, Layout, find_layout, split
from ._lines import NOT_UNICODE, Line, Lines, open_lines
from ._numbers import find_decimal, is_number, is_word
from ._table import Table

_BATCH_CELLS = 500_000


class _TooWide(ValueError):
    """Its arguments are the message and the line."""


def _sample(lines: Iterator[Line]) -> list[Line]:
    """Return the opening lines: a few hundred, or a dozen if they are very long."""
    sample = []
    size = 0
    for line in lines:
        sample.append(line)
        size += 0 if COMMENT.match(line[1]) else max(len(line[1]), 1000)
        if size > 400_000 and len(sample) > 12:
            break
    return sample


def _data_lines(lines: Iterator[Line], layout: Layout, notes: Notes) -> Iterator[Line]:
    """Yield the data lines, each with exactly as many fields as the table is wide."""
    delimiter = layout.delimiter
    n_names = len(layout.names or ())
    width = max(layout.n_fields, n_names)
    comments = []
    short = None
    shortest = _shortest(layout)
    started = False
    for number, line in lines:
        if number < layout.first_line:
            continue
        if COMMENT.match(line) and not _is_full_row(split(line, delimiter), layout):
            comments.append(number)
            continue
        if short:
            raise ValueError(f"line {short[0]} is too short: {short[1][:60]!r}. Mend or delete it.")
        line = " ".join(line.split()) if delimiter == " " else line
        count = len(split(line, delimiter)) if '"' in line else line.count(delimiter) + 1
        if count > width:
            if any(split(line, delimiter)[width:]):
                raise _TooWide(
                    f"line {number} has {count} fields, where the others have {width}: "
                    f"{line[:60]!r}. Mend or delete it.",
                    number,
                )
            line = line.rsplit(delimiter, count - width)[0]
        elif count < shortest and not (count == n_names and not started):
            short = number, line
            continue
        started = started or count >= shortest  # until then, a nameless last column may be absent
        yield number, line + delimiter * (width - count)
    if short:
        notes.append(f"Left out the last line, {short[0]}, which is incomplete: {short[1][:60]!r}.")
    if comments:
        notes.append(f"Skipped {len(comments)} comment lines in the data, from line {comments[0]}.")


def _is_full_row(cells: list[str], layout: Layout) -> bool:
    """Tell a row that starts with a label such as "#1" from a comment."""
    starts_with_text = not is_number(layout.rows[0][1][0])
    return starts_with_text and len(cells) == layout.n_fields and any(map(is_number, cells))


def _shortest(layout: Layout) -> int:
    """Rows may leave off trailing fields that are empty in an ordinary row."""
    ends = [np.flatnonzero([True, *map(bool, cells)])[-1] for _, cells in layout.rows]
    return min(int(mode(ends)), layout.n_fields)


def _widened(lines: Iterator[Line], layout: Layout, error: _TooWide) -> Layout:
    """Allow for a column that starts late: one that every line has from there on."""
    message, first = error.args
    widths = [len(split(line, layout.delimiter)) for number, line in lines if number >= first]
    if len(widths) < 10 or len(set(widths[:-1])) > 1:
        raise ValueError(message)
    return layout._replace(n_fields=widths[0])


def _parse(lines: Iterator[Line], layout: Layout, decimal: str, text: set[int]) -> pd.DataFrame:
    parts = []
    while batch := list(islice(lines, 1 + _BATCH_CELLS // layout.n_fields)):
        numbers, content = zip(*batch)
        try:
            part = pd.read_csv(
                io.BytesIO("\n".join(content).encode()),
                sep=layout.delimiter,
                header=None,
                decimal=decimal,
                dtype=dict.fromkeys(text, str),
                skipinitialspace=True,
                skip_blank_lines=False,
                keep_default_na=False,
                na_values=[""],
                low_memory=False,
            )
        except pd.errors.ParserError:  # the fields were counted, so only a quotation can fail
            part = pd.DataFrame()
        if len(part) != len(numbers):
            first = next((number for number, line in batch if '"' in line), numbers[0])
            raise ValueError(f"quotation marks do not pair up, from line {first} on. Mend them.")
        parts.append(part.set_axis(np.array(numbers)))
    return pd.concat(parts)


def _frame(lines: Lines, layout: Layout, decimal: str, notes: Notes) -> pd.DataFrame:
    # Text stays as it was typed: "007" is not 7, and "TRUE" is not True.
    text = {
        j
        for _, cells in layout.rows
        for j, cell in enumerate(cells)
        if is_word(cell) or re.fullmatch(r"0\d+", cell)
    }
    frame = _parse(_data_lines(lines(), layout, notes), layout, decimal, text)
    if late := {j for j, kind in frame.dtypes.items() if kind.kind not in "iuf"} - text:
        text |= late  # text that first appears far down
        del frame
        frame = _parse(_data_lines(lines(), layout, []), layout, decimal, text)
    for j in text & set(frame.columns):
        frame[j] = frame[j].fillna("").str.strip()
    return frame


def _name_columns(
    frame: pd.DataFrame, given: list[str] | None, notes: Notes
) -> tuple[pd.DataFrame, list[str | None]]:
    """Return the columns that hold anything, and the name at each place in the file."""
    given = [" ".join(name.split()) for name in given or []]
    given += [""] * (frame.shape[1] - len(given))
    # Spreadsheets leave nameless, empty columns at either side.
    keep = [j for j, name in enumerate(given) if name or frame[j].notna().any()]
    names = {}
    seen = Counter[str]()
    for j in keep:
        name = given[j] or f"column {j}"
        seen[name] += 1
        names[j] = name
        if seen[name] > 1:
            names[j] = f"{name} #{seen[name]}"
            notes.append(f"Several columns are named {name!r}; one became {names[j]!r}.")
    places = [names.get(j) for j in range(max(keep, default=-1) + 1)]
    return frame[keep].rename(columns=names), places


def _check_guessed_encoding(frame: pd.DataFrame) -> None:
    """Western text has an accent here and there. Rows of them are another alphabet, misread."""
    places = [("the header", pd.Series(frame.columns))]
    places += [("", frame[name]) for name in frame if frame[name].dtype.kind not in "iuf"]
    for place, cells in places:
        odd = cells.str.contains(r"[^\x00-\x7f]{3}|[ÃÂ][^\x00-\x7f]")
        if odd.any():
            raise ValueError(
                f"{place or f'line {odd.idxmax()}'} is neither UTF-8 nor Western European text: it "
                f"reads {cells[odd].iloc[0]!r}. Pass encoding=, such as 'cp1251', 'gbk' or 'cp932'."
            )


def read_table(
    path: File,
    *,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    known: Collection[str] = (),
    may_turn: bool = False,
) -> Table:
    """Read CSV, TSV, blank-separated text, ARFF or xlsx. None means: work it out from the file.

    With ``may_turn``, a table that is far wider than long is transposed.
    """
    check_choice("header", header, (None, True, False))
    check_choice("decimal", decimal, (None, ".", ","))
    if delimiter is not None and len(delimiter) != 1:
        raise ValueError(f"Pass delimiter= one character (' ' for any blanks), not {delimiter!r}.")
    file = Path(path).expanduser()
    notes: Notes = []
    as_saved = open_lines(file, encoding, sheet, notes)
    try:
        lines, nominal = from_arff(as_saved)
        if lines is not as_saved:
            header = True
        elif may_turn:
            lines = upright(lines, delimiter, notes)
            if lines is not as_saved:
                delimiter = None
        known = list(map(str.casefold, known))
        layout = find_layout(_sample(lines()), delimiter, header, known)
        decimal = decimal or find_decimal(layout.rows, layout.delimiter)
        try:
            frame = _frame(lines, layout, decimal, notes)
        except _TooWide as error:
            frame = _frame(lines, _widened(lines(), layout, error), decimal, notes)
        frame, places = _name_columns(frame, layout.names, notes)
        if any(note.startswith(NOT_UNICODE) for note in notes):
            _check_guessed_encoding(frame)
    except ValueError as error:
        reason = error.args[0] if isinstance(error, _TooWide) else error
        raise ValueError(f"{file.name}: {reason}") from None
    if layout.preamble:
        count = len(layout.preamble)
        first = layout.preamble[0][1][:60]
        notes.append(f"Took {count} line(s) above the data as titles or comments: {first!r}.")
    preamble = [line for _, line in layout.preamble]
    roles = dict.fromkeys(nominal, "label")
    has_header = layout.names is not None
    return Table(file.name, frame, has_header, decimal, preamble, notes, places, roles)
