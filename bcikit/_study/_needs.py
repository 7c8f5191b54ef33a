"""What a protocol, or a part of one, can need of a person's recording."""

import math
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.signal import welch

from .._epochs import unplaced
from .._recorded import Signal, is_cut, labels_of, tasks_in
from .._validation import Names, as_spelled
from ..preprocessing._held_out import trial_span
from ..preprocessing._trials import pick_channels
from ._eyes import beside_the_eyes
from ._rules import Results, Tables

SKIPPED = "skipped"  # the table in which a protocol names the parts that it left out


class Need(NamedTuple):
    text: str  # it follows "needs"
    is_met: Callable[[Any], object]


def unmet(needs: Iterable[Need], person: Any) -> str:
    """Say in a sentence what is lacking, or return "" if nothing is."""
    lacking = [need.text for need in needs if not need.is_met(person)]
    return f"It needs {'; and '.join(lacking)}." if lacking else ""


def skipped(reasons: dict[str, str]) -> Results:
    """Return the table of those parts that have a reason to be left out."""
    rows = [(part, reason) for part, reason in reasons.items() if reason]
    return {SKIPPED: pd.DataFrame(rows, columns=["part", "reason"])} if rows else {}


def without_skipped(tables: Tables) -> Results:
    return {name: table for name, table in tables.items() if name != SKIPPED}


def cap_of(signal: Signal) -> list[str]:
    return [signal.ch_names[i] for i in pick_channels(signal, None)]


def nearest_cap(signal: Signal, papers: Names) -> list[str]:
    """Return the whole cap if it is smaller than the paper's, else the paper's electrodes in it."""
    cap = cap_of(signal)
    shared = as_spelled(papers, cap)
    return cap if len(cap) < len(papers) else shared if len(shared) > 1 else list(papers)


def takes_average_reference(signal: Signal) -> bool:
    """Bipolar channels, such as F3-C3, share no reference. A cap of three is taken as bipolar."""
    cap = cap_of(signal)
    pairs = [
        re.fullmatch(r"(?i)[a-z]{1,2}[\dz]-(?!a\d|m\d)([a-z]{1,2}[\dz])", name) for name in cap
    ]
    return len(cap) > 3 and len({pair[1].lower() for pair in pairs if pair}) < 2


def _spectrum(signal: Signal) -> pd.Series:
    """Return the power by frequency, as a multiple of that which is usual from 8 to 25 Hz.

    Files often forget how they were filtered, and this tells.
    """
    picks = pick_channels(signal, None)
    sfreq = signal.info["sfreq"]
    part = {"item": slice(20)} if is_cut(signal) else {"stop": min(signal.n_times, int(60 * sfreq))}
    data = signal.get_data(picks, **part)
    hz, power = welch(data, sfreq, nperseg=min(data.shape[-1], round(sfreq)))
    spectrum = pd.Series(power.reshape(-1, len(hz)).mean(axis=0), hz)
    return spectrum / spectrum.loc[8:25].median()


def passband(signal: Signal) -> tuple[int, int]:
    """Return the whole frequencies between which no filter has taken the signal away."""
    spectrum = _spectrum(signal)
    gone = spectrum.index[spectrum < 0.003]  # 25 dB down
    low = max(gone[(gone > 0) & (gone < 8)], default=0)
    high = min([*gone[gone > 25], signal.info["sfreq"] / 2])
    return round(low) + 1, math.ceil(high) - 1


def _has_slow_waves(signal: Signal) -> bool:
    return signal.info["highpass"] <= 1 and _spectrum(signal).loc[1.5:3.5].mean() > 0.1


def _has_positions(signal: Signal) -> bool:
    return not unplaced(signal.info, pick_channels(signal, None))


def lasting(seconds: float) -> Need:
    text = f"trials that last {seconds:g} s or more"
    return Need(text, lambda signal: np.ptp(trial_span(signal)) > seconds - 0.05)


def rate(hz: float) -> Need:
    return Need(f"a rate of {hz:g} Hz or more", lambda signal: signal.info["sfreq"] >= hz)


def channels(names: Names) -> Need:
    text = f"channels named {', '.join(names)}"
    return Need(text, lambda signal: len(as_spelled(names, cap_of(signal))) == len(names))


def cap_like(papers: Names) -> Need:
    return Need(
        f"2 to {len(papers) - 1} channels, or a cap with the names of some of the paper's",
        lambda signal: len({*nearest_cap(signal, papers)} & {*cap_of(signal)}) > 1,
    )


TWO_TASKS = Need("two tasks besides rest", lambda signal: len(tasks_in(signal, rest=False)) == 2)
CONTINUOUS = Need("a continuous signal, not epochs", lambda signal: not is_cut(signal))
SLOW_WAVES = Need("slow waves, which a filter has removed here", _has_slow_waves)
POSITIONS = Need("a position for every channel", _has_positions)
COMMON_REFERENCE = Need("four or more channels with a common reference", takes_average_reference)
BESIDE_THE_EYES = Need("F7 and F8, or another pair beside the eyes", beside_the_eyes)
FROM_THE_CUE = Need("trials that start at the cue", lambda signal: trial_span(signal)[0] == 0)
SEES_THE_EYES = (BESIDE_THE_EYES, SLOW_WAVES, FROM_THE_CUE)
LEAVE_ONE_OUT = Need(
    "at most 300 trials, since leave-one-out PCA takes time with the cube of their number",
    lambda signal: np.sum(labels_of(signal) != "rest") <= 300,
)
