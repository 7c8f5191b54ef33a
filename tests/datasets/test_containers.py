"""MATLAB, NumPy, XDF, BIDS and ARFF files, written by their own libraries where there is one."""

import ast
import re

import h5py
import mne
import mne_bids
import numpy as np
import pymatreader
import pytest
from scipy.io import arff, savemat
from xdf_files import START, stream

from bcikit.datasets import read_feature_table, read_recording

N, NAMES = 1000, ["C3", "Cz", "C4"]
EEG = (20 * np.random.default_rng(0).standard_normal((N, 3))).round(3)
AT, CODES = np.array([100, 350, 600, 850]), np.array([1, 2, 1, 2])
TRIGGER = np.zeros(N)
TRIGGER[AT] = CODES
CELLS = np.array(NAMES, dtype=object)


def assert_right(raw, names=None, labels="1212"):
    np.testing.assert_allclose(raw.get_data("eeg"), 1e-6 * EEG.T, atol=1e-11)
    assert raw.info["sfreq"] == 250 and names in (None, raw.ch_names)
    assert raw.annotations.description.tolist() == list(labels)
    np.testing.assert_allclose(raw.annotations.onset * 250, AT[: len(labels)], atol=0.01)


def follow_the_advice(path):
    """Read, and after each refusal pass the argument that it suggests."""
    options, answers = {}, {"sfreq": 250, "unit": "uV"}
    for _ in range(4):
        try:
            return read_recording(path, **options), list(options)
        except ValueError as error:
            name, value = re.search(r"Pass (\w+)=('.*?'|\[.*\])?", str(error)).groups()
            options[name] = answers.get(name) or ast.literal_eval(value)


def records(**fields):
    return np.rec.fromarrays(
        [np.array(v, dtype=object) for v in fields.values()], names=list(fields)
    )


MATLAB = {
    "flat": {"y": EEG, "trig": TRIGGER, "fs": 250, "labels": CELLS},
    "a row a channel": {"data": EEG.T, "y": TRIGGER, "Fs": 250.0, "chan_names": NAMES},
    "clock": {"eeg": EEG, "t": np.arange(N) / 250, "Marker": TRIGGER, "ch": CELLS},
    "nested": {"s": {"eeg": {"x": EEG, "srate": 250, "clab": CELLS}, "stim": TRIGGER}},
    "listed": {"cnt": EEG, "nfo": {"fs": 250, "clab": CELLS}, "mrk": {"pos": AT + 1, "y": CODES}},
    "struct arrays": {
        "EEG": {
            "data": EEG.T,
            "srate": 250,
            "chanlocs": records(labels=NAMES, X=[1, 2, 3]),
            "urevent": records(latency=AT + 99, type=list("1212")),
            "event": records(latency=AT + 1, type=list("1212")),
        }
    },
}


@pytest.mark.parametrize("layout", MATLAB)
def test_matlab_layouts(tmp_path, layout):
    savemat(tmp_path / "a.mat", MATLAB[layout])
    assert_right(read_recording(tmp_path / "a.mat"), NAMES)


def test_matlab_7_3(tmp_path):
    with h5py.File(tmp_path / "a.mat", "w", userblock_size=512) as file:
        group = file.create_group("session")
        group.attrs["MATLAB_class"] = np.bytes_("struct")
        for name, value in {"X": EEG, "trig": TRIGGER[:, None], "fs": [[250.0]]}.items():
            group.create_dataset(name, data=np.transpose(value)).attrs["MATLAB_class"] = np.bytes_(
                "double"
            )
    with (tmp_path / "a.mat").open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    assert_right(read_recording(tmp_path / "a.mat"))


def test_each_run_of_a_cell_array_keeps_its_own_events(tmp_path):
    runs = [
        {"X": X, "fs": 250, "trial": at + 1, "y": CODES} for X, at in ((-EEG, AT + 9), (EEG, AT))
    ]
    savemat(tmp_path / "a.mat", {"data": np.array(runs, dtype=object)})
    assert follow_the_advice(tmp_path / "a.mat")[1] == ["variable"]
    assert_right(read_recording(tmp_path / "a.mat", variable="data[1].X"))


def test_numpy_files(tmp_path):
    np.save(tmp_path / "a.npy", np.vstack([np.arange(N) / 250, EEG.T, TRIGGER]))
    assert_right(read_recording(tmp_path / "a.npy"))
    np.savez(tmp_path / "b.npz", X=EEG, events=np.column_stack([AT, 0 * AT, CODES]), ch_names=NAMES)
    raw, needed = follow_the_advice(tmp_path / "b.npz")
    assert_right(raw, NAMES)
    assert needed == ["sfreq"]


def test_markers_can_name_any_variable(tmp_path, capsys):
    np.savez(tmp_path / "a.npz", X=EEG, fs=250, di=TRIGGER, onsets=AT, hand=list("lrlr"))
    assert not len(read_recording(tmp_path / "a.npz").annotations)
    assert "The others are di (1000,)" in capsys.readouterr().out
    assert_right(read_recording(tmp_path / "a.npz", markers="di"))
    for markers in ("hand", ["onsets", "hand"]):
        assert_right(read_recording(tmp_path / "a.npz", markers=markers), labels="lrlr")
    with pytest.raises(ValueError, match="set_annotations"):
        read_recording(tmp_path / "a.npz", markers="fs")


@pytest.mark.parametrize(
    "events",
    [
        {"onsets": AT / 250, "labels": CODES},
        {"timestamps": 500.1 + np.arange(N) / 250, "events": np.c_[500.1 + AT / 250, CODES]},
        {"events": np.c_[AT, CODES, 0 * AT + 500]},
        {"events": np.c_[CODES, AT]},
        {"epos": AT, "etyp": CODES},
        {"t": AT, "y": np.eye(2)[CODES - 1].T},
        {"pos": [*AT, 900, np.nan], "y": [*CODES, np.nan, 1]},
        {"sample": AT, "type": ["STATUS"] * 4, "value": CODES},
    ],
)
def test_ways_of_listing_events(tmp_path, events):
    np.savez(tmp_path / "a.npz", X=EEG, sampFreq=250, **events)
    assert_right(read_recording(tmp_path / "a.npz"))


def test_numbers_of_trials_are_not_taken_for_times(tmp_path):
    np.savez(tmp_path / "a.npz", X=EEG, fs=250, trial=[1, 2, 3, 4], y=CODES)
    assert not len(read_recording(tmp_path / "a.npz").annotations)


def test_a_variable_for_each_channel(tmp_path):
    fields = np.rec.fromarrays(
        [np.arange(N) / 250, *EEG.T, TRIGGER], names=["time", *NAMES, "stim"]
    )
    np.save(tmp_path / "a.npy", fields)
    assert_right(read_recording(tmp_path / "a.npy"), NAMES)


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_nothing_is_unpickled(tmp_path):
    trap = np.array([Trap(tmp_path / "sprung")])
    np.save(tmp_path / "a.npy", trap)
    np.savez(tmp_path / "a.npz", data=trap)
    for name in ("a.npy", "a.npz"):
        with pytest.raises(ValueError, match="never unpickles"):
            read_recording(tmp_path / name)
    np.savez(tmp_path / "b.npz", data=EEG, sfreq=250, stim=TRIGGER, more=trap)
    assert_right(read_recording(tmp_path / "b.npz"))
    assert not (tmp_path / "sprung").exists()


def test_cut_trials_are_refused_with_a_call_that_opens_them(tmp_path):
    savemat(tmp_path / "a.mat", {"x": EEG.reshape(10, 100, 3), "fs": 250})
    with pytest.raises(ValueError, match=r"pymatreader\.read_mat.*already cut.*frames"):
        read_recording(tmp_path / "a.mat")
    assert pymatreader.read_mat(tmp_path / "a.mat")["x"].shape == (10, 100, 3)


@pytest.mark.parametrize("name", ["a.mat", "a.npz", "a.npy", "a.xdf", "a.zip", "a.what"])
def test_damaged_files_are_named(tmp_path, name):
    (tmp_path / name).write_bytes(b"\x01\x02" * 300)
    with pytest.raises(ValueError, match=name):
        read_recording(tmp_path / name)


def test_xdf_markers_land_on_the_eegs_clock_across_a_gap(tmp_path):
    stamps = 50 + np.arange(N) / 250 + 3 * (np.arange(N) >= 500)
    cues = stream(1, "cues", "Markers", 0, [49, *stamps[AT]], ["early", *"lrlr"], offset=20)
    (tmp_path / "a.xdf").write_bytes(START + cues + stream(2, "amp", "EEG", 250, stamps, EEG))
    raw = read_recording(tmp_path / "a.xdf")
    assert (raw.annotations[2]["description"], raw.annotations[2]["onset"]) == ("BAD_gap", 2)
    raw.annotations.delete(2)
    assert_right(raw, NAMES, "lrlr")

    with (tmp_path / "a.xdf").open("ab") as file:
        file.write(stream(3, "second amp", "EEG", 250, stamps, -EEG))
    raw, needed = follow_the_advice(tmp_path / "a.xdf")
    assert needed == ["variable"] and raw.get_data()[0, 0] == pytest.approx(1e-6 * EEG[0, 0])


def test_xdf_time_stamps_that_come_in_bursts_are_no_gaps(tmp_path):
    n = np.arange(N)
    stamps = 50 + (n // 100 * 100 + 50) / 250 + 1e-5 * (n % 100)
    (tmp_path / "a.xdf").write_bytes(START + stream(1, "amp", "EEG", 250, stamps, EEG))
    raw = read_recording(tmp_path / "a.xdf")
    assert raw.info["sfreq"] == 250 and not len(raw.annotations)


@pytest.mark.filterwarnings("ignore")
def test_bids_is_read_as_mne_bids_reads_it(tmp_path):
    raw = mne.io.RawArray(1e-6 * EEG.T, mne.create_info(NAMES, 250, ["eeg", "eeg", "eog"]))
    raw.set_annotations(mne.Annotations(AT / 250, 0.5, list("lrlr"))).info["bads"] = ["Cz"]
    path = mne_bids.BIDSPath("01", task="hands", datatype="eeg", root=tmp_path)
    path = mne_bids.write_raw_bids(raw, path, allow_preload=True, format="BrainVision")
    theirs, ours = mne_bids.read_raw_bids(path), read_recording(path.fpath, markers="trial_type")
    assert ours.info["bads"] == theirs.info["bads"] == ["Cz"]
    assert ours.get_channel_types() == theirs.get_channel_types()
    for part in ("onset", "duration", "description"):
        assert (
            getattr(ours.annotations, part).tolist() == getattr(theirs.annotations, part).tolist()
        )

    # One file at the top serves every subject, and the recording's own events stay.
    next(tmp_path.rglob("*_events.tsv")).rename(tmp_path / "task-hands_events.tsv")
    own = read_recording(path.fpath, markers=[]).annotations.count()
    assert read_recording(path.fpath).annotations.count() == {**own, "l": 2, "r": 2}
    with pytest.raises(ValueError, match=r"is a folder.*sub-01_task-hands_eeg\.vhdr"):
        read_recording(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "Onset\tRun\tTrial Type\n0.4\t1\tl\nn/a\t1\tr\n99\t1\tr\n",
        "\ufeffonset;value\r\n0,4;l\r\n9,5;r\r\n99;r\r\n",
    ],
)
def test_loose_side_files_as_a_spreadsheet_saves_them(tmp_path, text):
    raw = mne.io.RawArray(1e-6 * EEG.T, mne.create_info(NAMES, 250, "eeg"), verbose=False)
    raw.save(tmp_path / "sub-1_eeg.fif")
    (tmp_path / "sub-1_events.tsv").write_bytes(text.encode())
    assert_right(read_recording(tmp_path / "sub-1_eeg.fif"), NAMES, "l")
    (tmp_path / "sub-1_events.tsv").write_bytes(text.replace("99", "soon").encode())
    with pytest.raises(ValueError, match="line 4"):
        read_recording(tmp_path / "sub-1_eeg.fif")


def test_arff_is_read_as_scipy_reads_it(tmp_path):
    head = "% EEG\n@RELATION x\n@attribute C3 real\n@ATTRIBUTE 'Cz' NUMERIC\n@attribute C4 real\n"
    rows = [
        ",".join([*map(str, row), "'eyes open'" if i < 500 else "shut"])
        for i, row in enumerate(EEG)
    ]
    path = tmp_path / "a.arff"
    path.write_text(head + "@attribute eyes {'eyes open',shut}\n\n@data\n" + "\n".join(rows))
    theirs, (X, y) = arff.loadarff(path)[0], read_feature_table(path)
    assert list(X) == NAMES and y.tolist() == theirs["eyes"].astype(str).tolist()
    np.testing.assert_allclose(X, np.column_stack([theirs[name] for name in NAMES]))
    raw = read_recording(path, sfreq=250)
    assert raw.ch_names == NAMES and raw.annotations.count() == {"eyes open": 1, "shut": 1}
    path.write_text(path.read_text().replace(rows[1], "1,?,1,shut"))
    with pytest.raises(ValueError, match="line 10: column 'Cz'"):
        read_feature_table(path)


def test_arff_that_scipy_refuses(tmp_path):
    path = tmp_path / "a.arff"
    head = "@relation x\n@attribute who string\n@attribute a real\n@attribute y {côté,b}\n@data\n"
    path.write_text(head + "'Ann',1.5,côté\n'Bo',2.5,b\n", encoding="utf-8")
    with pytest.raises(NotImplementedError), path.open(encoding="utf-8") as stream:
        arff.loadarff(stream)
    X, y = read_feature_table(path)
    assert X.to_dict("list") == {"who": ["Ann", "Bo"], "a": [1.5, 2.5]} and y[0] == "côté"


def test_bids_values_tell_apart_the_events_of_one_type(tmp_path):
    raw = mne.io.RawArray(1e-6 * EEG.T, mne.create_info(NAMES, 250, "eeg"), verbose=False)
    raw.save(path := tmp_path / "sub-1_eeg.fif")
    rows = "onset trial_type value\n0.4 cue 1\n1.4 cue 2\n2.4 key 9\n3.4 n/a 7\n"
    (tmp_path / "sub-1_events.tsv").write_text(rows.replace(" ", "\t"))
    assert_right(read_recording(path), NAMES, ["cue/1", "cue/2", "key", "7"])
    assert_right(read_recording(path, markers="trial_type"), NAMES, ["cue", "cue", "key"])
    assert_right(read_recording(path, markers="value"), NAMES, "1297")


def test_several_files_become_runs(tmp_path):
    for run, order in ((10, [2, 1, 0]), (2, [0, 1, 2])):
        content = {
            "X": run * EEG[:, order],
            "ch": np.array(NAMES)[order],
            "stim": TRIGGER,
            "fs": 250,
        }
        np.savez(tmp_path / f"run{run}.npz", **content)
    raw = read_recording(tmp_path / "run*.npz")
    np.testing.assert_allclose(raw.get_data(), 1e-6 * np.vstack([2 * EEG, 10 * EEG]).T)
    assert raw.annotations.count() == {"1": 4, "2": 4, "BAD boundary": 1, "EDGE boundary": 1}
    np.savez(tmp_path / "run11.npz", X=EEG[:, :2], ch=NAMES[:2], fs=250)
    assert follow_the_advice(tmp_path / "run*.npz")[0].ch_names == NAMES[:2]
    with pytest.raises(ValueError, match="twice"):
        read_recording([tmp_path / "run2.npz"] * 2)
