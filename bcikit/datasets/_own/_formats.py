"""A recording from one of the file formats that MNE reads."""

import re
import warnings
from pathlib import Path

import mne
import numpy as np

from ._channels import usual_size
from ._markers import to_annotations

_COMPANIONS = {".eeg": ".vhdr", ".vmrk": ".vhdr", ".fdt": ".set"}
_OTHER_SIGNALS = {
    "eog": r"(?<![a-z])[vhlr]?eog",
    "ecg": r"(?<![a-z])e[ck]g",
    "emg": r"(?<![a-z])emg",
    "stim": r"^(sti|stim|trig|trigger|marker|status|event)s?[\s\d]*$",
    "misc": r"(?<![a-z])(aux|acc|accel|gyro[xy]?|battery|counter|cq|resp|gsr|ppg)(?![a-z])",
}


def _check_edf(path: Path) -> None:
    """Name the damage when an EDF or BDF file is not as long as its header says."""
    with path.open("rb") as stream:
        head = stream.read(256)
        try:
            start, n_records, n_signals = (
                int(head[a:b]) for a, b in ((184, 192), (236, 244), (252, 256))
            )
            stream.seek(256 + 216 * n_signals)
            per_record = sum(int(stream.read(8)) for _ in range(n_signals))
        except (ValueError, OSError):
            return  # MNE will say what is wrong with the header
        expected = start + n_records * per_record * (3 if head[:1] == b"\xff" else 2)
        if n_records < 1 or (excess := path.stat().st_size - expected) == 0:
            return
        stream.seek(0)
        content = stream.read(1 << 22)
    if excess > 0 and 0 < content.count(b"\n") == content.count(b"\r\n"):
        raise ValueError(
            f"{path.name} is damaged: it is {excess} bytes too long, and every line feed has a "
            "carriage return before it. Its line ends were converted (LF to CRLF) as if it were "
            "text, by git or FTP, say. Get a fresh copy in binary mode."
        )


def _stim_to_annotations(raw: mne.io.BaseRaw, notes: list[str]) -> None:
    names = [raw.ch_names[i] for i in mne.pick_types(raw.info, stim=True, exclude=())]
    for name in ["STI 014"] if "STI 014" in names else names:  # it sums up the others
        codes = np.nan_to_num(raw.get_data([name])[0])
        if 0 < np.abs(codes).max() < 0.5:  # the file gave it the µV of an EEG channel
            codes *= 1e6
        codes = codes.round().astype(int)
        if name.lower() == "status":
            codes &= 0xFFFF  # BioSemi keeps the amplifier's state in the higher bits
        distinct, index = np.unique(codes, return_inverse=True)
        cells = np.array([str(code or "") for code in distinct], dtype=object)[index]
        found = to_annotations(cells, raw.info["sfreq"])
        known = set(np.round((raw.annotations.onset - raw.first_time) * raw.info["sfreq"]))
        if len(found) and not known.issuperset(np.round(found.onset * raw.info["sfreq"])):
            raw.annotations.append(found.onset + raw.first_time, found.duration, found.description)
            notes.append(f"The stimulus channel {name!r} became {len(found)} annotations.")


def from_format(path: Path, volts: float | None, notes: list[str]) -> mne.io.BaseRaw:
    suffix = path.suffix.lower()
    if suffix in _COMPANIONS and (main := path.with_suffix(_COMPANIONS[suffix])).is_file():
        notes.append(f"Read {main.name}, to which {path.name} belongs.")
        path = main
    if suffix in (".edf", ".bdf"):
        _check_edf(path)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "This filename .* naming conventions")
            raw = mne.io.read_raw(path, preload=True, verbose=False)
    except Exception as error:  # MNE's readers raise every kind, a bare Exception among them
        if re.search(r"[-_]epo\.fif", path.name) or "read_epochs" in str(error):
            raise ValueError(
                f"{path.name} holds epochs that are already cut, not a continuous recording. Open "
                "it with mne.read_epochs; bcikit's transformers take Epochs as they are."
            ) from error
        raise ValueError(f"MNE cannot read {path.name}: {error}") from error

    kinds = {
        name: kind
        for name, old in zip(raw.ch_names, raw.get_channel_types())
        for kind, pattern in _OTHER_SIGNALS.items()
        if old == "eeg" and re.search(pattern, name, re.I)
    }
    if kinds:
        raw.set_channel_types(kinds, on_unit_change="ignore", verbose=False)
        notes.append(f"Not EEG, by their names: {kinds}.")
    _stim_to_annotations(raw, notes)
    if len(picks := mne.pick_types(raw.info, eeg=True, exclude=())):
        if volts is not None:
            raw.apply_function(lambda signal: signal * volts, picks, verbose=False)
        elif (size := usual_size(raw.get_data(picks, stop=min(raw.n_times, 50000)))) > 0.1:
            raise ValueError(
                f"{path.name} gives EEG that swings by {size:.2g} volts, so its unit is missing or "
                "wrong. Pass unit='uV' or 'mV' to say what these numbers are."
            )
    return raw
