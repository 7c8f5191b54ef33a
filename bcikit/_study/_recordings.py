"""The recordings behind the real-data sections, or simulated stand-ins when there are none."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from .._recorded import Raw
from .._validation import Names, check_choice
from ..datasets import DataUnavailableError, simulate_motor_imagery, simulate_rsvp
from ..datasets._public._cache import fetch_files, find
from ..datasets._public._course import IMAGERY_SUBJECTS, SHOWN, SPELLER_SUBJECTS, spans
from ..datasets._public._physionet import HANDS_FEET
from ._datasets import DATASETS, HANDS, DataSet, physionet
from ._people import named

_TASKS = {
    "left_right": (DATASETS["physionet"], HANDS),
    "hands_feet": (physionet("PhysioNet", (), HANDS_FEET), ("both_hands", "feet")),
}
_noticed: set[str] = set()


def _stand_in_for(which: str, command: str, allowed: bool, for_all: bool) -> None:
    advice = f"Run `{command}` in a terminal to get them, or to see which files to put where."
    if not allowed:
        raise DataUnavailableError(f"No recordings of {which} are cached or can be had. {advice}")
    # Once a session is enough, but stand-ins among real people are easy to overlook.
    key = "" if for_all else which
    if key not in _noticed:
        _noticed.add(key)
        print(
            f"NOTICE: no recordings of {which} are cached or can be had, so simulated EEG\n"
            'stands in, and titles and tables say "simulated". The text describes the real data.\n'
            f"{advice}"
        )


def missing_people(data: DataSet, people: Sequence[Any]) -> list[Any]:
    """Fetch what can be had, and return those who still lack a file."""
    files = {who: data.files(who) for who in people} if data.files else {}
    try:
        fetch_files([file for own in files.values() for file in own])
    except DataUnavailableError:
        return [who for who, own in files.items() if not all(map(find, own))]
    return []


def _imagery_stand_in(subject: int, classes: Names) -> Raw:
    raw, _ = simulate_motor_imagery(
        45,
        classes=classes,
        rest_duration=4.2,
        channels=64,
        sfreq=160,
        blinks=True,
        random_state=subject,
    )
    return named(raw, f"S{subject}")


def imagery_loaders(
    subjects: Iterable[int], task: str = "left_right", *, stand_ins: bool = True
) -> dict[int, Callable[[], Raw]]:
    """Return a function for each subject that loads them: all 109 at once would take 3 GB."""
    check_choice("task", task, _TASKS)
    data, classes = _TASKS[task]
    subjects = list(dict.fromkeys(subjects))
    if missing := missing_people(data, subjects):
        which = f"PhysioNet {_who(missing)}"
        command = "bcikit fetch"
        if task == "left_right" and not set(missing) <= {*IMAGERY_SUBJECTS, *SHOWN}:
            command += f" --subjects {spans(missing)}"
        _stand_in_for(which, command, stand_ins, missing == subjects)
    return {
        subject: partial(_imagery_stand_in, subject, classes)
        if subject in missing
        else partial(data.load, subject)
        for subject in subjects
    }


def _who(subjects: Sequence[int]) -> str:
    return f"subject{'s' * (len(subjects) > 1)} {spans(subjects)}"


def imagery_recordings(
    subjects: Iterable[int] = IMAGERY_SUBJECTS, task: str = "left_right"
) -> list[Raw]:
    """Return PhysioNet recordings, with a simulated one of that shape for any that is missing.

    Stand-ins come with a printed notice. ``raw.info["description"]`` is "PhysioNet" or
    "simulated". To get an error instead, call ``datasets.load_physionet``.

    Parameters
    ----------
    subjects : iterable of int
    task : "left_right" or "hands_feet"

    Examples
    --------
    >>> (raw,) = imagery_recordings([1])  # doctest: +SKIP
    """
    subjects = list(subjects)
    loaders = imagery_loaders(subjects, task)
    return [loaders[subject]() for subject in subjects]


def speller_recordings(
    subjects: Iterable[int] = SPELLER_SUBJECTS, *, data: str = "speller"
) -> list[Raw]:
    """As ``imagery_recordings``, for ``datasets.load_p300_speller``.

    With ``data="akimpech"``, the subjects are that data set's, 1 to 25, and come as ``Epochs``.

    Examples
    --------
    >>> (raw,) = speller_recordings([8])  # doctest: +SKIP
    """
    subjects = list(subjects)
    loaders = speller_loaders(subjects, source=data)
    return [loaders[subject]() for subject in subjects]


def _speller_stand_in(subject: int) -> Raw:
    raw, _ = simulate_rsvp(20, n_letters=6, n_sequences=15, channels=8, random_state=subject)
    return named(raw, f"S{subject}")


def speller_loaders(
    subjects: Iterable[int] = SPELLER_SUBJECTS, *, stand_ins: bool = True, source: str = "speller"
) -> dict[int, Callable[[], Raw]]:
    check_choice("data", source, ("speller", "akimpech"))
    data = DATASETS[source]
    subjects = list(dict.fromkeys(subjects))
    if missing := missing_people(data, subjects):
        command = "bcikit fetch" + " --data akimpech" * (source == "akimpech" and missing != [1])
        _stand_in_for(f"{source} {_who(missing)}", command, stand_ins, missing == subjects)
    return {s: partial(_speller_stand_in if s in missing else data.load, s) for s in subjects}
