"""Text that is laid out otherwise, rewritten line by line as a plain table."""

import re
from collections.abc import Iterator
from itertools import islice

from .._types import Notes
from ._layout import COMMENT, SEP, find_delimiter, split
from ._lines import Line, Lines

_ATTRIBUTE = re.compile(r"""\s*@attribute\s+(?:'(.*?)'|"(.*?)"|([^\s{]+))\s*(.*)""", re.I)
_MOST_CHANNELS = 600


def _quoted(text: str) -> str:
    return '"{}"'.format(text.replace('"', '""'))


def from_arff(lines: Lines) -> tuple[Lines, list[str]]:
    """Return Weka's ARFF as CSV, and the names of its nominal attributes. Other text is unchanged.

    SciPy's reader refuses text attributes and accents, and cannot name the line of a mistake.
    """
    content = (line for line in lines() if not COMMENT.match(line[1]))
    if not re.match(r"(?i)\s*@(relation|attribute)\s", next(content, (0, ""))[1]):
        return lines, []
    kinds = {}
    for start, line in lines():
        if match := _ATTRIBUTE.match(line):
            kinds[match[1] or match[2] or match[3]] = match[4]
        elif re.match(r"(?i)\s*@data\b", line):
            header = [(0, "sep=,"), (start, ",".join(map(_quoted, kinds)))]
            break
    else:
        raise ValueError("it starts like an ARFF file, but has no @data line. Get a whole copy.")

    def as_csv() -> Iterator[Line]:
        yield from header
        for number, line in lines():
            if number <= start:
                continue
            if line.lstrip().startswith("{"):
                raise ValueError(f"line {number} is sparse ARFF. Save it from Weka as CSV.")
            yield number, re.sub(r"(?<![^,\s])'(.*?)'(?![^,\s])", lambda m: _quoted(m[1]), line)

    return as_csv, [name for name, kind in kinds.items() if kind.startswith("{")]


def upright(lines: Lines, delimiter: str | None, notes: Notes) -> Lines:
    """Turn a few very long lines, one for each channel, into one line for each sample."""
    rows = list(islice(lines(), _MOST_CHANNELS + 1))
    content = [line for line in rows if not COMMENT.match(line[1])]
    if len(rows) > _MOST_CHANNELS or not content:
        return lines
    if hint := SEP.fullmatch(content[0][1]):
        delimiter = delimiter or hint[1]
    delimiter = delimiter or find_delimiter([(n, line[:2000]) for n, line in content])
    cells = {n: split(line.rstrip(f" \t{delimiter}"), delimiter) for n, line in content}
    width = max(map(len, cells.values()))
    if width < max(100, 2 * len(content)):
        return lines
    first = next(number for number, row in cells.items() if len(row) > width / 2)
    # A row of sparse markers may end early; a channel that does is refused for its empty cells.
    columns = [row + [""] * (width - len(row)) for n, row in cells.items() if n >= first]
    titles = [
        (0, f"# {line}") for n, line in rows if n < first and not (hint and n == content[0][0])
    ]
    joint = ";" if delimiter == ";" else "\t"
    notes.append("Read each row as a channel. Below, lines and columns have changed places.")
    turned = [
        (number, joint.join(_quoted(cell) if joint in cell else cell for cell in row))
        for number, row in enumerate(zip(*columns), start=1)
    ]
    return lambda: iter([(0, f"sep={joint}"), *titles, *turned])
