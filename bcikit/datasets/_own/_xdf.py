"""A recording from Lab Streaming Layer's XDF, with its marker streams on the EEG's clock."""

import re
from pathlib import Path
from typing import Any

import mne
import numpy as np

from .._types import Notes, Raw
from ._channels import VOLTS, guess_unit, stated_unit
from ._doubts import check_rate
from ._given import Given
from ._markers import to_annotations, without_rest

Stream = dict[str, Any]
_BREAK = 0.25  # seconds without a sample that count as a gap, and not as jitter


def _field(node: Any, *keys: str) -> Any:
    """Follow keys into pyxdf's XML, where every child is a list. None if they lead nowhere."""
    for key in keys:
        node = (node or {}).get(key, [None])[0] if not isinstance(node, str) else None
    return node


def _says(stream: Stream, key: str) -> str:
    return _field(stream["info"], key) or ""


def _told_apart(names: list[str]) -> list[str]:
    return [name if names.count(name) == 1 else f"{name} #{i}" for i, name in enumerate(names)]


def _streams(path: Path, jitter: float = _BREAK) -> dict[str, Stream]:
    import pyxdf

    try:
        found, _ = pyxdf.load_xdf(
            path, jitter_break_threshold_seconds=jitter, jitter_break_threshold_samples=25
        )
    except Exception as error:
        raise ValueError(
            f"{path.name} is damaged or is not XDF ({error}). Get a new copy."
        ) from error
    found = [stream for stream in found if len(stream["time_stamps"])]
    names = [_says(stream, "name") for stream in found]
    return dict(zip(_told_apart(names), found))


def _rate(stream: Stream) -> float:
    numeric = _says(stream, "channel_format") != "string"
    return numeric * float(_says(stream, "nominal_srate") or 0)


def _signals(stream: Stream, sfreq: float, volts: float | None, notes: Notes) -> Raw:
    data = np.array(stream["time_series"], dtype=float).T
    listed = (_field(stream["info"], "desc", "channels") or {}).get("channel", [])
    listed = listed if len(listed) == len(data) else [None] * len(data)
    names = [_field(each, "label") or f"channel {i}" for i, each in enumerate(listed)]
    kinds = [(_field(each, "type") or "eeg").lower() for each in listed]
    kinds = ["stim" if re.match("trig|stim|mark|trg", kind) else kind for kind in kinds]
    known = ("eeg", "eog", "ecg", "emg", "stim")
    kinds = [k if k in known else "misc" if "eeg" in kinds else "eeg" for k in kinds]
    rows = [i for i, kind in enumerate(kinds) if kind not in ("stim", "misc")]
    if volts is None:
        units = [stated_unit(f"({_field(listed[i], 'unit')})") for i in rows]
        usual = next(filter(None, units), None) or guess_unit(np.nan_to_num(data[rows]))
        how = "as the file states" if any(units) else "judged from the size of the values"
        notes.append(f"Unit: {usual.replace('u', 'µ')}, {how}.")
        data[rows] *= np.array([[VOLTS[unit or usual]] for unit in units])
    else:
        data[rows] *= volts
    return mne.io.RawArray(data, mne.create_info(_told_apart(names), sfreq, kinds), verbose=False)


def _events(stream: Stream, name: str, notes: Notes) -> tuple[Any, list[str]]:
    """Return the time stamps and the names of a marker stream's events."""
    spelled = []
    for row in stream["time_series"]:
        words = [cell.strip() if isinstance(cell, str) else f"{cell:.15g}" for cell in row]
        spelled.append("/".join(filter(None, words)))
    if not _rate(stream):
        rows = [i for i, text in enumerate(spelled) if text]
        return stream["time_stamps"][rows], [spelled[i] for i in rows]
    found = to_annotations(without_rest(np.array(spelled, dtype=object), name, notes), 1)
    return stream["time_stamps"][found.onset.astype(int)], found.description.tolist()


def from_xdf(path: Path, given: Given, notes: Notes) -> Raw:
    streams = _streams(path)
    regular = [name for name, stream in streams.items() if _rate(stream) >= 30]
    typed = [name for name in regular if _says(streams[name], "type").lower() in ("eeg", "exg")]
    candidates = typed or regular
    if given.variable:
        candidates = [name for name in regular if name == given.variable]
    if not regular:
        raise ValueError(
            f"{path.name} has no stream of signals at 30 Hz or more, only {list(streams)}. "
            "Record again, with the EEG stream ticked."
        )
    if len(candidates) != 1:
        raise ValueError(
            f"{path.name}: which of the streams {regular} is the EEG? "
            f"Pass variable={regular[0]!r}, for instance."
        )
    chosen = candidates[0]
    if streams[chosen]["info"]["effective_srate"] > 1.2 * _rate(streams[chosen]):
        streams = _streams(path, 1.01)  # as in text, a clock that comes in bursts hides short gaps
    eeg = streams.pop(chosen)
    notes.append(f"Read the stream {chosen!r}; the others are {list(streams)}.")
    sfreq = given.sfreq or _rate(eeg)
    limit = np.inf if given.sfreq else 0.2
    check_rate(path.name, sfreq, eeg["info"]["effective_srate"], notes, limit)
    try:
        raw = _signals(eeg, sfreq, given.volts, notes)
    except ValueError as error:
        raise ValueError(f"{path.name}: {error}") from None

    stamps = eeg["time_stamps"]
    jumps = np.abs(np.diff(stamps)) > max(_BREAK, 25 / sfreq)
    gaps = np.flatnonzero(jumps) + 1
    if gaps.size:
        raw.annotations.append(gaps / sfreq, 0, "BAD_gap")
        notes.append(f"The clock jumps {len(gaps)} time(s). Each is annotated 'BAD_gap'.")

    markers = given.markers
    if markers is None:
        markers = [
            name
            for name, stream in streams.items()
            if _says(stream, "channel_format") == "string"
            or re.search("(?i)mark|trig|event|stim", f"{name} {_says(stream, 'type')}")
        ]
    for name in [markers] if isinstance(markers, str | int) else markers:
        if not isinstance(name, str) or name not in streams:
            raise ValueError(f"{path.name} has no stream {name!r}. Pass markers=: {list(streams)}.")
        times, labels = _events(streams[name], name, notes)
        rows = np.interp(times, stamps, np.arange(len(stamps))).round().astype(int)
        inside = np.abs(stamps[rows] - times) <= 1.5 / sfreq
        raw.annotations.append(rows[inside] / sfreq, 0, np.array(labels)[inside].tolist())
        notes.append(
            f"The stream {name!r} became {inside.sum()} annotations"
            + f"; {np.sum(~inside)} more fall where there is no EEG" * (not inside.all())
            + "."
        )
    return raw
