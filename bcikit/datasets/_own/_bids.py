"""The events and the channel table that BIDS keeps beside a recording.

MNE-BIDS's ``read_raw_bids`` needs a whole data set, and drops the recording's own events. People
also pass single recordings around, so the side files are found here.
"""

import re
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import mne
import numpy as np
import pandas as pd

from ..._validation import is_event
from .._text import Table, read_table
from .._types import Notes, Raw
from ._channels import electrode
from ._doubts import Doubt
from ._given import Columns

_TYPES = {"trig": "stim", "ecg": "ecg", "emg": "emg", "eog": "eog", "heog": "eog", "veog": "eog"}
_USUAL = ["trial_type", "value"]
_BRAIN = ("eeg", "ecog", "seeg", "dbs", "meg", "n/a")


def is_bids(path: Path) -> bool:
    return re.fullmatch(r".+_i?eeg", path.stem) is not None


def _read(file: Path, notes: Notes) -> Table | None:
    lines = file.read_bytes().strip(b" \t\r\n\0").splitlines()
    if len(lines) < 2:
        notes.append(f"{file.name} has no rows.")
        return None
    table = read_table(file, header=True, delimiter="\t" if b"\t" in lines[0] else None)
    table.frame.columns = table.frame.columns.str.lower().str.replace(" ", "_")
    table.places = []
    notes += table.notes
    return table


def _side_file(path: Path, kind: str, notes: Notes) -> Table | None:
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


def _plain(name: str) -> str:
    return (electrode(name) or name).strip(" .").lower()


def add_channels(raw: Raw, path: Path, notes: Notes) -> None:
    table = _side_file(path, "channels", notes)
    if table is None:
        return
    names = table.labels(table.find("name"))
    blank = pd.Series("n/a", table.frame.index)
    kind, status = (
        table.labels(column).str.lower() if column in table.frame else blank
        for column in ("type", "status")
    )
    spellings = {_plain(name): name for name in raw.ch_names}
    names = names.map(
        lambda name: name if name in raw.ch_names else spellings.get(_plain(name), name)
    )
    here = names.isin(raw.ch_names)
    is_bad = status == "bad"
    if strangers := sorted(set(names[~here])):
        lacking = f"{table.name} lists channels that the recording lacks: {strangers}."
        notes.append(Doubt(lacking) if is_bad[~here].any() else lacking)
    other = here & (kind != "") & ~kind.str.startswith(_BRAIN)
    kinds = {name: _TYPES.get(word, "misc") for name, word in zip(names[other], kind[other])}
    raw.set_channel_types(kinds, on_unit_change="ignore", verbose=False)
    bads = names[here & is_bad].tolist()
    raw.info["bads"] = [*dict.fromkeys([*raw.info["bads"], *bads])]
    notes.append(f"From {table.name}: bad channels {bads}; not EEG {list(kinds)}.")


def _named_by_mne_bids(table: Table, chosen: list[str]) -> dict[str, Any]:
    """Let MNE-BIDS name the events, from a clean copy: it takes only UTF-8 with tabs."""
    from mne_bids import events_file_to_annotation_kwargs

    table = replace(table, frame=table.frame[~table.missing(table.find("onset"))])
    cells = pd.DataFrame({name: table.labels(name) for name in chosen}).replace("n/a", "")
    events = pd.DataFrame({"onset": table.numbers(["onset"])[:, 0]}, table.frame.index)
    events["duration"] = table.loose_numbers("duration") if "duration" in table.frame else 0
    if chosen == _USUAL:
        events["trial_type"] = cells["trial_type"].mask(cells["trial_type"] == "", cells["value"])
        events["value"] = cells["value"]
    else:
        joined = ["/".join(filter(None, row)) for row in cells.to_numpy()]
        events["trial_type"] = joined or "event"
    with TemporaryDirectory() as folder, mne.use_log_level("ERROR"):
        clean = Path(folder, "events.tsv")
        events.replace("", np.nan).to_csv(clean, sep="\t", na_rep="n/a", index=False)
        return events_file_to_annotation_kwargs(clean)


def add_events(raw: Raw, path: Path, markers: Columns, notes: Notes) -> None:
    """Add the side file's events. If ``markers`` names its column, they replace the file's own."""
    wanted = [markers] if isinstance(markers, str | int) else markers
    if wanted is not None and not len(wanted):
        return
    table = _side_file(path, "events", notes)
    if table is None:
        if wanted:
            raise ValueError(f"{path.name} has no _events.tsv beside it. Leave markers= out.")
        return
    others = [name for name in table.frame if name not in ("onset", "duration", "sample")]
    usual = [name for name in _USUAL if name in others] or others[:1]
    chosen = [table.find(name) for name in wanted] if wanted else usual
    found = _named_by_mne_bids(table, chosen)
    inside = (found["onset"] >= 0) & (found["onset"] < raw.duration)
    onsets, lengths, labels = (found[key][inside] for key in ("onset", "duration", "description"))
    if left_out := len(table.frame) - len(onsets):
        notes.append(f"Left out {left_out} events with no name or time, or out of range.")

    old = raw.annotations
    sfreq = raw.info["sfreq"]
    new = set(zip(np.round(onsets * sfreq), labels))
    own = zip(np.round((old.onset - raw.first_time) * sfreq), old.description)
    old.delete([i for i, each in enumerate(own) if each in new or (wanted and is_event(each[1]))])
    notes.append(f"Events from {table.name}, column {chosen}; markers= chooses among {others}.")
    if len(old):
        notes.append("The recording's own events are kept too, unless markers= names a column.")
    old.append(onsets + raw.first_time, lengths, labels.tolist())
