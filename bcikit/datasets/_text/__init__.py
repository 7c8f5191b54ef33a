"""The one place that reads tables of text, however they were saved.

``_lines`` turns a file into lines, ``_dialects`` rewrites ARFF and text that lies on its side,
``_layout`` finds the delimiter and the header, ``_numbers`` knows how numbers are spelled, and
``_reader`` puts them together into a ``_table.Table``.
"""

from ._reader import read_table
from ._table import Table, report

__all__ = ["Table", "read_table", "report"]
