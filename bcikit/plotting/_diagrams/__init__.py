"""The course's diagrams, drawn with matplotlib."""

from matplotlib.axes import Axes

from ..._validation import check_choice
from .._style import axes_or_new
from . import _basics, _methods
from ._canvas import Canvas

_DIAGRAMS = _basics.DIAGRAMS | _methods.DIAGRAMS


def diagram(name: str, *, ax: Axes | None = None) -> Axes:
    """Draw one of the course's diagrams. An unknown name gets the list.

    Examples
    --------
    >>> diagram("trial").get_title()
    'Samples, trials and runs'
    """
    check_choice("name", name, _DIAGRAMS)
    title, height, draw = _DIAGRAMS[name]
    ax = axes_or_new(ax, (9, height / 10 + 0.4))
    ax.set(xlim=(0, 100), ylim=(0, height), title=title)
    ax.set_axis_off()
    draw(Canvas(ax))
    return ax
