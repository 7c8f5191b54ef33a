"""The student's own call, at the end of a lab."""

from typing import Any

from ._exercise import Function

_first: dict[str, tuple[str, Any]] = {}  # for each trial, the first choices and their result


def try_once(trial: Function, **choices: Any) -> Any:
    """Run ``trial(**choices)`` on new recordings, once every choice has been made.

    A choice that is still None has not been made. If you try again with other choices, it runs
    too, but the recordings are no longer new to you, so it shows your first result again. A try
    that ends in an error does not count.

    Examples
    --------
    >>> try_once(lambda k: 2 * k, k=None)
    Not tried yet. Replace None with your choice of k, and run this cell.
    >>> try_once(lambda k: 2 * k, k=4)
    8
    """
    left = [name for name, choice in choices.items() if choice is None]
    if left:
        print(
            f"Not tried yet. Replace None with your choice of {', '.join(left)}, and run this cell."
        )
        return None
    result = trial(**choices)
    said = ", ".join(f"{name}={getattr(c, '__name__', c)}" for name, c in choices.items())
    first_said, first_result = _first.setdefault(trial.__name__, (said, result))
    if said != first_said or repr(result) != repr(first_result):
        print(
            "You have seen these recordings now, so this try is no longer a fair test.\n"
            f"Base your conclusion on your first choice: {first_said}."
        )
        if first_result is not None:
            print(f"It gave:\n{first_result}")
    return result
