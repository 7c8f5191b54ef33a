"""The list of data sets. Each says who its people are, and how to load one.

A person is a ``Raw`` or ``Epochs``, which carries its own runs, sessions and channels. From that,
``_needs`` reads what the data set has. Two of the papers' own sets have only features.
"""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from .._files import readable
from .._recorded import labels_of
from .._validation import Names, is_event
from ..datasets import (
    cache_dir,
    load_p300_speller,
    load_physionet,
    read_bci3_iva,
    read_bci3_v_psd,
    read_bci3_v_raw,
    read_essex,
)
from ..datasets._own._folder import folder_runs, people_in
from ..datasets._person import Run, join_person
from ..datasets._public import _akimpech, _bci4_2b
from ..datasets._public._bci3_iva import iva_files
from ..datasets._public._bci3_v import set_v_files
from ..datasets._public._cache import RemoteFile
from ..datasets._public._course import POPULATION, SPELLER_SUBJECTS
from ..datasets._public._essex import essex_subjects
from ..datasets._public._moabb import moabb_dataset, moabb_events, moabb_runs
from ..datasets._public._physionet import LEFT_RIGHT, MOVEMENT, physionet_file
from ..datasets._public._speller import speller_file
from ..datasets._types import Renaming

HANDS = ("left_hand", "right_hand")
FLASHES = ("nontarget", "target")
IMAGERY, P300, SPECTRA, WAVELETS = "imagery", "P300", "spectra", "wavelet features"
# Each takes a person's number or name.
_RunsOf = Callable[[Any], Iterable[Run]]
_FilesOf = Callable[[Any], Sequence[RemoteFile]]


class DataSet(NamedTuple):
    title: str  # in the tables' column "data"
    kind: str  # IMAGERY stands for any pair of mental or motor tasks, lasting seconds
    people: Callable[[], Iterable[Any]]  # their numbers or names
    read: Callable[[Any], Any]
    files: _FilesOf | None = None  # if bcikit downloads them
    paper: str = ""  # the paper that published on these very data
    classes: Names = ()  # that everyone must have
    notes: Names = ()  # on the set as a whole

    def load(self, who: Any) -> Any:
        person = self.read(who)
        if not isinstance(person, tuple):
            person.info["description"] = self.title
            person.info["subject_info"] = {"his_id": subject_name(who)}
        return person


def subject_name(who: Any) -> str:
    return who if isinstance(who, str) else f"S{who}"


def from_runs(
    title: str,
    people: Sequence[Any],
    runs: _RunsOf,
    events: Renaming | Names,
    files: _FilesOf | None = None,
) -> DataSet:
    """Make a data set of people whose runs are read one by one. ``events`` names their classes."""
    events = events if isinstance(events, Mapping) else dict(zip(events, events))
    classes = sorted(set(events.values()) - {"rest"})
    if len(classes) != 2 or not all(map(is_event, classes)) or len({*classes} & {*FLASHES}) == 1:
        raise ValueError(
            "The studies need target and nontarget, or two tasks such as left_hand and right_hand, "
            f"and perhaps rest. No name may start with bad or edge. Got {classes}: check --events."
        )
    kind = P300 if "target" in classes else IMAGERY
    meanings = [name if code == name else f"{name} ({code})" for code, name in events.items()]
    notes = [f"The classes are {', '.join(meanings)}."]
    return DataSet(
        title,
        kind,
        lambda: people,
        lambda who: join_person(runs(who), events),
        files,
        classes=classes,
        notes=notes,
    )


def physionet(title: str, people: Sequence[int], runs: Sequence[int]) -> DataSet:
    def files(who: int) -> list[RemoteFile]:
        return [physionet_file(who, run) for run in runs]

    return DataSet(title, IMAGERY, lambda: people, partial(load_physionet, runs=runs), files)


def _set_v(title: str, kind: str, files: str, read: Callable[..., Any]) -> DataSet:
    found = partial(set_v_files, files)
    return DataSet(title, kind, found, lambda who: read(found()[who]), paper="majkowski2012")


# See "Adding a data set" in the manual.
DATASETS = {
    "physionet": physionet("PhysioNet", POPULATION, LEFT_RIGHT),
    "physionet-movement": physionet("PhysioNet movement", range(1, 24), MOVEMENT),
    "speller": DataSet(
        "P300 speller",
        P300,
        lambda: SPELLER_SUBJECTS,
        load_p300_speller,
        lambda who: [speller_file(who)],
    ),
    "akimpech": from_runs(
        "Akimpech", _akimpech.PEOPLE, _akimpech.akimpech_runs, FLASHES, _akimpech.akimpech_files
    ),
    "bci4-2b": from_runs("BCI IV 2b", _bci4_2b.PEOPLE, _bci4_2b.bci4_2b_runs, HANDS),
    "bci3-v-raw": _set_v("set V, raw", IMAGERY, "raw", read_bci3_v_raw),
    "bci3-v-psd": _set_v("set V, PSD", SPECTRA, "psd", read_bci3_v_psd),
    "bci3-iva": DataSet(
        "set IVa", IMAGERY, iva_files, lambda who: read_bci3_iva(*iva_files()[who]), paper="yu2014"
    ),
    "essex": DataSet(
        "Essex",
        WAVELETS,
        lambda: map(str, essex_subjects()),
        lambda who: read_essex(cache_dir() / "essex", int(who)),
        paper="ortega2016",
    ),
}


def _folder(folder: Path, events: Renaming | None) -> DataSet:
    folders, notes = people_in(folder)
    people = list(folders)
    runs = partial(folder_runs, folders)
    data = from_runs(readable(folder.name), people, runs, events or _usual_events(people, runs))
    return data._replace(notes=[*data.notes, *notes])


def _usual_events(people: Names, runs: _RunsOf) -> Names:
    """Tell from the first readable person whether the files use the P300's names or the hands'."""
    for who in people:
        try:
            with warnings.catch_warnings(action="ignore"):
                found = {label for run in runs(who) for label in labels_of(run.signal)}
        except (OSError, ValueError):
            continue  # the survey names the cause
        return FLASHES if found & set(FLASHES) else HANDS
    return HANDS


def find_dataset(source: str | Path, events: Renaming | None = None) -> DataSet:
    """Return the data set with this name in the list, in MOABB, or in this folder."""
    if isinstance(source, str) and source in DATASETS:
        if events:
            raise ValueError(f"The events of {source} have their names. Leave --events out.")
        return DATASETS[source]
    name = str(source).removeprefix("moabb:")
    if name != str(source):
        theirs = moabb_dataset(name)
        people = list(map(int, theirs.subject_list))
        runs = partial(moabb_runs, name)
        return from_runs(f"MOABB {name}", people, runs, events or moabb_events(theirs))
    folder = Path(source).expanduser()
    if not folder.is_dir():
        raise ValueError(
            f"{source} is no folder, and no data set. Give a folder with a subfolder for each "
            f"person, moabb:ClassName, or one of {', '.join(DATASETS)}."
        )
    return _folder(folder.resolve(), events)
