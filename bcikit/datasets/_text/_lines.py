"""From a file on disk to numbered lines of text."""

import codecs
import csv
import io
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

MAX_BYTES = 2_000_000_000
MAX_SHEET_BYTES = 500_000_000  # unpacked; a workbook is read a hundred times slower than text

Line = tuple[int, str]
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


def _find_encoding(path: Path, head: bytes, notes: list[str]) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # In UTF-16 without a mark, every second byte of a digit is zero.
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    if even or odd:
        raise ValueError(f"{path.name} is a binary file, not text. Export it as CSV or xlsx.")
    if _decodes(path, "utf-8"):
        return "utf-8"
    encoding = "cp1252" if _decodes(path, "cp1252") else "latin-1"
    notes.append(
        f"The text is not UTF-8, so it was read as Western European ({encoding}). Numbers are "
        "safe; if names or labels look wrong, pass encoding=, such as 'cp1251' or 'shift_jis'."
    )
    return encoding


def _text_lines(path: Path, encoding: str) -> Iterator[Line]:
    try:
        with path.open(encoding=encoding) as stream:  # any line ends
            for number, line in enumerate(stream, start=1):
                yield number, line.strip("\n\ufeff\x1a")
    except (UnicodeError, LookupError) as error:
        raise ValueError(f"{path.name} cannot be read as {encoding} ({error}).") from error


def _sheet_lines(path: Path, sheet: str | None, notes: list[str]) -> list[Line]:
    import openpyxl

    with path.open("rb") as stream:
        try:
            size = sum(part.file_size for part in zipfile.ZipFile(stream).infolist())
            if size > MAX_SHEET_BYTES:
                raise ValueError(f"it unpacks to {size / 1e6:.0f} MB, over the limit of 500 MB")
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        except (zipfile.BadZipFile, KeyError, OSError, ValueError) as error:
            raise ValueError(
                f"{path.name} cannot be read as a workbook ({error}). Save the table as CSV."
            ) from error
        if sheet is not None and sheet not in book.sheetnames:
            raise ValueError(f"{path.name} has no sheet {sheet!r}. Choose from {book.sheetnames}.")
        if sheet is None and len(book.sheetnames) > 1:
            notes.append(f"Read the first of the sheets {book.sheetnames}; sheet= picks another.")
        page = book[sheet] if sheet else book.worksheets[0]
        page.reset_dimensions()  # some programs store a wrong size
        rows = list(page.iter_rows(values_only=True))
    width, lines = max(map(len, rows), default=0), [(0, "sep=\t")]
    for number, row in enumerate(rows, start=1):
        cells = ["" if cell is None else " ".join(str(cell).splitlines()) for cell in row]
        line = io.StringIO()
        csv.writer(line, delimiter="\t", lineterminator="").writerow(
            cells + [""] * (width - len(cells))
        )
        lines.append((number, line.getvalue()))
    return lines


def open_lines(
    path: Path, encoding: str | None, sheet: str | None, notes: list[str]
) -> Callable[[], Iterator[Line]]:
    """Return a function that goes through the lines that hold anything, afresh at each call."""
    if (size := path.stat().st_size) > MAX_BYTES:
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
