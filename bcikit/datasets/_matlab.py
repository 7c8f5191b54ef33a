"""Read MATLAB files, with errors that name the file."""

from pathlib import Path
from typing import Any

from scipy.io import loadmat


def read_mat(path: Path, *required: str) -> dict[str, Any]:
    """Return a file's variables: structs as dicts, and arrays without axes of length one."""
    with path.open("rb") as stream:
        try:
            content = loadmat(stream, simplify_cells=True)
        except MemoryError:
            raise
        except Exception as error:  # SciPy raises half a dozen types for a damaged file
            raise ValueError(
                f"{path.name} is damaged, or is not a MATLAB file of version 7 or earlier "
                f"({error}). Download it again, or save it with -v7."
            ) from error
    variables = {name: value for name, value in content.items() if not name.startswith("__")}
    if missing := [name for name in required if name not in variables]:
        raise ValueError(
            f"{path.name} has the variables {sorted(variables)}, but not {missing}. "
            "Is it the right file?"
        )
    return variables
