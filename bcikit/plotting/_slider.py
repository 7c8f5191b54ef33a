"""One widget."""

from collections.abc import Callable, Iterable
from typing import Any


def slider(function: Callable[..., Any], **values: Iterable[Any]) -> Any:
    """Return a widget that calls ``function`` each time its slider is let go.

    Name one argument of the function, and give the values that it can take.

    Examples
    --------
    >>> slider(lambda rho: print(1 - rho**2), rho=[0, 0.4, 0.8])  # doctest: +SKIP
    """
    from ipywidgets import SelectionSlider, interactive

    controls = {
        name: SelectionSlider(
            options=list(options), continuous_update=False, style={"description_width": "initial"}
        )
        for name, options in values.items()
    }
    return interactive(function, **controls)
