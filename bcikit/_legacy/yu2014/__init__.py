"""Functions that ``papers.yu2014`` exports, and that no notebook calls any more."""

# That package imports this one, so it must load first, also in a worker that starts from here.
import bcikit.papers.yu2014  # noqa: F401
