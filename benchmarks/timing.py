"""Stopwatch and table rows."""

import time
from collections.abc import Callable
from typing import Any

Row = dict[str, str]


def timed(function: Callable[[], Any], budget: float = 1.5) -> tuple[float, Any]:
    """Return the best time of as many calls as fit in the budget (at least one), and the result."""
    times: list[float] = []
    while sum(times) < budget:
        start = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - start)
    return min(times), result


def duration(seconds: float) -> str:
    if seconds >= 120:
        return f"{seconds / 60:.3g} min"
    value, unit = (seconds, "s") if seconds >= 1 else (1000 * seconds, "ms")
    return f"{value:,.0f} {unit}" if value >= 100 else f"{value:.3g} {unit}"


def race(task: str, peer: str, ours: float, theirs: float, target: float) -> Row:
    ratio = theirs / ours
    return {
        "Task": task,
        "Peer": peer,
        "bcikit": duration(ours),
        "Peer's time": duration(theirs),
        "Ratio": f"{ratio:.0f}×" if ratio >= 10 else f"{ratio:.1f}×",
        "Target": f"{target:g}×" + " (missed)" * (ratio < target),
    }
