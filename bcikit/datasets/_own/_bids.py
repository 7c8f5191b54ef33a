"""The events and the channel table that BIDS keeps beside a recording."""

import re
from dataclasses import replace
from pathlib import Path

import mne
import numpy as np
import pandas as pd

from .._text import Table, read_table
from ._export import Columns

_TYPES = {"trig": "stim", "ecg": "ecg", "emg": "emg"} | dict.fromkeys(
    ["eog", "heog", "veog"], "eog"
)
_BRAIN = ("eeg", "ecog", "seeg", "dbs", "meg", "n/a")


def is_bids(path: Path) -> bool:
    return re.fullmatch(r".+_i?eeg", path.stem) is not None


def _read(file: Path, notes: list[str]) -> Table | None:
    if len(lines := file.read_bytes().strip(b" \t\r\n\0").splitlines()) < 2:
        notes.append(f"{file.name} has no rows.")
        return None
    table = read_table(file, header=True, delimiter="\t" if b"\t" in lines[0] else None)
    table.frame.columns, table.places = table.frame.columns.str.lower(), []
    notes += table.notes
    return table


def _side_file(path: Path, kind: str, notes: list[str]) -> Table | None:
    """Find the nearest file that applies. One higher up, with fewer entities, serves several."""
    entities = set(path.stem.split("_")[:-1])
    for folder in path.absolute().parents[:4]:
        fitting = [
            file
            for file in folder.glob(f"*{kind}.tsv")
            if set(file.stem.split("_")) - entities == {kind}
        ]
        if fitting:
            return _read(max(fitting, key=lambda file: len(file.name)), notes)
        if not re.match(r"i?eeg$|sub-|ses-", folder.name):
            break
    return None


def add_channels(raw: mne.io.BaseRaw, path: Path, notes: list[str]) -> None:
    if (table := _side_file(path, "channels", notes)) is None:
        return
    names, blank = table.labels(table.find("name")), pd.Series("n/a", table.frame.index)
    kind, status = (
        table.labels(column).str.lower() if column in table.frame else blank
        for column in ("type", "status")
    )
    spellings = {name.lower(): name for name in raw.ch_names}
    names = names.map(
        lambda name: name if name in raw.ch_names else spellings.get(name.lower(), name)
    )
    if strangers := sorted(set(names) - set(raw.ch_names)):
        notes.append(f"{table.name} lists channels that the recording lacks: {strangers}.")
    here = names.isin(raw.ch_names)
    other = here & (kind != "") & ~kind.str.startswith(_BRAIN)
    kinds = {name: _TYPES.get(word, "misc") for name, word in zip(names[other], kind[other])}
    raw.set_channel_types(kinds, on_unit_change="ignore", verbose=False)
    bads = names[here & (status == "bad")].tolist()
    raw.info["bads"] = [*dict.fromkeys([*raw.info["bads"], *bads])]
    notes.append(f"From {table.name}: bad channels {bads}; not EEG {list(kinds)}.")


def add_events(raw: mne.io.BaseRaw, path: Path, markers: Columns, notes: list[str]) -> None:
    """Add the side file's events. If ``markers`` names its column, they replace the file's own."""
    wanted = [markers] if isinstance(markers, str | int) else markers
    if (table := _side_file(path, "events", notes)) is None or (
        wanted is not None and not len(wanted)
    ):
        if wanted:
            raise ValueError(f"{path.name} has no _events.tsv beside it. Leave markers= out.")
        return
    others = [name for name in table.frame if name not in ("onset", "duration", "sample")]
    cells = {name: table.labels(name).replace("n/a", "") for name in table.frame}
    usual = [name for name in ("trial_type", "value", *others) if name in others]
    varied = [name for name in usual[:2] if len(set(cells[name]) - {""}) > 1]
    chosen = [table.find(name) for name in wanted] if wanted else (varied or usual)[:1]
    labels = np.array(
        ["/".join(filter(None, parts)) for parts in zip(*(cells[name] for name in chosen))]
        or ["event"] * len(table.frame),
        dtype=object,
    )
    if not wanted and "value" in cells:
        labels = np.where(labels == "", cells["value"], labels)
    timed, onsets = ~table.missing(table.find("onset")), np.full(len(labels), np.nan)
    onsets[timed] = replace(table, frame=table.frame[timed]).numbers(["onset"])[:, 0]
    lengths = table.loose_numbers("duration").fillna(0) if "duration" in cells else 0 * onsets
    keep = (labels != "") & (onsets >= 0) & (onsets < raw.duration)
    if not keep.all():
        notes.append(f"Left out {np.sum(~keep)} events with no name or time, or out of range.")

    old, sfreq = raw.annotations, raw.info["sfreq"]
    new = set(zip(np.round(onsets[keep] * sfreq), labels[keep]))
    own = zip(np.round((old.onset - raw.first_time) * sfreq), old.description)
    is_bad = [name.lower().startswith(("bad", "edge")) for name in old.description]
    old.delete([i for i, event in enumerate(own) if event in new or (wanted and not is_bad[i])])
    notes.append(f"Events from {table.name}, column {chosen}; markers= chooses among {others}.")
    if len(old):
        notes.append("The recording's own events are kept too, unless markers= names a column.")
    old.append(onsets[keep] + raw.first_time, np.asarray(lengths)[keep], labels[keep].tolist())
