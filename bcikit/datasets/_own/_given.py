"""What the user told ``read_recording``."""

from collections.abc import Sequence
from typing import NamedTuple

Columns = str | int | Sequence[str | int] | None


class Given(NamedTuple):
    """None means: work it out from the file."""

    variable: str | None
    sfreq: float | None
    volts: float | None
    channels: Columns
    markers: Columns
    clock: Columns
