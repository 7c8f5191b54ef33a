"""From a file on disk to numbered lines of text."""

import codecs
import io
import re
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

import pandas as pd

from .._types import Notes

MAX_BYTES = 2_000_000_000
MAX_SHEET_BYTES = 500_000_000  # unpacked; a workbook is read a hundred times slower than text

NOT_UNICODE = "The text is not UTF-8"

Line = tuple[int, str]
Lines = Callable[[], Iterator[Line]]  # starts at the first line at each call
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _decodes(path: Path, encoding: str) -> bool:
    try:
        with path.open(encoding=encoding) as stream:
            while stream.read(1 << 20):
                pass
    except UnicodeError:
        return False
    return True


def _binary(path: Path) -> ValueError:
    return ValueError(
        f"{path.name} is binary or damaged, and no text. Do not edit it. Give it the ending of its "
        "format, or export it from the program that wrote it as EDF or CSV."
    )


def _find_encoding(path: Path, head: bytes, notes: Notes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # In UTF-16 without a mark, every second byte of a digit is zero.
    even = head[::2].count(0)
    odd = head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    if even or odd:
        raise _binary(path)
    with path.open("rb") as stream:  # binary data may follow a long header of text
        stream.seek(max(path.stat().st_size - 8192, 0))
        if len(re.findall(rb"[\x01-\x08\x0e-\x19]", stream.read())) > 50:
            raise _binary(path)
    if _decodes(path, "utf-8"):
        return "utf-8"
    encoding = "cp1252" if _decodes(path, "cp1252") else "latin-1"
    notes.append(
        f"{NOT_UNICODE}, so it was read as Western European ({encoding}). Numbers are "
        "safe; if names or labels look wrong, pass encoding=."
    )
    return encoding


def _leaves_a_quote_open(line: str) -> bool:
    return (
        line.count('"') % 2 == 1 and re.search(r'(^|[\t;,| ])"[^"]*(""[^"]*)*$', line) is not None
    )


def _text_lines(path: Path, encoding: str) -> Iterator[Line]:
    try:
        with path.open(encoding=encoding) as stream:  # any line ends
            lines = enumerate((line.strip("\n\ufeff\x1a") for line in stream), start=1)
            for number, line in lines:
                if _leaves_a_quote_open(line) and not line.startswith(("#", "%")):
                    for _, more in islice(lines, 20):  # a cell with line breaks in it
                        line += f" {more}"
                        if line.count('"') % 2 == 0:
                            break
                    else:
                        raise ValueError(
                            f"line {number} opens a quotation. Close it, or delete it."
                        )
                yield number, line
    except (UnicodeError, LookupError) as error:
        raise ValueError(
            f"it cannot be read as {encoding} ({error}). Pass another encoding=, or save as UTF-8."
        ) from error


def _sheet_lines(path: Path, sheet: str | None, notes: Notes) -> list[Line]:
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(part.file_size for part in archive.infolist())
            if size > MAX_SHEET_BYTES:
                raise ValueError(f"it unpacks to {size / 1e6:.0f} MB, over the limit of 500 MB")
        book = pd.ExcelFile(io.BytesIO(path.read_bytes()), engine="openpyxl")
    except (zipfile.BadZipFile, KeyError, OSError, ValueError) as error:
        raise ValueError(
            f"{path.name} cannot be read as a workbook ({error}). Save the table as CSV."
        ) from error
    if sheet is not None and sheet not in book.sheet_names:
        raise ValueError(f"{path.name} has no sheet {sheet!r}. Pass sheet=: {book.sheet_names}.")
    pages = pd.read_excel(book, sheet and [sheet], header=None, dtype=str, keep_default_na=False)
    title, page = max(pages.items(), key=lambda page: len(page[1]))
    if len(pages) > 1:
        notes.append(f"Read {title!r}, the longest of the sheets {list(pages)}; see sheet=.")
    text = page.replace(r"[\r\n]+", " ", regex=True).to_csv(
        sep="\t", header=False, index=False, lineterminator="\n"
    )
    return list(enumerate(["sep=\t", *text.split("\n")]))


def open_lines(path: Path, encoding: str | None, sheet: str | None, notes: Notes) -> Lines:
    """Return a function that goes through the lines that hold anything, afresh at each call."""
    size = path.stat().st_size
    if size > MAX_BYTES:
        raise ValueError(
            f"{path.name} has {size / 1e9:.1f} GB; the limit for text is {MAX_BYTES / 1e9:g} GB. "
            "Split it, or export it as EDF."
        )
    with path.open("rb") as stream:
        head = stream.read(4096)
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError(f"{path.name} is an old or locked Excel file. Save it as xlsx or CSV.")
    if head.startswith(b"PK\x03\x04"):
        rows = _sheet_lines(path, sheet, notes)
        return lambda: filter(_has_content, rows)
    chosen = encoding or _find_encoding(path, head, notes)
    return lambda: filter(_has_content, _text_lines(path, chosen))


def _has_content(line: Line) -> bool:
    return bool(line[1].strip(' \t,;|"\xa0'))
