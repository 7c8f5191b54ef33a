"""Channel names, and the unit of the samples."""

import re
from collections.abc import Sequence
from functools import cache

import mne
import numpy as np

from ..._validation import Array, check_choice, check_number
from .._layouts import MONTAGE

VOLTS = {"V": 1.0, "mV": 1e-3, "uV": 1e-6, "µV": 1e-6, "μV": 1e-6, "nV": 1e-9}
_UNIT = re.compile(
    r"(?<![a-z])(?:(?P<uV>[uµμ]v|micro-?volts?)|(?P<mV>mv|milli-?volts?)|(?P<nV>nv|nanovolts?)"
    r"|(?P<V>volts?|(?<=[\[(_])v))(?![a-z\d])",
    re.I,
)
_DECORATION = re.compile(r"^(?:eeg|raw)[\s._:-]*|[\s_-]+(?:ref|le|avg|eeg)$|[\s.]+$", re.I)
_OLDER_NAMES = {"t3": "T7", "t4": "T8", "t5": "P7", "t6": "P8"}  # of the 10-20 system
_REFERENCES = ["A1", "A2", "M1", "M2"]


@cache
def _standard_names() -> dict[str, str]:
    names = mne.channels.make_standard_montage(MONTAGE).ch_names + _REFERENCES
    return {name.lower(): name for name in names} | _OLDER_NAMES


def volts_of(unit: str | float | None) -> float | None:
    if isinstance(unit, str):
        check_choice("unit", unit, VOLTS)
        return VOLTS[unit]
    if unit is not None:
        check_number("unit", unit, above=True)
    return unit


def stated_unit(text: str) -> str | None:
    """Return the unit of voltage that a text names, if it names just one."""
    units = {match.lastgroup for match in _UNIT.finditer(text)}
    return units.pop() if len(units) == 1 else None


def without_unit(name: str) -> str:
    return re.sub(r"[\s_]*[\[(]\s*[\])]|[\s_]+$", "", _UNIT.sub("", name)) or name


def electrode(name: str) -> str | None:
    """Return "C3" for "EEG C3-REF", "RAW_C3", "c3.." and the like."""
    return _standard_names().get(_DECORATION.sub("", without_unit(name.strip())).lower())


def tidy_names(names: list[str]) -> dict[str, str]:
    """Return the renamings that make names standard without making two alike."""
    pairs = [re.fullmatch(r"(.+)-(\w+)", name.strip()) for name in names]
    references = [pair[2] for pair in pairs if pair and electrode(pair[2])]
    # "C3-Pz" is C3 if all share that reference. Bipolar channels have several, and keep them.
    shared = f"-{references[0]}" if len(references) > 1 == len(set(references)) else ""
    tidy = [electrode(name.strip().removesuffix(shared)) or name.strip() for name in names]
    return {old: new for old, new in zip(names, tidy) if old != new and tidy.count(new) == 1}


def as_in_file(wanted: str | int | Sequence[str | int], names: list[str]) -> list[str | int]:
    """Let the user ask for "C3" where the file has "EEG C3-REF"."""
    untidy: dict[str | int, str] = {new: old for old, new in tidy_names(names).items()}
    return [
        untidy.get(name, name) for name in ([wanted] if isinstance(wanted, str | int) else wanted)
    ]


def sizes(data: Array) -> Array:
    """Return each row's usual swing, without its offset and its slow drift."""
    block = min(100, data.shape[1])
    starts = np.linspace(0, data.shape[1] - block, 50).astype(int)
    pieces = [data[:, start : start + block] for start in starts]
    return np.median([np.std(piece - piece[:, :1], axis=1) for piece in pieces], axis=0)


def usual_size(data: Array) -> float:
    swings = sizes(data)
    return float(np.median(swings[swings > 0])) if swings.any() else 0.0


def guess_unit(data: Array) -> str:
    """Return the unit, if the size of EEG leaves no doubt about it."""
    size = usual_size(data)
    if np.array_equal(data[:, :5000], data[:, :5000].round()):
        doubt = "are whole numbers, so they may be the amplifier's raw counts"
    elif 2 <= size <= 500:
        return "µV"
    elif 2e-6 <= size <= 5e-4:
        return "V"
    else:
        doubt = f"swing by about {size:.2g}, which is not the size of EEG in µV or in V"
    raise ValueError(
        f"the unit is not stated, and the values {doubt}. Pass unit='uV', 'mV' or 'V', or the "
        "number of volts in one step."
    )
