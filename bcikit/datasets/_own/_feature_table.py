"""A user's own table of features."""

import re
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..._validation import Array
from .._text import Table, read_table, report
from .._text._numbers import MISSING
from .._types import File, Notes
from ._arrays import listing
from ._columns import role_by_name
from ._formats import kind_of
from ._variables import is_number, own_name, read_variables

_LABEL_NAMES = ("label", "labels", "class", "target", "y", "condition", "task")

_NOT_A_LABEL = re.compile(r"subject|participant|session|\b(run|id|name|file|date)\b", re.I)


def _could_be_classes(table: Table, column: str) -> bool:
    return 1 < table.frame[column].nunique() <= min(20, len(table.frame) / 2)


def _find_label(table: Table) -> str:
    columns = table.columns
    named = [name for name in columns if name.casefold() in _LABEL_NAMES] or list(table.roles)
    text = [name for name in columns if not (table.is_numeric(name) or _NOT_A_LABEL.search(name))]
    text = [name for name in text if table.frame[name].nunique() > 1]
    few = not table.has_header and _could_be_classes(table, columns[-1])
    candidates = named or text or columns[-1:] * few
    if len(candidates) == 1:
        table.notes.append(f"Took the column {candidates[0]!r} as the label.")
        return candidates[0]
    candidates = candidates or [name for name in columns if _could_be_classes(table, name)]
    if not candidates:
        raise ValueError(
            f"{table.name}: no column has a few values that repeat, as classes do. Add one, or "
            "use read_recording if each row is a sample of EEG. Pass label= if you know better."
        )
    candidates.sort(key=lambda name: role_by_name(name) != "label")
    more = f", and {len(candidates) - 12} more" * (len(candidates) > 12)
    raise ValueError(
        f"{table.name}: which column holds the classes? Pass label=, with its name or position "
        f"(-1 is the last). Candidates: {', '.join(candidates[:12])}{more}."
    )


def _from_arrays(path: Path, variable: str | None) -> Table:
    """Return one matrix, with every vector that has an entry for each row as a column."""
    notes: Notes = []
    arrays = read_variables(path, notes)
    matrices = [name for name, array in arrays.items() if array.ndim == 2 and is_number(array)]
    chosen = [name for name in matrices if variable in (None, name)]
    if len(chosen) != 1:
        remedy = f"Pass variable={matrices[0]!r}, for instance" if matrices else "Save just one"
        raise ValueError(
            f"{path.name} has {listing(arrays)}, and a table of features is one matrix. {remedy}. "
            "For trials with three axes, use epochs_from_array."
        )
    X = arrays[chosen[0]]
    lengths = {len(a) for a in arrays.values() if a.ndim == 1 and len(set(a)) < len(a)}
    if len(X) not in lengths and X.shape[1] in lengths:
        X = X.T
    notes.append(f"Features: {chosen[0]!r}, as {len(X)} trials of {X.shape[1]} features.")
    frame = pd.DataFrame(X, np.arange(1, len(X) + 1), dtype=float).add_prefix("column ")
    beside = {own_name(name): array for name, array in arrays.items() if array.shape == (len(X),)}
    table = Table(path.name, frame.assign(**beside), bool(beside), ".", [], notes)
    if variable is not None:  # the vectors may be another matrix's labels, and are no features
        table.roles = dict.fromkeys(beside, "label")
    return table


def _classes(table: Table, column: str) -> Array:
    cells = table.labels(column)
    absent = cells.str.lower().isin(MISSING)  # beside words, "NA" or "none" may be a class
    empty = absent if table.is_numeric(column) and not absent.all() else cells.isin(["", "?"])
    if empty.any():
        raise ValueError(
            f"{table.name}, line {empty.idxmax()}: the label {column!r} is empty "
            f"({empty.sum()} such rows in all). Fill them in, or delete those rows."
        )
    if all(re.fullmatch(r"0|-?[1-9]\d{0,14}", cell) for cell in cells.unique()):
        return cells.to_numpy(dtype=int)
    return cells.to_numpy(dtype=str) if table.is_text(column) else table.numbers([column])[:, 0]


def read_feature_table(
    path: File,
    label: str | int | None = None,
    *,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    verbose: bool = True,
    variable: str | None = None,
) -> tuple[pd.DataFrame, Any]:
    """Read one row for each trial from text, ARFF, xlsx, .mat, .npz or .npy.

    The encoding, delimiter, decimal mark, header, and any title or comment lines are found from the
    file. A missing or mistyped number is an error that names its line. Text may have up to 2 GB.

    Parameters
    ----------
    path : path
    label : str or int, optional
        The column of classes, by name in any letter case, or by position (-1 is the last). By
        default one that is named like a label, or else the only column of text.
    header : bool, optional
        Whether the columns have names.
    delimiter : str, optional
        One character; " " means any run of blanks.
    decimal : "." or ",", optional
    encoding : str, optional
        Needed only for names or labels in a legacy code page other than Western European.
    sheet : str, optional
        Of a workbook. By default the longest.
    verbose : bool
        Whether to print what was assumed or left out.
    variable : str, optional
        The matrix of features in a .mat or .npz that has several.

    Returns
    -------
    X : DataFrame (n_trials, n_features)
        Numbers as floats. Columns of text, such as a subject's name, stay: take them out with
        ``X.pop(name)``, perhaps as the groups for an audit.
    y : array (n_trials,)
        Whole numbers if all labels are, else as they were typed. If a file of arrays holds no
        labels, this is None, with a warning.

    Examples
    --------
    >>> X, y = read_feature_table("features.xlsx", label="class")  # doctest: +SKIP
    """
    file = Path(path).expanduser()
    if kind_of(file) in (".mat", ".npy", ".npz"):
        table = _from_arrays(file, variable)
        if label is None and not any(_could_be_classes(table, name) for name in table.frame):
            warnings.warn(f"{table.name} holds no labels, so y is None.", stacklevel=2)
            return pd.DataFrame(table.numbers(table.columns), columns=table.columns), None
    elif variable is not None:
        raise ValueError(f"{file.name} has no variables. Leave variable= out.")
    else:
        known = [label.strip()] if isinstance(label, str) else _LABEL_NAMES
        table = read_table(
            path,
            header=header,
            delimiter=delimiter,
            decimal=decimal,
            encoding=encoding,
            sheet=sheet,
            known=known,
        )
    column = _find_label(table) if label is None else table.find(label)
    y = _classes(table, column)
    others = [name for name in table.columns if name != column]
    vectors = [name for name in others if name in table.roles]
    if vectors and variable is not None:
        table.notes.append(f"Left out {vectors}, which are no part of {variable!r}.")
        others = [name for name in others if name not in vectors]
    classes, counts = np.unique(y, return_counts=True)
    rare = [str(name) for name in classes[counts == 1]]
    if len(y) > 10 and len(classes) > len(y) / 2:
        warnings.warn(
            f"{table.name}: {column!r} has {len(classes)} different values in {len(y)} rows. "
            "These look like measurements, not classes. Name another column as label=.",
            stacklevel=2,
        )
    elif len(y) > 10 and rare:
        table.notes.append(f"These classes have a single row, and may be slips: {rare}.")
    if empty := [name for name in others if table.missing(name).all()]:
        table.notes.append(f"Left out the empty columns {empty}.")
        others = [name for name in others if name not in empty]
    for name in others[:3] if table.has_header else []:
        first = name == table.columns[0] and re.fullmatch(r"column \d+", name)
        nameless = first or re.fullmatch(r"Unnamed: [\d.]+", name)
        if nameless and (table.loose_numbers(name) % 1 == 0).all():
            table.notes.append(f"Left out {name!r}, which has no name and numbers the rows.")
            others.remove(name)
    numeric = list(filter(table.is_numeric, others))
    if not numeric:
        raise ValueError(
            f"{table.name} has no column of numbers besides the label {column!r}. Save the "
            "features as bare numbers, or pass delimiter= if the columns were split wrongly."
        )
    X = pd.DataFrame(table.numbers(numeric), columns=numeric)
    if text := sorted(set(others) - set(numeric), key=others.index):
        X = X.assign(**{name: table.labels(name).tolist() for name in text})[others]
        table.notes.append(f"These columns are text, and no classifier takes them: {text}.")
    if keys := [name for name in numeric if _NOT_A_LABEL.search(name)]:
        table.notes.append(f"If {keys} only say whose rows these are, take them out with X.pop.")
    if verbose and table.notes:
        report(f"{table.name}: {len(X)} rows, {len(classes)} classes", table.notes)
    return X, y
