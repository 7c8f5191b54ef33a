"""Tell the EEG columns of a text export from its clock, index, marker and auxiliary ones."""

import re

import numpy as np

from .._text import Table
from .._text._layout import TIME_OF_DAY
from ._channels import electrode, sizes, usual_size, without_unit
from ._doubts import Doubt, is_stepped

Roles = dict[str, list[str]]  # the columns that have each role

# The first pattern that matches a column's name gives its role.
_BY_NAME = {
    "rate": r"^(sampl\w* ?(rate|freq\w*)|fs|s ?rate|sfreq)( hz)?$",
    "auxiliary": r"\b(aux\w*|acc|accel\w*|gyr\w*|mag|mot|batt\w*|quality|[ce]q|hsi|ppg|other|analog"
    r"|digital|interpolated|valid\w*|temp|temperature|[vh]?eog|ecg|ekg|emg|gsr|eda|pow|power|delta"
    r"|theta|alpha|beta|gamma|contact|impedance|head ?band|attention|meditation|subject|session"
    r"|participant|trial|run|epoch|heart|pulse|resp\w*|not used|marker (index|type)|duration)\b",
    "clock": r"time|clock|\b(unix|date|lsl|t|ts|s|ms|secs?|\w*seconds|elapsed)\b",
    "marker": r"mark|trig|stim|event|annot"
    r"|\b(sti|trg|status|code|elements|comments?|notes?|remarks?)\b",
    "label": r"label|class|target|condition|direction|state|task|cue|eye ?detection|^y$",
    "index": r"index|count|\b(samples?|packet|package|frame|id|no|nr|n|idx|row|seq\w*|unnamed)\b",
    "eeg": r"^(eeg|exg|raw|ch|chan|channel|electrode|e)( ?(ch|chan|channel))? ?\d*$|^(eeg|exg) "
    r"|^(cb|sp|pg|[fcpot]) ?\d\d?$",
}


def role_by_name(name: str) -> str | None:
    if electrode(name):
        return "eeg"
    words = re.sub(r"(?<=[a-z])(?=[A-Z\d])|[\W_]+", " ", without_unit(name)).strip().lower()
    first, *rest = re.split(r"[-:_/]", name)
    if len(rest) == 1 and electrode(first) and (electrode(rest[0]) or rest[0].isdigit()):
        return "eeg"  # a bipolar pair, or a repeated name
    return next((role for role, pattern in _BY_NAME.items() if re.search(pattern, words)), None)


def _role_by_content(table: Table, column: str) -> str | None:
    if not table.is_numeric(column):
        cells = table.frame[column].head(100)
        return "clock" if cells.str.contains(TIME_OF_DAY).mean() > 0.9 else "marker"
    values = table.loose_numbers(column).to_numpy()
    if np.isnan(values).mean() > 0.5:
        return "marker"
    values = values[np.isfinite(values)]
    steps = np.diff(values)
    whole = np.array_equal(values, values.round())
    if not steps.any():
        return None
    counting = np.mean(np.isin(steps, (0, 1, 2))) > 0.9 and np.mean(steps > 0) > 0.4
    if whole and counting and values.max() < 1e9:
        return "index"
    if np.mean(steps >= 0) > 0.99 and np.count_nonzero(steps > 0) > max(len(steps) / 500, 3):
        straight = np.corrcoef(values, np.arange(len(values)))[0, 1] > 0.99
        if straight and (np.mean(steps > 0) > 0.2 or values.min() > 1e9 or not whole):
            return "clock"
    return "marker" if (whole or np.mean(values == 0) > 0.8) and is_stepped(values) else None


def _eeg_among(table: Table, unknown: list[str]) -> list[str]:
    """Pick from nameless columns. Makers put the EEG first, and the other sensors after it."""
    stated = re.search(r"number of channels\W{1,6}(\d+)", "\n".join(table.preamble), re.I)
    if stated:
        return unknown[: int(stated[1])]
    data = np.array([table.loose_numbers(name).ffill().fillna(0) for name in unknown])
    swings = sizes(data)
    if not swings.any():
        return unknown
    usual = np.median(swings[swings > 0][:4])
    # Beside a loose electrode, good ones look faint. They are as large as one of the first four.
    peers = swings[:4][swings[:4] > 1]
    small = (swings < usual / 30) & (swings < peers.min(initial=np.inf) / 3)
    # Three faint columns in a row are an accelerometer; flat ones may be unplugged electrodes.
    motion = np.flatnonzero(np.convolve(small & (swings > 0), [1, 1, 1])[2:] == 3)
    return unknown[: min([np.flatnonzero(~small)[-1] + 1, *motion[motion > 0]])]


def _live_electrodes(table: Table, eeg: list[str], others: list[str]) -> list[str]:
    """Pick the columns that swing as the EEG does, whatever they are called."""
    others = [name for name in others if table.is_numeric(name)]
    if not (eeg and others):
        return []
    names = [*eeg, *others]
    data = np.array([table.loose_numbers(name).head(20000).ffill().fillna(0) for name in names])
    swings = sizes(data)
    usual = usual_size(data[: len(eeg)])
    return [
        name
        for i, name in enumerate(others, start=len(eeg))
        if usual / 5 < swings[i] < 5 * usual
        and _role_by_content(table, name) is None
        and len(np.unique(data[i])) > len(np.unique(data[np.argmax(swings[: len(eeg)])])) / 4
        and not any(np.array_equal(data[i], row) for row in data[:i])  # a copy is no electrode
    ]


def sort_columns(table: Table, settled: Roles) -> Roles:
    """Return the columns by role. ``settled`` holds the roles that the user has given."""
    roles: Roles = {role: [] for role in (*_BY_NAME, "unknown")}
    for column in table.columns:
        if any(column in names for names in settled.values()):
            continue
        named = role_by_name(column) if table.has_header else None
        role = table.roles.get(column) or named or _role_by_content(table, column) or "unknown"
        taken = role in settled or (role == "label" and "marker" in settled)
        roles["auxiliary" if taken else role].append(column)
    unknown = roles.pop("unknown")
    if unknown and not roles["eeg"] and "eeg" not in settled:
        roles["eeg"] = _eeg_among(table, unknown)
    elif "eeg" not in settled:
        # A sensor that is named as one stays out. "T" or "State" could be an electrode's name too.
        doubtful = ("clock", "marker", "label", "index")
        others = [n for role in doubtful for n in roles[role] if n not in table.roles] + unknown
        if live := _live_electrodes(table, roles["eeg"], others):
            table.notes.append(
                Doubt(f"Kept {live} as EEG, though only their size says so. Check channels=.")
            )
            for role in doubtful:
                roles[role] = [name for name in roles[role] if name not in live]
            roles["eeg"] = [name for name in table.frame if name in {*roles["eeg"], *live}]
    roles["auxiliary"] += [column for column in unknown if column not in roles["eeg"]]
    found = roles | settled
    if "marker" in settled:  # a column named like a label keeps its zeros, whoever chose it
        kinds = {name: table.roles.get(name) or role_by_name(name) for name in settled["marker"]}
        found["label"] = [name for name in kinds if kinds[name] == "label"]
        found["marker"] = [name for name in settled["marker"] if name not in found["label"]]
    return found
