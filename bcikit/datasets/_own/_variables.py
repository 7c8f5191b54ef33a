"""The arrays inside a MATLAB or NumPy file, each under a name such as "data[0].X"."""

import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import whosmat

from ..._validation import Array
from .._matlab import read_mat
from .._text._lines import MAX_BYTES
from .._types import Notes
from ._formats import kind_of

Variables = dict[str, Array]
_DEEPEST = 30  # structs and cells inside each other


def is_number(array: Array) -> bool:
    return array.dtype.kind in "biuf"


def own_name(name: str) -> str:
    return re.sub(r"\[\d+\]", "", name).rpartition(".")[2]


def _is_empty(value: Any) -> bool:
    return value is None or getattr(value, "size", 1) == 0


def _as_one_array(values: Sequence[Any]) -> Array:
    """Join single values, of which MATLAB leaves some empty."""
    if not any(isinstance(value, str) for value in values):
        return np.array([np.nan if _is_empty(value) else value for value in values])
    return np.array(
        ["" if _is_empty(v) else v if isinstance(v, str) else f"{v:.15g}" for v in values]
    )


def _is_plain(value: Any) -> bool:
    if _is_empty(value):
        return True
    return isinstance(value, str | int | float | np.generic) or getattr(value, "shape", 1) == ()


def _leaves(name: str, value: Any) -> Iterator[tuple[str, Array]]:
    if name.count(".") + name.count("[") > _DEEPEST:
        raise RecursionError
    if hasattr(value, "_fieldnames"):  # a struct that SciPy left as an object
        value = {field: getattr(value, field) for field in value._fieldnames}
    if isinstance(value, np.ndarray) and value.dtype.names:
        value = {field: value[field] for field in value.dtype.names}
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.ravel().tolist()
    if isinstance(value, Mapping):
        for key, part in value.items():
            yield from _leaves(f"{name}.{key}".lstrip("."), part)
    elif not isinstance(value, list | tuple):
        array = np.squeeze(value)
        if array.size and array.dtype.kind in "biufUS":
            yield name, array.astype(str) if array.dtype.kind == "S" else array
    elif all(map(_is_plain, value)):
        yield from _leaves(name, _as_one_array(value))
    else:
        # In a struct array of events or channels, a field is one list. In one of runs, it is not.
        fields = value[0] if all(isinstance(part, Mapping) for part in value) else {}
        lists = [key for key in fields if all(_is_plain(part.get(key)) for part in value)]
        for key in lists:
            yield from _leaves(f"{name}.{key}", [part[key] for part in value])
        for i, part in enumerate(value):
            rest = {k: v for k, v in part.items() if k not in lists} if fields else part
            yield from _leaves(f"{name}[{i}]" if len(value) > 1 else name, rest)


def _from_numpy(path: Path, notes: Notes) -> Variables:
    refusal = (
        f"{path.name} holds pickled objects or is damaged, and bcikit never unpickles. Where it "
        "was made, save plain arrays: np.savez('eeg.npz', data=signals, sfreq=rate, stim=codes)."
    )
    arrays = {}
    try:
        with path.open("rb") as stream:
            content = np.load(stream, allow_pickle=False)
            if isinstance(content, np.ndarray):
                return {"array": content}
            for name in content.files:
                try:
                    arrays[name] = content[name]
                except ValueError:
                    notes.append(f"Left out {name!r}, which is pickled.")
    except (ValueError, OSError, EOFError, zipfile.BadZipFile) as error:
        raise ValueError(refusal) from error
    if len(arrays) < len(content.files) and all(np.ndim(array) < 2 for array in arrays.values()):
        raise ValueError(refusal)
    return arrays


def _from_matlab(path: Path) -> dict[str, Any]:
    with path.open("rb") as stream:
        if b"\x89HDF" not in stream.read(520):
            return read_mat(path)
    import pymatreader

    try:
        return pymatreader.read_mat(str(path))
    except MemoryError:
        raise
    except Exception as error:
        raise ValueError(
            f"{path.name} is damaged, or holds MATLAB objects ({error}). Save arrays with -v7."
        ) from error


def _size(path: Path) -> int:
    """Return the bytes that the file takes once it is unpacked, as far as its index tells."""
    sizes = [path.stat().st_size]
    with suppress(Exception), zipfile.ZipFile(path) as archive:  # the reader names any damage
        sizes.append(sum(part.file_size for part in archive.infolist()))
    with suppress(Exception):
        numbers = [(shape, kind) for _, shape, kind in whosmat(path) if kind in np.sctypeDict]
        sizes.append(sum(math.prod(shape) * np.dtype(kind).itemsize for shape, kind in numbers))
    return max(sizes)


def too_large(path: Path) -> ValueError:
    return ValueError(
        f"{path.name} holds {_size(path) / 1e9:.1f} GB, and does not fit into memory. The limit is "
        f"{MAX_BYTES / 1e9:g} GB, and reading takes about four times a file's size. Save fewer "
        "channels, a lower rate, or each run in a file of its own."
    )


def read_variables(path: Path, notes: Notes) -> Variables:
    if _size(path) > MAX_BYTES:
        raise too_large(path)
    try:
        content = _from_matlab(path) if kind_of(path) == ".mat" else _from_numpy(path, notes)
        return dict(_leaves("", content))
    except MemoryError:
        raise too_large(path) from None
    except RecursionError:
        raise ValueError(
            f"{path.name} nests its variables over {_DEEPEST} deep. Save the arrays on their own."
        ) from None
