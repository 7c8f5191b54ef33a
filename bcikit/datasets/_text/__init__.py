"""The one place that reads tables of text, however they were saved.

``_lines`` turns a file into lines, ``_layout`` finds the delimiter and the header, ``_numbers``
knows how numbers are spelled, and ``_table`` puts them together.
"""

from ._table import Table, read_table

__all__ = ["Table", "read_table"]
