"""The ``bcikit`` command: ``lab``, ``fetch`` and ``reproduce``."""

from ._main import main

__all__ = ["main"]
