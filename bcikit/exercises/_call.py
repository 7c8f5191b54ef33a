"""The student's own call, at the end of a lab."""

from collections.abc import Callable
from typing import Any

_tried: dict[str, list[str]] = {}


def try_once(trial: Callable[..., Any], **choices: Any) -> Any:
    """Run ``trial(**choices)`` on new recordings, once every choice has been made.

    A choice that is still None has not been made. If you try again with other choices, it runs
    too, but it reminds you that the recordings are no longer new to you.

    Examples
    --------
    >>> try_once(lambda k: 2 * k, k=None)
    Not tried yet. Replace None with your choice of k, and run this cell.
    >>> try_once(lambda k: 2 * k, k=4)
    8
    """
    if left := [name for name, choice in choices.items() if choice is None]:
        print(
            f"Not tried yet. Replace None with your choice of {', '.join(left)}, and run this cell."
        )
        return None
    result, earlier = trial(**choices), _tried.setdefault(trial.__name__, [])
    said = ", ".join(f"{name}={getattr(c, '__name__', c)}" for name, c in choices.items())
    if earlier and said != earlier[0]:
        print(
            "You have seen these recordings now, so this try is no longer a fair test.\n"
            f"Base your conclusion on your first choice: {earlier[0]}."
        )
    earlier.append(said)
    return result
