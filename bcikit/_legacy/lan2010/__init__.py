"""Functions that ``papers.lan2010`` exports, and that no notebook calls any more."""

# That package imports this one, so it must load first, also in a worker that starts from here.
import bcikit.papers.lan2010  # noqa: F401
