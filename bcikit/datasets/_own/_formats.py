"""A recording from one of the file formats that MNE reads."""

import re
import warnings
from pathlib import Path

import mne
import numpy as np

from ..._validation import Array
from .._types import Notes, Raw
from ._channels import electrode, sizes, tidy_names, usual_size
from ._columns import role_by_name
from ._doubts import Doubt
from ._lost import bridge, mark_lost
from ._markers import to_annotations, without_rest

_HEADERS = {".fdt": ".set", ".eeg": ".vhdr", ".vmrk": ".vhdr", ".dat": ".vhdr", ".seg": ".vhdr"}
_USUAL = (".edf", ".bdf", ".gdf", ".vhdr", ".set", ".fif", ".xdf", ".mat", ".csv")
# How each format starts. A file's name may mislead: ".dat" and ".txt" are used for anything.
_STARTS = {
    rb"BCI2000V=|HeaderLen=": "bci2k",
    rb"0 {7}[ -~]{160}\d\d\D\d\d\D": ".edf",
    rb"\xffBIOSEMI": ".bdf",
    rb"GDF \d": ".gdf",
    rb"\0\0\0d\0\0\0\x1f": ".fif",
    rb"XDF:": ".xdf",
    rb"MATLAB \d": ".mat",
    rb"\x93NUMPY": ".npy",
}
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
            start = int(head[184:192])
            n_records = int(head[236:244])
            n_signals = int(head[252:])
            stream.seek(256 + 216 * n_signals)
            per_record = sum(int(stream.read(8)) for _ in range(n_signals))
        except (ValueError, OSError):
            return  # MNE will say what is wrong with the header
        expected = start + n_records * per_record * (3 if head[:1] == b"\xff" else 2)
        excess = path.stat().st_size - expected
        if n_records < 1 or not excess:
            return
        stream.seek(0)
        content = stream.read(1 << 22)
    if excess > 0 and 0 < content.count(b"\n") == content.count(b"\r\n"):
        raise ValueError(
            f"{path.name} is damaged: it is {excess} bytes too long, and every line feed has a "
            "carriage return before it. Its line ends were converted (LF to CRLF) as if it were "
            "text, by git or FTP, say. Get a fresh copy in binary mode."
        )


def _stim_to_annotations(raw: Raw, notes: Notes) -> None:
    names = [raw.ch_names[i] for i in mne.pick_types(raw.info, stim=True, exclude=())]
    sfreq = raw.info["sfreq"]
    for name in ["STI 014"] if "STI 014" in names else names:  # it sums up the others
        codes = np.nan_to_num(raw.get_data([name])[0])
        if 0 < np.abs(codes).max() < 0.5:  # the file gave it the µV of an EEG channel
            codes *= 1e6
        codes = codes.round().astype(int)
        if name.lower() == "status":
            codes &= 0xFFFF  # BioSemi keeps the amplifier's state in the higher bits
        distinct, index = np.unique(codes, return_inverse=True)
        cells = distinct.astype(str).astype(object)[index]
        found = to_annotations(without_rest(cells, name, notes), sfreq)
        known = set(np.round((raw.annotations.onset - raw.first_time) * sfreq))
        if len(found) and not known.issuperset(np.round(found.onset * sfreq)):
            raw.annotations.append(found.onset + raw.first_time, found.duration, found.description)
            notes.append(f"The stimulus channel {name!r} became {len(found)} annotations.")


def kind_of(path: Path) -> str:
    """Return the usual ending of a file with this content, or else its own ending."""
    if not path.is_file():
        return "a folder"
    with path.open("rb") as stream:
        head = stream.read(256)
        suffix = path.suffix.lower()
    found = next((kind for start, kind in _STARTS.items() if re.match(start, head)), suffix)
    return suffix if suffix == ".set" else found  # EEGLAB saves MATLAB files


def header_of(path: Path) -> Path:
    """Return the file that describes this one, or else itself."""
    suffix = _HEADERS.get(path.suffix.lower())
    return path.with_suffix(suffix) if suffix and path.with_suffix(suffix).is_file() else path


def _advice(path: Path, error: Exception) -> str:
    if path.is_dir():
        inside = [file for file in sorted(path.rglob("*")) if file.suffix.lower() in _USUAL]
        example = f", such as {str(inside[0])!r}" if inside else ""
        return f"{path.name} is a folder. Give one recording in it{example}."
    if re.search(r"[-_]epo\.fif", path.name) or re.search(
        "read_epochs|number of trials", str(error)
    ):
        call = "mne.read_epochs_eeglab" if path.suffix.lower() == ".set" else "mne.read_epochs"
        return (
            f"{path.name} holds epochs that are already cut, not a continuous recording. Open it "
            f"with {call}(path); bcikit's transformers take Epochs as they are."
        )
    if path.suffix.lower() in (".zip", ".gz", ".tgz", ".tar", ".7z", ".rar", ".bz2", ".xz"):
        return f"{path.name} is an archive. Unpack it, and give the recording that is inside."
    if isinstance(error, FileNotFoundError):
        return f"{path.name} needs a file that is missing ({error}). Put it in the same folder."
    reason = "its type is unknown" if "Unsupported file type" in str(error) else error
    return (
        f"MNE cannot read {path.name}: {reason}. Keep all its files together under their own "
        "names, or export it from the program that wrote it as EDF, BrainVision or CSV."
    )


def stated_gains(path: Path) -> Array | None:
    """Return each channel's volts per step from a BCI2000 header, which MNE does not apply."""
    with path.open("rb") as stream:
        line = re.search(rb"SourceChGain= *(\d+) (.*)", stream.read(1 << 20))
    cells = line[2].split()[: int(line[1])] if line else []
    plain = [re.fullmatch(rb"([\d.]+(?:e-?\d+)?)(?:muV)?", cell) for cell in cells]
    gains = [1e-6 * float(match[1]) for match in plain if match]
    return np.array(gains)[:, None] if gains and all(plain) else None


def open_format(path: Path) -> Raw:
    kind = kind_of(path)
    if kind in (".edf", ".bdf"):
        _check_edf(path)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "This filename .* naming conventions")
            if kind in (path.suffix.lower(), "a folder"):
                return mne.io.read_raw(path, preload=True, verbose=False)
            read = getattr(mne.io, f"read_raw_{kind.lstrip('.')}")
            with path.open("rb") as stream:  # given a name, MNE insists on the usual ending
                return read(path if kind == "bci2k" else stream, preload=True, verbose=False)
    except MemoryError:
        raise
    except Exception as error:  # MNE's readers raise every kind, a bare Exception among them
        raise ValueError(_advice(path, error)) from error


def _no_electrodes(raw: Raw, names: list[str]) -> list[str]:
    """As in a table: beside named electrodes, a channel needs such a name or the EEG's size."""
    tidy = tidy_names(names)
    electrodes = [name for name in names if electrode(tidy.get(name, name))]
    others = [name for name in names if name not in electrodes]
    if not (electrodes and others):
        return []
    stop = min(raw.n_times, 20000)
    usual = usual_size(np.nan_to_num(raw.get_data(electrodes, stop=stop)))
    swings = sizes(np.nan_to_num(raw.get_data(others, stop=stop)))
    # EDF starts a label with "EEG " whatever is plugged in.
    roles = [role_by_name(name.removeprefix("EEG ")) for name in others]
    return [
        name
        for name, role, swing in zip(others, roles, swings)
        if role == "auxiliary" or (role != "eeg" and not usual / 5 < swing < 5 * usual)
    ]


def heed_gdf_codes(raw: Raw, notes: Notes) -> None:
    """MNE gives GDF's events as bare numbers. They stay, beside the marks that MNE understands."""
    events = raw.annotations.copy()
    starts = events.onset[events.description == "32766"]
    starts = starts[starts > raw.first_time]
    raw.annotations.append(starts, 0, "EDGE boundary")
    rejected = events.description == "1023"
    # Where the file gives no duration, the rejected trial lasts until the next one starts (768).
    trials = np.append(events.onset[events.description == "768"], raw.first_time + raw.duration)
    for onset, duration in zip(events.onset[rejected], events.duration[rejected]):
        until_next = min(trials[trials > onset], default=onset) - onset
        span = until_next if duration < 1 and len(trials) > 1 else duration
        raw.annotations.append(onset, span, "BAD_rejected")
    if len(starts):
        notes.append(f"GDF's code 32766 starts a new run, {len(starts)} time(s).")
    if rejected.any():
        notes.append(
            Doubt(
                f"GDF's code 1023 rejects {rejected.sum()} trial(s). The time that it spans is "
                "annotated 'BAD_rejected', so that no trial is cut from it."
            )
        )


def sort_channels(raw: Raw, notes: Notes) -> None:
    """Tell other sensors from the EEG, turn triggers into annotations, and mark what is NaN."""
    eeg = [name for name, kind in zip(raw.ch_names, raw.get_channel_types()) if kind == "eeg"]
    kinds = dict.fromkeys(_no_electrodes(raw, eeg), "misc")
    for kind, pattern in _OTHER_SIGNALS.items():
        kinds |= {name: kind for name in eeg if re.search(pattern, name, re.I)}
    if kinds:
        raw.set_channel_types(kinds, on_unit_change="ignore", verbose=False)
        notes.append(f"Not EEG, by their names: {kinds}.")
    _stim_to_annotations(raw, notes)
    picks = mne.pick_types(raw.info, eeg=True, eog=True, exclude=())
    if picks.size:
        data = raw.get_data(picks)
        lost, dead = bridge(data)
        raw[picks, :] = data
        mark_lost(raw, lost, [raw.ch_names[i] for i in picks[dead]], notes)


def rescale(raw: Raw, volts: float | Array | None, name: str) -> None:
    picks = mne.pick_types(raw.info, eeg=True, exclude=())
    if not picks.size:
        return
    if volts is not None:
        raw.apply_function(lambda data: data * volts, picks, channel_wise=False, verbose=False)
        return
    size = usual_size(raw.get_data(picks, stop=min(raw.n_times, 50000)))
    if size > 0.1:
        raise ValueError(
            f"{name} gives EEG that swings by {size:.2g} volts, so its unit is missing or wrong. "
            "Pass unit='uV' or 'mV' to say what these numbers are."
        )
