"""Where the course's own files are: in a checkout, or bundled inside the installed package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def checkout() -> Path | None:
    """Return the top of the checkout that this code runs from, if it does."""
    top = _PACKAGE.parent
    return top if (top / "pyproject.toml").is_file() and (top / "notebooks").is_dir() else None


def resource(name: str) -> Path:
    """Return a course file or folder, named by its path in the checkout."""
    return (checkout() or _PACKAGE / "_bundled") / name
