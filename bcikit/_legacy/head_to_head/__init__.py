"""Functions that ``papers.head_to_head`` exports, and that no notebook calls any more."""

# That package imports this one, so it must load first, also in a worker that starts from here.
import bcikit.papers.head_to_head  # noqa: F401
