"""How far a score can be trusted."""

from ._audit import audit

__all__ = ["audit"]
